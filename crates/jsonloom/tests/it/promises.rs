//! Soundness, determinism and merging, on random documents with structure to find.

use std::io::Cursor;

use jsonloom::json::{Pointer, Segment};
use jsonloom::{Auto, Closure, Decision, Draft, Error, Hint, Input, Reader, Strictness};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};

use crate::{assert_sound, lines, many, noise};

const KEYS: [&str; 5] = ["a", "b", "c", "d", "e"];

/// A value of the random shape number `shape`. Every string in it starts with `secret`.
fn value(shape: usize, seed: usize, depth: usize) -> Value {
    let inner = |salt, own| value(noise(shape, salt) % 24, noise(seed, own), depth - 1);
    let fields = |variant: usize| {
        let is_here = move |&k: &usize| match noise(shape + variant, k) % 4 {
            0 => false,
            1 => noise(seed, k).is_multiple_of(2),
            _ => true,
        };
        (0..KEYS.len()).filter(is_here).map(move |k| (KEYS[k].to_owned(), inner(k + variant, k)))
    };
    let choice = noise(seed, 99) % 3;
    match if depth == 0 { shape % 3 } else { shape % 12 } {
        _ if noise(seed, 98).is_multiple_of(40) => Value::Null,
        0 => json!(format!("secret{choice}")),
        1 => [json!(1), json!(1.0), json!(2.5)][choice].clone(),
        2 => json!(choice == 0),
        3 => (0..choice).map(|own| inner(0, own)).collect(),
        4 => json!([inner(0, 0), inner(1, 1)]),
        5 => {
            (0..choice).map(|own| (format!("{}", noise(seed, own) % 500), inner(0, own))).collect()
        }
        6 => fields(choice).collect(),
        7 => inner(choice, 0),
        8 | 9 => {
            fields(choice).chain([("t".to_owned(), json!(format!("secret_{choice}")))]).collect()
        }
        _ => fields(0).collect(),
    }
}

fn documents() -> impl Strategy<Value = Vec<Value>> {
    (3..100_000_usize, 1..80_usize).prop_map(|(shape, count)| many(count, |n| value(shape, n, 3)))
}

fn methods() -> impl Strategy<Value = (Auto, Strictness)> {
    use Decision::{Enum, List, Map, NoEnum, Record, Tag, Tuple};
    let path = prop::collection::vec(select(vec![Segment::Any, "a".into(), "t".into()]), 0..3);
    let hint = (select(&[Map, Record, Tuple, List, Tag, Enum, NoEnum][..]), path)
        .prop_map(|(decision, path)| Hint::new(decision, Pointer::from_iter(path)));
    let closure = select(&[Closure::ByEvidence, Closure::Closed, Closure::Open][..]);
    let options = (
        prop::collection::vec(hint, 0..3),
        closure,
        prop::bool::weighted(0.7),
        select(&[40, 400, 40_000][..]),
    );
    options.prop_map(|(hints, closure, values, size)| {
        let strictness = Strictness::new().closure(closure).values(values);
        (
            hints
                .into_iter()
                .fold(Auto::new().strictness(strictness).sample_size(size), Auto::hint),
            strictness,
        )
    })
}

proptest! {
    #![proptest_config(Config { cases: 200, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Config::default() })]

    #[test]
    fn auto_is_sound_deterministic_and_mergeable(
        documents in documents(), (auto, strictness) in methods(), draft in select(Draft::ALL), cut: Index,
    ) {
        let text = lines(&documents);
        let summary = match auto.summarize(&mut Reader::new(text.clone()).threads(1)) {
            Err(Error::UnmatchedHint { .. }) => return Err(TestCaseError::reject("a hint matches nothing")),
            folded => folded?.summary,
        };
        let schema = summary.settle(strictness);
        assert_sound(&schema, draft, &documents);
        prop_assert!(strictness.allows_values() || !schema.to_string().to_lowercase().contains("secret"));

        let pretty: Vec<_> = documents.iter().map(|document| format!("{document:#}")).collect();
        let mut piped = Reader::new(Input::stream(Cursor::new(pretty.join("\r\n")))).threads(3).chunk_size(100);
        prop_assert_eq!(auto.summarize(&mut piped)?.summary.settle(strictness).to_string(), schema.to_string());

        let (a, b) = documents.split_at(cut.index(documents.len()));
        let fold = |part| jsonloom::fold(summary.plan(), &mut Reader::new(lines(part)).allow_empty(true));
        prop_assert_eq!(fold(b)?.summary.merge(&fold(a)?.summary)?, summary);
    }
}
