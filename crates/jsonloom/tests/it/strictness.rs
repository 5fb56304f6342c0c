//! Values, and how much evidence a constraint needs.

use jsonloom::{Auto, Closure, Strictness};
use serde_json::{Value, json};

use crate::unions::pet;
use crate::{check, check_with, many};

fn at(strictness: Strictness) -> Auto {
    Auto::new().strictness(strictness)
}

fn reading(n: usize) -> Value {
    json!({"side": (["left", "right"][n % 2]), "on": "2031-04-09"})
}

#[test]
fn one_example_gives_types_and_required_keys() {
    let example =
        json!({"side": "left", "fee": 3.0, "code": "0042", "note": null, "box": {"w": 1}});
    check(
        &[example],
        "{box: {w: integer, ..}, code: string, fee: number, note: any, side: string, ..}",
    );
}

#[test]
fn a_few_examples_are_described_unless_a_lower_risk_is_asked_for() {
    let rows = [json!({"id": 1, "a": 1}), json!({"id": 2, "a": null}), json!({"id": 3, "b": 1})];
    check(&rows, "{a?: integer or null, b?: integer, id: integer, ..}");
    let wary = crate::learn(at(Strictness::new().risk(0.001)), &rows);
    crate::assert_sound(&wary, jsonloom::Draft::default(), &[json!({})]);
}

#[test]
fn a_few_examples_close_nothing_and_empty_objects_never_do() {
    let row = |n| json!({"id": n, "extra": {}});
    check(&many(1, row), "{extra: {..}, id: integer, ..}");
    check(&many(3, row), "{extra: {..}, id: integer, ..}");
    check(&many(6, row), "{extra: {..}, id: integer}");
    check(&many(60, row), "{extra: {..}, id: integer}");
}

#[test]
fn two_kinds_are_listed_however_rare_one_is() {
    check(&[json!(1), json!(2), json!("n/a")], "string or integer");
    check(&[json!(1), json!(true), json!("n/a")], "any");
}

#[test]
fn enums_wait_for_evidence_and_each_keeps_its_own_values() {
    check(&many(6, reading), "{on: date, side: string}");
    let pair = |n: usize| json!({"a": (["x", "y", "z"][n % 3]), "b": (["x", "y"][n % 2])});
    check(&many(60, pair), r#"{a: "x"/"y"/"z", b: "x"/"y"}"#);
}

#[test]
fn null_joins_the_type() {
    check(&many(9, |n| json!((n % 2 == 0).then_some(n))), "integer or null");
    check(&many(60, |n| json!([Some("x"), Some("y"), None][n % 3])), r#""x"/"y"/null"#);
}

#[test]
fn a_time_without_an_offset_gets_a_pattern() {
    let time = |n| json!(format!("2031-04-09T08:15:0{n}"));
    check(&many(3, time), "^[0-9]{4}-[0-9]{2}-[0-9]{2}[T ][0-9]{2}:[0-9]{2}");
}

#[test]
fn a_record_is_open_while_new_keys_turn_up() {
    let row = |n| match n {
        0 => json!({"id": n, "new": true}),
        1 => json!({"id": n, "old": "x"}),
        _ => json!({"id": n}),
    };
    let fields = "id: integer, new?: boolean, old?: string";
    check(&many(8, row), &format!("{{{fields}, ..}}"));
    check(&many(800, row), &format!("{{{fields}}}"));
    check_with(at(Strictness::new().risk(0.0005)), &many(800, row), &format!("{{{fields}, ..}}"));
    check_with(
        at(Strictness::new().closure(Closure::Closed)),
        &many(8, row),
        &format!("{{{fields}}}"),
    );
}

#[test]
fn switches_take_constraints_away() {
    let (documents, all) = (many(60, reading), Strictness::new());
    check(&documents, r#"{on: date, side: "left"/"right"}"#);
    check_with(at(all.enums(false)), &documents, "{on: date, side: string}");
    check_with(at(all.formats(false)), &documents, r#"{on: string, side: "left"/"right"}"#);
    check_with(at(all.closure(Closure::Open)), &documents, "{on: date, side: string, ..}");
}

#[test]
fn without_values_a_union_goes_by_keys() {
    check_with(
        at(Strictness::new().values(false)),
        &many(90, pet),
        concat!(
            "WithLives | WithBarks; WithBarks = {age: integer, barks: boolean, is: string}; ",
            "WithLives = {age: integer, is: string, lives: integer}",
        ),
    );
}
