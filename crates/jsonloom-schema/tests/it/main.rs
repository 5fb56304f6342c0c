//! The crate's integration tests.
#![cfg(test)]

mod fuzz;
mod limits;
mod messages;
mod oracle;
mod pezoa;
mod print;
mod schemas;
mod warnings;

use jsonloom_schema::Validator;
use serde_json::Value;

/// The verdict, which both modes must give. A limit must only cut the violations short.
#[track_caller]
fn accepts(validator: &Validator, document: &Value) -> bool {
    let verdict = validator.is_valid(document).unwrap();
    let violations = validator.explain(document).unwrap();
    assert_eq!(violations.is_empty(), verdict, "{document}");
    for limit in 1..=violations.len().min(3) {
        let first = validator.explain_first(document, limit).unwrap();
        assert_eq!(first, violations[..limit], "{document}");
    }
    verdict
}

/// Why `schema` is refused.
#[track_caller]
fn refusal(schema: &Value) -> String {
    Validator::new(schema).unwrap_err().to_string()
}
