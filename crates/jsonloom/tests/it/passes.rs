//! Inputs that outgrow the sample.

use std::io::Cursor;

use jsonloom::{Auto, Draft, Input, Method, Plan, Reader, Strictness};
use serde_json::{Value, json};

use crate::unions::{PETS, pet};
use crate::{assert_sound, learn, lines, many, sketch};

fn sorted_pets() -> Vec<Value> {
    many(3000, |n| pet(n / 1000 + 3 * n))
}

#[test]
fn sorted_input_gives_the_union_from_a_file_and_from_a_pipe() {
    let text = lines(&sorted_pets());
    for input in [Input::bytes(text.clone()), Input::stream(Cursor::new(text))] {
        let method = Method::Auto(Auto::new().sample_size(300));
        assert_eq!(sketch::of(&method.infer(&mut Reader::new(input)).unwrap().schema), PETS);
    }
}

#[test]
fn small_groups_at_the_end_of_a_long_input_give_the_union() {
    let documents = many(6000, |n| pet(n.saturating_sub(5700) / 100 + 3 * n));
    // New tags were still arriving, so it is open.
    let sketch = sketch::of(&learn(Auto::new().sample_size(300), &documents));
    assert!(sketch.starts_with(&PETS.replacen("DogOrFox", "DogOrFox ^ Other", 1)), "{sketch}");
}

#[test]
fn one_pass_is_looser_but_sound() {
    let schema = learn(Auto::new().sample_size(300).one_pass(true), &sorted_pets());
    assert_sound(&schema, Draft::default(), &sorted_pets());
    assert_eq!(
        sketch::of(&schema),
        r#"{age: integer, barks?: boolean, is: "cat"/"dog"/"fox", lives?: integer}"#
    );
}

#[test]
fn the_last_document_still_counts() {
    let mut documents = many(4000, pet);
    documents.push(json!({"is": "owl", "age": 0.5, "wings": 2}));
    let sketch = sketch::of(&learn(Auto::new().sample_size(300), &documents));
    assert!(sketch.contains(r#"Owl = {age: number, is: "owl", wings"#), "{sketch}");
}

#[test]
fn keys_that_flood_in_late_become_a_map() {
    let row =
        |n: usize| json!({"seen": if n < 100 { json!({}) } else { json!({format!("{n}"): true}) }});
    let auto = Auto::new().sample_size(200);
    assert_eq!(sketch::of(&learn(auto.clone(), &many(3000, row))), "{seen: {^[0-9]+$: boolean}}");
    assert_eq!(sketch::of(&learn(auto.one_pass(true), &many(3000, row))), "{seen: {*: boolean}}");
}

/// Flat lines, and then a few with a map of maps that has 104,000 paths.
fn late_maps() -> Vec<u8> {
    let inner = || (0..400).map(|key| (format!("p{key}"), json!(0))).collect::<Value>();
    let row = |n: usize| json!({"id": 1, "by": {format!("u{n}"): inner()}});
    ["{\"id\":1}\n".repeat(5_000).into_bytes(), lines(&many(260, row))].concat()
}

#[test]
fn too_many_unplanned_paths_become_a_map_on_any_number_of_threads() {
    let [one, three] = [1, 3].map(|threads| {
        let mut reader = Reader::new(late_maps()).chunk_size(4096).threads(threads);
        jsonloom::fold(&Plan::default(), &mut reader).unwrap().summary
    });
    assert_eq!(one, three);
    assert!(sketch::of(&one.schema()).starts_with("{by?: {*: {p0: integer"));
}

#[test]
fn no_call_changes_the_settings_of_its_reader() {
    let mut reader = Reader::new(Input::stream(Cursor::new(lines(&sorted_pets()))));
    reader.set_spooling(true);
    reader.set_parts(Some(1 << 20));
    let before = format!("{reader:?}");
    let summary = jsonloom::fold(&Plan::default(), &mut reader).unwrap().summary;
    assert_eq!(format!("{reader:?}"), before);
    reader.set_spooling(false);
    let before = format!("{reader:?}");
    let auto = Auto::new().sample_size(300);
    auto.clone().one_pass(true).plan(&mut reader).unwrap();
    auto.summarize(&mut reader).unwrap();
    let schema = Method::KReduce.infer(&mut reader).unwrap().schema;
    let mut explanation = jsonloom::explain::Explanation::new(&summary, Strictness::new());
    explanation.locate_dirt(&mut reader).unwrap();
    let validator = jsonloom::schema::Validator::new(schema.to_document(Draft::default())).unwrap();
    assert_eq!(validator.count_invalid(&mut reader).unwrap().0, 0);
    assert_eq!(format!("{reader:?}"), before);
}

#[test]
fn a_document_read_in_parts_gives_the_same_schema() {
    let text = json!({"version": 1, "zoo": {"pets": many(600, pet)}}).to_string().into_bytes();
    let whole = Auto::new().summarize(&mut Reader::new(text.clone())).unwrap().summary;
    for plan in [whole.plan(), &Plan::default()] {
        let mut reader = Reader::new(text.clone()).chunk_size(512).threads(2);
        let expected = jsonloom::fold(plan, &mut reader).unwrap().summary.schema();
        reader.set_parts(Some(2048));
        let step = |(fold, items): &mut (jsonloom::gold::Fold, usize),
                    item: jsonloom::json::Item<'_>| {
            fold.add_item(item).unwrap();
            *items += 1;
        };
        let (folds, _) = reader.fold(|| (jsonloom::gold::Fold::new(plan), 0), step).unwrap();
        assert_eq!(folds.iter().map(|(_, items)| items).sum::<usize>(), 601);
        let merged =
            folds.into_iter().map(|(fold, _)| fold.finish()).reduce(|a, b| a.merge(&b).unwrap());
        assert_eq!(merged.unwrap().schema(), expected);
    }
}

#[test]
fn an_object_read_in_parts_gives_the_same_schema() {
    let pets: Value = (0..1_200).map(|n| (format!("{}", 10_000 + n), pet(n))).collect();
    let text = json!({"version": 1, "zoo": {"pets": pets}}).to_string().into_bytes();
    let whole = Auto::new().summarize(&mut Reader::new(text.clone())).unwrap().summary;
    let fold_in_parts = |plan: &Plan, text: &[u8]| {
        let mut reader = Reader::new(text.to_vec()).chunk_size(512).threads(2);
        plan.set_parts_of(&mut reader, 2048);
        let step = |(fold, items): &mut (jsonloom::gold::Fold, usize),
                    item: jsonloom::json::Item<'_>| {
            fold.add_item(item).unwrap();
            *items += 1;
        };
        let (folds, _) = reader.fold(|| (jsonloom::gold::Fold::new(plan), 0), step).unwrap();
        assert!(folds.iter().map(|(_, items)| items).sum::<usize>() > 1_200);
        let saved = folds.into_iter().map(|(fold, _)| fold.finish().to_string());
        let opened = saved.map(|text| jsonloom::Summary::parse(text).unwrap());
        opened.reduce(|a, b| a.merge(&b).unwrap()).unwrap().schema()
    };
    // One key misses the planned pattern.
    let odd = String::from_utf8(text.clone()).unwrap().replace("10600", "odd").into_bytes();
    for (plan, text) in [(whole.plan(), &text), (whole.plan(), &odd), (&Plan::default(), &text)] {
        let expected = jsonloom::fold(plan, &mut Reader::new(text.clone())).unwrap().summary;
        assert_eq!(fold_in_parts(plan, text), expected.schema());
    }
}

#[test]
fn a_large_export_is_planned_from_its_members_and_keeps_the_fields_beside_them() {
    let note = "n".repeat(4_000);
    let user = |n: usize| format!(r#""{}":{{"note":"{note}","n":{n}}},"#, 100_000 + n);
    let text = format!(
        r#"{{"version":1,{}"99999":{{"note":"","n":0.5}},"total":4301}}"#,
        (0..4_300).map(user).collect::<String>()
    );
    assert!(text.len() as u64 > Reader::LARGE_DOCUMENT);
    let mut reader = Reader::new(text.into_bytes());
    // The input has too many samples' size to be read again for just any change.
    let summary = Auto::new().sample_size(500).summarize(&mut reader).unwrap().summary;
    assert_eq!(
        sketch::of(&summary.schema()),
        "{total: integer, version: integer, ^[0-9]+$: {n: number, note: string}}"
    );
    let mut explanation = jsonloom::explain::Explanation::new(&summary, Strictness::new());
    explanation.locate_dirt(&mut reader).unwrap();
    let validator =
        jsonloom::schema::Validator::new(summary.schema().to_document(Draft::default())).unwrap();
    assert_eq!(validator.count_invalid(&mut reader).unwrap().0, 0);
}

#[test]
fn every_method_takes_a_thousand_levels() {
    use jsonloom::gold::Class;
    let deep = r#"{"a":["#.repeat(500) + &"]}".repeat(500) + "\n";
    for method in [
        Method::default(),
        Method::Gold(Class::new()),
        Method::Compact(Class::new(), jsonloom::compact::Compactor::new()),
        Method::KReduce,
        Method::LReduce,
        Method::Jxplain(jsonloom::jxplain::Jxplain::new()),
        Method::Tree(jsonloom::variants::Tree::new()),
        Method::Cfd(jsonloom::variants::Cfd::new()),
    ] {
        let mut reader = Reader::new(deep.repeat(3).into_bytes()).chunk_size(64).threads(2);
        let schema = method.infer(&mut reader).unwrap().schema.to_document(Draft::default());
        let validator = jsonloom::schema::Validator::new(schema).unwrap();
        assert!(
            validator.is_valid(&jsonloom::Document::parse(&deep).unwrap()).unwrap(),
            "{method:?}"
        );
    }
}

#[test]
fn a_document_larger_than_the_sample_is_not_counted_twice() {
    let mut scores: Vec<_> = many(200, |n| json!(n));
    scores[1] = Value::Null;
    let halls: Value = (0..3).map(|n| (format!("{n}"), json!(n))).collect();
    let document = [json!({"halls": halls, "scores": scores})];
    assert_eq!(learn(Auto::new().sample_size(10), &document), learn(Auto::new(), &document));
}
