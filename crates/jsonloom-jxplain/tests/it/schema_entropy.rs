//! Schema entropy, against counts worked out from its definition.

use jsonloom_gold::{Class, LReduce, Plan, Summary};
use jsonloom_json::Document;
use jsonloom_jxplain::{ActiveDomain, EntropyError, Jxplain, schema_entropy};
use jsonloom_schema::{Draft, Schema};
use serde_json::{Value, json};

use crate::documents;

fn entropy(schema: &Value, data: &Value) -> Result<f64, EntropyError> {
    let schema = Schema::read(Document::from(schema).root(), Draft::default()).unwrap();
    schema_entropy(&schema, &ActiveDomain::of([&Document::from(data)]))
}

/// Checks that over the domain of `data`, `schema` admits so many `types`.
#[track_caller]
fn check(schema: &Value, data: &Value, types: u32) {
    let found = entropy(schema, data).unwrap().exp2();
    assert!((found - f64::from(types)).abs() < 1e-6, "{found} types, not {types}");
}

fn closed(properties: &Value, required: &[&str]) -> Value {
    json!({
        "type": "object", "properties": properties, "required": required,
        "additionalProperties": false,
    })
}

#[test]
fn a_primitive_type_counts_once_whatever_its_values() {
    check(&json!({"type": "string", "format": "date"}), &json!(0), 1);
    check(&json!({"type": ["integer", "number", "null"]}), &json!(0), 2);
    check(&json!({"enum": ["a", "b", 1]}), &json!(0), 2);
    check(&json!({"anyOf": [{"const": "a"}, {"type": "string"}]}), &json!(0), 1);
    check(&json!(false), &json!(0), 0);
    check(&json!({"not": {}}), &json!(0), 0);
}

#[test]
fn a_record_is_the_product_of_its_fields() {
    let fields = json!({"a": {"type": ["string", "null"]}, "b": {"type": "number"}});
    check(&closed(&fields, &[]), &json!({"other": 1}), 3 * 2);
    check(&closed(&fields, &["a"]), &json!(0), 2 * 2);
    check(&closed(&fields, &["missing"]), &json!(0), 0);
}

#[test]
fn a_map_ranges_over_the_keys_seen() {
    let data = json!({"P1": 0, "P2": 0, "Q": 0});
    let number = json!({"type": "number"});
    check(&json!({"type": "object", "additionalProperties": number}), &data, 8);
    let mut patterned = closed(&json!({}), &[]);
    patterned["patternProperties"] = json!({"^P[0-9]+$": number});
    check(&patterned, &data, 4);
}

#[test]
fn a_list_ranges_over_the_lengths_seen() {
    let list = |items: Value| json!({"type": "array", "items": items});
    check(&list(json!({"type": "number"})), &json!([0, 0, 0]), 4);
    check(&list(json!({"type": ["number", "null"]})), &json!([0, 0, 0]), 1 + 2 + 4 + 8);
    check(&list(json!(false)), &json!([0, 0, 0]), 1);
}

#[test]
fn a_tuple_counts_each_length_that_it_allows() {
    let two = json!({"type": ["number", "null"]});
    let mut tuple = json!({"type": "array", "prefixItems": [two, two], "items": two});
    check(&tuple, &json!([0, 0, 0]), 1 + 2 + 4 + 8);
    tuple["minItems"] = json!(1);
    tuple["maxItems"] = json!(2);
    check(&tuple, &json!([]), 2 + 4);
}

#[test]
fn what_is_open_may_be_of_any_kind() {
    // Four primitives, the empty object and the empty array.
    check(&json!(true), &json!(0), 6);
    check(&json!({"type": "object"}), &json!({"a": 0, "b": 0}), 7 * 7);
    let open = json!({"type": "object", "properties": {"a": {"type": "null"}}, "required": ["a"]});
    check(&open, &json!({"a": 0, "b": 0}), 7);
}

#[test]
fn unions_add_and_intersections_take_the_least() {
    let a = closed(&json!({"a": {"type": "null"}}), &[]);
    let b = closed(&json!({"b": {"type": "null"}}), &["b"]);
    let (data, tag) = (json!({"a": 0, "b": 0}), json!({"required": ["b"]}));
    check(&json!({"oneOf": [a, b]}), &data, 3);
    check(&json!({"if": tag, "then": b, "else": a}), &data, 3);
    check(&json!({"allOf": [{"type": "object"}, a, {"if": tag, "then": b}]}), &data, 2);
}

#[test]
fn recursion_unfolds_as_deep_as_the_data() {
    let node = closed(&json!({"next": {"$ref": "#/$defs/node"}}), &[]);
    let chain = json!({"$ref": "#/$defs/node", "$defs": {"node": node}});
    // The lengths of the data, one more since `next` is named, and one type for all longer ones.
    check(&chain, &json!({"next": {"next": {}}}), 3 + 1 + 1);
    check(&json!({"$ref": "#"}), &json!(0), 1);
}

#[test]
fn shared_definitions_are_counted_once_however_large_the_count() {
    let level = |n: usize| {
        let next = json!({"$ref": format!("#/$defs/{}", n + 1)});
        (n.to_string(), closed(&json!({"l": next, "r": next}), &["l", "r"]))
    };
    let chain = |depth: usize| {
        let last = (depth.to_string(), json!({"type": ["null", "string"]}));
        let defs: Value = (0..depth).map(level).chain([last]).collect();
        entropy(&json!({"$ref": "#/$defs/0", "$defs": defs}), &json!(0))
    };
    assert_eq!(chain(100), Ok(100_f64.exp2()));
    assert_eq!(chain(1_100), Ok(f64::MAX));
}

#[test]
fn what_cannot_be_followed_is_an_error() {
    let missing = entropy(&json!({"$ref": "other.json"}), &json!(0));
    assert_eq!(missing, Err(EntropyError::Reference("other.json".into())));
    let unclosed = entropy(&json!({"patternProperties": {"(": true}}), &json!({"a": 0}));
    assert_eq!(unclosed, Err(EntropyError::Pattern("(".into())));
}

#[test]
fn jxplain_lies_between_the_two_reductions() {
    let documents = documents([
        json!({"id": "i", "a": 1, "b": 1, "c": 1}),
        json!({"id": "i", "a": 1}),
        json!({"id": "i", "x": 1, "y": 1}),
    ]);
    let mut l_reduce = LReduce::new();
    documents.iter().for_each(|document| l_reduce.add(document.root()));
    let k_reduce = Summary::of(&Plan::for_class(Class::structural()), &documents);
    let domain = ActiveDomain::of(&documents);
    let types = [l_reduce.schema(), Jxplain::new().schema(&documents), k_reduce.schema()]
        .map(|schema| format!("{:.3}", schema_entropy(&schema, &domain).unwrap().exp2()));
    assert_eq!(types, ["3.000", "5.000", "32.000"]);
}
