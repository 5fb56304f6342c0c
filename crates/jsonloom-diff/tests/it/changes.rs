//! Each kind of change, with its place, its effect and its words.

use serde_json::{Value, json};

use crate::{catch_all, check, record, variant};

#[test]
fn fields() {
    let (a, ab) =
        (json!({"a": {"type": "string"}}), json!({"a": {"type": "string"}, "b": {"type": "null"}}));
    let closed = |fields: &Value| json!({"properties": fields, "additionalProperties": false});
    check(closed(&a), closed(&ab), &["-> /b: optional field added (null)"]);
    check(closed(&ab), closed(&a), &["<- /b: optional field removed (null)"]);
    check(
        json!({"properties": a}),
        json!({"properties": ab}),
        &["<- /b: optional field added (null)"],
    );
    check(record(a.clone()), record(ab), &["<> /b: required field added (null)"]);
    check(
        json!({"properties": a, "required": ["a"]}),
        json!({"properties": a}),
        &["-> /a: now optional"],
    );
    check(
        json!({"properties": a}),
        json!({"properties": a, "required": ["a"]}),
        &["<- /a: now required"],
    );
    check(
        json!({"properties": a}),
        closed(&a),
        &["<- (root): object closed: other keys are now rejected"],
    );
    check(
        closed(&a),
        json!({"properties": a}),
        &["-> (root): object opened: other keys are now allowed"],
    );
}

#[test]
fn types_and_enums() {
    check(
        json!({"items": {"type": "integer"}}),
        json!({"items": {"type": ["number", "null"]}}),
        &["-> /*: type changed from integer to number or null"],
    );
    check(
        json!({"enum": ["a", "b"]}),
        json!({"enum": ["b", "c", "d"]}),
        &[r#"<- (root): value removed: "a""#, r#"-> (root): values added: "c" and "d""#],
    );
    check(
        json!({"type": "string"}),
        json!({"enum": ["a", "b"]}),
        &[r#"<- (root): now limited to "a" or "b""#],
    );
    check(json!({"const": true}), json!({"type": "boolean"}), &["-> (root): value added: false"]);
    check(json!(true), json!(false), &["<- (root): type changed from any to nothing"]);
}

#[test]
fn bounds_formats_and_patterns() {
    check(
        json!({"minimum": 0, "maximum": 9, "multipleOf": 0.5}),
        json!({"exclusiveMinimum": 0, "multipleOf": 0.25}),
        &[
            "-> (root): maximum removed: 9",
            "<- (root): minimum changed from 0 to 0 (exclusive)",
            "-> (root): multipleOf changed from 0.5 to 0.25",
        ],
    );
    check(
        json!({"maxLength": 70_000}),
        json!({}),
        &["-> (root): length changed from at most 70000 to any"],
    );
    check(json!({}), json!({"format": "date"}), &["<- (root): format added: date"]);
    check(
        json!({"format": "date"}),
        json!({"format": "uuid"}),
        &["<> (root): format changed from date to uuid"],
    );
    check(
        json!({"format": "uri"}),
        json!({"format": "iri"}),
        &["-> (root): format changed from uri to iri"],
    );
    check(
        json!({"pattern": "^[0-9]+$"}),
        json!({"pattern": "^[0-9a-f]+$"}),
        &[r#"-> (root): pattern changed from "^[0-9]+$" to "^[0-9a-f]+$""#],
    );
    check(json!({}), json!({"uniqueItems": true}), &["<- (root): constraint added: uniqueItems"]);
}

#[test]
fn tuples() {
    let pair = |second| json!({"prefixItems": [{"type": "number"}, {"type": second}], "minItems": 2, "maxItems": 2});
    check(pair("number"), pair("integer"), &["<- /1: type changed from number to integer"]);
    check(
        pair("number"),
        json!({"items": {"type": "number"}}),
        &["-> (root): tuple became a list: length changed from exactly 2 to any"],
    );
}

#[test]
fn maps() {
    let map = |keys: &str, values| json!({"type": "object", "patternProperties": {keys: {"type": values}}, "additionalProperties": false});
    check(
        map("^a", "integer"),
        map("^a", "number"),
        &["-> /*: type changed from integer to number"],
    );
    check(
        map("^[0-9]+$", "null"),
        map("^[0-9a-z]+$", "null"),
        &[r#"-> (root): key pattern changed from "^[0-9]+$" to "^[0-9a-z]+$"; "a" is now allowed"#],
    );
    let fields = json!({"x": {"type": "integer"}, "y": {"type": "string"}});
    check(
        json!({"properties": fields, "additionalProperties": false}),
        json!({"additionalProperties": {"type": "number"}}),
        &["-> (root): record became a map", "<- /y: type changed from string to number"],
    );
}

#[test]
fn variants_are_matched_by_tag() {
    check(
        json!({"oneOf": [variant("a", "integer"), variant("b", "string"), variant("c", "null")]}),
        json!({"oneOf": [variant("d", "null"), variant("b", "string"), variant("a", "number")]}),
        &[
            r#"-> (root): variant added: kind = "d""#,
            r#"<- (root): variant removed: kind = "c""#,
            r#"-> /size (kind = "a"): type changed from integer to number"#,
        ],
    );
    check(
        json!({"oneOf": [variant("a", "null"), catch_all(&["a"])]}),
        json!({"oneOf": [variant("a", "null"), variant("b", "null"), catch_all(&["a", "b"])]}),
        &[r#"<- (root): variant added: kind = "b", where any fields were allowed"#],
    );
}

#[test]
fn nested_tags_are_both_named() {
    let inner = |form, size| {
        record(json!({"kind": {"const": "a"}, "form": {"const": form}, "size": {"type": size}}))
    };
    let union = |size| json!({"items": {"oneOf": [{"oneOf": [inner("x", size), inner("y", "null")]}, variant("b", "null")]}});
    check(
        union("number"),
        union("integer"),
        &[r#"<- /*/size (kind = "a"; form = "x"): type changed from number to integer"#],
    );
}

#[test]
fn a_record_becomes_a_union() {
    check(
        record(json!({"kind": {"type": "string"}, "size": {"type": "number"}})),
        json!({"oneOf": [variant("a", "integer"), variant("b", "number")]}),
        &[
            "<- (root): variant removed: any other kind",
            r#"<- /size (kind = "a"): type changed from number to integer"#,
        ],
    );
    check(
        json!({"type": "object", "properties": {"a": {}, "b": {}}, "additionalProperties": false}),
        json!({"anyOf": [record(json!({"a": {}})), record(json!({"b": {"type": "null"}}))]}),
        &["<- (root): record became a union of 2 variants", "<- /b: type changed from any to null"],
    );
}

#[test]
fn entities_are_matched_by_keys() {
    let user = |id| record(json!({"id": {"type": id}, "name": {}}));
    check(
        json!({"anyOf": [user("integer"), record(json!({"stars": {}}))]}),
        json!({"anyOf": [record(json!({"text": {}})), user("string")]}),
        &[
            r#"-> (root): variant added: with "text""#,
            r#"<- (root): variant removed: with "stars""#,
            r#"<> /id (with "id"): type changed from integer to string"#,
        ],
    );
}

#[test]
fn conditions_on_a_tag_are_variants() {
    let rules = |first| {
        let rule = |tag: usize| {
            let size = if tag == 0 { first } else { "string" };
            let condition = json!({"properties": {"kind": {"const": tag}}, "required": ["kind"]});
            json!({"if": condition, "then": {"properties": {"size": {"type": size}}}})
        };
        json!({"allOf": (0..40).map(rule).collect::<Vec<_>>()})
    };
    check(
        rules("integer"),
        rules("number"),
        &["-> /size (kind = 0): type changed from integer to number"],
    );
}

#[test]
fn a_shared_or_recursive_definition_is_listed_once() {
    let shared = |id| {
        let user = json!({"$ref": "#/$defs/user"});
        json!({
            "properties": {"by": user, "to": {"anyOf": [user, {"type": "null"}]}},
            "$defs": {"user": record(json!({"id": {"type": id}}))},
        })
    };
    check(
        shared("number"),
        shared("integer"),
        &["<- /by/id: type changed from number to integer + /to/id"],
    );
    let tree = |id| {
        record(json!({"id": {"type": id}, "below": {"type": "array", "items": {"$ref": "#"}}}))
    };
    check(
        tree("number"),
        tree("integer"),
        &["<- /id: type changed from number to integer + /below/*/id"],
    );
}

#[test]
fn scalars_are_listed_together_only_if_they_share_a_definition() {
    let both = |each| json!({"properties": {"a": each, "b": {"anyOf": [each, {"type": "null"}]}}});
    let shared = |values| {
        let mut schema = both(json!({"$ref": "#/$defs/level"}));
        schema["$defs"] = json!({"level": {"enum": values}});
        schema
    };
    check(shared(vec![1]), shared(vec![1, 2]), &["-> /a: value added: 2 + /b"]);
    check(
        both(json!({"enum": [1]})),
        both(json!({"enum": [1, 2]})),
        &["-> /a: value added: 2", "-> /b: value added: 2"],
    );
}

#[test]
fn what_has_no_other_words_gets_an_example() {
    check(
        json!({}),
        json!({"dependentRequired": {"a": ["b"]}}),
        &[r#"<- (root): now rejects values such as {"a":"a"}"#],
    );
}

#[test]
fn what_cannot_be_decided_is_called_so() {
    check(
        json!({"pattern": "^(?!b)a"}),
        json!({"pattern": "^(?=a)"}),
        &[r#"?? (root): pattern changed from "^(?!b)a" to "^(?=a)""#],
    );
    let counted = |least| json!({"contains": {"type": "null"}, "minContains": least});
    check(
        counted(2),
        counted(3),
        &["?? (root): cannot be compared, because of minContains or maxContains"],
    );
}

#[test]
fn control_characters_are_escaped() {
    check(
        json!({"properties": {"a\u{1b}/": {"const": "\u{202e}"}}}),
        json!({"properties": {"a\u{1b}/": {"enum": ["\u{202e}", "\u{9b}\u{202e}"]}}}),
        &[r#"-> /a\u001b~1: value added: "\u009b\u202e""#],
    );
}
