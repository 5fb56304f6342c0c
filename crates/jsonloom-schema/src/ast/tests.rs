//! Reading a schema and printing it again.

use jsonloom_json::{Document, Syntax};

use super::{Keywords, Reference, Schema};
use crate::Draft::{self, Draft4, Draft6, Draft7, Draft2019_09, Draft2020_12};

fn read(text: &str, draft: Draft) -> Schema {
    Schema::read(Document::parse(text).unwrap().root(), draft).unwrap()
}

/// Checks that `text` prints as it was written, and that just `other` was left uninterpreted.
#[track_caller]
fn check(draft: Draft, text: &str, other: &[&str]) -> Keywords {
    let schema = read(text, draft);
    assert_eq!(schema.to_fragment(draft), Document::parse(text).unwrap());
    let keywords = schema.into_keywords();
    assert_eq!(keywords.other.keys().collect::<Vec<_>>(), other);
    keywords
}

#[test]
fn every_field_is_read() {
    let all = r##"{"title":"t","$ref":"#","type":["string","null"],"const":1e400,"enum":[1],
        "minimum":0.1,"maximum":2,"multipleOf":0.01,"format":"f","minLength":1,"maxLength":2,
        "pattern":"p","prefixItems":[true],"items":false,"minItems":0,"maxItems":3,
        "uniqueItems":true,"properties":{"a":{}},"patternProperties":{"b":{}},"required":["a"],
        "additionalProperties":false,"minProperties":1,"maxProperties":2,"allOf":[{}],
        "anyOf":[{}],"oneOf":[{}],"not":{},"if":{},"then":{},"else":{},"$defs":{"d":{}}}"##;
    check(Draft2020_12, all, &[]);
}

#[test]
fn a_value_of_the_wrong_shape_is_kept() {
    for (name, value) in [
        ("type", r#"["string","text"]"#),
        ("type", "[]"),
        ("enum", "[]"),
        ("anyOf", "[]"),
        ("allOf", "[{},1]"),
        ("required", "true"),
        ("minItems", "-1"),
        ("maxLength", "1e30"),
        ("items", "[{}]"),
        ("$ref", "{}"),
    ] {
        check(Draft2020_12, &format!(r#"{{"{name}":{value}}}"#), &[name]);
    }
    let object = r#"{"properties":{"a":1},"additionalProperties":false}"#;
    check(Draft7, object, &["additionalProperties", "properties"]);
    assert_eq!(Schema::read(Document::parse("[]").unwrap().root(), Draft7), None);
}

#[test]
fn a_keyword_of_another_draft_is_kept() {
    check(
        Draft4,
        r#"{"const":1,"minimum":1,"exclusiveMinimum":true}"#,
        &["const", "exclusiveMinimum"],
    );
    check(Draft6, r#"{"if":{},"then":false}"#, &["if", "then"]);
    check(Draft7, r#"{"$defs":{"a":{}},"definitions":{"b":{}}}"#, &["$defs"]);
    check(Draft2019_09, r#"{"$defs":{"a":{}},"definitions":{"b":{}}}"#, &["definitions"]);
    check(Draft2019_09, r#"{"prefixItems":[{}],"items":{}}"#, &["prefixItems"]);
}

#[test]
fn additional_items_count_only_after_a_tuple() {
    let tuple = check(Draft4, r#"{"additionalItems":false,"items":[{}]}"#, &[]);
    assert_eq!((tuple.prefix_items.len(), tuple.items), (1, Some(false.into())));
    check(Draft7, r#"{"items":{},"additionalItems":false}"#, &["additionalItems"]);
    check(Draft7, r#"{"items":[],"additionalItems":false}"#, &["additionalItems", "items"]);
}

#[test]
fn cancelled_siblings_of_a_reference_stay_cancelled() {
    let cancelled = r##"{"$ref":"#/definitions/a","type":"null","definitions":{"a":{}}}"##;
    assert_eq!(check(Draft7, cancelled, &["$ref", "type"]).defs.len(), 1);
    check(Draft7, r##"{"$ref":"#","$id":"other.json"}"##, &["$id", "$ref"]);
    check(Draft7, r##"{"$ref":"#","title":"t","description":"d"}"##, &["description"]);
    check(Draft2019_09, r##"{"$ref":"#","type":"null"}"##, &[]);
}

#[test]
fn references_are_local_only_in_the_root_resource() {
    let target = |text| check(Draft2020_12, text, &[]).not.unwrap().into_keywords().reference;
    let uri = |uri: &str| Some(Reference::Uri(uri.into()));
    let escaped = r##"{"not":{"$ref":"#/$defs/a~1%C3%A9"}}"##;
    assert_eq!(target(escaped), Some(Reference::Def("a/é".into())));
    assert_eq!(target(r##"{"not":{"$ref":"#/$defs/a/not"}}"##), uri("#/$defs/a/not"));
    assert_eq!(target(r##"{"not":{"$ref":"#/$defs/%zz"}}"##), uri("#/$defs/%zz"));
    assert_eq!(target(r##"{"not":{"$ref":"#","$id":"inner.json"}}"##), uri("#"));
}

#[test]
fn dialects() {
    let printed = |uri| read(&format!(r#"{{"$schema":"{uri}"}}"#), Draft7).to_document(Draft7);
    for (given, expected) in [
        ("http://json-schema.org/schema#", Draft7.uri()),
        ("https://json-schema.org/draft-07/schema", Draft7.uri()),
        ("urn:custom", "urn:custom"),
    ] {
        assert_eq!(printed(given).to_string(), format!(r#"{{"$schema":"{expected}"}}"#));
    }
    assert_eq!(Schema::declared_draft(printed(Draft7.uri()).root()), Some(Draft7));
    let embedded = format!(r#"{{"not":{{"$schema":"{}","items":[{{}}]}}}}"#, Draft2020_12.uri());
    assert_eq!(check(Draft7, &embedded, &[]).not.unwrap().into_keywords().other.len(), 2);
}

#[test]
fn depth_overflows_no_stack() {
    let text = format!("{}true{}", r#"{"items":"#.repeat(20_000), "}".repeat(20_000));
    let document = Document::parse_with(&text, Syntax::new().max_depth(20_000)).unwrap();
    let schema = Schema::read(document.root(), Draft7).unwrap();
    assert_eq!(schema.to_fragment(Draft2020_12).to_string(), text);
}
