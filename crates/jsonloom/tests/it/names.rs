//! The names of definitions, and the order of keys.

use jsonloom::{Auto, Method, Plan, Reader, Strictness};
use serde_json::{Value, json};

use crate::{learn, many};

fn names(documents: &[Value]) -> Vec<String> {
    learn(Auto::new(), documents).into_keywords().defs.into_keys().collect()
}

fn person(n: usize) -> Value {
    json!({"id": n, "login": format!("user {n}"), "bot": false})
}

#[test]
fn elements_are_named_in_the_singular() {
    for (key, name) in [
        ("movies", "Movie"),
        ("cookies", "Cookie"),
        ("statuses", "Status"),
        ("sælgere", "Saelgere"),
        ("data", "Data"),
    ] {
        let row = |n| json!({key: vec![person(n); 1 + n % 3], "zzzzzzzzzzzz": person(n)});
        assert_eq!(names(&many(60, row)), [name]);
    }
}

#[test]
fn no_name_depends_on_a_count() {
    let row = |common: usize| {
        move |n: usize| match if n < 90 { n % 6 } else { common } {
            0 => json!({"on": "true", "lamp": n, "watts": 1}),
            tag @ 1..=3 => json!({"on": (["dim", "low", "mid"][tag - 1]), "level": n, "step": 1}),
            _ => json!({"on": "false", "since": n, "why": 1}),
        }
    };
    let closed = |common| {
        learn(
            Auto::new().strictness(Strictness::new().closure(jsonloom::Closure::Closed)),
            &many(300, row(common)),
        )
    };
    for common in [1, 3] {
        let names: Vec<_> = closed(common).into_keywords().defs.into_keys().collect();
        assert_eq!(names, ["DimOrLow", "OnFalse", "OnTrue"]);
    }
}

#[test]
fn namesakes_take_their_parents_name_and_equals_are_printed_once() {
    let plan = |second: &str| {
        let use_of = |name| json!({"fields": {"item": name, "spare_part": name}});
        let positions = json!({
            "#": {"fields": {"push": use_of("#1"), "fork": use_of("#2")}},
            "#1": {"fields": {"a": "any", "b": "any"}},
            "#2": {"fields": {"a": "any", second: "any"}},
        });
        Plan::parse(
            json!({"format": "jsonloom-plan", "version": 2, "positions": positions}).to_string(),
        )
        .unwrap()
    };
    for (second, expected) in [("c", &["ForkItem", "PushItem"][..]), ("b", &["Item"])] {
        let part = |key: &str| json!({"item": {"a": 1, key: 1}, "spare_part": {"a": 1, key: 1}});
        let mut reader = Reader::new(vec![json!({"push": part("b"), "fork": part(second)})]);
        let schema = jsonloom::fold(&plan(second), &mut reader).unwrap().summary.schema();
        assert_eq!(schema.into_keywords().defs.into_keys().collect::<Vec<_>>(), expected);
    }
}

#[test]
fn keys_are_in_the_order_of_the_data_with_the_tag_first_and_unplanned_ones_last() {
    let lines =
        r#"{"z": 1, "is": "cat", "lives": 9} {"z": 1, "is": "dog", "barks": true}"#.repeat(40);
    let (plan, _) = Auto::new().plan(&mut Reader::new(lines.clone().into_bytes())).unwrap();
    let more = lines.clone() + r#"{"z": 1, "is": "cat", "lives": 9, "b": 1, "a": 1}"#;
    let saved = Plan::parse(plan.to_string()).unwrap();
    let summary = jsonloom::fold(&saved, &mut Reader::new(more.into_bytes())).unwrap().summary;
    let text = jsonloom::Summary::parse(summary.to_string()).unwrap().schema().to_string();
    let places =
        ["is", "z", "lives", "a", "b"].map(|key| text.find(&format!("\"{key}\":")).unwrap());
    assert!(places.is_sorted() && text.contains(r#""required":["is","z","lives"]"#), "{text}");

    let sorted = Method::Auto(Auto::new().strictness(Strictness::new().sort_keys(true)));
    let text = sorted.infer(&mut Reader::new(lines.into_bytes())).unwrap().schema.to_string();
    assert!(text.contains(r#""required":["barks","is","z"]"#), "{text}");
}
