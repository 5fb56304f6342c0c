//! [`Survey`]: what the settled schema says about each place.
//!
//! It walks the summary and its schema side by side. Every verdict in an explanation comes from
//! here, so none can differ from the printed schema.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use jsonloom_gold::view::{Place, Variant};
use jsonloom_gold::{Objects, Strictness};
use jsonloom_json::{Kind, Pointer, Segment};
use jsonloom_schema::{Keywords, Reference, Schema, Type};

use crate::sightings::Sightings;
use crate::words;

/// How many tags a variant's label lists.
const MAX_TAGS: usize = 3;

/// The [`Verdict`] on every place that holds anything.
#[derive(Debug)]
pub(crate) struct Survey {
    pub(crate) strictness: Strictness,
    /// Empty until the documents have been read again.
    pub(crate) sightings: Sightings,
    verdicts: BTreeMap<usize, Verdict>,
    /// The verdicts at the highest risk.
    boldest: BTreeMap<usize, Verdict>,
    unknown: Verdict,
}

/// Where a place is, and what the schema asks of it. The default asks nothing.
#[derive(Debug, Default)]
#[expect(clippy::struct_excessive_bools, reason = "they are independent")]
pub(crate) struct Verdict {
    /// One of the shortest paths to it.
    pub(crate) path: Pointer,
    /// What sets it apart in its own union, if it is a variant.
    pub(crate) label: Option<String>,
    /// The labels of the variants that it lies in, if it can be reached in no other way.
    pub(crate) within: Vec<String>,
    /// The name of its definition.
    pub(crate) name: Option<String>,
    /// Whether it is a union's tag, for which each variant has a schema of its own.
    pub(crate) is_tag: bool,
    /// Whether it admits kinds of value that were not seen.
    pub(crate) is_loose: bool,
    /// Whether it admits no other keys or tags.
    pub(crate) is_closed: bool,
    /// The definition for tags that were not seen.
    pub(crate) other: Option<String>,
    /// Whether its arrays have a schema for each element, or a fixed length.
    pub(crate) is_tuple: bool,
    pub(crate) required: BTreeSet<String>,
    pub(crate) key_pattern: Option<String>,
    /// The values in its `enum`, as words.
    pub(crate) listed: Vec<String>,
    pub(crate) has_format: bool,
}

impl Survey {
    /// Surveys the `schema` of this strictness, and the `boldest`, which is that at a risk of 1.
    pub(crate) fn new(
        root: Place<'_>,
        schema: &Schema,
        boldest: &Schema,
        strictness: Strictness,
    ) -> Self {
        let [verdicts, boldest] =
            [schema, boldest].map(|schema| Walk::run(root, schema, strictness));
        Self {
            strictness,
            sightings: Sightings::default(),
            verdicts,
            boldest,
            unknown: Verdict::default(),
        }
    }

    pub(crate) fn at_highest_risk(&self, place: Place<'_>) -> &Verdict {
        self.boldest.get(&place.index()).unwrap_or(&self.unknown)
    }

    pub(crate) fn of(&self, place: Place<'_>) -> &Verdict {
        self.verdicts.get(&place.index()).unwrap_or(&self.unknown)
    }
}

/// The keys that lead to the tag of the union at `place`, if it has one.
pub(crate) fn tag_path(place: Place<'_>) -> Option<&[String]> {
    if let Objects::Tagged(union) = &place.position()?.objects { Some(&union.path) } else { None }
}

/// The place that has the objects of `place`: itself, unless it shares them.
pub(crate) fn holder(place: Place<'_>) -> Place<'_> {
    std::iter::successors(Some(place), |place| place.shared()).last().unwrap_or(place)
}

/// The places directly inside `place`, with the step to each. A list of fixed length has one.
pub(crate) fn inside(place: Place<'_>, kind: Kind) -> Vec<(Segment, Place<'_>)> {
    let any = |rest| (Segment::Any, rest);
    if kind == Kind::Object {
        let fields = place.fields().map(|(key, _, field)| (key.into(), field));
        return fields.chain(place.other_fields().map(any)).collect();
    }
    let rest = place.other_elements();
    let is_uniform = place.elements().all(|item| Some(item.index()) == rest.map(Place::index));
    let items = place.elements().enumerate().filter(|(_, item)| !is_uniform && item.total() > 0);
    items.map(|(index, item)| (index.into(), item)).chain(rest.map(any)).collect()
}

struct Walk<'a> {
    root: &'a Schema,
    strictness: Strictness,
    /// Places in the order of their depth in the documents.
    pending: VecDeque<Visit<'a>>,
}

struct Visit<'a> {
    place: Place<'a>,
    /// `None` where the schema says nothing.
    schema: Option<&'a Schema>,
    /// The keys whose schemas the unions above have replaced by their tags.
    tags: Vec<&'a str>,
    verdict: Verdict,
}

impl<'a> Walk<'a> {
    fn run(place: Place<'a>, root: &'a Schema, strictness: Strictness) -> BTreeMap<usize, Verdict> {
        let first = Visit { place, schema: Some(root), tags: vec![], verdict: Verdict::default() };
        let mut walk = Self { root, strictness, pending: [first].into() };
        let mut verdicts = BTreeMap::new();
        while let Some(visit) = walk.pending.pop_front() {
            verdicts.entry(visit.place.index()).or_insert_with(|| walk.judge(visit));
        }
        verdicts
    }

    /// The keywords that a chain of references ends in, and the first name on the way.
    fn resolve(&self, schema: Option<&'a Schema>) -> (Option<&'a Keywords>, Option<String>) {
        let (mut keywords, mut first) = (schema.and_then(Schema::keywords), None);
        while let Some(reference) = keywords.and_then(|keywords| keywords.reference.as_ref()) {
            keywords = self.root.keywords();
            if let Reference::Def(name) = reference {
                first.get_or_insert_with(|| words::visible(name));
                keywords = keywords.and_then(|root| root.defs.get(name)?.keywords());
            }
        }
        (keywords, first)
    }

    fn judge(&mut self, mut visit: Visit<'a>) -> Verdict {
        let place = visit.place;
        let (keywords, name) = self.resolve(visit.schema);
        let kinds = Type::ALL.into_iter().filter(|&t| t != Type::Integer).map(Type::kind);
        let is_mixed = kinds.filter(|&kind| place.count(kind) > 0).count() > 1;
        // The schema has a part for each kind, unless a list of types does; objects come first.
        let parts: Vec<_> = match keywords {
            Some(all) if is_mixed && !all.any_of.is_empty() => all.any_of.iter().collect(),
            _ => visit.schema.into_iter().collect(),
        };
        let typed: Vec<_> = parts.iter().filter_map(|&part| self.resolve(Some(part)).0).collect();
        let part = |kind| typed.iter().find(|part| part.types.iter().any(|t| t.kind() == kind));

        let verdict = &mut visit.verdict;
        verdict.name = name;
        let is_empty = keywords.is_none_or(|all| *all == Keywords::default());
        let is_unseen = |t: Type| place.count(t.kind()) == 0;
        let admits_more = is_mixed && typed.iter().any(|part| part.types.iter().any(is_unseen));
        verdict.is_loose = !verdict.is_tag && (is_empty || admits_more);
        verdict.has_format =
            part(Kind::String).is_some_and(|part| part.format.is_some() || part.pattern.is_some());
        let listed = typed.iter().flat_map(|part| &part.enumeration);
        verdict.listed = listed.filter_map(|value| words::scalar(value.root())).collect();

        let has_objects = place.count(Kind::Object) > 0;
        if has_objects {
            self.objects(&mut visit, parts.first().copied());
        }
        let variants = place.variants(Kind::Array);
        if variants.is_empty() {
            let arrays = part(Kind::Array);
            visit.verdict.is_tuple =
                arrays.is_some_and(|all| !all.prefix_items.is_empty() || all.max_items.is_some());
            for (step, item) in inside(place, Kind::Array) {
                let schema = arrays.and_then(|arrays| match &step {
                    Segment::Key(index) => arrays.prefix_items.get(index.parse::<usize>().ok()?),
                    _ => arrays.items.as_ref(),
                });
                self.enter(&visit, step, item, schema);
            }
        } else {
            let schema = parts.get(usize::from(has_objects)).copied();
            self.union(&mut visit, &variants, schema);
        }
        visit.verdict
    }

    fn objects(&mut self, visit: &mut Visit<'a>, schema: Option<&'a Schema>) {
        let place = visit.place;
        let variants = place.variants(Kind::Object);
        if let Some(target) = place.shared() {
            // The name is the target's, unless this place has other values beside its objects.
            visit.verdict.name.take_if(|_| place.count(Kind::Object) == place.total());
            let verdict = Verdict { path: visit.verdict.path.clone(), ..Verdict::default() };
            return self.pending.push_front(Visit { place: target, schema, tags: vec![], verdict });
        } else if !variants.is_empty() {
            return self.union(visit, &variants, schema);
        }
        let record = self.resolve(schema).0;
        let rest = record.and_then(|record| record.additional_properties.as_ref());
        let pattern = record.and_then(|record| record.pattern_properties.first_key_value());
        visit.verdict.is_closed = rest.and_then(Schema::as_bool) == Some(false);
        visit.verdict.key_pattern = pattern.map(|(pattern, _)| words::visible(pattern));
        visit.verdict.required = record.map(|record| record.required.clone()).unwrap_or_default();
        for (step, field) in inside(place, Kind::Object) {
            let schema = match &step {
                Segment::Key(key) => record.and_then(|record| record.properties.get(key)),
                _ => pattern.map(|(_, values)| values).or(rest),
            };
            self.enter(visit, step, field, schema);
        }
    }

    fn enter(
        &mut self,
        from: &Visit<'a>,
        step: Segment,
        to: Place<'a>,
        schema: Option<&'a Schema>,
    ) {
        let is_tag = matches!(&step, Segment::Key(key) if from.tags.contains(&key.as_str()));
        let verdict = Verdict { path: from.verdict.path.join(step), is_tag, ..Verdict::default() };
        let schema = schema.filter(|_| !is_tag);
        self.pending.push_back(Visit { place: to, schema, tags: Vec::new(), verdict });
    }

    fn union(&mut self, visit: &mut Visit<'a>, all: &[Variant<'a>], schema: Option<&'a Schema>) {
        let is_of_objects = all.iter().any(|variant| variant.place.count(Kind::Object) > 0);
        let tag =
            tag_path(visit.place).filter(|_| is_of_objects && self.strictness.allows_values());
        let union = self.resolve(schema).0;
        let mut branches: Vec<_> =
            union.into_iter().flat_map(|union| union.one_of.iter().chain(&union.any_of)).collect();
        // The branch for tags that were not seen comes after those that were.
        let other = all.iter().filter(|variant| !variant.is_untagged).count();
        if let Some(path) = tag
            && branches.len() == all.len() + 1
            && (all.len() > 1 || self.is_for_other_tags(branches[other], path))
        {
            visit.verdict.other = self.resolve(Some(branches.remove(other))).1;
        }
        if all.len() == 1 && visit.verdict.other.is_none() {
            branches = schema.into_iter().collect();
        }
        if tag.is_some() {
            let is_listed = |variant: &Variant<'_>| variant.is_untagged || !variant.tags.is_empty();
            visit.verdict.is_closed = visit.verdict.other.is_none() && all.iter().all(is_listed);
        }
        for (index, variant) in all.iter().enumerate().rev() {
            let mut tags = visit.tags.clone();
            if let (Some([key]), false) = (tag, variant.is_untagged) {
                tags.push(key);
            }
            let label = label(variant, tag, index);
            let verdict = Verdict {
                path: visit.verdict.path.clone(),
                within: [&visit.verdict.within[..], std::slice::from_ref(&label)].concat(),
                label: Some(label),
                ..Verdict::default()
            };
            let schema = branches.get(index).copied();
            self.pending.push_front(Visit { place: variant.place, schema, tags, verdict });
        }
    }

    /// Whether a branch says what its tag is not.
    fn is_for_other_tags(&self, branch: &'a Schema, path: &[String]) -> bool {
        let Some(branch) = self.resolve(Some(branch)).0 else { return false };
        let hosts = branch.all_of.iter().filter_map(Schema::keywords).chain([branch]);
        let tag = |host| {
            path.iter().try_fold(host, |at: &Keywords, key| at.properties.get(key)?.keywords())
        };
        hosts.filter_map(tag).any(|tag| tag.not.is_some())
    }
}

/// Words for the variant at `index` of a union on `tag`.
fn label(variant: &Variant<'_>, tag: Option<&[String]>, index: usize) -> String {
    let Some(tag) = tag.map(|path| words::key(&path.join("/"))) else {
        let name = variant.place.position().and_then(|position| position.name.as_deref());
        let name = name.filter(|_| variant.tags.is_empty());
        return name.map_or_else(|| format!("variant {}", index + 1), words::visible);
    };
    let mut tags: Vec<_> = variant.tags.iter().collect();
    tags.sort_by_key(|(_, seen)| std::cmp::Reverse(seen.times));
    let tags = tags.iter().map(|(tag, _)| words::scalar(tag.to_document().root()));
    match words::list(tags.map(Option::unwrap_or_default), " | ", MAX_TAGS) {
        _ if variant.is_untagged => format!("without {tag}"),
        tags if tags.is_empty() => format!("any other {tag}"),
        tags => format!("{tag} = {tags}"),
    }
}
