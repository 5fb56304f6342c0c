//! The loop of section 4.2.

use jsonloom_jxplain::Jxplain;
use serde_json::{Value, json};

use crate::{documents, notation};

/// The schema, the rounds and the last sample's size, from a first sample of `size`.
fn looped(size: usize, values: impl IntoIterator<Item = Value>) -> (String, usize, usize) {
    let learned = Jxplain::new().sample_size(size).unwrap().learn(&documents(values));
    (notation(learned.schema()), learned.rounds(), learned.sample_size())
}

#[test]
fn a_sample_that_is_enough_takes_one_round() {
    let maps = (0..200).map(|key| json!({key.to_string(): key}));
    assert_eq!(looped(10, maps), ("{*: R}*".into(), 1, 10));
}

#[test]
fn only_failures_join_the_sample() {
    let values = (0..300).map(|id| json!({"id": id})).chain([json!({"id": 0, "rare": true})]);
    assert_eq!(looped(10, values), ("{id: R, rare?: B}".into(), 2, 11));
}

#[test]
fn sorted_input_is_sampled_throughout() {
    let values = (0..200).map(|index| if index < 100 { json!(1) } else { json!("x") });
    assert_eq!(looped(10, values), ("S | R".into(), 1, 10));
}

/// The string turns the map into records, which reject the keys that the map accepted.
#[test]
fn documents_that_passed_are_validated_again() {
    let maps = (0..50).map(|key| json!({key.to_string(): key}));
    let (schema, rounds, sample_size) = looped(5, maps.chain([json!({"odd": "x"})]));
    assert_eq!((schema.split(" | ").count(), rounds, sample_size), (51, 3, 51));
}
