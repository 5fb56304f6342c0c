//! Decisions pinned by path.

use jsonloom::{Auto, Decision, Hint, Reader};
use serde_json::json;

use crate::{check_with, lines, many};

fn hinted(hints: &[(Decision, &str)]) -> Auto {
    let hints = hints.iter().map(|(decision, path)| Hint::new(*decision, path.parse().unwrap()));
    hints.fold(Auto::new(), Auto::hint)
}

#[test]
fn map_and_record() {
    let documents = many(6, |n| json!({"a": {"x": n}, "b": {format!("{}", n / 3): n}}));
    let auto = hinted(&[(Decision::Map, "/a"), (Decision::Map, "/b"), (Decision::Record, "/b")]);
    check_with(auto, &documents, "{a: {*: integer}, b: {0?: integer, 1?: integer, ..}}");
}

#[test]
fn tuple_and_list() {
    let documents = many(6, |n| json!({"a": [[n, 0.5]], "b": [n, true]}));
    let auto = hinted(&[(Decision::Tuple, "/a/*"), (Decision::List, "/b")]);
    check_with(auto, &documents, "{a: [[integer, number] ..], b: [integer or boolean ..]}");
}

#[test]
fn a_tag_gives_a_variant_for_each_value() {
    let documents = many(40, |n| json!({"v": n % 2}));
    check_with(hinted(&[(Decision::Tag, "/v")]), &documents, "V0 ^ V1; V0 = {v: 0}; V1 = {v: 1}");
}

#[test]
fn enum_and_no_enum() {
    let documents = many(60, |n| json!({"code": 200 + n % 2, "side": "left"}));
    let auto = hinted(&[(Decision::Enum, "/code"), (Decision::NoEnum, "/side")]);
    check_with(auto, &documents, "{code: 200/201, side: string}");
}

#[test]
fn a_hint_may_match_only_the_last_document() {
    let mut documents = many(300, |n| json!({"id": n}));
    documents.push(json!({"id": 0, "extra": {"x": 1}}));
    let auto = hinted(&[(Decision::Map, "/extra")]).sample_size(30);
    check_with(auto, &documents, "{extra?: {*: integer}, id: integer}");
}

#[test]
fn a_hint_that_matches_nothing_names_the_nearest_path() {
    let documents = lines(&many(50, |n| json!({"items": [{"kind": "x", "stock": {"a": n}}]})));
    for size in [10, 10_000] {
        let auto = hinted(&[(Decision::Map, "/items/stok")]).sample_size(size);
        assert_eq!(
            auto.summarize(&mut Reader::new(&documents[..])).unwrap_err().to_string(),
            r#"the map hint matches no object at "/items/stok"; the nearest is at "/items/*/stock""#,
        );
    }
}
