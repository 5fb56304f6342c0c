//! Seeded fuzzing of the schema reader: a damaged schema is refused or usable, and never a panic.
//!
//! `FUZZ_ROUNDS` sets how many each test tries.

use jsonloom_json::Document;
use jsonloom_schema::{Schema, SchemaWarning, SchemaWarningKind as Warned, Validator};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};

use crate::accepts;
use crate::oracle::{case, document};

const KEYWORDS: &str = "$ref $ref $ref $id id $anchor $dynamicAnchor $dynamicRef $recursiveRef \
    $recursiveAnchor $schema $defs definitions type enum const items prefixItems additionalItems \
    contains properties patternProperties additionalProperties required dependencies \
    dependentRequired dependentSchemas allOf anyOf oneOf not if then else unevaluatedItems \
    unevaluatedProperties minimum exclusiveMinimum multipleOf minLength maxItems pattern format \
    title a";

const VALUES: &str = r##"[null, true, false, 0, -1, 1.0, 0.5, 1e300, 18446744073709551615, "", "a", "#",
    "#a", "#/", "#/not", "#/allOf/0", "#/allOf/01", "#/properties/a", "#/$defs/a", "#/enum/0", "#/%",
    "#/~2", "urn:a", "urn:a#a", "::", "(", "string", [], [[]], ["a"], ["a", "a"], [true], [{}], {},
    {"a": {}}, {"a": ["b"]}, {"(": true}, {"$ref": "#"}, {"a": {"$id": "urn:a", "$anchor": "a"}},
    {"a": {"$dynamicAnchor": "a", "items": {"$dynamicRef": "#a"}}}]"##;

const PATTERN_PARTS: &str = r"^ ^ $ $ a b - é . * + ? {2} {0} {1,} {1,2} | ( ) (?: (?= (?! (?<= [ [^ ]
    [a-b] [0-9] \d \w \s \W \b \1 \ \. \n \u00e9 \p{L}";

fn config() -> Config {
    let cases = std::env::var("FUZZ_ROUNDS").map_or(150, |cases| cases.parse().unwrap());
    Config { cases, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..Config::default() }
}

fn words(text: &'static str) -> impl Strategy<Value = &'static str> {
    select(text.split_whitespace().collect::<Vec<_>>())
}

/// Sets `keyword` in the deepest object on the way that `steps` take.
fn damage(value: &mut Value, steps: &[Index], keyword: &str, junk: &Value) -> bool {
    let mut children: Vec<_> = match value {
        Value::Array(array) => array.iter_mut().collect(),
        Value::Object(object) => object.values_mut().collect(),
        _ => return false,
    };
    let deeper = steps.split_first().filter(|_| !children.is_empty());
    let child =
        deeper.map(|(step, steps)| (children.swap_remove(step.index(children.len())), steps));
    child.is_some_and(|(child, steps)| damage(child, steps, keyword, junk))
        || value.as_object_mut().map(|object| object.insert(keyword.into(), junk.clone())).is_some()
}

fn damaged() -> impl Strategy<Value = Value> {
    let junk = select(serde_json::from_str::<Vec<Value>>(VALUES).unwrap());
    let edits = vec((vec(any::<Index>(), 0..5), words(KEYWORDS), junk), 1..4);
    (case(), edits).prop_map(|(mut schema, edits)| {
        for (steps, keyword, junk) in edits {
            damage(&mut schema, &steps, keyword, &junk);
        }
        schema
    })
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_damaged_schema_is_refused_or_usable(schema in damaged(), documents in vec(document(), 8)) {
        let text = Document::from(&schema);
        let draft = Schema::declared_draft(text.root()).unwrap_or_default();
        let printed = Schema::read(text.root(), draft).map(|tree| tree.to_document(draft));
        match Validator::new(&schema) {
            Err(error) => prop_assert!(!error.to_string().is_empty()),
            Ok(validator) => {
                // Only the oracle asserts the formats in a metaschema, and only we let a schema be its own.
                let fault = jsonschema::meta::validate(&schema).err().filter(|fault| {
                    !format!("{:?}", fault.kind()).contains("Format {")
                        && schema.get("$schema").and_then(Value::as_str).is_none_or(|uri| uri.contains(':'))
                });
                prop_assert!(fault.is_none(), "{}: {:?}", schema, fault);
                let again = printed.map(|printed| Validator::new(printed).unwrap());
                for document in &documents {
                    let verdict = accepts(&validator, document);
                    let agrees = again.iter().all(|again| accepts(again, document) == verdict);
                    prop_assert!(agrees, "{} on {}", schema, document);
                }
            }
        }
    }

    #[test]
    fn what_is_tolerated_is_warned_of(schema in damaged(), documents in vec(document(), 8)) {
        if let Ok(validator) = Validator::builder().tolerant(true).build(&schema) {
            let is_flaw = |warning: &SchemaWarning| {
                matches!(warning.kind(), Warned::Cycle(_) | Warned::BadAnnotation { .. })
            };
            let is_flawed = validator.warnings().iter().any(is_flaw);
            prop_assert_eq!(Validator::new(&schema).is_err(), is_flawed, "{}", schema);
            for document in &documents {
                match (validator.is_valid(document), validator.explain(document)) {
                    (Ok(verdict), Ok(violations)) => prop_assert_eq!(verdict, violations.is_empty()),
                    _ => prop_assert!(is_flawed, "{} on {}", schema, document),
                }
            }
        }
    }

    #[test]
    fn a_pattern_matches_as_in_ecmascript(
        parts in vec(words(PATTERN_PARTS), 0..6),
        texts in vec(vec(select(&["a", "b", "1", "-", "é", "\n"][..]), 0..4), 20),
    ) {
        for pattern in [parts.concat(), format!("^{}$", parts.concat())] {
            let engine = regress::Regex::with_flags(&pattern, "u");
            // Beside what is legal only without the `u` flag, we still read `\p` as a property.
            if engine.is_err() && pattern.contains(r"\p") {
                continue;
            }
            let engine = engine.or_else(|_| regress::Regex::new(&pattern));
            let Ok(validator) = Validator::new(json!({"pattern": pattern})) else {
                // A repeated look-ahead and a repeated forward reference are the documented exceptions.
                let refers_forward = pattern.split_once(r"\1").is_some_and(|(before, _)| !before.contains(')'));
                prop_assert!(engine.is_err() || pattern.contains("(?") || refers_forward, "{}", pattern);
                continue;
            };
            for text in texts.iter().map(|text| text.concat()) {
                let expected = engine.as_ref().unwrap().find(&text).is_some();
                prop_assert_eq!(accepts(&validator, &json!(text)), expected, "{} on {:?}", pattern, text);
            }
        }
    }
}
