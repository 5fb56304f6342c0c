//! The learner through its public interface.
#![cfg(test)]

mod classes;
mod formats;
mod identification;
mod laws;
mod plans;
mod random;
mod room;
mod store;

use jsonloom_gold::{Plan, Summary};
use jsonloom_json::Document;
use jsonloom_schema::{Draft, Schema};
use serde_json::Value;

/// Folds the documents of `lines`, one to a line.
fn fold(plan: &Plan, lines: &str) -> Summary {
    let documents: Vec<_> = lines.lines().map(|line| Document::parse(line).unwrap()).collect();
    Summary::of(plan, &documents)
}

fn fold_values(plan: &Plan, values: &[Value]) -> Summary {
    Summary::of(plan, &values.iter().map(Document::from).collect::<Vec<_>>())
}

/// An independent validator, which checks the schema against its metaschema and asserts formats.
fn oracle(schema: &Schema, draft: Draft) -> jsonschema::Validator {
    let schema: Value = serde_json::from_str(&schema.to_document(draft).to_string()).unwrap();
    let built = jsonschema::options().should_validate_formats(true).build(&schema);
    built.unwrap_or_else(|error| panic!("{error} in {schema}"))
}
