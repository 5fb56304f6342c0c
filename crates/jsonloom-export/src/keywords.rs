//! The keywords that the drafts spell differently, as draft 2020-12 has them.

use jsonloom_json::{Kind, Node};
use jsonloom_schema::Subschema;

/// The keywords for the schemas of an array's first elements, and for that of the rest.
pub(crate) fn item_keywords(site: Subschema<'_>) -> [&'static str; 2] {
    let is_old = site.get("items").is_some_and(|items| items.kind() == Kind::Array);
    if is_old { ["items", "additionalItems"] } else { ["prefixItems", "items"] }
}

pub(crate) fn one<'v>(site: Subschema<'v>, keyword: &str) -> Option<Subschema<'v>> {
    site.get(keyword).map(|node| site.inside(node))
}

pub(crate) fn list<'v>(site: Subschema<'v>, keyword: &str) -> Vec<Subschema<'v>> {
    site.elements(keyword).map(|node| site.inside(node)).collect()
}

/// The keywords of each end of a range: inclusive, and exclusive.
pub(crate) const ENDS: [[&str; 2]; 2] =
    [["minimum", "exclusiveMinimum"], ["maximum", "exclusiveMaximum"]];

/// The tighter bound at each end, under the keyword that takes it as a number.
pub(crate) fn bounds(site: Subschema<'_>) -> impl Iterator<Item = (&'static str, Node<'_>)> {
    ENDS.into_iter().filter_map(move |[inclusive, exclusive]| {
        let (plain, other) = (site.get(inclusive), site.get(exclusive));
        match (plain.and_then(Node::as_number), other.and_then(Node::as_number)) {
            (Some(a), Some(b)) if a != b && (a > b) == (inclusive == "minimum") => {
                Some((inclusive, plain?))
            }
            (_, Some(_)) => Some((exclusive, other?)),
            _ if other.and_then(Node::as_bool) == Some(true) => Some((exclusive, plain?)),
            _ => Some((inclusive, plain?)),
        }
    })
}

/// The values that `const` and `enum` leave, if it has either.
pub(crate) fn values(site: Subschema<'_>) -> Option<Vec<Node<'_>>> {
    let listed = site.get("enum").map(|_| site.elements("enum").collect::<Vec<_>>());
    match site.get("const") {
        Some(only) => {
            Some(listed.is_none_or(|all| all.contains(&only)).then_some(only).into_iter().collect())
        }
        None => listed,
    }
}

/// The keywords that are in force.
pub(crate) fn in_force(site: Subschema<'_>) -> impl Iterator<Item = &str> {
    let keys = site.node().as_object().into_iter().flatten().map(|(key, _)| key);
    keys.filter(move |key| !matches!(*key, "$defs" | "definitions") && site.get(key).is_some())
}

/// The schema that it refers to, if it does nothing else.
pub(crate) fn alias_of(site: Subschema<'_>) -> Option<Subschema<'_>> {
    site.references().next().flatten().filter(|_| in_force(site).count() == 1)
}

/// A name for a schema that references lead to: the last step to it, or else its file's.
pub(crate) fn name(site: Subschema<'_>) -> String {
    let location = site.location();
    let last = location.trim_end_matches('#').rsplit('/').next().unwrap_or_default();
    let last = if location.ends_with('#') { last.split('.').next().unwrap_or(last) } else { last };
    let is_plain = !last.is_empty() && last.len() <= 100 && last.chars().all(is_name_character);
    let name = if is_plain { last.to_owned() } else { jsonloom_schema::type_name(last) };
    if name.is_empty() { "Schema".to_owned() } else { name }
}

/// Whether OpenAPI allows it in the name of a component, which also needs no escape in a reference.
pub(crate) fn is_name_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '.' | '_' | '-')
}
