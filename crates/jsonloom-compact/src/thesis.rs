//! The worked examples of chapter 6.

use jsonloom_json::Document;
use jsonloom_schema::{Draft, Schema};
use serde_json::{Value, json};

use crate::Compactor;
use crate::shape::{Id, Shapes};
use crate::similarity::Scorer;

fn read(schema: &Value) -> Schema {
    Schema::read(Document::from(schema).root(), Draft::default()).unwrap()
}

fn of(name: &str) -> Value {
    json!({"type": name})
}

fn integer(minimum: i32) -> Value {
    json!({"type": "integer", "minimum": minimum})
}

fn object(properties: &Value, required: &[&str]) -> Value {
    json!({"type": "object", "properties": properties, "required": required, "additionalProperties": false})
}

fn lower<'c>(settings: &'c Compactor, pair: [&Value; 2]) -> (Shapes<'c>, [Id; 2]) {
    let mut shapes = Shapes::new(settings);
    let ids = pair.map(|schema| shapes.lower(read(schema)));
    (shapes, ids)
}

#[track_caller]
fn check_score(settings: &Compactor, a: &Value, b: &Value, expected: f64) {
    let (shapes, [a, b]) = lower(settings, [a, b]);
    for (a, b) in [(a, b), (b, a)] {
        let score = Scorer::new(&shapes).similarity(a, b);
        assert!((score - expected).abs() < 1e-12, "{score} is not {expected}");
    }
}

#[track_caller]
fn check_join(settings: &Compactor, a: &Value, b: &Value, expected: &Value) {
    let (mut shapes, ids) = lower(settings, [a, b]);
    let joined = shapes.join(ids.to_vec());
    assert_eq!(shapes.raise(joined, None), read(expected));
}

/// The two schemas at the top of Figure 6.5, which have the keys of Figure 6.3.
fn figure_6_5(c: &str) -> (Value, Value) {
    let a = json!({"a": integer(30), "b": of("string"), "c": of("string"), "d": of("boolean")});
    let b = json!({"a": integer(20), "b": of("string"), "c": of(c), "e": integer(5)});
    (object(&a, &["a", "c", "d"]), object(&b, &["a", "b"]))
}

#[test]
fn equation_6_1() {
    let (a, b) = figure_6_5("string");
    check_score(&Compactor::new(), &a, &b, (1.0 + 0.5 + 0.5) / 5.0);
    check_score(&Compactor::new().omega(0.25).unwrap(), &a, &b, (1.0 + 0.25 + 0.25) / 5.0);
    let (a, b) = figure_6_5("null");
    check_score(&Compactor::new(), &a, &b, (1.0 + 0.5 + 0.0) / 5.0);
}

#[test]
fn equation_6_2() {
    let (x, y) = figure_6_5("string");
    let a = json!({"anyOf": [x, integer(1), of("null")]});
    let b = json!({"anyOf": [y, integer(2), of("string")]});
    check_score(&Compactor::new(), &a, &b, (0.4 + 1.0) / 4.0);
    check_score(&Compactor::new(), &a, &of("null"), 1.0 / 3.0);
    let list = |items| json!({"type": "array", "items": items});
    check_score(&Compactor::new(), &list(a), &list(b), (0.4 + 1.0) / 4.0);
}

#[test]
fn the_joins_of_section_6_1_3() {
    let thesis = Compactor::new();
    check_join(&thesis, &integer(33), &integer(-42), &integer(-42));
    check_join(&thesis, &integer(33), &of("integer"), &of("integer"));
    check_join(
        &thesis,
        &json!({"type": "array", "items": integer(1), "minItems": 3}),
        &json!({"type": "array", "items": integer(2), "minItems": 2, "uniqueItems": true}),
        &json!({"type": "array", "items": integer(1), "minItems": 2}),
    );
    check_join(
        &thesis,
        &json!({"anyOf": [integer(1), of("null")]}),
        &json!({"anyOf": [integer(0), of("string")]}),
        &json!({"anyOf": [of("string"), integer(0), of("null")]}),
    );
}

#[test]
fn figure_6_5_joins_two_objects() {
    let (a, b) = figure_6_5("null");
    let c = json!({"anyOf": [of("string"), of("null")]});
    let all =
        json!({"a": integer(20), "b": of("string"), "c": c, "d": of("boolean"), "e": integer(5)});
    check_join(&Compactor::new(), &a, &b, &object(&all, &["a"]));
}

/// The figures name two keys `u`; the second is `w` here.
#[test]
fn figures_6_6_to_6_8_cluster_again_after_a_join() {
    let number = |minimum| json!({"type": "number", "minimum": minimum});
    let a = object(&json!({"u": number(1), "v": number(2), "x": integer(3), "y": integer(4)}), &[]);
    let b = object(&json!({"u": number(5), "v": number(0), "z": integer(7), "w": integer(8)}), &[]);
    let patterns = json!({"^[uv]$": number(0), "^[w-z]$": integer(3)});
    let figure_6_8 =
        json!({"type": "object", "patternProperties": patterns, "additionalProperties": false});
    let pairs = Compactor::new().min_points(2).unwrap().branching_threshold(0.6).unwrap();
    check_join(&pairs, &a, &b, &figure_6_8);
}
