//! Which schemas compile, and where their references lead.

use std::fs;

use jsonloom_schema::{Draft, Validator};
use serde_json::json;

use crate::{accepts, refusal};

#[test]
fn the_draft_comes_from_the_schema_and_then_from_the_option() {
    let whole = |draft, schema| {
        Validator::builder().draft(draft).build(schema).unwrap().is_valid(b"1.0").unwrap()
    };
    for &draft in Draft::ALL {
        let since_6 = draft > Draft::Draft4;
        assert_eq!(
            whole(Draft::Draft7, json!({"$schema": draft.uri(), "type": "integer"})),
            since_6
        );
        assert_eq!(whole(draft, json!({"type": "integer"})), since_6);
        assert_eq!(
            whole(draft, json!({"$schema": "http://json-schema.org/schema#", "type": "integer"})),
            since_6
        );
    }
}

#[test]
fn a_broken_schema_is_refused_with_its_place() {
    let error =
        Validator::parse("{\"properties\": {\n  \"a\": {\"type\": \"strng\"}}}").unwrap_err();
    assert_eq!(
        error.to_string(),
        r#"2:17: /properties/a/type: not a valid schema of draft 2020-12: expected "array", "boolean", "integer", "null", "number", "object", "string" or array, found string "strng"; did you mean "string"?"#
    );
    for (schema, expected) in [
        (
            json!({"$defs": {"unused": {"$ref": "#/nope"}}}),
            "/$defs/unused/$ref: the reference #/nope points to no schema",
        ),
        (
            json!({"$ref": "https://example.com/a#/b"}),
            "/$ref: cannot find https://example.com/a, and nothing is downloaded",
        ),
        (
            json!({"pattern": "("}),
            r#"/pattern: the pattern "(" cannot be used: unbalanced parenthesis"#,
        ),
        (
            json!({"$ref": "#/x", "x": {"minimum": "1"}}),
            r#"/x/minimum: not a valid schema of draft 2020-12: expected number, found string "1""#,
        ),
        (
            json!({"$schema": "urn:x"}),
            "/$schema: unknown metaschema urn:x; the drafts are 2020-12, 2019-09, 7, 6 and 4",
        ),
    ] {
        assert_eq!(refusal(&schema), expected);
    }
}

#[test]
fn an_embedded_resource_answers_to_its_own_draft() {
    let old = json!({"$schema": Draft::Draft4.uri(), "id": "urn:old", "minimum": 1, "exclusiveMinimum": true});
    let validator = Validator::new(json!({"$ref": "urn:old", "$defs": {"old": old}})).unwrap();
    assert!(accepts(&validator, &json!(2)) && !accepts(&validator, &json!(1)));
}

#[test]
fn a_metaschema_of_ones_own_is_enforced() {
    let options = Validator::builder().document("urn:titled", json!({"required": ["title"]}));
    assert!(options.build(json!({"$schema": "urn:titled", "title": ""})).is_ok());
    let error = options.build(json!({"$schema": "urn:titled"})).unwrap_err();
    assert!(error.to_string().ends_with(r#"missing the required key "title""#), "{error}");
}

#[test]
fn references_lead_to_files_beside_the_schema_and_to_mapped_ones() {
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path().join("a b#é");
    fs::create_dir_all(folder.join("lib")).unwrap();
    fs::write(folder.join("lib/low.json"), r#"{"minimum": 1, "$ref": "../high limit.json"}"#)
        .unwrap();
    fs::write(folder.join("high limit.json"), r#"{"maximum": 9}"#).unwrap();
    fs::write(folder.join("even.json"), r#"{"multipleOf": 2}"#).unwrap();
    let options = Validator::builder()
        .resolve("https://example.org/all", &folder)
        .resolve("urn:even", folder.join("even.json"));
    for mut schema in [
        json!({"$ref": "lib/low.json"}),
        json!({"$id": "https://example.com/schemas/main", "$ref": "lib/low.json"}),
        json!({"$ref": "https://example.org/all/lib/low.json"}),
    ] {
        schema["allOf"] = json!([{"$ref": "urn:even"}]);
        fs::write(folder.join("main.json"), schema.to_string()).unwrap();
        let validator = options.open(folder.join("main.json")).unwrap();
        assert_eq!(
            [0, 3, 4, 10].map(|n| accepts(&validator, &json!(n))),
            [false, false, true, false]
        );
    }
}

#[cfg(unix)]
#[test]
fn a_schema_from_memory_reads_no_file_of_its_own_choice() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, "{}").unwrap();
    let uri = format!("file://{}", file.path().display());
    assert!(refusal(&json!({"$ref": uri})).contains("cannot find"));
}

#[test]
fn an_identifier_may_turn_up_in_a_document_that_is_read_later() {
    let bundle = json!({"$defs": {"inner": {"$id": "urn:inner", "type": "null"}}});
    let schema = json!({"allOf": [{"$ref": "urn:inner"}, {"$ref": "urn:bundle"}]});
    let validator = Validator::builder().document("urn:bundle", bundle).build(schema).unwrap();
    assert!(accepts(&validator, &json!(null)) && !accepts(&validator, &json!(1)));
}
