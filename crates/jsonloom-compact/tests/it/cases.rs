//! What is rewritten, and what is left alone.

use jsonloom_compact::{Compactor, Error};
use jsonloom_json::Document;
use jsonloom_schema::Draft;
use serde_json::{Value, json};

use crate::{closed, compact, integer, numbered, under};

/// Five similar properties, no two equal.
fn similar() -> Value {
    closed(numbered(5, integer))
}

fn joined() -> Value {
    under("^k[0-4]$", &integer(0))
}

#[track_caller]
fn check(schema: &Value, expected: &Value) {
    assert_eq!(compact(&Compactor::new(), schema), *expected);
}

#[track_caller]
fn check_unchanged(schema: &Value) {
    check(schema, schema);
}

#[test]
fn a_cluster_takes_five_points() {
    check(&similar(), &joined());
    check_unchanged(&closed(numbered(4, integer)));
}

#[test]
fn a_distance_of_exactly_epsilon_is_near() {
    let record = |keys| closed(numbered(keys, |n| json!({"const": n})));
    let schema = closed(numbered(5, |n| record(if n == 0 { 7 } else { 10 })));
    check(&schema, &under("^k[0-4]$", &record(10)));
    assert_eq!(compact(&Compactor::new().epsilon(0.29).unwrap(), &schema), schema);
}

#[test]
fn an_open_object_only_lists_equal_schemas() {
    check_unchanged(&json!({"properties": numbered(5, integer)}));
    let equal = json!({"properties": numbered(5, |_| integer(1)), "required": ["k0"]});
    let listed =
        json!({"patternProperties": {"^(k0|k1|k2|k3|k4)$": integer(1)}, "required": ["k0"]});
    check(&equal, &listed);
}

#[test]
fn assume_closed_joins_what_genson_writes() {
    let values = [
        json!({"type": "array"}),
        json!({"type": "array", "items": {"type": ["null", "string"]}}),
        json!({"type": "array", "items": {"type": "integer"}}),
    ];
    let record = |n: usize| {
        let text = json!({"type": "string"});
        json!({"type": "object", "properties": {"a": text, "b": text, "c": text, "d": values[n % 3]}})
    };
    let uri = "http://json-schema.org/schema#";
    let schema = json!({"$schema": uri, "type": "object", "properties": numbered(5, record)});
    let mut all = record(1);
    all["properties"]["d"]["items"]["type"] = json!(["string", "integer", "null"]);
    assert_eq!(
        compact(&Compactor::new().assume_closed(true), &schema),
        json!({"$schema": uri, "type": "object", "patternProperties": {"^k[0-4]$": all}}),
    );
}

#[test]
fn an_existing_pattern_is_neither_overlapped_nor_replaced() {
    let mut schema = closed(numbered(5, |_| integer(1)));
    schema["patternProperties"] = json!({"^(k0|k1|k2|k3|k4)$": {"maximum": 5}});
    check_unchanged(&schema);
}

#[test]
fn only_positive_places_widen() {
    for keyword in ["not", "if", "contains", "x-unknown"] {
        check_unchanged(&json!({keyword: {"items": similar()}}));
    }
    check_unchanged(&json!({"oneOf": [similar(), true]}));
    check_unchanged(&json!({"anyOf": [similar(), true], "unevaluatedProperties": false}));
    check(
        &json!({"if": true, "then": similar(), "allOf": [similar()], "$defs": {"a": similar()}}),
        &json!({"if": true, "then": joined(), "allOf": [joined()], "$defs": {"a": joined()}}),
    );
}

#[test]
fn an_unknown_keyword_keeps_the_properties_beside_it() {
    let mut schema = similar();
    schema["propertyOrder"] = json!(["k1", "k0"]);
    check_unchanged(&schema);
}

#[test]
fn what_a_negative_place_refers_to_does_not_widen() {
    let mut anchored = similar();
    anchored["$anchor"] = json!("b");
    let defs = json!({"a": {"$ref": "#/$defs/c"}, "b": anchored, "c": similar()});
    check_unchanged(&json!({"$defs": defs, "not": {"$ref": "#/$defs/a"}, "if": {"$ref": "#b"}}));
    check_unchanged(&json!({"$defs": {"a": similar()}, "contains": {"$ref": "#/$defs/a"}}));
}

#[test]
fn the_target_of_a_reference_stays_where_it_is() {
    for uri in ["#/properties/k5", "urn:self#/properties/%6B5"] {
        let mut schema = closed(numbered(6, integer));
        let mut expected = joined();
        expected["properties"] = json!({"k5": integer(5)});
        for root in [&mut schema, &mut expected] {
            root["$id"] = json!("urn:self");
            root["items"] = json!({"$ref": uri});
        }
        check(&schema, &expected);
    }
}

#[test]
fn equal_subschemas_move_to_definitions() {
    let point = closed(json!({"lat": integer(1), "lon": integer(2)}));
    let list = |items: &Value| json!({"type": "array", "items": items});
    let schema = json!({
        "$schema": Draft::Draft7.uri(),
        "properties": {"home": point, "work": point, "inner": {"$id": "urn:inner", "not": point}},
        "additionalProperties": list(&point),
        "definitions": {"home": true},
    });
    let reference = json!({"$ref": "#/definitions/home_2"});
    let mut expected = schema.clone();
    expected["definitions"]["home_2"] = point;
    expected["additionalProperties"] = list(&reference);
    expected["properties"]["home"] = reference.clone();
    expected["properties"]["work"] = reference;
    assert_eq!(compact(&Compactor::new().share_definitions(true), &schema), expected);
}

#[test]
fn the_default_draft_reads_a_document_that_names_none() {
    let tuple = json!({"items": [similar()]});
    check_unchanged(&tuple);
    let compactor = Compactor::new().default_draft(Draft::Draft4);
    assert_eq!(compact(&compactor, &tuple), json!({"items": [joined()]}));
}

#[test]
fn refusals() {
    let refusal = |schema: Value| Compactor::new().compact_document(&Document::from(schema));
    assert_eq!(refusal(json!([])), Err(Error::NotASchema));
    assert_eq!(
        refusal(json!({"$schema": "urn:x"})),
        Err(Error::UnknownDialect("\"urn:x\"".into()))
    );
    let message = |result: Result<Compactor, Error>| result.unwrap_err().to_string();
    assert_eq!(message(Compactor::new().tau(f64::NAN)), "tau must be from 0 to 1, not NaN");
    assert_eq!(message(Compactor::new().min_points(1)), "min_points must be from 2 to 1000, not 1");
}

/// In Python, `$` also matches before a final line feed.
#[test]
fn no_pattern_takes_a_key_whose_twin_with_a_line_feed_differs() {
    let mut properties = numbered(6, |_| integer(0));
    properties.insert("k5\n".to_owned(), json!({"type": "string"}));
    let mut expected = joined();
    expected["properties"] = json!({"k5": integer(0), "k5\n": {"type": "string"}});
    check(&closed(properties), &expected);
}
