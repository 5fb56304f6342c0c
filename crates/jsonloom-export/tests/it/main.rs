//! Exporting, through the public interface.
#![cfg(test)]

mod openai;
mod openapi;
mod tables;

use jsonloom_export::{Export, Exporter, Target, Validator};
use serde_json::Value;

fn export(schema: &Value, target: Target) -> Export {
    Exporter::new(target).export(&Validator::new(schema).unwrap()).unwrap()
}

fn json(schema: &Value, target: Target) -> Value {
    serde_json::from_str(&export(schema, target).text).unwrap()
}

#[track_caller]
fn assert_notes(export: &Export, expected: &[&str]) {
    let notes: Vec<_> = export.notes.iter().map(ToString::to_string).collect();
    for start in expected {
        assert!(notes.iter().any(|note| note.starts_with(start)), "no {start} in {notes:#?}");
    }
}

/// A closed object that requires all these keys.
fn record(properties: &Value) -> Value {
    let required: Vec<_> = properties.as_object().unwrap().keys().collect();
    serde_json::json!({"type": "object", "properties": properties, "required": required, "additionalProperties": false})
}

#[test]
fn no_schema_is_too_deep_or_shared_too_often() {
    let deep = r#"{"type":"object","properties":{"a":"#.repeat(3000) + "true" + &"}}".repeat(3000);
    let level = |n| {
        format!(
            r##""d{n}":{{"type":"object","properties":{{"a":{{"$ref":"#/$defs/d{0}"}},"b":{{"$ref":"#/$defs/d{0}"}}}}}}"##,
            n + 1
        )
    };
    let shared = format!(
        r##"{{"$ref":"#/$defs/d0","$defs":{{{},"d60":true}}}}"##,
        (0..60).map(level).collect::<Vec<_>>().join(",")
    );
    for (text, refusals) in [(deep, 1), (shared, 0)] {
        let schema = Validator::parse(text).unwrap();
        let results = Target::ALL.iter().map(|&target| Exporter::new(target).export(&schema));
        assert_eq!(results.filter(Result::is_err).count(), refusals);
    }
}
