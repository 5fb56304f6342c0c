//! Whatever the documents and the parameters, the schema accepts the documents.

use jsonloom_gold::Fold;
use jsonloom_json::Document;
use jsonloom_jxplain::{ActiveDomain, Clustering, Jxplain, schema_entropy};
use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};

use crate::{documents, notation, oracle, seeded};

fn value() -> impl Strategy<Value = Value> {
    let primitives = vec![json!(null), json!(true), json!(1), json!(2), json!(0.5), json!("x")];
    select(primitives).prop_recursive(4, 24, 4, |inner| {
        let key = select(vec!["a", "b", "c", "0", "*", "~/", ""]).prop_map(String::from);
        prop_oneof![
            1 => vec(inner.clone(), 0..4).prop_map(Value::from),
            2 => btree_map(key, inner, 0..4).prop_map(Value::from_iter),
        ]
    })
}

fn method() -> impl Strategy<Value = Jxplain> {
    let threshold = select(vec![0.0, 0.5, 1.0, f64::INFINITY]);
    let clustering = select(vec![Clustering::Merge, Clustering::Naive]);
    (threshold, clustering, 1..8_usize, 1..8_usize).prop_map(|(t, clustering, cap, sample)| {
        let method = Jxplain::new().clustering(clustering).entropy_threshold(t).unwrap();
        method.max_entities(cap).unwrap().sample_size(sample).unwrap()
    })
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn schemas_accept_their_documents(values in vec(value(), 1..16), method in method()) {
        let documents = documents(values.clone());
        let looped = method.learn(&documents).into_schema();
        prop_assert!(looped == method.learn(&documents).into_schema());
        for schema in [looped, method.schema(&documents)] {
            let oracle = oracle(&schema);
            prop_assert!(values.iter().all(|value| oracle.is_valid(value)), "{}", schema);
        }
    }
}

#[test]
fn no_documents_give_the_schema_of_nothing() {
    let learned = Jxplain::new().learn(&documents([]));
    assert_eq!(learned.schema().as_bool(), Some(false));
}

#[test]
fn the_deepest_documents_fit_a_small_stack() {
    let deep = |leaf| format!("{}{leaf}{}", r#"[{"k":"#.repeat(499), "}]".repeat(499));
    let documents = [r#"{"a":1}"#, r#"{"b":1}"#].map(|leaf| Document::parse(deep(leaf)).unwrap());
    let work = move || {
        let method = Jxplain::new().sample_size(1).unwrap();
        assert_eq!(method.designations(&documents).len(), 999);
        schema_entropy(method.learn(&documents).schema(), &ActiveDomain::of(&documents))
    };
    let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap();
    assert_eq!(thread.join().unwrap(), Ok(1.0));
}

#[test]
fn the_fold_sends_each_document_to_the_entity_that_was_planned_for_it() {
    let values = [
        json!({"id": 1, "a": {"x": 1}}),
        json!({"id": "s", "b": [1, {"y": 2}]}),
        json!({"id": null}),
    ];
    let documents = documents(values);
    let mut fold = Fold::new(&Jxplain::new().plan(&documents));
    assert!(documents.iter().all(|document| fold.add(document.root())));
    assert_eq!(
        notation(&fold.finish().schema()),
        "{b?: [R, {y: R}], id: S | null} | {a: {x: R}, id: R}"
    );
}
