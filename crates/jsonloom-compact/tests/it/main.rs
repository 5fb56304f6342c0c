//! Compaction as a caller sees it, judged by an independent validator.
#![cfg(test)]

mod cases;
mod limits;
mod sound;

use jsonloom_compact::Compactor;
use jsonloom_json::Document;
use serde_json::{Map, Value, json};

fn compact(compactor: &Compactor, schema: &Value) -> Value {
    let compact = compactor.compact_document(&Document::from(schema)).unwrap();
    serde_json::from_str(&compact.to_string()).unwrap()
}

/// The properties `k0`, `k1` and so on.
fn numbered(count: usize, schema: impl Fn(usize) -> Value) -> Map<String, Value> {
    (0..count).map(|n| (format!("k{n}"), schema(n))).collect()
}

fn closed(properties: impl Into<Value>) -> Value {
    json!({"type": "object", "properties": properties.into(), "additionalProperties": false})
}

fn under(pattern: &str, schema: &Value) -> Value {
    json!({"type": "object", "patternProperties": {pattern: schema}, "additionalProperties": false})
}

fn integer(minimum: usize) -> Value {
    json!({"type": "integer", "minimum": minimum})
}
