//! [`schema_entropy`]: how many types a schema admits, the paper's measure of precision (7.2).

mod admitted;
mod count;
mod domain;

use std::collections::BTreeSet;
use std::collections::hash_map::Entry;

use foldhash::HashMap;
use jsonloom_json::{Kind, with_stack};
use jsonloom_schema::{Keywords, Reference, Schema};
use regex::Regex;

use admitted::Admitted;
use count::Count;
pub use domain::ActiveDomain;
use domain::{NOWHERE, ROOT};

/// Why a schema's types cannot be counted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EntropyError {
    /// This `$ref` is neither to the root nor to one of the root's definitions.
    #[error("`{0}` is neither the schema's root nor one of its definitions")]
    Reference(String),
    /// This key of `patternProperties` cannot be compiled.
    #[error("the pattern `{0}` cannot be compiled")]
    Pattern(String),
}

/// The logarithm to base 2 of the number of types that `schema` admits; minus infinity for none.
///
/// A type is a value's shape: its keys, its lengths and its kinds.
///
/// - Keywords about values, such as `minimum` or `format`, change nothing, and integers are
///   numbers. `enum` and `const` admit the types of their values.
/// - Each key that is named counts, as optional or required. A map, a pattern or an open object
///   also ranges over the keys that `domain` has at its path, and a list over the lengths up to
///   the longest there. A value that is left open may be of any kind.
/// - `anyOf` and `oneOf` count as the sum of their branches, and `if` as that of `then` and `else`.
///   `allOf`, and keywords side by side, count as the least of them. `not` counts only if it
///   rejects everything. These are upper bounds, and exact for branches that share no type.
/// - `$ref` counts as its target. Recursion unfolds as deep as `domain` goes; past that, a
///   definition inside itself counts as one type.
///
/// ```
/// use jsonloom_json::Document;
/// use jsonloom_jxplain::{ActiveDomain, Jxplain, schema_entropy};
///
/// // One record with two optional keys admits four types.
/// let documents = [Document::parse(r#"{"a": 1, "b": 2}"#)?, Document::parse("{}")?];
/// let schema = Jxplain::new().schema(&documents);
/// assert_eq!(schema_entropy(&schema, &ActiveDomain::of(&documents))?, 2.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If it meets a reference that it cannot follow, or a pattern that it cannot compile.
pub fn schema_entropy(schema: &Schema, domain: &ActiveDomain) -> Result<f64, EntropyError> {
    let mut counter = Counter {
        root: schema,
        domain,
        open: open_counts(domain),
        references: HashMap::default(),
        patterns: HashMap::default(),
    };
    Ok(counter.count(Some(schema), ROOT)?.log2())
}

/// How many objects and how many arrays there are at each place, if anything goes.
fn open_counts(domain: &ActiveDomain) -> Vec<[Count; 2]> {
    let mut counts = vec![[Count::ONE; 2]; domain.places.len()];
    // A place comes before those inside it.
    for (id, place) in domain.places.iter().enumerate().rev() {
        let all = |inner: usize| Admitted::ALL.primitives() + counts[inner][0] + counts[inner][1];
        let objects = place.keys.values().fold(Count::ONE, |n, &key| n * (all(key) + Count::ONE));
        counts[id] = [objects, all(place.elements).powers(0, place.longest)];
    }
    counts
}

type Counted<T> = Result<T, EntropyError>;

struct Counter<'s> {
    root: &'s Schema,
    domain: &'s ActiveDomain,
    open: Vec<[Count; 2]>,
    /// What each reference admits at each place.
    references: HashMap<(&'s Reference, usize), Admitted>,
    patterns: HashMap<&'s str, Regex>,
}

impl<'s> Counter<'s> {
    /// How many types `schema` admits at `place`. No schema admits all.
    fn count(&mut self, schema: Option<&'s Schema>, place: usize) -> Counted<Count> {
        let admitted = self.admitted(schema, place)?;
        Ok(self.total(admitted, place))
    }

    fn total(&self, admitted: Admitted, place: usize) -> Count {
        let [objects, arrays] = self.open[place];
        admitted.primitives()
            + admitted.objects.unwrap_or(objects)
            + admitted.arrays.unwrap_or(arrays)
    }

    fn admitted(&mut self, schema: Option<&'s Schema>, place: usize) -> Counted<Admitted> {
        match schema.and_then(Schema::keywords) {
            Some(keywords) => with_stack(|| self.keywords(keywords, place)),
            None if schema.and_then(Schema::as_bool) == Some(false) => Ok(Admitted::NONE),
            None => Ok(Admitted::ALL),
        }
    }

    fn keywords(&mut self, schema: &'s Keywords, place: usize) -> Counted<Admitted> {
        let accepts_all = |not: &Schema| {
            not.as_bool().unwrap_or_else(|| not.keywords() == Some(&Keywords::default()))
        };
        if schema.not.as_ref().is_some_and(accepts_all) {
            return Ok(Admitted::NONE);
        }
        let mut admitted = Admitted::ALL;
        admitted.objects = self.objects(schema, place)?;
        admitted.arrays = self.arrays(schema, place)?;

        let types = schema.types.iter().map(|name| Admitted::all_of(name.kind()));
        let values = schema.enumeration.iter().map(|value| Admitted::one_of(value.root().kind()));
        let constant = schema.constant.as_ref().map(|value| Admitted::one_of(value.root().kind()));
        let lists = [types.reduce(Admitted::or), values.reduce(Admitted::or), constant];
        admitted = lists.into_iter().flatten().fold(admitted, Admitted::and);

        if let Some(reference) = &schema.reference {
            admitted = admitted.and(self.reference(reference, place)?);
        }
        for part in &schema.all_of {
            admitted = admitted.and(self.admitted(Some(part), place)?);
        }
        for branches in [&schema.any_of, &schema.one_of] {
            if !branches.is_empty() {
                admitted = admitted.and(self.union(branches, place)?);
            }
        }
        if let (Some(_), Some(then), Some(otherwise)) =
            (&schema.condition, &schema.then, &schema.otherwise)
        {
            admitted = admitted.and(self.union([then, otherwise], place)?);
        }
        Ok(admitted)
    }

    fn union(
        &mut self,
        branches: impl IntoIterator<Item = &'s Schema>,
        place: usize,
    ) -> Counted<Admitted> {
        let mut branches = branches.into_iter();
        branches.try_fold(Admitted::NONE, |sum, one| Ok(sum.or(self.admitted(Some(one), place)?)))
    }

    fn reference(&mut self, reference: &'s Reference, place: usize) -> Counted<Admitted> {
        match self.references.entry((reference, place)) {
            Entry::Occupied(known) => return Ok(*known.get()),
            // This is what it counts as inside itself.
            Entry::Vacant(entry) => entry.insert(Admitted::one_of(Kind::Object)),
        };
        let target = match reference {
            Reference::Root => Ok(self.root),
            Reference::Def(name) => (self.root.keywords().and_then(|root| root.defs.get(name)))
                .ok_or_else(|| format!("#/$defs/{name}")),
            Reference::Uri(uri) => Err(uri.clone()),
            other => Err(format!("{other:?}")),
        };
        let admitted = self.admitted(Some(target.map_err(EntropyError::Reference)?), place)?;
        self.references.insert((reference, place), admitted);
        Ok(admitted)
    }

    /// The product, over the keys, of the choices for each.
    fn objects(&mut self, schema: &'s Keywords, place: usize) -> Counted<Option<Count>> {
        let others = schema.additional_properties.as_ref();
        let named = schema.properties.keys().chain(&schema.required);
        let mut keys: BTreeSet<_> = named.map(String::as_str).collect();
        let has_patterns = !schema.pattern_properties.is_empty();
        if keys.is_empty() && !has_patterns && others.is_none() {
            return Ok(None);
        }
        let seen = &self.domain.places[place].keys;
        if has_patterns || others.and_then(Schema::as_bool) != Some(false) {
            keys.extend(seen.keys().map(|key| &**key));
        }

        let mut product = Count::ONE;
        for key in keys {
            let inner = seen.get(key).copied().unwrap_or(NOWHERE);
            let mut schemas = Vec::from_iter(schema.properties.get(key));
            for (pattern, values) in &schema.pattern_properties {
                schemas.extend(self.matches(pattern, key)?.then_some(values));
            }
            schemas.extend(others.filter(|_| schemas.is_empty()));
            let mut admitted = Admitted::ALL;
            for values in schemas {
                admitted = admitted.and(self.admitted(Some(values), inner)?);
            }
            let absent = Count::of(usize::from(!schema.required.contains(key)));
            product = product * (self.total(admitted, inner) + absent);
        }
        Ok(Some(product))
    }

    fn matches(&mut self, pattern: &'s str, key: &str) -> Counted<bool> {
        let regex = match self.patterns.entry(pattern) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(entry) => entry
                .insert(Regex::new(pattern).map_err(|_| EntropyError::Pattern(pattern.into()))?),
        };
        Ok(regex.is_match(key))
    }

    /// The sum, over the lengths, of the choices for that many elements.
    fn arrays(&mut self, schema: &'s Keywords, place: usize) -> Counted<Option<Count>> {
        let Keywords { prefix_items, items, min_items, max_items, .. } = schema;
        if prefix_items.is_empty() && items.is_none() && min_items.or(*max_items).is_none() {
            return Ok(None);
        }
        let seen = &self.domain.places[place];
        let (named, min) = (prefix_items.len() as u64, min_items.unwrap_or(0));
        let max = seen.longest.max(named).max(min).min(max_items.unwrap_or(u64::MAX));

        let (mut sum, mut prefixes) = (Count::ZERO, Count::ONE);
        for (length, item) in (0..).zip(prefix_items) {
            if (min..=max).contains(&length) {
                sum = sum + prefixes;
            }
            prefixes = prefixes * self.count(Some(item), seen.elements)?;
        }
        if max >= named {
            let rest = self.count(items.as_ref(), seen.elements)?;
            sum = sum + prefixes * rest.powers(min.saturating_sub(named), max - named);
        }
        Ok(Some(sum))
    }
}
