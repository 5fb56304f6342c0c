//! Schemas that are written differently and accept the same documents.

use serde_json::{Value, json};

use crate::{catch_all, check, record, variant};

#[test]
fn other_spellings_are_no_change() {
    let draft4 = "http://json-schema.org/draft-04/schema#";
    let pairs = [
        (json!({"const": 1}), json!({"$schema": draft4, "enum": [1.0]})),
        (json!({"const": {"a": [1]}}), record(json!({"a": {"enum": [[1]]}}))),
        (
            json!({"type": ["string", "null"]}),
            json!({"anyOf": [{"const": null}, {"type": "string"}]}),
        ),
        (json!({"type": "boolean"}), json!({"oneOf": [{"const": true}, {"const": false}]})),
        (json!({"type": "integer", "minimum": 1, "maximum": 2}), json!({"enum": [2, 1]})),
        (
            json!({"exclusiveMinimum": 0}),
            json!({"$schema": draft4, "minimum": 0, "exclusiveMinimum": true}),
        ),
        (
            json!({"prefixItems": [{"type": "null"}], "items": false}),
            json!({"$schema": draft4, "items": [{"type": "null"}], "maxItems": 1}),
        ),
        (json!({"pattern": r"^\d+$"}), json!({"pattern": "^[0-9][0-9]*$"})),
        (json!({"type": "string", "pattern": "^(a|b)$"}), json!({"enum": ["a", "b"]})),
        (
            json!({"propertyNames": {"pattern": "^a"}}),
            json!({"patternProperties": {"^a": {}}, "additionalProperties": false}),
        ),
        (
            json!({"allOf": [{"properties": {"a": {}}}], "unevaluatedProperties": false}),
            json!({"properties": {"a": {}}, "additionalProperties": false}),
        ),
        (json!({"title": "a", "format": "int32"}), json!({"description": "b"})),
    ];
    for (old, new) in pairs {
        check(old, new, &[]);
    }
}

#[test]
fn definitions_may_be_renamed_reordered_and_inlined() {
    let (a, b, rest) = (variant("a", "null"), variant("b", "string"), catch_all(&["a", "b"]));
    let inlined = json!({"anyOf": [rest, b, a]});
    let to = |name| json!({"$ref": format!("#/$defs/{name}")});
    check(json!({"oneOf": [to("x"), to("y"), rest], "$defs": {"x": a, "y": b}}), inlined, &[]);
}

#[test]
fn variants_may_be_joined_or_split() {
    let joined = record(json!({"kind": {"enum": ["a", "b"]}, "size": {"type": "null"}}));
    check(joined, json!({"oneOf": [variant("a", "null"), variant("b", "null")]}), &[]);
    let optional = json!({"type": "object", "properties": {"a": {}, "b": {}}, "required": ["a"], "additionalProperties": false});
    check(
        optional,
        json!({"anyOf": [record(json!({"a": {}})), record(json!({"a": {}, "b": {}}))]}),
        &[],
    );
}

#[test]
fn conditions_equal_the_union_that_they_stand_for() {
    let tagged = |tag| json!({"properties": {"kind": {"const": tag}}});
    let sized = |size| json!({"properties": {"size": {"type": size}}});
    let rule = |tag, size| json!({"if": tagged(tag), "then": sized(size)});
    let branch = |tag, size| json!({"allOf": [tagged(tag), sized(size)]});
    let other = json!({"properties": {"kind": {"not": {"enum": ["a", "b"]}}}});
    check(
        json!({"required": ["kind"], "allOf": [rule("a", "null"), rule("b", "string")]}),
        json!({"required": ["kind"], "anyOf": [branch("a", "null"), branch("b", "string"), other]}),
        &[],
    );
}

#[test]
fn recursion_may_be_unrolled() {
    let list = |next: Value| json!({"type": ["object", "null"], "properties": {"next": next}});
    let either = |next: Value| json!({"oneOf": [{"type": "null"}, {"type": "object", "properties": {"next": next}}]});
    check(list(json!({"$ref": "#"})), either(list(json!({"$ref": "#"}))), &[]);
    check(record(json!({"next": {"$ref": "#"}})), json!(false), &[]);
}

#[test]
fn what_is_not_reasoned_about_still_equals_itself() {
    let hard = json!({"anyOf": [{"properties": {"a": {"pattern": "(?=a)"}}}, {"required": ["b"]}], "unevaluatedProperties": false});
    let meta = json!({"$ref": "http://json-schema.org/draft-07/schema#"});
    let with = |size| json!({"properties": {"hard": hard, "meta": meta, "size": {"type": size}}});
    check(with("null"), with("null"), &[]);
    check(with("integer"), with("number"), &["-> /size: type changed from integer to number"]);
}
