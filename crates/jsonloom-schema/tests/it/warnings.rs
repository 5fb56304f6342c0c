//! What a schema that compiles is warned of, and what a tolerant validator takes.

use jsonloom_schema::{
    Draft, SchemaErrorKind, SchemaWarning, SchemaWarningKind, ValidationError, Validator,
};
use serde_json::{Map, Value, json};

use crate::{accepts, refusal};

fn tolerant(schema: &Value) -> Validator {
    Validator::builder().tolerant(true).build(schema).unwrap()
}

#[track_caller]
fn check(schema: &Value, expected: &[&str]) {
    let printed: Vec<_> = tolerant(schema).warnings().iter().map(|w| format!("{w:#}")).collect();
    assert_eq!(printed, expected);
}

fn kinds(schema: &Value) -> Vec<SchemaWarningKind> {
    tolerant(schema).warnings().iter().map(|warning| warning.kind().clone()).collect()
}

#[test]
fn a_schema_without_a_constraint_is_told_from_one_that_allows_much() {
    use SchemaWarningKind::{AssertsNothing, OnlyDefinitions, OpenApi};
    for (schema, kind) in [
        (json!({"name": "Ada", "age": 36}), AssertsNothing),
        (json!({"title": "order", "items": {"sku": 1}, "properties": {"a": {}}}), AssertsNothing),
        (json!({"$ref": "#/$defs/a", "$defs": {"a": {"items": {"$ref": "#"}}}}), OnlyDefinitions),
        (json!({"$defs": {"a": {"type": "null"}}}), OnlyDefinitions),
        (json!({"openapi": "3.1.0", "info": {}, "paths": {}}), OpenApi),
        (json!({"swagger": "2.0", "info": {}, "definitions": {"a": {"type": "null"}}}), OpenApi),
    ] {
        assert_eq!(kinds(&schema), [kind], "{schema}");
    }
    for schema in [
        json!(false),
        json!({"type": ["null", "boolean", "number", "string", "array", "object"]}),
        json!({"not": {}}),
        json!({"properties": {"a": {"items": {"required": ["b"]}}}}),
        json!({"$ref": "#/$defs/a", "$defs": {"a": {"uniqueItems": true}}}),
    ] {
        check(&schema, &[]);
    }
}

#[test]
fn a_near_miss_of_a_keyword_gets_the_keyword() {
    for (written, value, keyword) in [
        ("requierd", json!(["a"]), "required"),
        ("additonalProperties", json!(false), "additionalProperties"),
        ("min_length", json!(1), "minLength"),
        ("oneof", json!([{}]), "oneOf"),
        ("ref", json!("#"), "$ref"),
        ("tpye", json!("string"), "type"),
        ("maxmum", json!(1), "maximum"),
    ] {
        let expected = format!(
            "/not/{written}: \"{written}\" is no keyword, and has no effect\n\
             help: did you mean \"{keyword}\"?"
        );
        check(&json!({"not": {written: value}}), &[&expected]);
    }
}

#[test]
fn vendor_keywords_data_and_notes_of_other_drafts_are_quiet() {
    let typo = json!({"requierd": ["a"], "nullable": true});
    let schema = json!({
        "$schema": Draft::Draft4.uri(), "$id": "urn:a", "$comment": "", "deprecated": true,
        "x-type": "string", "@type": "string", "example": [1], "markdownDescription": "",
        "types": "of any sort", "when": {}, "note": {}, "nullable": false,
        "tsAdditionalProperties": false, "defs": {"b": {}}, "not": {"$ref": "#/defs/b"},
        "default": typo, "enum": [typo], "x-more": typo,
        "properties": {"requierd": {}, "nullable": {}, "const": {"$ref": "#/$defs/a"}},
        "$defs": {"a": {}}
    });
    check(&schema, &[]);
}

#[test]
fn a_constraint_of_another_draft_names_a_draft_that_has_it() {
    check(
        &json!({"$schema": Draft::Draft6.uri(), "type": "object", "if": {}, "then": {}, "else": {}}),
        &["/if: \"if\" is no keyword of draft 6, and has no effect\n\
           help: move to draft 7: \"$schema\": \"http://json-schema.org/draft-07/schema#\""],
    );
    check(
        &json!({"type": "array", "additionalItems": false}),
        &[
            "/additionalItems: \"additionalItems\" is no keyword of draft 2020-12, and has no effect\n\
           help: write \"items\" for the elements after \"prefixItems\"",
        ],
    );
    let old = json!({"$schema": Draft::Draft4.uri(), "id": "urn:old", "const": 1});
    let kinds = kinds(&json!({"const": 1, "$defs": {"old": old}}));
    assert!(matches!(kinds[..], [SchemaWarningKind::OtherDraft { draft: Draft::Draft4, .. }]));
}

#[test]
fn repeats_are_one_warning_at_the_first_place_in_any_document() {
    let field = |n: usize| (n.to_string(), json!({"type": "string", "nullable": true}));
    let fields = json!({"properties": (0..50).map(field).collect::<Map<_, _>>()});
    let options = Validator::builder().document("urn:fields", fields);
    let validator = options.parse("{\"$ref\": \"urn:fields\",\n \"minlength\": 1}").unwrap();
    let [slip, nullable] = &validator.warnings()[..] else { panic!() };
    assert_eq!((slip.location().unwrap().to_string(), slip.count()), ("2:15".to_owned(), 1));
    assert_eq!(
        nullable.to_string(),
        "urn:fields: /properties/0/nullable: \"nullable\" belongs to OpenAPI 3.0, \
         and has no effect (and 49 more like it)"
    );
}

#[test]
fn only_a_tolerant_validator_takes_a_flaw_in_an_annotation() {
    for &draft in Draft::ALL {
        let schema = json!({"$schema": draft.uri(), "items": {"description": null, "minimum": 1}});
        assert!(refusal(&schema).starts_with("/items/description: not a valid schema"));
        check(
            &schema,
            &["/items/description: the annotation \"description\" is ignored: \
               expected string, found null\n\
               help: correct or remove it; other validators may refuse the schema"],
        );
        assert!(!accepts(&tolerant(&schema), &json!([0])));
    }
    let options = Validator::builder().tolerant(true);
    for (schema, pointer) in [
        (json!({"description": null, "minimum": "1"}), "/minimum"),
        (json!({"properties": {"description": null}}), "/properties/description"),
    ] {
        assert_eq!(options.build(schema).unwrap_err().pointer(), pointer);
    }
    let own = options.document("urn:own", json!({"$ref": Draft::default().uri()}));
    let validator = own.build(json!({"$schema": "urn:own", "title": 1, "type": "null"})).unwrap();
    assert_eq!(validator.warnings().iter().map(SchemaWarning::count).collect::<Vec<_>>(), [1]);
}

#[test]
fn a_tolerated_cycle_fails_only_the_documents_that_reach_it() {
    let schema = json!({
        "properties": {"a": {"$ref": "#/$defs/loop"}, "b": {"not": {"$ref": "#/$defs/exit"}}},
        "$defs": {
            "exit": {"anyOf": [{"maximum": 0}, {"$ref": "#/$defs/exit"}]},
            "loop": {"$ref": "#/$defs/loop"}
        }
    });
    assert!(refusal(&schema).contains("cycle"));
    let validator = tolerant(&schema);
    assert_eq!(validator.warnings().iter().map(SchemaWarning::count).collect::<Vec<_>>(), [2]);
    assert!(accepts(&validator, &json!({"c": 1})) && !accepts(&validator, &json!({"b": 0})));
    assert!(matches!(validator.explain(&json!({"b": 1})), Err(ValidationError::Cycle { .. })));
    assert_eq!(
        validator.is_valid(br#"{"a": 1}"#).unwrap_err().to_string(),
        "1:7: the value gets no verdict, since references form a cycle that consumes no input: \
         #/$defs/loop -> #/$defs/loop"
    );
    assert!(tolerant(&json!({"$ref": "#"})).is_valid(b"1").is_err());
}

#[test]
fn there_is_a_limit_to_the_cycles_that_are_tolerated() {
    let build = |count: usize| {
        let cycle = |n| (format!("{n}"), json!({"$ref": format!("#/$defs/{n}")}));
        let definitions: Map<_, _> = (0..count).map(cycle).collect();
        Validator::builder().tolerant(true).build(json!({"$defs": definitions}))
    };
    assert!(build(100).is_ok());
    assert!(matches!(build(101).unwrap_err().kind(), SchemaErrorKind::Cycle(_)));
}
