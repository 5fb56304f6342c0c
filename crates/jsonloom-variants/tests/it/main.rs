//! The papers' worked examples, each option, and seeded properties of both methods.
#![cfg(test)]

mod base;
mod cfd;
mod properties;
mod tree;

use jsonloom_json::Document;
use jsonloom_schema::{Draft, Schema};
use serde_json::Value;

fn documents(values: &[Value]) -> Vec<Document> {
    values.iter().map(Document::from).collect()
}

/// `count` documents, each made from its index.
fn numbered(count: usize, make: impl FnMut(usize) -> Value) -> Vec<Document> {
    (0..count).map(make).map(Document::from).collect()
}

fn value(document: &Document) -> Value {
    document.to_string().parse().unwrap()
}

fn fragment(schema: &Schema) -> Value {
    value(&schema.to_fragment(Draft::default()))
}

/// An independent validator, which also checks the schema against its metaschema.
fn oracle(schema: &Schema, draft: Draft) -> jsonschema::Validator {
    let schema = value(&schema.to_document(draft));
    jsonschema::validator_for(&schema).unwrap_or_else(|error| panic!("{error} in {schema}"))
}

fn lines(items: &[impl ToString]) -> Vec<String> {
    items.iter().map(ToString::to_string).collect()
}
