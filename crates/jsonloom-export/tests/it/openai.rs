//! OpenAI's strict structured outputs.

use jsonloom_export::{Error, Exporter, Target, Validator};
use serde_json::{Map, Value, json};

use crate::{assert_notes, export, json, record};

#[test]
fn every_key_is_required_and_every_object_closed() {
    let schema = json!({"type": "object", "required": ["map"], "properties": {
        "size": {"enum": ["s", "m"]},
        "next": {"$ref": "#"},
        "map": {"type": "object", "additionalProperties": {"type": "string", "format": "uri"}},
    }});
    let mut exported = json(&schema, Target::OpenAi);
    exported["required"].as_array_mut().unwrap().sort_by_key(ToString::to_string);
    let entry = record(&json!({"key": {"type": "string"}, "value": {"type": "string"}}));
    let expected = record(&json!({
        "map": {"type": "array", "items": entry},
        "next": {"anyOf": [{"$ref": "#"}, {"type": "null"}]},
        "size": {"type": ["string", "null"], "enum": ["s", "m", null]},
    }));
    assert_eq!(exported, expected);
    let notes =
        ["(document): stricter", "/size: reshaped", "/map: reshaped", "/map/*: looser: `format`"];
    assert_notes(&export(&schema, Target::OpenAi), &notes);
}

#[test]
fn a_union_is_wrapped_and_its_variants_get_what_they_share() {
    let variant = |kind| json!({"properties": {"kind": {"const": kind}}});
    let mut schema = record(&json!({"id": {"type": "integer"}, "kind": {"type": "string"}}));
    schema["oneOf"] = json!([variant("a"), variant("b")]);
    let expected = ["a", "b"].map(|kind| {
        record(&json!({"id": {"type": "integer"}, "kind": {"type": "string", "enum": [kind]}}))
    });
    assert_eq!(json(&schema, Target::OpenAi), record(&json!({"value": {"anyOf": expected}})));
}

#[test]
fn a_schema_past_a_limit_is_refused_with_the_figure() {
    let keys = |count, len: usize| {
        record(
            &(0..count)
                .map(|n| (format!("{n:0len$}"), json!({"type": "null"})))
                .collect::<Map<_, _>>()
                .into(),
        )
    };
    let levels =
        |count| (0..count).fold(json!({"type": "null"}), |inner, _| record(&json!({"a": inner})));
    let values = |count, len: usize| {
        record(
            &json!({"a": {"enum": (0..count).map(|n| format!("{n:0len$}")).collect::<Vec<_>>()}}),
        )
    };
    let excess = |schema: Value| match Exporter::new(Target::OpenAi)
        .export(&Validator::new(schema).unwrap())
    {
        Err(Error::Limit { found, limit, .. }) => Some((found, limit)),
        other => other.map(|_| None).unwrap(),
    };
    assert_eq!(
        [keys(5000, 4), levels(10), values(1000, 4), keys(1200, 100)].map(excess),
        [None; 4]
    );
    assert_eq!(
        [keys(5001, 4), levels(11), values(1001, 4), keys(1201, 100), values(251, 60)].map(excess),
        [(5001, 5000), (11, 10), (1001, 1000), (120_100, 120_000), (15_060, 15_000)].map(Some)
    );
}
