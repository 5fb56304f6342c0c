//! The crate's tests, and what they share.
#![cfg(test)]

mod collections;
mod entities;
mod paper;
mod sampling;
mod schema_entropy;
mod soundness;

use jsonloom_json::Document;
use jsonloom_jxplain::Jxplain;
use jsonloom_schema::{Keywords, Schema, Type};
use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;

fn documents(values: impl IntoIterator<Item = Value>) -> Vec<Document> {
    values.into_iter().map(Document::from).collect()
}

/// The schema of `values` from a single run, in the paper's notation.
fn learned(method: Jxplain, values: impl IntoIterator<Item = Value>) -> String {
    notation(&method.schema(&documents(values)))
}

/// A schema in the notation of section 2, with `|` for a union and `?` after what is optional.
fn notation(schema: &Schema) -> String {
    let Some(schema) = schema.keywords() else { return format!("{schema:?}") };
    match schema.types.iter().next() {
        None => schema.any_of.iter().map(notation).collect::<Vec<_>>().join(" | "),
        Some(Type::Object) => object_notation(schema),
        Some(Type::Array) => array_notation(schema),
        Some(Type::Number) => "R".into(),
        Some(Type::String) => "S".into(),
        Some(Type::Boolean) => "B".into(),
        Some(other) => other.to_string(),
    }
}

fn object_notation(schema: &Keywords) -> String {
    let others = schema.additional_properties.as_ref().expect("no object is open");
    if others.as_bool() != Some(false) {
        return format!("{{*: {}}}*", notation(others));
    }
    let fields = schema.properties.iter().map(|(key, field)| {
        let mark = if schema.required.contains(key) { "" } else { "?" };
        format!("{key}{mark}: {}", notation(field))
    });
    format!("{{{}}}", fields.collect::<Vec<_>>().join(", "))
}

fn array_notation(schema: &Keywords) -> String {
    if let Some(items) = &schema.items {
        return format!("[{}]*", notation(items));
    }
    assert_eq!(schema.max_items, Some(schema.prefix_items.len() as u64));
    let items = (0..).zip(&schema.prefix_items).map(|(index, item)| {
        notation(item) + if index < schema.min_items.unwrap_or(0) { "" } else { "?" }
    });
    format!("[{}]", items.collect::<Vec<_>>().join(", "))
}

/// All the lines of evidence in the plan for `values`.
fn evidence(method: Jxplain, values: impl IntoIterator<Item = Value>) -> Vec<String> {
    let plan = method.plan(&documents(values));
    plan.positions().flat_map(|(_, position)| position.evidence.clone()).collect()
}

/// An independent validator for `schema`, which must be valid under its metaschema.
fn oracle(schema: &Schema) -> jsonschema::Validator {
    jsonschema::validator_for(&serde_json::from_str(&schema.to_string()).unwrap()).unwrap()
}

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..Config::default() }
}
