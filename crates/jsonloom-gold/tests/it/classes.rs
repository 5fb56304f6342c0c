//! What each class prints for small inputs.

use jsonloom_gold::{ArrayClass, Class, LReduce, NumberClass, Plan, StringClass, Summary};
use jsonloom_json::{Document, Syntax};

use crate::fold;

#[track_caller]
fn check(class: Class, lines: &str, expected: &str) {
    assert_eq!(format!("{:?}", fold(&Plan::for_class(class), lines).schema()), expected);
}

#[test]
fn figure_3_1() {
    let lines = r#"{"age": 25}
        {"age": 35, "address": {"city": "Santiago"}}
        {"age": 35, "address": {"street": {"name": "Merced", "number": 2134}}}"#;
    insta::assert_snapshot!(format!("{:#}", fold(&Plan::for_class(Class::new()), lines).schema()));
}

#[test]
fn arrays_that_are_always_empty() {
    check(Class::new(), "[]", r#"{"type":"array","minItems":0,"maxItems":0,"uniqueItems":true}"#);
}

#[test]
fn either_takes_the_bound_nearer_to_zero() {
    let either = Class::new().numbers(NumberClass::Either);
    check(either, "1\n2", r#"{"type":"integer","minimum":1}"#);
    check(either, "1\n-2", r#"{"type":"integer","maximum":1}"#);
}

#[test]
fn numbers_are_exact() {
    let all = Class::new().numbers(NumberClass::Range).multiple_of(true);
    check(
        all,
        "1e400\n0.07\n4.35",
        r#"{"type":"number","minimum":0.07,"maximum":1e400,"multipleOf":0.01}"#,
    );
    check(all, "0\n0.0", r#"{"type":"number","minimum":0,"maximum":0}"#);
}

#[test]
fn no_bound_describes_a_number_that_is_not_finite() {
    let lenient = Document::parse_with("[1, NaN]", Syntax::new().lenient(true)).unwrap();
    let schema = Summary::of(&Plan::for_class(Class::new()), [&lenient]).schema();
    assert!(schema.to_string().contains(r#""items":{"type":"number"}"#), "{schema}");
}

#[test]
fn a_lone_surrogate_is_never_quoted() {
    check(Class::new().strings(StringClass::Finite), r#""\ud83d""#, r#"{"type":"string"}"#);
    check(Class::new(), r#"{"\ud83d":1}"#, r#"{"type":"object"}"#);
}

#[test]
fn a_longer_array_narrows_an_open_tail() {
    let open = Class::structural().arrays(ArrayClass::PositionalOpen);
    let either = r#"{"anyOf":[{"type":"number"},{"type":"null"}]}"#;
    check(open, "[1]\n[null]", &format!(r#"{{"type":"array","items":{either},"minItems":1}}"#));
    let narrowed = format!(
        r#"{{"type":"array","prefixItems":[{either}],"items":{{"type":"null"}},"minItems":1}}"#
    );
    check(open, "[1]\n[null,null]", &narrowed);
}

#[test]
fn kreduce_merges_what_lreduce_keeps_apart() {
    let lines = "{\"a\":[1]}\n{\"b\":true}\n{\"a\":[2.5]}";
    let mut exact = LReduce::new();
    lines.lines().for_each(|line| exact.add(Document::parse(line).unwrap().root()));
    let merged = fold(&Plan::for_class(Class::structural()), lines).schema();
    insta::assert_snapshot!(format!("{merged:#?}\n{:#?}", exact.schema()));
}
