//! On seeded random schemas, compaction never rejects what its input accepted.

use fastrand::Rng;
use jsonloom_compact::Compactor;
use jsonloom_gold::{Class, Plan, Summary};
use jsonloom_json::Document;
use serde_json::{Map, Value, json};

use crate::{closed, compact};

fn key(rng: &mut Rng) -> String {
    let alphabet = ["012", "ab", "aB1-", r"a.\]^-[&~# $", "a\né😀"][rng.usize(..5)];
    let alphabet: Vec<_> = alphabet.chars().collect();
    (0..rng.usize(..4)).map(|_| alphabet[rng.usize(..alphabet.len())]).collect()
}

fn document(rng: &mut Rng, depth: u32) -> Value {
    match rng.u32(if depth == 0 { 0..4 } else { 2..10 }) {
        0 => json!([null, true, 0.5])[rng.usize(..3)].clone(),
        1 => json!("text"),
        2 | 3 => json!(rng.i32(-3..3)),
        4 => (0..rng.usize(..3)).map(|_| document(rng, depth - 1)).collect(),
        _ => (0..rng.usize(..5)).map(|_| (key(rng), document(rng, depth - 1))).collect(),
    }
}

fn compactor(rng: &mut Rng) -> Compactor {
    let compactor = (Compactor::new().min_points(rng.usize(2..4)))
        .and_then(|c| c.epsilon(rng.f64()))
        .and_then(|c| c.max_points(rng.usize(2..30)))
        .and_then(|c| c.max_branches(rng.usize(1..8)))
        .and_then(|c| c.branching_threshold(rng.f64()))
        .and_then(|c| c.capture_threshold((2.0 * rng.f64()).min(1.0)));
    compactor.unwrap().share_definitions(rng.bool())
}

fn gold(documents: &[Value]) -> Value {
    let documents: Vec<_> = documents.iter().map(Document::from).collect();
    let schema = Summary::of(&Plan::for_class(Class::new()), &documents).schema();
    serde_json::from_str(&schema.to_fragment(jsonloom_schema::Draft::default()).to_string())
        .unwrap()
}

/// Calls `change` on each subschema that Gold writes, inner ones first, with its pointer.
fn visit(schema: &mut Value, at: &str, change: &mut impl FnMut(&mut Value, &str)) {
    for (keyword, value) in schema.as_object_mut().unwrap() {
        match (keyword.as_str(), value) {
            ("items", items) => visit(items, &format!("{at}/items"), change),
            ("anyOf", Value::Array(branches)) => {
                for (index, branch) in branches.iter_mut().enumerate() {
                    visit(branch, &format!("{at}/anyOf/{index}"), change);
                }
            }
            ("properties", Value::Object(properties)) => {
                for (key, property) in properties {
                    let bytes = key.replace('~', "~0").into_bytes();
                    let token: Vec<_> = bytes.iter().map(|byte| format!("%{byte:02X}")).collect();
                    visit(property, &format!("{at}/properties/{}", token.concat()), change);
                }
            }
            _ => {}
        }
    }
    change(schema, at);
}

/// Checks that what `schema` accepts of `documents` its compact form does too, and counts those.
fn check(compactor: &Compactor, schema: &Value, documents: &[Value]) -> usize {
    let compact = compact(compactor, schema);
    let [before, after] = [schema, &compact].map(|s| jsonschema::validator_for(s).unwrap());
    let accepted = documents.iter().filter(|document| before.is_valid(document));
    accepted.inspect(|d| assert!(after.is_valid(d), "{schema}\nbecame {compact}\non {d}")).count()
}

#[test]
fn a_learned_schema_still_accepts_its_documents() {
    for seed in 0..100 {
        let rng = &mut Rng::with_seed(seed);
        let documents: Vec<_> = (0..6).map(|_| document(rng, 3)).collect();
        let mut schema = gold(&documents);
        let open = rng.bool();
        visit(&mut schema, "", &mut |part, _| {
            let assumed = |name: &str| open && ["additionalProperties", "maxItems"].contains(&name);
            part.as_object_mut().unwrap().retain(|name, _| !assumed(name));
        });
        assert_eq!(check(&compactor(rng).assume_closed(open), &schema, &documents), 6);
    }
}

#[test]
fn any_schema_still_accepts_what_it_did() {
    let mut accepted = 0;
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let mut documents: Vec<_> = (0..4).map(|_| document(rng, 2)).collect();
        let (mut learned, mut pointers) = (gold(&documents), Vec::new());
        visit(&mut learned, "#/$defs/learned", &mut |part, pointer| {
            pointers.push(json!({"$ref": pointer}));
            match rng.u32(..20) {
                0..3 => drop(part.as_object_mut().unwrap().remove("additionalProperties")),
                3 => part["patternProperties"] = json!({"^[a1]": {"type": "integer"}}),
                4 => part["maximum"] = json!(2),
                5 => part["unevaluatedProperties"] = json!(false),
                _ => {}
            }
        });
        documents.extend((0..40).map(|_| document(rng, 1)));
        // Near misses are what a widened schema newly accepts.
        let near: Vec<_> = documents[..4].iter().map(lowered).collect();
        documents.extend(near);
        let (whole, part) = (pointers.last().unwrap(), &pointers[rng.usize(..pointers.len())]);
        let mut schema = match rng.u32(..6) {
            0 => json!({"not": whole}),
            1 => json!({"oneOf": [whole, {"type": "object"}]}),
            2 => json!({"if": learned, "then": false}),
            3 => json!({"anyOf": [whole, true], "unevaluatedProperties": {"type": "integer"}}),
            _ => json!({"anyOf": [whole, part]}),
        };
        schema["$defs"] = json!({"learned": learned});
        accepted += check(&compactor(rng), &schema, &documents);
    }
    assert!(accepted > 1000, "only {accepted} documents were put to the test");
}

fn lowered(document: &Value) -> Value {
    match document {
        Value::Number(number) => number.as_i64().map_or(json!(0.25), |whole| json!(whole - 1)),
        Value::Array(elements) => elements.iter().map(lowered).collect(),
        Value::Object(members) => {
            members.iter().map(|(key, v)| (key.clone(), lowered(v))).collect()
        }
        other => other.clone(),
    }
}

#[test]
fn a_pattern_matches_all_of_its_keys_and_no_sibling() {
    let mut generalised = 0;
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let property = |rng: &mut Rng| match rng.u32(..20) {
            0 => (key(rng), json!({"type": "null"})),
            1 => (format!("id-{}", key(rng)), json!({"type": "boolean"})),
            _ => (format!("id-{}", key(rng)), json!({"type": "string"})),
        };
        let properties: Map<_, _> = (0..rng.usize(10..30)).map(|_| property(rng)).collect();
        let compactor = compactor(rng).share_definitions(false);
        let compact = compact(&compactor, &closed(properties.clone()));
        let patterns: Vec<_> = (compact["patternProperties"].as_object().unwrap().iter())
            .map(|(pattern, schema)| (regex::Regex::new(pattern).unwrap(), schema))
            .collect();
        generalised += patterns.iter().filter(|(p, _)| p.as_str().contains("]?")).count();
        for (key, schema) in &properties {
            let matching = patterns.iter().filter(|(pattern, _)| pattern.is_match(key));
            let applied = matching.map(|&(_, schema)| schema).chain(compact["properties"].get(key));
            assert_eq!(applied.collect::<Vec<_>>(), [schema], "{key:?} in {compact}");
        }
    }
    assert!(generalised > 10, "only {generalised} patterns were more than lists");
}
