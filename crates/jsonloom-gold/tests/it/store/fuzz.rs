//! A seeded fuzzer for both readers: whatever they accept must merge, settle and be saved again.
//!
//! It changes the JSON of real files and gives summaries a right checksum, so that the changes get
//! past it. `FUZZ_ROUNDS` makes a longer run.

use jsonloom_gold::{Closure, Plan, Strictness, Summary};
use jsonloom_schema::Draft;
use proptest::prelude::*;
use proptest::test_runner::TestRng;
use serde_json::{Value, json};

use super::versions::{FILES, file};
use super::{body, sealed};
use crate::random::{below, documents, pick, plans, seeded};
use crate::{fold_values, oracle};

/// How many changed files are tried for each one made.
const TRIES: usize = 12;

fn rounds() -> u32 {
    std::env::var("FUZZ_ROUNDS").map_or(60, |rounds| rounds.parse().unwrap())
}

/// A value inside `value`, found by a random walk.
fn somewhere<'v>(mut value: &'v mut Value, rng: &mut TestRng) -> &'v mut Value {
    loop {
        let len = value.as_array().map(Vec::len).or(value.as_object().map(serde_json::Map::len));
        let Some(len) = len.filter(|&len| len > 0 && below(rng, 6) > 0) else { return value };
        let index = below(rng, len);
        value = match value {
            Value::Array(array) => &mut array[index],
            other => other.as_object_mut().unwrap().values_mut().nth(index).unwrap(),
        };
    }
}

/// Makes a few changes, mostly with parts of the same file.
fn mutate(value: &mut Value, rng: &mut TestRng) {
    for _ in 0..=below(rng, 3) {
        let donor = somewhere(value, rng).clone();
        match (somewhere(value, rng), below(rng, 4), donor) {
            (target @ Value::Number(_), 0..3, _) => {
                *target = pick(rng, &[0, 1, 2, 3, u64::MAX]).into()
            }
            (target @ Value::String(_), 0, _) => *target = json!(pick(rng, &["#", "any", "", "x"])),
            (Value::Array(array), 0, _) => drop(array.pop()),
            (Value::Array(array), 1, donor) => array.push(donor),
            (Value::Array(array), 2, _) => array.reverse(),
            (Value::Object(object), 0, _) => object.retain(|_, _| below(rng, 4) > 0),
            (Value::Object(object), 1 | 2, Value::Object(more)) => object.extend(more),
            (target, _, donor) => *target = donor,
        }
    }
}

/// Overwrites a byte with another of the same text, or cuts the text off.
fn garble(text: &str, rng: &mut TestRng) -> String {
    let mut bytes = text.as_bytes().to_vec();
    let at = below(rng, bytes.len());
    if below(rng, 4) == 0 {
        bytes.truncate(at)
    } else {
        bytes[at] = pick(rng, text.as_bytes())
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

/// `text` with changes to its bytes, or to the JSON under `key`.
fn changed(text: &str, key: &str, rng: &mut TestRng) -> String {
    if below(rng, 5) == 0 {
        return garble(text, rng);
    }
    let mut value: Value = serde_json::from_str(text).unwrap();
    mutate(&mut value[key], rng);
    value.to_string()
}

/// A random file, or one of version 1.
fn seed(random: String, extension: &str, rng: &mut TestRng) -> String {
    if below(rng, 4) == 0 { file(&format!("{}.{extension}", pick(rng, &FILES))) } else { random }
}

fn rngs() -> impl Strategy<Value = TestRng> {
    Just(()).prop_perturb(|(), rng| rng)
}

proptest! {
    #![proptest_config(seeded(rounds()))]

    #[test]
    fn a_changed_plan_is_refused_or_sound(plan in plans(), documents in documents(), mut rng in rngs()) {
        let text = seed(plan.to_string(), "plan", &mut rng);
        for _ in 0..TRIES {
            let text = changed(&text, "positions", &mut rng);
            let Ok(plan) = Plan::parse(&text) else { continue };
            prop_assert_eq!(&Plan::parse(plan.to_string())?, &plan);
            let summary = fold_values(&plan, &documents);
            prop_assert_eq!(Summary::parse(summary.to_string()), Ok(summary.clone()), "{}", text);
            let validator = oracle(&summary.schema(), Draft::default());
            prop_assert!(documents.iter().all(|document| validator.is_valid(document)), "{text}");
        }
    }

    #[test]
    fn a_changed_summary_is_refused_or_usable(plan in plans(), documents in documents(), mut rng in rngs()) {
        let text = seed(fold_values(&plan, &documents).to_string(), "summary", &mut rng);
        for _ in 0..TRIES {
            let key = pick(&mut rng, &["places", "places", "places", "plan"]);
            let body = changed(body(&text), key, &mut rng);
            let Ok(summary) = Summary::parse(sealed(&body)) else { continue };
            let merged = summary.merge(&summary)?.merge(&fold_values(summary.plan(), &documents))?;
            for summary in [summary, merged] {
                summary.settle(Strictness::new().closure(Closure::Open).values(false));
                summary.schema();
                prop_assert_eq!(Summary::parse(summary.to_string()), Ok(summary), "{}", body);
            }
        }
    }
}
