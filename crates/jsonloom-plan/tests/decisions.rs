//! An example of each kind of decision.
#![cfg(test)]

use jsonloom_plan::json::Document;
use jsonloom_plan::{Choice, Planner};
use serde_json::{Value, json};

/// Checks all reasons in the plan for 40 documents.
#[track_caller]
fn check_with(planner: &Planner, document: impl Fn(usize) -> Value, expected: &[&str]) {
    let documents: Vec<_> = (0..40).map(|n| Document::from(document(n))).collect();
    let plan = planner.plan(&documents).unwrap();
    let reasons = plan.positions().flat_map(|(_, position)| &position.reasons);
    assert_eq!(reasons.map(ToString::to_string).collect::<Vec<_>>(), expected);
}

#[track_caller]
fn check(document: impl Fn(usize) -> Value, expected: &[&str]) {
    check_with(&Planner::new(), document, expected);
}

fn shape(n: usize) -> Value {
    match n % 2 {
        0 => json!({"kind": "disc", "radius": n}),
        _ => json!({"kind": "box", "width": n, "height": 1}),
    }
}

#[test]
fn records_and_lists_need_no_reason() {
    check(|n| json!({"id": n, "tags": vec!["a"; n % 3]}), &[]);
}

#[test]
fn keys_that_are_data_make_a_map() {
    let stock = |n: usize| json!({format!("{}", 1000 + n): 1, format!("{}", 2000 + n): 2});
    check(stock, &["map: 80 keys in 40 objects, entropy 7.4"]);
}

#[test]
fn one_length_or_a_type_for_each_place_makes_a_tuple() {
    check(|n| json!([n, n + 1]), &["tuple: all 40 arrays have 2 elements"]);
    check(|n| json!([n, "a"]), &["tuple: each of 2 places has its own type in all 40 arrays"]);
}

#[test]
fn a_value_that_decides_its_siblings_is_a_tag() {
    check(shape, &["union by tag: 2 values in 2 variants, score 282 bits"]);
}

#[test]
fn key_sets_with_nothing_in_between_are_a_union() {
    let expected = ["union by key set: 2 entities in 40 objects, score 108 bits"];
    check_with(&Planner::new().values(false), shape, &expected);
}

#[test]
fn like_objects_share_a_definition() {
    let person = |n| json!({"id": n, "name": "x", "mail": "y"});
    let order = |n| json!({"buyer": person(n), "seller": person(n)});
    check(order, &["shared: 80 objects at 2 places do not differ"]);
}

#[test]
fn what_holds_its_like_is_recursive() {
    let node = |kids| json!({"label": "n", "kids": kids});
    let expected = ["recursive: the objects at 2 places are alike and hold one another"];
    check(|_| node(json!([node(json!([node(json!([]))]))])), &expected);
    let expected = ["recursive: lists stand among the elements at more than one depth"];
    check(|n| if n % 2 == 0 { json!([1]) } else { json!([[1, [2]], 3, [4], 5, 6]) }, &expected);
}

#[test]
fn a_hint_needs_no_evidence() {
    let hinted = |choice, path: &str| Planner::new().hint(choice, path.parse().unwrap());
    check_with(&hinted(Choice::Tuple, ""), |n| json!(vec![1; n % 3]), &["tuple: by a hint"]);
    let expected = ["union by tag: 2 values in 2 variants, by a hint"];
    check_with(&hinted(Choice::Tag, "/odd"), |n| json!({"odd": n % 2 == 1}), &expected);
}

#[test]
fn threads_change_no_plan() {
    let document = |n: usize| json!({"shape": shape(n / 500), "sku": format!("A-{:04}", n * 7_919 % 10_000), "digest": format!("{:016x}", (n as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15))});
    let documents: Vec<_> = (0..4_000).map(|n| Document::from(document(n))).collect();
    let [one, three] =
        [1, 3].map(|threads| Planner::new().threads(threads).plan(&documents).unwrap());
    assert_eq!(one.positions().filter(|(_, position)| position.pattern.is_some()).count(), 2);
    assert_eq!(one, three);
}
