//! Agreement with the `jsonschema` crate on random schemas and documents.

use jsonloom_schema::{Draft, Validator};
use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Map, Value, json};

use crate::accepts;

// Few keys and values, so that documents and schemas meet often.
const KEYS: &[&str] = &["a", "b", "tag"];
const TYPES: &[&str] = &["null", "boolean", "integer", "number", "string", "array", "object"];

fn scalars() -> Vec<Value> {
    vec![
        json!(null),
        json!(true),
        json!(0),
        json!(2),
        json!(-1.5),
        json!("a"),
        json!("é1"),
        json!(""),
    ]
}

fn object(values: impl Strategy<Value = Value>) -> impl Strategy<Value = Value> {
    btree_map(select(KEYS), values, 0..4).prop_map(Value::from_iter)
}

pub(crate) fn document() -> impl Strategy<Value = Value> {
    select(scalars()).prop_recursive(3, 12, 3, |inner| {
        prop_oneof![1 => vec(inner.clone(), 0..4).prop_map(Value::from), 2 => object(inner)]
    })
}

fn keyword<T: Into<Value>>(
    names: &'static [&'static str],
    value: impl Strategy<Value = T> + 'static,
) -> BoxedStrategy<Value> {
    (select(names), value)
        .prop_map(|(name, value)| Value::from_iter([(name, value.into())]))
        .boxed()
}

/// A schema with the keywords of several.
fn merged(parts: impl Strategy<Value = Value>) -> impl Strategy<Value = Value> {
    let members = |part| serde_json::from_value::<Map<_, _>>(part).unwrap();
    vec(parts, 1..4).prop_map(move |parts| parts.into_iter().flat_map(members).collect())
}

fn tag() -> impl Strategy<Value = Value> + Clone {
    (subsequence(scalars(), 1..4), 0..4).prop_map(|(values, form)| {
        let listed = json!({"enum": values});
        match form {
            0 => json!({"properties": {"tag": listed}}),
            1 => json!({"properties": {"tag": {"not": listed}}, "required": ["tag"]}),
            2 => json!({"properties": {"a": listed}, "required": ["a"]}),
            _ => json!({"type": "object", "properties": {"tag": listed}, "required": ["tag"]}),
        }
    })
}

/// Keywords that a draft lacks are unknown to it, which is worth comparing too.
fn schema(draft: Draft) -> impl Strategy<Value = Value> {
    let assertion = prop_oneof![
        keyword(&["type"], subsequence(TYPES, 1..5)),
        keyword(&["enum"], subsequence(scalars(), 1..5)),
        keyword(&["const"], document()),
        keyword(&["minimum", "maximum", "multipleOf"], select(&[0.5, 1.0, 2.0][..])),
        keyword(&["minLength", "maxLength", "minItems", "maxItems"], 0..3),
        keyword(&["minProperties", "maxProperties", "minContains", "maxContains"], 0..3),
        keyword(&["pattern"], select(&["^a", r"\d$"][..])),
        keyword(&["required"], subsequence(KEYS, 1..3)),
        keyword(&["uniqueItems"], any::<bool>()),
        keyword(
            &["additionalProperties", "unevaluatedProperties", "unevaluatedItems"],
            Just(false)
        ),
        keyword(&["properties", "patternProperties"], object(Just(json!({"$ref": "#"})))),
        tag(),
    ];
    let tuple: &[_] = if draft == Draft::Draft2020_12 { &["prefixItems"] } else { &["items"] };
    merged(assertion).prop_recursive(3, 24, 3, move |inner| {
        let tagged = (tag(), inner.clone()).prop_map(|(tag, rest)| json!({"allOf": [tag, rest]}));
        let guarded =
            (tag(), inner.clone()).prop_map(|(tag, then)| json!({"if": tag, "then": then}));
        let chain = |arms: Vec<Value>| {
            arms.into_iter().fold(json!({}), |rest, mut arm| {
                arm["else"] = rest;
                arm
            })
        };
        merged(prop_oneof![
            inner.clone(),
            keyword(&["allOf", "anyOf", "oneOf"], vec(inner.clone(), 1..4)),
            keyword(&["anyOf", "oneOf"], vec(prop_oneof![tagged, tag()], 2..5)),
            keyword(&["allOf"], vec(guarded.clone(), 2..4)),
            vec(guarded, 1..4).prop_map(chain),
            keyword(&["not", "if", "then", "else", "propertyNames"], inner.clone()),
            keyword(
                &["items", "additionalItems", "contains", "additionalProperties"],
                inner.clone()
            ),
            keyword(
                &["properties", "patternProperties", "dependentSchemas"],
                object(inner.clone())
            ),
            keyword(tuple, vec(inner, 1..3)),
        ])
    })
}

pub(crate) fn case() -> impl Strategy<Value = Value> {
    select(Draft::ALL).prop_flat_map(|draft| {
        schema(draft).prop_map(move |mut schema| {
            schema["$schema"] = draft.uri().into();
            schema
        })
    })
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Config::default() })]

    #[test]
    fn verdicts_agree(schema in case(), documents in vec(document(), 30)) {
        let oracle = jsonschema::validator_for(&schema).unwrap();
        let ours = Validator::new(&schema).unwrap();
        let core = ours.to_core().map(|core| Validator::new(core).unwrap());
        for validator in core.iter().chain([&ours]) {
            for document in &documents {
                prop_assert_eq!(accepts(validator, document), oracle.is_valid(document), "{} on {}", schema, document);
            }
        }
    }
}
