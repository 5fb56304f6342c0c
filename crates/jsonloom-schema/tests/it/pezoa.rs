//! The cases and constructions of Pezoa et al., "Foundations of JSON Schema".

use jsonloom_schema::{Draft, Validator};
use serde_json::{Map, Value, json};

use crate::{accepts, refusal};

/// Checks a draft-4 schema, as written and in its core form.
#[track_caller]
fn check(schema: &Value, valid: &[Value], invalid: &[Value]) {
    let written = Validator::builder().draft(Draft::Draft4).build(schema).unwrap();
    let core = Validator::new(written.to_core().unwrap()).unwrap();
    for validator in [written, core] {
        valid.iter().for_each(|document| assert!(accepts(&validator, document), "{document}"));
        invalid.iter().for_each(|document| assert!(!accepts(&validator, document), "{document}"));
    }
}

fn def(name: impl std::fmt::Display) -> Value {
    json!({"$ref": format!("#/definitions/{name}")})
}

#[test]
fn t1_members_have_no_order() {
    let validator = Validator::new(json!({"uniqueItems": true})).unwrap();
    assert!(!validator.is_valid(br#"[{"a": 1, "b": 2}, {"b": 2, "a": 1}]"#).unwrap());
    assert!(validator.is_valid(br#"[{"a": 1, "b": 2}, {"b": 1, "a": 2}]"#).unwrap());
}

#[test]
fn t2_nothing_is_both_an_integer_and_a_string() {
    check(&json!({"type": "integer", "allOf": [{"type": "string"}]}), &[], &[json!(1), json!("1")]);
}

#[test]
fn t3_a_keyword_for_numbers_says_nothing_about_objects() {
    check(&json!({"type": "object", "multipleOf": 3}), &[json!({"a": 1})], &[json!(3)]);
}

#[test]
fn t4_a_loop_is_refused_even_beside_a_way_out() {
    let schema = json!({"definitions": {"S": {"anyOf": [{"type": "string"}, def("S")]}}, "allOf": [def("S")]});
    assert_eq!(
        refusal(&schema),
        "/definitions/S: references form a cycle that consumes no input: \
         #/definitions/S -> #/definitions/S/anyOf/1 -> #/definitions/S"
    );
}

#[test]
fn a_schema_that_is_its_own_negation_is_refused() {
    assert!(refusal(&json!({"not": {"$ref": "#"}})).ends_with("# -> #/not -> #"));
}

#[test]
fn example_6_accepts_the_complete_binary_trees() {
    let pair =
        json!({"type": "array", "minItems": 2, "maxItems": 2, "items": [def("S"), def("S")]});
    let twins = json!({"not": {"type": "array", "uniqueItems": true}});
    let tree = json!({"anyOf": [{"enum": [null]}, {"allOf": [pair, twins]}]});
    let complete = |depth| (0..depth).fold(Value::Null, |half, _| json!([half, half]));
    check(
        &json!({"definitions": {"S": tree}, "$ref": "#/definitions/S"}),
        &[complete(0), complete(1), complete(6)],
        &[json!([null]), json!([complete(2), complete(3)]), json!([1, 1])],
    );
}

#[test]
fn figure_3_accepts_the_words_of_its_automaton() {
    let state =
        |moves| json!({"type": "object", "properties": moves, "additionalProperties": false});
    let definitions = json!({
        "q0": state(json!({"a": def("q1")})),
        "q1": {"anyOf": [{"enum": [null]}, state(json!({"b": def("q1"), "c": def("q2")}))]},
        "q2": {"enum": [null]}
    });
    let coded =
        |word: &str| word.chars().rev().fold(Value::Null, |rest, letter| json!({letter: rest}));
    check(
        &json!({"definitions": definitions, "$ref": "#/definitions/q0"}),
        &["a", "ab", "ac", "abbbc"].map(coded),
        &["", "ad", "b", "acb", "abcc"].map(coded),
    );
}

#[test]
fn a_monotone_circuit_reduces_to_validation() {
    for bits in 0..16 {
        let [a, b, c, d] = [1, 2, 4, 8].map(|bit| bits & bit != 0);
        let input = |value| json!({"enum": [value]});
        let and = json!({"allOf": [input(c), input(d)]});
        let circuit =
            json!({"allOf": [{"anyOf": [input(a), input(b)]}, {"anyOf": [input(b), and]}]});
        let verdict = accepts(&Validator::new(circuit).unwrap(), &json!(true));
        assert_eq!(verdict, b || (a && c && d), "{bits:04b}");
    }
}

#[test]
fn sixty_definitions_that_each_use_the_next_twice() {
    for keyword in ["allOf", "anyOf"] {
        let link = |at: usize| (at.to_string(), json!({keyword: [def(at + 1), def(at + 1)]}));
        let mut definitions: Map<_, _> = (0..60).map(link).collect();
        definitions.insert("60".into(), json!({"properties": {"a": {"minimum": 1}}}));
        let mut schema = json!({"definitions": definitions, "$ref": "#/definitions/0"});
        check(&schema, &[json!({"a": 1})], &[json!({"a": 0})]);

        schema["unevaluatedProperties"] = false.into();
        let violations = Validator::new(schema).unwrap().explain(&json!({"a": 0, "b": 0})).unwrap();
        assert_eq!(violations.len(), 2, "{violations:?}");
    }
}

#[test]
fn the_core_form_has_only_the_papers_keywords() {
    let schema = json!({
        "type": ["object", "null"],
        "properties": {"a.b": {"type": "integer"}},
        "additionalProperties": {"type": "boolean"},
        "dependencies": {"x": ["y"]}
    });
    let core = Validator::builder().draft(Draft::Draft4).build(schema).unwrap().to_core().unwrap();
    let having = |key| json!({"type": "object", "required": [key]});
    let object = json!({
        "type": "object",
        "properties": {"a.b": def("s1")},
        "patternProperties": {r"^(?!a\.b$)": def("s2")}
    });
    let definitions = json!({
        "s0": {"allOf": [{"anyOf": [{"enum": [null]}, object]}, {"anyOf": [{"not": having("x")}, having("y")]}]},
        "s1": {"type": "integer"},
        "s2": {"enum": [true, false]}
    });
    assert_eq!(
        core.root().get("definitions"),
        Some(jsonloom_json::Document::from(definitions).root())
    );
    assert!(Validator::new(json!({})).unwrap().to_core().is_none());
}
