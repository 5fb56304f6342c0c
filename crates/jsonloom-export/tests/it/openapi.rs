//! OpenAPI 3.1 and 3.0.

use jsonloom_export::{Effect, Exporter, Target, Validator};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};

use crate::{assert_notes, export, json, record};

fn root(schema: &Value, target: Target) -> Value {
    json(schema, target)["components"]["schemas"]["Root"].take()
}

#[test]
fn version_3_0_has_its_own_words() {
    let (string, array) = (json!({"type": "string"}), json!({"type": "array", "items": {}}));
    for (schema, expected) in [
        (json!({"type": ["string", "null"]}), json!({"type": "string", "nullable": true})),
        (json!({"type": ["array", "string"]}), json!({"anyOf": [array, string]})),
        (json!({"type": "null"}), json!({"type": "string", "nullable": true, "enum": [null]})),
        (json!({"type": "array"}), array.clone()),
        (
            json!({"const": "a", "default": 1, "examples": []}),
            json!({"type": "string", "enum": ["a"], "x-default": 1, "x-examples": []}),
        ),
        (
            json!({"exclusiveMinimum": 1, "maximum": 2, "exclusiveMaximum": 3}),
            json!({"minimum": 1, "exclusiveMinimum": true, "maximum": 2}),
        ),
        (
            json!({"prefixItems": [string, string], "items": false}),
            json!({"items": string, "maxItems": 2}),
        ),
        (
            json!({"items": {"$ref": "#", "title": "T"}}),
            json!({"items": {"title": "T", "allOf": [{"$ref": "#/components/schemas/Root"}]}}),
        ),
    ] {
        assert_eq!(root(&schema, Target::OpenApi30), expected);
    }
}

#[test]
fn an_old_draft_becomes_2020_12() {
    let old = json!({"$schema": "http://json-schema.org/draft-04/schema#", "const": 1, "minimum": 0, "exclusiveMinimum": true,
        "items": [{}], "additionalItems": false, "dependencies": {"a": ["b"], "c": {}}});
    let new = json!({"x-const": 1, "exclusiveMinimum": 0, "prefixItems": [{}], "items": false,
        "dependentRequired": {"a": ["b"]}, "dependentSchemas": {"c": {}}});
    assert_eq!(root(&old, Target::OpenApi31), new);
}

#[test]
fn only_a_closed_tagged_union_has_a_discriminator() {
    let variant = |tag| record(&json!({"kind": tag}));
    let mut schema = json!({"oneOf": [{"$ref": "#/$defs/a b"}, variant(json!({"enum": ["new one", "c"]}))], "$defs": {"a b": variant(json!({"const": "a"}))}});
    let mapping = json!({"a": "#/components/schemas/AB", "new one": "#/components/schemas/NewOne", "c": "#/components/schemas/NewOne"});
    assert_eq!(
        root(&schema, Target::OpenApi31)["discriminator"],
        json!({"propertyName": "kind", "mapping": mapping})
    );
    schema["oneOf"][1] = variant(json!({"type": "string", "not": {"const": "a"}}));
    assert_eq!(root(&schema, Target::OpenApi31).get("discriminator"), None);
}

#[test]
fn only_a_valid_default_stays_one() {
    let sized = |default| json!({"minLength": 3, "default": default});
    let schema =
        json!({"properties": {"default": sized("abc"), "%/*": sized("a"), "*": sized("abcd")}});
    let expected = json!({"default": sized("abc"), "%/*": {"minLength": 3, "x-default": "a"}, "*": sized("abcd")});
    assert_eq!(root(&schema, Target::OpenApi30)["properties"], expected);
}

#[test]
fn what_is_left_out_is_listed_by_its_place() {
    let schema = json!({"properties": {"a": {"not": {"contains": true}}}});
    assert_notes(&export(&schema, Target::OpenApi30), &["#/properties/a: looser: `not`"]);
    assert!(
        Exporter::new(Target::OpenApi30)
            .name("a/b")
            .export(&Validator::new(schema).unwrap())
            .is_err()
    );
}

fn values() -> impl Strategy<Value = Value> {
    select(vec![json!(null), json!(1), json!(2.5), json!("a"), json!("b")]).prop_recursive(
        2,
        8,
        3,
        |inner| {
            prop_oneof![
                prop::collection::vec(inner.clone(), 0..3).prop_map(Value::from),
                prop::collection::vec((select(vec!["a", "b"]), inner), 0..3)
                    .prop_map(Value::from_iter),
            ]
        },
    )
}

fn schemas() -> impl Strategy<Value = Value> {
    let leaves = json!([true, false, {"type": "null"}, {"type": ["array", "string", "null"]}, {"type": "object"}, {"type": "integer"},
        {"const": "a"}, {"enum": [1, null]}, {"exclusiveMinimum": 1}, {"required": ["a"]}, {"maxItems": 1}, {"items": {"$ref": "#"}},
        {"type": "object", "required": ["a"], "properties": {"a": {"const": "a"}}}, {"type": "object", "required": ["a"], "properties": {"a": {"const": "b"}}}]);
    select(leaves.as_array().unwrap().clone()).prop_recursive(3, 12, 3, |inner| {
        let keywords = "not if then else items contains additionalProperties propertyNames unevaluatedProperties unevaluatedItems \
                        allOf anyOf oneOf prefixItems properties patternProperties dependentSchemas";
        let member = (select(keywords.split_whitespace().collect::<Vec<_>>()), inner.clone(), inner).prop_map(|(keyword, a, b)| match keyword {
            "allOf" | "anyOf" | "oneOf" | "prefixItems" => (keyword, json!([a, b])),
            "properties" | "patternProperties" | "dependentSchemas" => (keyword, json!({"a": a})),
            _ => (keyword, a),
        });
        prop::collection::vec(member, 1..4).prop_map(Value::from_iter)
    })
}

proptest! {
    #![proptest_config(Config { cases: 400, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_document_is_never_stricter_and_is_looser_only_with_a_note(schema in schemas(), values in prop::collection::vec(values(), 30)) {
        let (oracle, compiled) = (jsonschema::validator_for(&schema).unwrap(), Validator::new(&schema).unwrap());
        for target in [Target::OpenApi31, Target::OpenApi30] {
            let export = export(&schema, target);
            let api = Validator::builder().document("urn:api", serde_json::from_str::<Value>(&export.text).unwrap());
            let api = api.build(json!({"$ref": "urn:api#/components/schemas/Root"})).unwrap();
            let is_looser = export.notes.iter().any(|note| note.effect == Effect::Looser);
            for value in &values {
                let (before, after) = (oracle.is_valid(value), api.is_valid(value).unwrap());
                prop_assert!(before == after || (after && is_looser), "{value} under {}", export.text);
            }
        }
        for &target in Target::ALL {
            let result = Exporter::new(target).export(&compiled);
            prop_assert!(result.is_ok() || !values.iter().any(|value| oracle.is_valid(value)), "{result:?}");
        }
    }
}
