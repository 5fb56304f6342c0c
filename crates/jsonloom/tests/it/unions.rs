//! Unions, with a tag and without.

use serde_json::{Value, json};

use crate::{check, many, noise};

pub(crate) fn pet(n: usize) -> Value {
    match n % 3 {
        0 => json!({"is": "cat", "age": n, "lives": 9}),
        1 => json!({"is": "dog", "age": n, "barks": true}),
        _ => json!({"is": "fox", "age": n, "barks": false}),
    }
}

pub(crate) const PETS: &str = r#"Cat ^ DogOrFox; Cat = {age: integer, is: "cat", lives: integer}; DogOrFox = {age: integer, barks: boolean, is: "dog"/"fox"}"#;

#[test]
fn a_tag_decides_presence_and_alike_values_share_a_variant() {
    check(&many(30, pet), PETS);
}

#[test]
fn tags_that_differ_only_in_case_give_one_name() {
    let mut pets = many(30, pet);
    pets[0]["is"] = json!("CAT");
    let sketch = crate::sketch::of(&crate::learn(jsonloom::Auto::new(), &pets));
    assert!(sketch.contains("; Cat = {"), "{sketch}");
}

#[test]
fn a_tag_decides_a_type_or_an_inner_shape() {
    let typed = |n: usize| {
        if n.is_multiple_of(2) {
            json!({"as": "int", "v": n})
        } else {
            json!({"as": "flag", "v": true})
        }
    };
    check(
        &many(60, typed),
        r#"Flag ^ Int; Flag = {as: "flag", v: boolean}; Int = {as: "int", v: integer}"#,
    );
    let shaped = |n: usize| {
        if n.is_multiple_of(2) {
            json!({"on": "key", "v": {"code": n}})
        } else {
            json!({"on": "tap", "v": {"x": n}})
        }
    };
    check(
        &many(60, shaped),
        r#"Key ^ Tap; Key = {on: "key", v: {code: integer}}; Tap = {on: "tap", v: {x: integer}}"#,
    );
}

#[test]
fn tags_nest() {
    let item = |n: usize| match n % 4 {
        0 => json!({"class": "media", "form": "song", "bpm": n}),
        1 => json!({"class": "media", "form": "film", "fps": n}),
        _ => json!({"class": "person", "born": n}),
    };
    check(
        &many(60, item),
        concat!(
            r#"Media ^ Person; Film = {class: "media", form: "film", fps: integer}; Media = Film ^ Song; "#,
            r#"Person = {born: integer, class: "person"}; Song = {bpm: integer, class: "media", form: "song"}"#,
        ),
    );
}

#[test]
fn while_tags_still_turn_up_a_catch_all_excludes_the_known() {
    let mut documents = many(16, |n| pet(n % 2));
    documents.extend(["eel", "owl", "yak"].map(|is| json!({"is": is, "age": 1, "lives": 1})));
    let sketch = crate::sketch::of(&jsonloom::infer(documents).unwrap());
    let other = r#"Other = {age: integer, is: not "cat"/"dog"/"eel"/"owl"/"yak", ..}"#;
    assert!(sketch.contains("^ Other;") && sketch.ends_with(other), "{sketch}");
}

#[test]
fn entities_are_told_apart_by_their_keys() {
    let row = |n: usize| {
        if n.is_multiple_of(2) {
            json!({"id": n, "mass": 0.5})
        } else {
            json!({"id": n, "lit": true})
        }
    };
    check(
        &many(60, row),
        "WithMass | WithLit; WithLit = {id: integer, lit: boolean}; WithMass = {id: integer, mass: number}",
    );
}

#[test]
fn independent_optional_fields_make_no_union() {
    let row = |n| {
        let fields = ["a", "b", "c", "d"]
            .into_iter()
            .zip(0..)
            .filter(|&(_, k)| noise(n, k).is_multiple_of(k + 2));
        let level = ["low", "mid", "top"][noise(n, 9) % 3];
        fields.map(|(key, _)| (key, json!(n))).chain([("level", json!(level))]).collect::<Value>()
    };
    check(
        &many(2000, row),
        r#"{a?: integer, b?: integer, c?: integer, d?: integer, level: "low"/"mid"/"top"}"#,
    );
}

#[test]
fn the_id_of_a_repeated_thing_is_no_tag() {
    let row = |n: usize| match n % 2 {
        0 => json!({"at": "2031-04-09", "size": 1}),
        _ => json!({"at": "2031-04-10", "size": true}),
    };
    check(&many(40, row), "{at: date, size: integer or boolean}");
}
