//! The crate's integration tests.
#![cfg(test)]

mod fuzz;
mod limits;
mod messages;
mod oracle;
mod pezoa;
mod print;
mod schemas;

use jsonloom_schema::Validator;
use serde_json::Value;

/// The verdict, which both modes must give.
#[track_caller]
fn accepts(validator: &Validator, document: &Value) -> bool {
    let verdict = validator.is_valid(document).unwrap();
    assert_eq!(validator.explain(document).unwrap().is_empty(), verdict, "{document}");
    verdict
}

/// Why `schema` is refused.
#[track_caller]
fn refusal(schema: &Value) -> String {
    Validator::new(schema).unwrap_err().to_string()
}
