//! [`of`]: the types and keywords that one schema file uses, under the names of Tables 4.1 to 4.7.

use std::collections::BTreeSet;

use jsonloom::json::{Kind, Node};
use jsonloom::schema::{Reference, Type};

/// Keywords whose value is a subschema, or an array of them.
const NESTING: &str = "items prefixItems additionalItems contains unevaluatedItems \
    additionalProperties propertyNames unevaluatedProperties allOf anyOf oneOf not if then else";

/// Keywords whose value is an object of subschemas.
const NAMING: &str = "properties patternProperties definitions $defs dependencies dependentSchemas";

/// How many references and unions are followed to learn a branch's types.
const MAX_HOPS: u8 = 4;

/// A name for each use, in any subschema.
pub(super) fn of(root: Node<'_>) -> Vec<&'static str> {
    let (mut uses, mut pending) = (Vec::new(), vec![root]);
    while let Some(schema) = pending.pop() {
        for kind in declared(schema).into_iter().flatten() {
            uses.push(kind.name());
            uses.extend(keywords(schema, kind));
        }
        uses.extend(combinations(schema, root));
        for value in NESTING.split(' ').filter_map(|keyword| schema.get(keyword)) {
            pending.extend(one_or_many(value));
        }
        let maps = NAMING.split(' ').filter_map(|keyword| schema.get(keyword)?.as_object());
        pending.extend(maps.flatten().map(|(_, inner)| inner));
    }
    uses
}

fn one_or_many(value: Node<'_>) -> Vec<Node<'_>> {
    value.as_array().map_or_else(|| vec![value], |array| array.iter().collect())
}

/// The kinds in `type`, or else those of `enum` or `const`. Integers are numbers.
fn declared(schema: Node<'_>) -> Option<BTreeSet<Kind>> {
    if let Some(types) = schema.get("type") {
        let types = one_or_many(types).into_iter();
        return Some(
            types.filter_map(|name| Some(Type::from_name(name.as_str()?)?.kind())).collect(),
        );
    }
    let values =
        schema.get("enum").map(one_or_many).or_else(|| Some(vec![schema.get("const")?]))?;
    Some(values.into_iter().map(Node::kind).collect())
}

fn keywords(schema: Node<'_>, kind: Kind) -> Vec<&'static str> {
    let has = |keyword: &str| schema.get(keyword).is_some();
    let present =
        |keywords: &[&'static str]| keywords.iter().copied().filter(|it| has(it)).collect();
    // The name for a value that is absent, true, false or a schema.
    let form = |value: Option<Node<'_>>, names: [&'static str; 4]| match value.map(Node::as_bool) {
        None => names[0],
        Some(Some(true)) => names[1],
        Some(Some(false)) => names[2],
        Some(None) => names[3],
    };
    let mut uses: Vec<_> = match kind {
        Kind::Number => present(&["minimum", "maximum", "multipleOf"]),
        Kind::Object => present(&[
            "minProperties",
            "maxProperties",
            "properties",
            "patternProperties",
            "required",
        ]),
        Kind::Array => present(&["minItems", "maxItems"]),
        _ => Vec::new(),
    };
    match kind {
        Kind::Number => uses.push(match (has("minimum"), has("maximum")) {
            (false, false) => "no bound",
            (true, false) => "minimum alone",
            (false, true) => "maximum alone",
            (true, true) => "both bounds",
        }),
        Kind::String => {
            let is_bounded = has("pattern") || has("minLength") || has("maxLength");
            uses.extend(is_bounded.then_some("pattern or bounds"));
            uses.extend((has("enum") || has("const")).then_some("enum"));
        }
        Kind::Object => uses.push(form(schema.get("additionalProperties"), OTHER_PROPERTIES)),
        Kind::Array => {
            // Draft 2020-12 calls a tuple `prefixItems`, and what follows it `items`.
            let (items, rest) = match schema.get("prefixItems") {
                Some(tuple) => (Some(tuple), schema.get("items")),
                None => (schema.get("items"), schema.get("additionalItems")),
            };
            let name =
                |items: Node<'_>| items.as_array().map_or("items: a schema", |_| "items: a tuple");
            uses.extend(items.map(name));
            uses.push(form(rest, OTHER_ITEMS));
            let is_unique = schema.get("uniqueItems").and_then(Node::as_bool) == Some(true);
            uses.extend(is_unique.then_some("uniqueItems"));
        }
        _ => {}
    }
    uses
}

pub(super) const OTHER_PROPERTIES: [&str; 4] = [
    "no additionalProperties",
    "additionalProperties: true",
    "additionalProperties: false",
    "additionalProperties: a schema",
];

pub(super) const OTHER_ITEMS: [&str; 4] = [
    "no additionalItems",
    "additionalItems: true",
    "additionalItems: false",
    "additionalItems: a schema",
];

/// Each combination counts for Table 4.1, and for 4.7 unless it has just one branch.
fn combinations(schema: Node<'_>, root: Node<'_>) -> Vec<&'static str> {
    let mut kinds = Vec::new();
    if schema.get("type").is_some() && declared(schema).is_some_and(|types| types.len() > 1) {
        kinds.push(Some("union of distinct types"));
    }
    for branches in unions(schema) {
        let mut seen = BTreeSet::new();
        let is_distinct = branches.iter().all(|&branch| {
            admitted(branch, root, MAX_HOPS)
                .is_some_and(|own| own.into_iter().all(|it| seen.insert(it)))
        });
        let name = if is_distinct { "union of distinct types" } else { "union within a type" };
        kinds.push((branches.len() > 1).then_some(name));
    }
    kinds.extend(
        schema.get("allOf").map(|all| (one_or_many(all).len() > 1).then_some("intersection")),
    );
    kinds.extend(schema.get("not").map(|_| Some("complement")));
    kinds.into_iter().flat_map(|kind| ["combination"].into_iter().chain(kind)).collect()
}

fn unions(schema: Node<'_>) -> impl Iterator<Item = Vec<Node<'_>>> {
    ["anyOf", "oneOf"].into_iter().filter_map(move |keyword| schema.get(keyword)).map(one_or_many)
}

/// The kinds of value that a branch is limited to, as far as this file tells.
fn admitted(schema: Node<'_>, root: Node<'_>, hops: u8) -> Option<BTreeSet<Kind>> {
    declared(schema).or_else(|| {
        let hops = hops.checked_sub(1)?;
        if let Some(reference) = schema.get("$ref") {
            let keys = Reference::fragment_pointer(reference.as_str()?.strip_prefix('#')?)?;
            return admitted(keys.iter().try_fold(root, |at, key| at.get(key))?, root, hops);
        }
        let branches = unions(schema).next()?.into_iter().map(|it| admitted(it, root, hops));
        Some(branches.collect::<Option<Vec<_>>>()?.into_iter().flatten().collect())
    })
}

#[cfg(test)]
mod tests {
    #[track_caller]
    fn check(schema: &str, expected: &str) {
        let mut uses = super::of(jsonloom::Document::parse(schema).unwrap().root());
        uses.sort_unstable();
        assert_eq!(uses.join(", "), expected);
    }

    #[test]
    fn a_key_or_a_default_is_no_keyword() {
        check(
            r#"{"type": "object", "properties": {"not": {"type": "integer", "minimum": 0}},
                "default": {"type": "string"}}"#,
            "minimum, minimum alone, no additionalProperties, number, object, properties",
        );
    }

    #[test]
    fn a_tuple_counts_alike_in_every_draft() {
        let expected = "additionalItems: false, array, enum, items: a tuple, string";
        check(
            r#"{"type": "array", "items": [{"enum": ["a"]}], "additionalItems": false}"#,
            expected,
        );
        check(r#"{"type": "array", "prefixItems": [{"const": "a"}], "items": false}"#, expected);
    }

    #[test]
    fn a_union_is_judged_by_the_types_behind_its_references() {
        let union = |other: &str| {
            format!(
                r##"{{"$defs": {{"a": {{"type": "null"}}}}, "oneOf": [{{"$ref": "#/$defs/a"}}{other}]}}"##
            )
        };
        check(&union(""), "combination, null");
        check(
            &union(r#", {"const": true}"#),
            "boolean, combination, null, union of distinct types",
        );
        check(&union(r#", {"const": null}"#), "combination, null, null, union within a type");
        check(&union(r##", {"$ref": "#"}"##), "combination, null, union within a type");
    }
}
