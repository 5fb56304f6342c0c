//! What each keyword becomes.

use jsonloom_update::{Error, Reader, Updater};
use serde_json::{Value, json};

use crate::{update, updated};

const DRAFT_4: &str = "http://json-schema.org/draft-04/schema#";

#[test]
fn each_keyword_is_widened_just_enough() {
    let cases = json!([
        [{"type": "integer"}, [1.5], {"type": "number"}],
        [{"type": "string"}, [null, 1], {"type": ["string", "null", "integer"]}],
        [{"type": "null"}, [[1]], {"type": ["null", "array"], "items": {"type": "integer"}}],
        [{"enum": ["a"]}, ["b", "c", "b"], {"enum": ["a", "b", "c"]}],
        [{"const": 1}, [2], {"enum": [1, 2]}],
        [{"minimum": 0, "maximum": 9}, [-1, -3, 12], {"minimum": -3, "maximum": 12}],
        [{"exclusiveMaximum": 9}, [9], {"maximum": 9}],
        [{"$schema": DRAFT_4, "minimum": 1, "exclusiveMinimum": true}, [1], {"$schema": DRAFT_4, "minimum": 1}],
        [{"multipleOf": 6}, [4, 9], {"multipleOf": 1}],
        [{"maxLength": 1, "minItems": 2}, ["åäö", [1]], {"maxLength": 3, "minItems": 1}],
        [{"pattern": "^a", "format": "date", "title": "T"}, ["b"], {"title": "T"}],
        [{"propertyNames": {"maxLength": 1, "pattern": "^a"}}, [{"ab": 1}], {"propertyNames": {"maxLength": 2, "pattern": "^a"}}],
        [{"if": {"required": ["a"]}, "unevaluatedProperties": false}, [{"z": 1}],
            {"if": {"required": ["a"]}, "unevaluatedProperties": false, "properties": {"z": {"type": "integer"}}}],
        [{"properties": {"a": {"$ref": "#/additionalProperties"}}, "additionalProperties": false}, [{"a": 1}],
            {"properties": {"a": {"$ref": "#/additionalProperties"}}, "additionalProperties": {"type": "integer"}}],
        [{"uniqueItems": true}, [[1, 1]], {}],
        [{"contains": {"const": 1}}, [[2]], {"contains": {"const": 1}, "minContains": 0}],
        [{"prefixItems": [true], "items": false}, [[1, "x"]], {"prefixItems": [true], "items": {"type": "string"}}],
        [{"required": ["a", "b", "c"]}, [{"b": 1}], {"required": ["b"]}],
        [{"$schema": DRAFT_4, "required": ["a"]}, [{}], {"$schema": DRAFT_4}],
        [{"dependentRequired": {"a": ["b", "c"]}}, [{"a": 1, "c": 1}], {"dependentRequired": {"a": ["c"]}}],
        [{"additionalProperties": false}, [{"a": 1, "b": "x"}],
            {"additionalProperties": false, "properties": {"a": {"type": "integer"}, "b": {"type": "string"}}}],
        [{"unevaluatedProperties": false}, [{"a": 1}],
            {"unevaluatedProperties": false, "properties": {"a": {"type": "integer"}}}],
        [{"not": {"type": "object", "anyOf": [{"required": ["a", "b"]}, {"required": ["a", "c"]}]}}, [{"a": 1, "b": 1}],
            {"not": {"type": "object", "anyOf": [{"required": ["a", "c"]}]}}],
    ]);
    for case in cases.as_array().unwrap() {
        assert_eq!(updated(&case[0], case[1].as_array().unwrap()), case[2], "{case}");
    }
}

#[test]
fn a_flood_of_keys_or_values_is_not_listed() {
    let keys: Vec<_> = (0..5_000).map(|n| json!({format!("k{n}"): n})).collect();
    let map = updated(&json!({"additionalProperties": false}), &keys);
    assert_eq!(map, json!({"additionalProperties": {"type": "integer"}}));
    let values: Vec<_> = (0..5_000).map(|n| json!(n)).collect();
    assert_eq!(
        updated(&json!({"type": "integer", "enum": [1]}), &values),
        json!({"type": "integer"})
    );
}

#[test]
fn a_shared_definition_is_widened_once_and_each_change_has_its_documents() {
    let schema = json!({"properties": {"a": {"$ref": "#/$defs/n"}, "b": {"$ref": "#/$defs/n"}}, "$defs": {"n": {"type": "integer"}}});
    let documents = [json!({"a": 1}), json!({"a": "x", "b": "y"}), json!({"b": "z"})];
    let changes = update(&schema.to_string(), &documents).unwrap().changes;
    let [change] = &changes[..] else { panic!("{changes:?}") };
    assert!(
        change.to_string().ends_with(":2:6: #/$defs/n: allowed the type string (2 documents)"),
        "{change}"
    );
}

#[test]
fn a_new_field_brings_its_definitions_in_the_draft_of_the_schema() {
    let person = |n: usize| json!({"id": n, "login": format!("user {n}"), "bot": false});
    let documents: Vec<_> =
        (0..60).map(|n| json!({"deal": {"buyer": person(n), "seller": person(n)}})).collect();
    let schema =
        json!({"$schema": DRAFT_4, "additionalProperties": false, "definitions": {"Buyer": {}}});
    let new = updated(&schema, &documents);
    assert_eq!(
        new["properties"]["deal"]["properties"]["seller"],
        json!({"$ref": "#/definitions/Buyer2"})
    );
    assert_eq!(new["definitions"]["Buyer"], json!({}));
}

#[test]
fn what_cannot_be_widened_precisely_is_refused_by_its_place() {
    let stuck = |schema: Value, document| match update(&schema.to_string(), &[document]) {
        Err(Error::Stuck { schema_path, .. }) => schema_path,
        other => panic!("{other:?}"),
    };
    assert_eq!(stuck(json!({"items": {"not": {"type": "string"}}}), json!(["x"])), "#/items/not");
    let defs = json!({"n": {"type": "integer"}});
    let both = json!({"items": {"$ref": "#/$defs/n"}, "not": {"$ref": "#/$defs/n"}, "$defs": defs});
    assert_eq!(stuck(both, json!(["x"])), "#/$defs/n");

    let pointed =
        json!({"items": {"$ref": "#/oneOf/0"}, "oneOf": [{"type": "integer"}, {"type": "number"}]});
    assert_eq!(stuck(pointed, json!(1)), "#");
    let repeated = update(r#"{"title": "a", "title": "b", "type": "null"}"#, &[json!(1)]);
    assert!(repeated.unwrap_err().to_string().contains("repeated key"));

    let options =
        jsonloom::schema::Validator::builder().document("urn:other", json!({"type": "integer"}));
    let outcome = Updater::new()
        .options(options)
        .update(r#"{"$ref": "urn:other"}"#, &mut Reader::new(b"null"));
    let message = outcome.unwrap_err().to_string();
    assert!(message.contains("urn:other#/type") && message.ends_with("another file"), "{message}");
}

#[test]
fn without_values_none_is_written() {
    let updater = Updater::new().strictness(jsonloom_update::Strictness::new().values(false));
    let run = |schema| updater.update(schema, &mut Reader::new(br#""secret" 1234"#));
    assert_eq!(run(r#"{"enum": ["a"], "maximum": 1}"#).unwrap().text, "{}");
    assert!(matches!(run(r#"{"oneOf": [{"const": 1}, {"const": 2}]}"#), Err(Error::Stuck { .. })));
}
