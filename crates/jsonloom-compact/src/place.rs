//! [`places`]: what the rest of a schema forbids doing to each of its subschemas.
//!
//! References are not resolved against base URIs. Each pointer is followed from every resource,
//! which can only protect too much.

use std::collections::BTreeSet;
use std::ptr;

use foldhash::HashSet;
use jsonloom_json::{Node, Value, with_stack};
use jsonloom_schema::{Keywords, Reference, Schema};

const IDENTIFIERS: [&str; 2] = ["$id", "id"];
const ANCHORS: [&str; 4] = ["$anchor", "$dynamicAnchor", "$recursiveAnchor", "$schema"];
const REFERENCES: [&str; 3] = ["$ref", "$dynamicRef", "$recursiveRef"];

/// The limits on rewriting one subschema.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct PlaceLimits {
    /// It must stay at its JSON Pointer: it holds an identifier or the target of a reference.
    pub(crate) pinned: bool,
    /// It must keep its meaning: if it accepted more, the whole schema might accept less.
    pub(crate) exact: bool,
    /// It lies in a resource other than the root, where `#` means something else.
    pub(crate) embedded: bool,
}

/// The place of `root` and of each subschema, parents first, in the order of
/// [`Keywords::subschemas`].
pub(crate) fn places(root: &Schema) -> Vec<PlaceLimits> {
    let mut survey = Survey { resources: vec![root], ..Survey::default() };
    survey.schema(root, false);
    let ends = (survey.resources.iter())
        .flat_map(|resource| survey.pointers.iter().filter_map(|steps| follow(resource, steps)));
    let mut marker = Marker {
        targets: ends.map(ptr::from_ref).collect(),
        exact_targets: survey.exact_reference,
        places: Vec::new(),
    };
    marker.mark(root, PlaceLimits::default());
    marker.places
}

/// The resources and references of a schema.
#[derive(Default)]
struct Survey<'s> {
    resources: Vec<&'s Schema>,
    pointers: BTreeSet<Vec<String>>,
    /// Whether some reference stands in an exact place, or under a keyword of unknown meaning.
    exact_reference: bool,
}

impl<'s> Survey<'s> {
    fn schema(&mut self, schema: &'s Schema, exact: bool) {
        let Some(keywords) = schema.keywords() else { return };
        let exact = exact || reads_annotations(keywords);
        if has_any(keywords, &IDENTIFIERS) {
            self.resources.push(schema);
        }
        match &keywords.reference {
            Some(Reference::Def(name)) => self.pointer(vec!["$defs".into(), name.clone()], exact),
            Some(Reference::Uri(uri)) => self.uri(uri, exact),
            Some(_) => self.pointer(Vec::new(), exact),
            None => {}
        }
        for (name, value) in &keywords.other {
            self.verbatim(name, value.root());
        }
        for (child, negative) in children(keywords) {
            with_stack(|| self.schema(child, exact || negative));
        }
    }

    fn verbatim(&mut self, name: &str, value: Node<'_>) {
        with_stack(|| match value.value() {
            Value::String(uri) if REFERENCES.contains(&name) => self.uri(uri, true),
            Value::Array(array) => array.iter().for_each(|element| self.verbatim("", element)),
            Value::Object(object) => object.iter().for_each(|(key, v)| self.verbatim(key, v)),
            _ => {}
        });
    }

    fn uri(&mut self, uri: &str, exact: bool) {
        let fragment = uri.split_once('#').map_or("", |(_, fragment)| fragment);
        // Any other fragment names an anchor, and every anchor counts as a target.
        self.pointers.extend(Reference::fragment_pointer(fragment));
        self.exact_reference |= exact;
    }

    fn pointer(&mut self, steps: Vec<String>, exact: bool) {
        self.pointers.insert(steps);
        self.exact_reference |= exact;
    }
}

/// The subschema that `steps` lead to in the words of any draft, or whose verbatim part they enter.
fn follow<'s>(mut schema: &'s Schema, mut steps: &[String]) -> Option<&'s Schema> {
    while let [keyword, rest @ ..] = steps {
        let k = schema.keywords()?;
        let name = rest.first();
        let index = name.and_then(|index| index.parse::<usize>().ok());
        let element = |list: &'s [Schema]| list.get(index?);
        let (child, taken) = match keyword.as_str() {
            "properties" => (name.and_then(|name| k.properties.get(name)), 2),
            "patternProperties" => (name.and_then(|name| k.pattern_properties.get(name)), 2),
            "$defs" | "definitions" => (name.and_then(|name| k.defs.get(name)), 2),
            "prefixItems" | "items" if index.is_some() => (element(&k.prefix_items), 2),
            "allOf" => (element(&k.all_of), 2),
            "anyOf" => (element(&k.any_of), 2),
            "oneOf" => (element(&k.one_of), 2),
            "items" | "additionalItems" => (k.items.as_ref(), 1),
            "additionalProperties" => (k.additional_properties.as_ref(), 1),
            "not" => (k.not.as_ref(), 1),
            "if" => (k.condition.as_ref(), 1),
            "then" => (k.then.as_ref(), 1),
            "else" => (k.otherwise.as_ref(), 1),
            _ => (None, 0),
        };
        let Some(child) = child else { return k.other.contains_key(keyword).then_some(schema) };
        (schema, steps) = (child, &steps[taken..]);
    }
    Some(schema)
}

struct Marker {
    targets: HashSet<*const Schema>,
    /// One reference in an exact place makes every target exact, and so whatever they refer to.
    exact_targets: bool,
    places: Vec<PlaceLimits>,
}

impl Marker {
    /// Records the places of `schema` and all inside it, and tells whether it is pinned.
    fn mark(&mut self, schema: &Schema, mut place: PlaceLimits) -> bool {
        let at = self.places.len();
        let has = |names: &[&str]| schema.keywords().is_some_and(|k| has_any(k, names));
        let identified = at > 0 && has(&IDENTIFIERS);
        let anchored =
            has(&ANCHORS) || identified || schema.keywords().is_some_and(has_fragment_id);
        place.pinned = anchored || self.targets.contains(&ptr::from_ref(schema));
        place.exact |= place.pinned && self.exact_targets;
        place.exact |= schema.keywords().is_some_and(reads_annotations);
        place.embedded |= identified;
        self.places.push(place);
        for (child, negative) in schema.keywords().into_iter().flat_map(children) {
            let inherited = PlaceLimits { exact: place.exact || negative, ..place };
            self.places[at].pinned |= with_stack(|| self.mark(child, inherited));
        }
        self.places[at].pinned |= schema.keywords().is_some_and(hides_anchor);
        self.places[at].pinned
    }
}

/// The subschemas, each with whether its accepting more can make the parent accept less.
fn children(keywords: &Keywords) -> impl Iterator<Item = (&Schema, bool)> {
    let alternatives = keywords.one_of.as_ptr_range();
    keywords.subschemas().map(move |child| {
        let mut tests = keywords.not.iter().chain(&keywords.condition);
        let is_test = tests.any(|test| ptr::eq(test, child));
        (child, is_test || alternatives.contains(&ptr::from_ref(child)))
    })
}

fn has_any(keywords: &Keywords, names: &[&str]) -> bool {
    names.iter().any(|&name| keywords.other.contains_key(name))
}

/// Whether it has an anchor in the form of the drafts up to 7.
fn has_fragment_id(keywords: &Keywords) -> bool {
    let mut ids = IDENTIFIERS.iter().filter_map(|&name| keywords.other.get(name)?.root().as_str());
    ids.any(|id| id.split_once('#').is_some_and(|(_, anchor)| !anchor.is_empty()))
}

/// Whether a verbatim keyword may hold an identifier, which must not be copied.
fn hides_anchor(keywords: &Keywords) -> bool {
    fn holds(node: Node<'_>) -> bool {
        with_stack(|| match node.value() {
            Value::Array(array) => array.iter().any(holds),
            Value::Object(object) => object.iter().any(|(key, value)| {
                let names = IDENTIFIERS.contains(&key) || ANCHORS.contains(&key);
                (names && value.as_str().is_some()) || holds(value)
            }),
            _ => false,
        })
    }
    keywords.other.values().any(|value| holds(value.root()))
}

/// Whether it has a keyword whose meaning depends on which keys or elements the others looked at.
fn reads_annotations(keywords: &Keywords) -> bool {
    has_any(keywords, &["unevaluatedProperties", "unevaluatedItems"])
}
