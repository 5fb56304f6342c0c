//! Schema decision trees.

use jsonloom_gold::Summary;
use jsonloom_json::Document;
use jsonloom_schema::Draft;
use jsonloom_variants::{Forest, Notice, Similarity, Tree};
use serde_json::{Value, json};

use crate::{documents, fragment, lines, numbered, oracle};

pub(crate) fn fixed(threshold: f64) -> Tree {
    Tree::new().similarity(Similarity::fixed(threshold).unwrap())
}

/// The key at the top of each tree that splits, after the tree's path.
pub(crate) fn keys(forest: &Forest) -> Vec<String> {
    let trees = forest.trees().iter();
    trees.filter_map(|t| Some(format!("{} {}", t.path, t.root.split.as_ref()?.key))).collect()
}

/// An object of one of the four groups of Table 6.1.
fn table_6_1(i: usize) -> Value {
    match i % 4 {
        0 => json!({"key1": "A", "key2": "1", "id": i, "p": [], "q": []}),
        1 => json!({"key1": "A", "key2": "2", "id": i, "r": [], "s": []}),
        2 => json!({"key1": "B", "id": i, "t": [], "u": []}),
        _ => json!({"key1": "C", "id": i, "v": [], "w": []}),
    }
}

#[test]
fn figure_6_2() {
    for tree in [fixed(0.7), Tree::new()] {
        let found = tree.infer(&numbered(40, table_6_1));
        assert_eq!(
            found.trees()[0].to_string().split_once(": ").unwrap().1,
            r#"40 of similarity 0.18
  /key1 = "A": 20 of similarity 0.43
    /key2 = "1": 10 of similarity 1.00
    /key2 = "2": 10 of similarity 1.00
  /key1 = "B": 10 of similarity 1.00
  /key1 = "C": 10 of similarity 1.00"#
        );
        assert_eq!(found.notices(), []);
    }
}

#[test]
fn figures_6_3_and_6_4() {
    let schema = fragment(fixed(0.7).infer(&numbered(8, table_6_1)).schema());
    let branch = |value, name| {
        let guard = json!({"type": "object", "properties": {"key2": {"enum": [value]}}, "required": ["key2"]});
        json!({"allOf": [guard, {"$ref": format!("#/$defs/{name}")}]})
    };
    assert_eq!(
        schema["anyOf"][0]["allOf"][1],
        json!({"anyOf": [branch("1", "Key1AKey21"), branch("2", "Key1AKey22")]})
    );
    let leaf = &schema["$defs"]["Key1AKey21"];
    assert_eq!(leaf["properties"]["key1"], json!({"enum": ["A"]}));
    assert_eq!(leaf["properties"]["key2"], json!({"enum": ["1"]}));
    assert_eq!(leaf["required"], json!(["id", "key1", "key2", "p", "q"]));
}

#[test]
fn paths_go_through_objects_and_stop_at_arrays() {
    let input = documents(&[
        json!({"author": {"name": "A", "id": 1}, "books": [{"title": "T"}]}),
        json!({"author": {"name": "B"}, "books": [{"sold": 1}], "notes": {}}),
    ]);
    assert!((fixed(0.0).infer(&input).trees()[0].root.similarity - 2.0 / 4.0).abs() < 1e-12);
}

#[test]
fn nested_arrays_and_nested_keys_get_trees_in_the_schema_and_the_plan() {
    let event = |kind, key: &str| json!({"head": {"kind": kind}, key: 1});
    let input = numbered(10, |_| json!({"log": {"all": [event("go", "to"), event("say", "it")]}}));
    let found = Tree::new().infer(&input);
    assert_eq!(keys(&found), ["/log/all/* /head/kind"]);
    assert!(fragment(found.schema())["$defs"]["Say"].is_object());
    for schema in [found.schema(), &Summary::of(found.plan(), &input).schema()] {
        let oracle = oracle(schema, Draft::default());
        assert!(oracle.is_valid(&json!({"log": {"all": [event("go", "to")]}})));
        assert!(!oracle.is_valid(&json!({"log": {"all": [event("go", "it")]}})));
    }
}

#[test]
fn without_a_tag_the_thesis_takes_an_id_and_auto_says_so() {
    let input = numbered(30, |i| json!({"id": i, ["a", "b", "c"][i % 3]: []}));
    let thesis = fixed(0.7).infer(&input);
    assert_eq!(thesis.trees()[0].root.groups(), 30);
    assert!(
        matches!(thesis.notices(), [Notice::DoubtfulKey { key, .. }] if key.to_string() == "/id")
    );
    let auto = Tree::new().infer(&input);
    assert_eq!(auto.trees()[0].root.groups(), 1);
    assert_eq!(
        lines(auto.notices()),
        ["at the root: no key passes as a tag, so the objects share one schema"]
    );
}

#[test]
fn an_id_that_repeats_is_no_tag() {
    for copies in [2, 50] {
        let record = |id: usize| json!({"id": format!("x{id}"), ["a", "b"][id % 2]: []});
        let input = numbered(20 * copies, |i| record(i % 20));
        assert_eq!(keys(&Tree::new().infer(&input)), [""; 0], "{copies} copies");
    }
}

#[test]
fn a_digest_is_no_tag() {
    let input = numbered(40, |i| json!({"hash": format!("{:040x}", i % 2), ["a", "b"][i % 2]: []}));
    assert_eq!(keys(&Tree::new().infer(&input)), [""; 0]);
}

#[test]
fn a_count_that_is_zero_where_a_key_is_absent_is_no_tag() {
    let input = numbered(200, |i| match i % 10 {
        0 => json!({"id": i, "replies": 0}),
        replies => json!({"id": i, "replies": replies, "latest": "hi"}),
    });
    assert_eq!(keys(&Tree::new().infer(&input)), [""; 0]);
}

#[test]
fn a_price_is_a_key_only_for_the_thesis() {
    let prices = [0.99, 9.99];
    let input = numbered(40, |i| json!({"price": prices[i % 2], ["song", "film"][i % 2]: []}));
    assert_eq!(keys(&fixed(0.7).infer(&input)), [" /price"]);
    assert_eq!(keys(&Tree::new().infer(&input)), [""; 0]);
}

#[test]
fn a_spent_budget_is_told_and_gives_the_best_tree_so_far() {
    let input = numbered(40, table_6_1);
    let needed = fixed(0.7).infer(&input).steps();
    let run = |steps| {
        let found = fixed(0.7).budget(2 * steps).infer(&input);
        let is_told = found.notices().iter().any(|n| matches!(n, Notice::BudgetSpent { .. }));
        (found.trees()[0].root.groups(), is_told)
    };
    assert_eq!([run(0), run(needed / 3), run(needed + 1)], [(1, true), (40, true), (4, false)]);
}

#[test]
fn proposals_are_direct_keys() {
    let input =
        numbered(40, |i| json!({"in": {"tag": i % 2}, "tag": i % 2, ["a", "b"][i % 2]: []}));
    let proposals = Tree::new().propose(&input);
    assert_eq!(proposals.iter().map(|p| (&*p.key, p.score)).collect::<Vec<_>>(), [("tag", 1.0)]);
    assert_eq!(Tree::new().propose([&Document::from(json!(1))]), []);
}

#[test]
fn a_similarity_is_auto_or_from_0_to_1() {
    assert_eq!("auto".parse(), Ok(Similarity::AUTO));
    assert_eq!("0.7".parse(), Similarity::fixed(0.7));
    for text in ["", "-0.1", "1.1", "NaN", "high"] {
        assert!(text.parse::<Similarity>().is_err(), "{text}");
    }
}
