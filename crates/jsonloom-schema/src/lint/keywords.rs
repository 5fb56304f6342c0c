//! [`judge`]: tells a keyword that was meant to have an effect from a vendor's own.

use jsonloom_json::{Kind, Node};

use crate::load::Dialect;
use crate::spelling::plain;
use crate::{Draft, SchemaWarningKind, Type};

/// Keywords of OpenAPI and of editors that are close to one of JSON Schema.
const VENDORS: &[&str] = &["example", "comment", "comments", "$comments"];

/// Whether a value is of the sort that a keyword takes.
type Fits = fn(Node<'_>) -> bool;

/// The keywords of every draft, by the values that they take.
const KEYWORDS: &[(Fits, &str)] = &[
    (|_| true, "const default"),
    (is_type, "type"),
    (
        |value| value.kind() == Kind::String,
        "$ref $dynamicRef $recursiveRef $schema $id id $anchor $dynamicAnchor $comment title \
         description pattern format contentEncoding contentMediaType",
    ),
    (
        |value| value.kind() == Kind::Number,
        "minimum maximum multipleOf minLength maxLength minItems maxItems minContains maxContains \
         minProperties maxProperties",
    ),
    (
        |value| matches!(value.kind(), Kind::Number | Kind::Boolean),
        "exclusiveMinimum exclusiveMaximum",
    ),
    (
        |value| value.kind() == Kind::Boolean,
        "uniqueItems deprecated readOnly writeOnly $recursiveAnchor",
    ),
    (|value| value.kind() == Kind::Array, "required enum allOf anyOf oneOf prefixItems examples"),
    (
        |value| value.kind() == Kind::Object,
        "properties patternProperties definitions $defs dependencies dependentRequired \
         dependentSchemas $vocabulary not if then else contains propertyNames contentSchema",
    ),
    (
        |value| matches!(value.kind(), Kind::Object | Kind::Boolean),
        "additionalProperties additionalItems unevaluatedProperties unevaluatedItems",
    ),
    (|value| matches!(value.kind(), Kind::Object | Kind::Array), "items"),
];

fn is_type(value: Node<'_>) -> bool {
    let is_name = |name: Node<'_>| name.as_str().and_then(Type::from_name).is_some();
    is_name(value) || value.as_array().is_some_and(|names| names.iter().all(is_name))
}

fn keywords() -> impl Iterator<Item = (&'static str, Fits)> {
    KEYWORDS.iter().flat_map(|&(fits, names)| names.split(' ').map(move |name| (name, fits)))
}

/// What to say of the member `key` of `schema`, which is read in `dialect`.
pub(super) fn judge(
    key: &str,
    value: Node<'_>,
    schema: Node<'_>,
    dialect: Dialect,
) -> Option<SchemaWarningKind> {
    if dialect.inherited().has(key) {
        None
    } else if key == "nullable" {
        // `false` is what the schema means without it.
        (value.as_bool() == Some(true)).then_some(SchemaWarningKind::Nullable)
    } else if let Some((keyword, _)) = keywords().find(|&(name, _)| name == key) {
        other_draft(keyword, schema, dialect.draft)
    } else {
        let meant = meant(key, value).filter(|meant| schema.get(meant).is_none())?;
        Some(SchemaWarningKind::Misspelling { written: key.to_owned(), meant })
    }
}

/// Only constraints count: a note is as good in any draft, and references reach into `$defs` in any.
fn other_draft(keyword: &'static str, schema: Node<'_>, draft: Draft) -> Option<SchemaWarningKind> {
    let is_part_of_if = matches!(keyword, "then" | "else") && schema.get("if").is_some();
    if is_part_of_if || matches!(keyword, "$defs" | "contentSchema") {
        return None;
    }
    let drafts = Draft::ALL.iter().copied().filter(|&other| Dialect::from(other).has(keyword));
    let known_in = drafts.min_by_key(|&other| (other as u8).abs_diff(draft as u8))?;
    Some(SchemaWarningKind::OtherDraft { keyword, draft, known_in })
}

/// The keyword that the unknown `key` is a slip for. Its value has to suit that keyword.
fn meant(key: &str, value: Node<'_>) -> Option<&'static str> {
    // A mark such as `x-`, `_` or `@` says that a key is meant to be no keyword.
    let is_marked = key.starts_with("x-") || key.starts_with(['_', '@', '#', '/']);
    if is_marked || VENDORS.contains(&key) {
        return None;
    }
    let bare = |name: &str| plain(name.trim_start_matches('$'));
    let written = bare(key);
    let edits = |keyword| {
        let keyword = bare(keyword);
        // One edit turns a short word into many others, such as `when` and `note`.
        let tolerance = match keyword.len() {
            ..=3 => 0,
            4 => usize::from(written.get(..1) == keyword.get(..1)),
            5..=8 => 1,
            _ => 2,
        };
        // As in `tsAdditionalProperties`.
        let has_prefix = written.strip_suffix(&keyword).is_some_and(|prefix| prefix.len() > 1);
        let is_close = !has_prefix && written.chars().count().abs_diff(keyword.len()) <= tolerance;
        is_close.then(|| strsim::osa_distance(&written, &keyword)).filter(|&n| n <= tolerance)
    };
    let suited = keywords().filter(|(_, fits)| fits(value));
    let close = suited.filter_map(|(keyword, _)| Some((edits(keyword)?, keyword)));
    close.min_by_key(|&(edits, _)| edits).map(|(_, keyword)| keyword)
}

#[cfg(test)]
mod tests {
    use referencing::meta;

    use super::*;

    #[test]
    fn every_keyword_of_the_metaschemas_is_listed() {
        for metaschema in [
            &meta::DRAFT4,
            &meta::DRAFT7,
            &meta::DRAFT201909_CORE,
            &meta::DRAFT202012_CORE,
            &meta::DRAFT202012_APPLICATOR,
            &meta::DRAFT202012_CONTENT,
            &meta::DRAFT202012_META_DATA,
            &meta::DRAFT202012_UNEVALUATED,
            &meta::DRAFT202012_VALIDATION,
        ] {
            for keyword in metaschema["properties"].as_object().unwrap().keys() {
                assert!(keywords().any(|(name, _)| name == keyword), "{keyword}");
            }
        }
    }
}
