//! Collection detection: entropy, similar types, and the two together.

use jsonloom_jxplain::{Jxplain, ParameterError, key_space_entropy};
use serde_json::{Value, json};

use crate::{documents, evidence, learned};

/// Objects that each have one of `values`, under a key of their own.
fn keyed(values: impl IntoIterator<Item = Value>) -> Vec<Value> {
    ('a'..).zip(values).map(|(key, value)| json!({key.to_string(): value})).collect()
}

/// Arrays of zeros, with these lengths.
fn zeros(lengths: &[usize]) -> Vec<Value> {
    lengths.iter().map(|&length| json!(vec![0; length])).collect()
}

#[test]
fn constant_and_absent_keys_have_no_entropy() {
    assert_eq!(key_space_entropy([5, 0, 5], 5).to_string(), "0");
    assert_eq!(key_space_entropy([3], 0).to_string(), "0");
}

#[test]
fn varying_keys_make_a_map_on_each_level() {
    let inner = keyed([json!(1), json!(2), json!(3)]);
    assert_eq!(learned(Jxplain::new(), keyed(inner)), "{*: {*: R}*}*");
}

#[test]
fn varying_lengths_make_a_list() {
    assert_eq!(learned(Jxplain::new(), zeros(&[0, 1, 2])), "[R]*");
    assert_eq!(learned(Jxplain::new(), zeros(&[2, 3, 2])), "[R, R, R?]");
    assert_eq!(learned(Jxplain::new(), zeros(&[0, 0])), "[]");
}

#[test]
fn entropy_must_be_above_the_threshold() {
    let at = |threshold| Jxplain::new().entropy_threshold(threshold).unwrap();
    assert_eq!(learned(at(0.0), zeros(&[2, 2])), "[R, R]");
    assert_eq!(learned(at(0.69), zeros(&[1, 2])), "[R]*");
    assert_eq!(learned(at(0.7), zeros(&[1, 2])), "[R, R?]");
    assert_eq!(learned(at(f64::INFINITY), zeros(&[0, 1, 2])), "[R?, R?]");
}

#[test]
fn similarity_follows_section_5_2() {
    let cases = [
        (json!([1, 2.5, null]), true),
        (json!([null, 1, "x"]), false),
        (json!([[], {}]), false),
        (json!([{"p": 1}, {"q": "x"}, {"p": null}]), true),
        (json!([{"p": 1}, {}, {"p": "x"}]), false),
        (json!([[1, "x"], [2], [3, "y", true]]), true),
        (json!([[1, "x"], ["x", 1]]), false),
        (json!([{"p": [{"q": 1}]}, {"p": [{"q": true}]}]), false),
    ];
    for (values, is_similar) in cases {
        let objects = keyed(values.as_array().unwrap().clone());
        let root = &Jxplain::new().designations(&documents(objects))[0];
        assert_eq!(root.is_similar, is_similar, "{values}");
    }
}

#[test]
fn evidence_gives_the_criterion_that_decided() {
    let maps = keyed([json!(1), json!(2), json!(3)]);
    assert_eq!(
        evidence(Jxplain::new(), maps),
        ["map: key-space entropy 1.099 over 3 objects is above 1, \
          and the values have similar types"]
    );
    let records = keyed([json!({"p": [1]}), json!({"p": ["x"]}), json!(null)]);
    assert_eq!(
        evidence(Jxplain::new(), records)[0],
        "record: key-space entropy 1.099 over 3 objects is above 1, \
         but the values have both number and string at /p/0"
    );
    assert_eq!(
        evidence(Jxplain::new(), zeros(&[2])),
        ["tuple: key-space entropy 0.000 over 1 array is at most 1"]
    );
}

#[test]
fn objects_and_arrays_at_one_path_are_judged_apart() {
    let values = [keyed([json!([1]), json!([2]), json!([3])]), zeros(&[1])].concat();
    let designations = Jxplain::new().designations(&documents(values.clone()));
    let found = designations.iter().map(|d| format!("{}{} {}", d.kind, d.path, d.is_collection));
    assert_eq!(found.collect::<Vec<_>>(), ["array false", "object true", "array/* false"]);
    assert_eq!(learned(Jxplain::new(), values), "{*: [R]}* | [R]");
}

#[test]
fn parameters_out_of_range_are_refused() {
    let method = Jxplain::new();
    assert_eq!(method.entropy_threshold(-0.5), Err(ParameterError::EntropyThreshold(-0.5)));
    assert!(method.entropy_threshold(f64::NAN).is_err());
    assert_eq!(method.max_entities(0), Err(ParameterError::MaxEntities));
    assert_eq!(method.sample_size(0), Err(ParameterError::SampleSize));
}
