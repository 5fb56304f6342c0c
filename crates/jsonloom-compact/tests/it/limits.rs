//! Wide and deep schemas.

use jsonloom_compact::Compactor;
use jsonloom_schema::{Schema, Type};
use serde_json::{Value, json};

use crate::{closed, compact, integer, numbered, under};

#[test]
fn keys_of_one_outline_are_one_site() {
    let schema = closed(numbered(10_000, integer));
    assert_eq!(compact(&Compactor::new(), &schema), under("^k[0-9]{1,4}$", &integer(0)));
}

#[test]
fn past_the_cap_a_schema_joins_the_cluster_that_it_is_near() {
    let record = |n: usize| {
        let mut properties = numbered(6, |key| json!({"const": key}));
        properties.insert(format!("x{n}"), integer(n));
        closed(properties)
    };
    let mut properties = numbered(300, record);
    properties.insert("other".into(), json!({"type": "null"}));
    let schema = closed(properties);
    let capped = compact(&Compactor::new().max_points(20).unwrap(), &schema);
    assert_eq!(capped["properties"], json!({"other": {"type": "null"}}));
    assert_eq!(capped, compact(&Compactor::new(), &schema));
}

#[test]
fn lists_that_are_split_share_one_definition() {
    let value = closed(json!({"a": integer(1)}));
    let keys = (0..500).map(|n| (format!("{n:0100}"), value.clone()));
    let mut open = json!({"properties": keys.collect::<serde_json::Map<_, _>>()});
    let values = |schema: &Value| -> Vec<_> {
        schema["patternProperties"].as_object().unwrap().values().cloned().collect()
    };
    let split = compact(&Compactor::new(), &open);
    assert_eq!(values(&split), vec![json!({"$ref": "#/$defs/value"}); 2]);
    assert_eq!(split["$defs"], json!({"value": value}));

    open["$id"] = json!("urn:embedded");
    let embedded = compact(&Compactor::new(), &json!({"items": open}));
    assert_eq!(values(&embedded["items"]), vec![value; 2]);
}

#[test]
fn depth_overflows_no_stack() {
    let chain = |leaf: Type| {
        (0..3_000).fold(Schema::from(leaf), |inner, _| {
            Schema::build(|list| (list.types, list.items) = (Type::Array.into(), Some(inner)))
        })
    };
    let schema = Schema::build(|root| {
        root.properties =
            [("a".into(), chain(Type::Null)), ("b".into(), chain(Type::String))].into();
        root.additional_properties = Some(false.into());
    });
    let compactor = Compactor::new().min_points(2).and_then(|c| c.epsilon(1.0)).unwrap();
    let compact = compactor.share_definitions(true).compact(&schema).to_string();
    assert_eq!(compact.matches("items").count(), 3_000);
}
