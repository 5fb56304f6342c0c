//! Identifiers, vocabularies, patterns and bounds.

use jsonloom::{Auto, Decision, Draft, Hint, Strictness};
use serde_json::{Value, json};

use crate::unions::pet;
use crate::{assert_sound, check, check_with, learn, many, noise, sketch, to_value};

fn at(strictness: Strictness) -> Auto {
    Auto::new().strictness(strictness)
}

#[test]
fn identifiers_are_no_enums_however_often_they_repeat() {
    let row = |n: usize| {
        let words = ["north", "south"][n % 2];
        json!({"level": words, "userId": words, "host": words, "from": format!("worker{}", n % 2)})
    };
    let expected = r#"{from: string, host: string, level: "north"/"south", userId: string}"#;
    check(&many(400, row), expected);
}

#[test]
fn an_identifier_is_no_tag_unless_a_hint_says_so() {
    let row = |n: usize| match n % 2 {
        0 => json!({"session": "first", "read": n}),
        _ => json!({"session": "second", "wrote": true}),
    };
    let sketch = |auto| sketch::of(&learn(auto, &many(200, row)));
    assert!(!sketch(Auto::new()).contains("\"first\""));
    let hint = Hint::new(Decision::Tag, "/session".parse().unwrap());
    assert!(sketch(Auto::new().hint(hint)).starts_with("First ^ Second;"));
}

#[test]
fn a_hint_forbids_a_tag() {
    let sketch = |decision| {
        let auto = Auto::new().hint(Hint::new(decision, "/is".parse().unwrap()));
        sketch::of(&learn(auto, &many(90, pet)))
    };
    assert!(sketch(Decision::NoTag).starts_with("WithLives | WithBarks;"));
    assert!(!sketch(Decision::NoEnum).contains("\"cat\""));
}

#[test]
fn a_tag_may_stand_one_object_down() {
    let row = |n: usize| match n % 2 {
        0 => json!({"kind": {"name": "disc"}, "size": n}),
        _ => json!({"kind": {"name": "box"}, "size": [n, n]}),
    };
    let schema = to_value(&learn(Auto::new(), &many(200, row)), Draft::default());
    assert!(jsonschema::is_valid(&schema, &json!({"kind": {"name": "disc"}, "size": 1})));
    assert!(!jsonschema::is_valid(&schema, &json!({"kind": {"name": "box"}, "size": 1})));
}

#[test]
fn keys_that_are_ids_or_dates_make_a_map_though_they_never_change() {
    let row = |n: usize| json!({"2031-04-08": n, "2031-04-09": n, "2031-04-10": n});
    check(&many(100, row), "{*: integer}");
}

#[test]
fn codes_get_a_pattern_and_text_gets_none() {
    type Text = fn(usize) -> String;
    let cases: [(Text, &str); 6] = [
        (|n| format!("ORD-{}", 7100 + 37 * n), "^ORD-[0-9]+$"),
        (|n| format!("{:06x}{:06x}", noise(n, 0), noise(n, 1)), "^[0-9a-f]{12}$"),
        (|n| format!("{n}.50"), r"^-?[0-9]+(\.[0-9]+)?$"),
        (|n| format!("{:02}:{:02}", n % 24, n % 60), "^[0-9]{2}:[0-9]{2}$"),
        (|n| if n % 9 == 0 { String::new() } else { format!("{}", 990 + n) }, "^[0-9]+$|^$"),
        (|n| format!("Room {n} is free"), "string"),
    ];
    for (text, expected) in cases {
        check(&many(200, |n| json!(text(n))), expected);
    }
}

#[test]
fn switches_take_a_pattern_or_its_literal_part_away() {
    let orders = many(200, |n| json!(format!("ORD-{}", 7100 + 37 * n)));
    check_with(at(Strictness::new().patterns(false)), &orders, "string");
    check_with(at(Strictness::new().values(false)), &orders, "^[A-Z]+-[0-9]+$");
}

#[test]
fn a_pattern_that_a_later_value_breaks_is_dropped() {
    let mut orders = many(3000, |n| json!(format!("ORD-{}", 7100 + 37 * n)));
    orders.push(json!("lost"));
    check_with(Auto::new().sample_size(200).one_pass(true), &orders, "string");
}

#[test]
fn nothing_follows_from_nothing() {
    let row = |_| json!({"a": null, "b": [], "c": {}});
    check(&many(500, row), "{a: any, b: [ ..], c: {..}}");
}

#[test]
fn keys_that_never_meet_are_kept_apart() {
    let row = |n: usize| {
        let source = ["file", "rows", "none"][noise(n, 0) % 3];
        let keys =
            [(source, source != "none"), ("zip", noise(n, 1).is_multiple_of(2)), ("id", true)];
        keys.into_iter().filter(|key| key.1).map(|(key, _)| (key, json!(n))).collect::<Value>()
    };
    let schema = to_value(&learn(Auto::new(), &many(300, row)), Draft::default());
    assert!(jsonschema::is_valid(&schema, &json!({"id": 1, "file": 1, "zip": 1})));
    assert!(!jsonschema::is_valid(&schema, &json!({"id": 1, "file": 1, "rows": 1})));

    let mut later = many(3000, row);
    later.push(json!({"id": 1, "file": 1, "rows": 1}));
    let schema = learn(Auto::new().sample_size(2000).one_pass(true), &later);
    assert_sound(&schema, Draft::default(), &later);
}

#[test]
fn bounds_are_round_and_spare_what_grows() {
    let row = |n| json!({"qty": 3 + noise(n, 0) % 740, "laps": n, "tags": vec![true; 1 + n % 3]});
    let schema = learn(at(Strictness::new().bounds(true)), &many(400, row));
    let expected = json!({
        "laps": {"type": "integer"},
        "qty": {"type": "integer", "minimum": 0, "maximum": 1000},
        "tags": {"type": "array", "items": {"type": "boolean"}, "minItems": 1, "maxItems": 10},
    });
    assert_eq!(to_value(&schema, Draft::default())["properties"], expected);
    assert!(!learn(Auto::new(), &many(400, row)).to_string().contains("maximum"));
}
