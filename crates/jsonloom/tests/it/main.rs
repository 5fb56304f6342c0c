//! The library through its public interface.
#![cfg(test)]

mod backtest;
mod hints;
mod meaning;
mod names;
mod order;
mod passes;
mod promises;
mod shapes;
mod sketch;
mod strictness;
mod unions;

use jsonloom::{Auto, Draft, Method, Reader, Schema};
use serde_json::Value;

/// The documents that `make` gives for the numbers below `count`.
fn many(count: usize, make: impl FnMut(usize) -> Value) -> Vec<Value> {
    (0..count).map(make).collect()
}

/// A number that looks random, and depends only on its arguments.
fn noise(seed: usize, salt: usize) -> usize {
    let mixed = (seed as u64 * 131 + salt as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 40) as usize
}

fn lines(documents: &[Value]) -> Vec<u8> {
    documents.iter().flat_map(|document| format!("{document}\n").into_bytes()).collect()
}

fn learn(auto: Auto, documents: &[Value]) -> Schema {
    Method::Auto(auto).infer(&mut Reader::new(lines(documents))).unwrap().schema
}

fn to_value(schema: &Schema, draft: Draft) -> Value {
    serde_json::from_str(&schema.to_document(draft).to_string()).unwrap()
}

/// Checks with an independent validator that the schema is valid and accepts all `documents`.
#[track_caller]
fn assert_sound(schema: &Schema, draft: Draft, documents: &[Value]) {
    let schema = to_value(schema, draft);
    let oracle = jsonschema::options().should_validate_formats(true).build(&schema);
    let oracle = oracle.unwrap_or_else(|error| panic!("{error} in {schema}"));
    for document in documents {
        assert!(oracle.is_valid(document), "{document} against {schema}");
    }
}

/// Checks that the schema learned is sound and has the `expected` [sketch].
#[track_caller]
fn check_with(auto: Auto, documents: &[Value], expected: &str) {
    let schema = learn(auto, documents);
    assert_sound(&schema, Draft::default(), documents);
    assert_eq!(sketch::of(&schema), expected);
}

#[track_caller]
fn check(documents: &[Value], expected: &str) {
    check_with(Auto::new(), documents, expected);
}
