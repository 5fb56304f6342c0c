//! One schema in the words of each draft.

use jsonloom_schema::{Draft, Reference, Schema, Type};

#[track_caller]
fn check(schema: &Schema, draft: Draft, expected: &str) {
    assert_eq!(schema.to_fragment(draft).to_string(), expected);
}

#[test]
fn tuples() {
    let pair = Schema::build(|pair| {
        pair.prefix_items = vec![Type::String.into(), true.into()];
        pair.items = Some(false.into());
    });
    check(&pair, Draft::Draft2020_12, r#"{"prefixItems":[{"type":"string"},true],"items":false}"#);
    check(&pair, Draft::Draft4, r#"{"items":[{"type":"string"},{}],"additionalItems":false}"#);
}

#[test]
fn a_reference_keeps_its_siblings() {
    let schema = Schema::build(|root| {
        root.reference = Some(Reference::Def("a/é b".into()));
        root.defs.insert("a/é b".into(), Reference::Root.into());
    });
    check(
        &schema,
        Draft::Draft2019_09,
        r##"{"$ref":"#/$defs/a~1%C3%A9%20b","$defs":{"a/é b":{"$ref":"#"}}}"##,
    );
    check(
        &schema,
        Draft::Draft7,
        r##"{"allOf":[{"$ref":"#/definitions/a~1%C3%A9%20b"}],"definitions":{"a/é b":{"$ref":"#"}}}"##,
    );
}

#[test]
fn conditions_and_constants_in_draft_4() {
    let rule = Schema::build(|rule| {
        rule.condition = Some(Schema::build(|tag| tag.constant = "1e400".parse().ok()));
        rule.then = Some(false.into());
    });
    check(&rule, Draft::Draft7, r#"{"if":{"const":1e400},"then":false}"#);
    check(&rule, Draft::Draft4, r#"{"allOf":[{"anyOf":[{"not":{"enum":[1e400]}},{"not":{}}]}]}"#);
}

#[test]
fn depth_overflows_no_stack() {
    let wrap = |inner, _| Schema::build(|list| list.items = Some(inner));
    let deep = (0..20_000).fold(Schema::from(true), wrap);
    assert_eq!(deep.clone(), deep);
    assert_eq!(deep.to_string().matches("items").count(), 20_000);
}
