//! Updating, through the public interface.
#![cfg(test)]

mod keywords;
mod layout;
mod random;
mod unions;

use jsonloom_update::{Error, Reader, Update, Updater};
use serde_json::Value;

fn update(schema: &str, documents: &[Value]) -> Result<Update, Error> {
    let lines: String = documents.iter().map(|document| document.to_string() + "\n").collect();
    Updater::new().update(schema, &mut Reader::new(lines.into_bytes()))
}

fn oracle(schema: &Value) -> jsonschema::Validator {
    let built = jsonschema::options().should_validate_formats(true).build(schema);
    built.unwrap_or_else(|error| panic!("{error} in {schema}"))
}

/// The updated schema, which an independent validator finds to accept all `documents`.
#[track_caller]
fn updated(schema: &Value, documents: &[Value]) -> Value {
    let new = serde_json::from_str(&update(&schema.to_string(), documents).unwrap().text).unwrap();
    let validator = oracle(&new);
    assert!(documents.iter().all(|document| validator.is_valid(document)), "{new}");
    new
}
