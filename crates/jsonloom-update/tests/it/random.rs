//! For random schemas and documents, the promises hold in an independent validator.

use jsonloom_update::{Draft, Error};
use proptest::collection::{btree_map, btree_set, vec};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use serde_json::{Map, Value, json};

use crate::{oracle, update};

fn key() -> impl Strategy<Value = String> {
    select(&["a", "b", "c/~"][..]).prop_map(str::to_owned)
}

fn scalar() -> impl Strategy<Value = Value> {
    select(
        json!([null, true, 0, 1, 2, 6, -1.5, "", "a", "b", "2031-04-09"])
            .as_array()
            .unwrap()
            .clone(),
    )
}

fn document() -> impl Strategy<Value = Value> {
    scalar().prop_recursive(3, 12, 3, |inner| {
        prop_oneof![
            1 => vec(inner.clone(), 0..3).prop_map(Value::from),
            2 => btree_map(key(), inner, 0..4).prop_map(|members| json!(members)),
        ]
    })
}

fn join(parts: Vec<Value>) -> Value {
    parts
        .into_iter()
        .flat_map(|part| part.as_object().unwrap().clone())
        .collect::<Map<_, _>>()
        .into()
}

/// Keywords that a draft lacks are unknown to it, and must be left alone.
fn schema(draft: Draft, refers: bool) -> impl Strategy<Value = Value> {
    let types = &["null", "boolean", "integer", "number", "string", "array", "object"][..];
    let counts = &[
        "minimum",
        "maximum",
        "minLength",
        "maxLength",
        "minItems",
        "maxItems",
        "minProperties",
        "maxProperties",
        "minContains",
        "maxContains",
    ][..];
    let mut fixed = json!([{"multipleOf": 2}, {"pattern": "^a"}, {"format": "date"}, {"uniqueItems": true}, {"additionalProperties": false}, {"unevaluatedProperties": false}, {"unevaluatedItems": false}, {"dependentRequired": {"a": ["b"]}}]).as_array().unwrap().clone();
    fixed.retain(|it| draft >= Draft::Draft7 || it.get("format").is_none());
    fixed.push(if draft == Draft::Draft4 {
        json!({"minimum": 1, "exclusiveMinimum": true})
    } else {
        json!({"exclusiveMinimum": 1})
    });
    fixed.extend(vec![json!({"$ref": "#/definitions/shared"}); 3 * usize::from(refers)]);
    let plain = prop_oneof![
        2 => btree_set(select(types), 1..3).prop_map(|types| json!({"type": types})),
        1 => scalar().prop_map(|value| json!({"const": value})),
        1 => scalar().prop_map(|value| json!({"enum": [value, "x"]})),
        1 => (select(counts), 0..3).prop_map(|(keyword, count)| json!({keyword: count})),
        1 => btree_set(key(), 1..3).prop_map(|keys| json!({"required": keys})),
        3 => select(fixed),
    ]
    .boxed();
    vec(plain.clone(), 0..3).prop_map(join).prop_recursive(3, 14, 3, move |inner| {
        let single = &["items", "items", "additionalProperties", "contains", "propertyNames", "not", "if", "then", "else"][..];
        let tuple = if draft == Draft::Draft2020_12 { "prefixItems" } else { "items" };
        let tagged = |(tag, rest): (&str, Value)| json!({"type": "object", "required": ["a"], "properties": {"a": {"enum": [tag]}, "b": rest}});
        let keyword = prop_oneof![
            3 => plain.clone(),
            3 => btree_map(key(), inner.clone(), 1..3).prop_map(|fields| json!({"properties": fields})),
            2 => (select(single), inner.clone()).prop_map(|(keyword, inner)| json!({keyword: inner})),
            3 => (select(vec!["allOf", "anyOf", "oneOf", tuple]), vec(inner.clone(), 1..4)).prop_map(|(keyword, all)| json!({keyword: all})),
            1 => (inner.clone(), inner).prop_map(move |(a, b)| json!({"oneOf": ([("a", a), ("b", b)].map(tagged))})),
        ];
        vec(keyword, 1..4).prop_map(join)
    })
}

#[test]
fn an_update_accepts_the_input_and_all_that_was_valid_and_then_rests() {
    let whole = select(Draft::ALL).prop_flat_map(|draft| {
        (schema(draft, true), schema(draft, false)).prop_map(move |(root, shared)| {
            join(vec![root, json!({"$schema": draft.uri(), "definitions": {"shared": shared}})])
        })
    });
    let cases = std::env::var("FUZZ_ROUNDS").map_or(600, |rounds| rounds.parse().unwrap());
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Config::default()
    };
    let widened = std::cell::Cell::new(0);
    let strategy = (whole, vec(document(), 1..5), vec(document(), 60));
    let outcome = TestRunner::new(config).run(&strategy, |(schema, input, others)| {
        let first = match update(&format!("{schema:#}"), &input) {
            Err(Error::Stuck { reason, .. }) if !reason.starts_with("no edit") => return Ok(()),
            outcome => outcome.unwrap(),
        };
        let (old, new) = (oracle(&schema), oracle(&serde_json::from_str(&first.text).unwrap()));
        for document in others.iter().filter(|it| old.is_valid(it)).chain(&input) {
            prop_assert!(new.is_valid(document), "{document} against {}", first.text);
        }
        let second = update(&first.text, &input).unwrap();
        prop_assert!(second.changes.is_empty() && second.text == first.text);
        widened.set(widened.get() + u32::from(!first.changes.is_empty()));
        Ok(())
    });
    if let Err(proptest::test_runner::TestError::Fail(why, (schema, input, _))) = &outcome {
        panic!("{why}\n{schema}\n{}", json!(input));
    }
    assert!(outcome.is_ok() && widened.get() > cases / 4, "{} were widened", widened.get());
}
