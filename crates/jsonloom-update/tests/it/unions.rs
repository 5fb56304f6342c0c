//! New variants, and branches that might come to overlap.

use serde_json::{Value, json};

use crate::{oracle, updated};

fn variant(tag: &Value, field: &str) -> Value {
    json!({"type": "object", "properties": {"is": tag, field: {"type": "integer"}}, "required": ["is", field], "additionalProperties": false})
}

fn pets() -> Value {
    let defs = json!({"Cat": variant(&json!({"const": "cat"}), "lives"), "Dog": variant(&json!({"const": "dog"}), "tricks")});
    json!({"oneOf": [{"$ref": "#/$defs/Cat"}, {"$ref": "#/$defs/Dog"}], "$defs": defs})
}

#[test]
fn a_new_tag_adds_a_named_variant_and_loosens_no_other() {
    let owls: Vec<_> = (0..40).map(|n| json!({"is": "barn-owl", "wings": n})).collect();
    let mut expected = pets();
    expected["oneOf"].as_array_mut().unwrap().push(json!({"$ref": "#/$defs/BarnOwl"}));
    expected["$defs"]["BarnOwl"] = variant(&json!({"const": "barn-owl"}), "wings");
    assert_eq!(updated(&pets(), &owls), expected);
}

#[test]
fn a_known_tag_widens_its_own_variant() {
    let mut expected = pets();
    expected["$defs"]["Dog"]["required"] = json!(["is"]);
    assert_eq!(updated(&pets(), &[json!({"is": "dog"})]), expected);
}

#[test]
fn a_new_tag_one_object_down_or_beside_an_untagged_branch_adds_a_variant_too() {
    let inner = |name| json!({"type": "object", "properties": {"name": {"const": name}}, "required": ["name"]});
    let nested =
        json!({"oneOf": [variant(&inner("cat"), "lives"), variant(&inner("dog"), "tricks")]});
    let mut untagged = pets();
    untagged["oneOf"]
        .as_array_mut()
        .unwrap()
        .push(json!({"type": "object", "additionalProperties": false}));
    for (old, tag) in [(nested, json!({"name": "owl"})), (untagged, json!("owl"))] {
        let mut new = updated(&old, &[json!({"is": tag, "wings": 2})]);
        assert!(new["oneOf"].as_array_mut().unwrap().pop().unwrap().to_string().contains("wings"));
        assert_eq!(new, old);
    }
}

#[test]
fn a_union_of_constants_gets_one_more() {
    let old = json!({"oneOf": [{"const": "a", "title": "A"}, {"const": "b"}]});
    assert_eq!(updated(&old, &[json!("c")])["oneOf"][2], json!({"const": "c"}));
}

#[test]
fn branches_that_come_to_overlap_reject_nothing_that_was_valid() {
    let ranges =
        json!({"oneOf": [{"maximum": 5, "multipleOf": 2}, {"minimum": 0, "multipleOf": 3}]});
    let new = oracle(&updated(&ranges, &[json!(1)]));
    assert!([-2, 2, 3, 4, 9].iter().all(|n| new.is_valid(&json!(n))));
}

#[test]
fn an_object_that_is_like_no_branch_gets_its_own() {
    let record = |key: &str| json!({"type": "object", "properties": {key: {"type": "integer"}}, "required": [key], "additionalProperties": false});
    let documents: Vec<_> = (0..40).map(|n| json!({"c": n})).collect();
    let new = updated(&json!({"anyOf": [record("a"), record("b")]}), &documents);
    assert_eq!(new, json!({"anyOf": [record("a"), record("b"), record("c")]}));
}

#[test]
fn a_null_or_an_empty_object_admits_nothing_else() {
    let new = updated(&pets(), &[json!(null), json!({})]);
    let added = json!([{"type": "null"}, {"type": "object", "additionalProperties": false}]);
    assert_eq!(json!(new["oneOf"].as_array().unwrap()[2..]), added);
}

#[test]
fn a_new_tag_in_a_union_of_unions_or_a_chain_of_conditions_admits_no_other() {
    let [cat, dog, fox] = ["cat", "dog", "fox"].map(|tag| variant(&json!({"const": tag}), "n"));
    let nested = json!({"oneOf": [{"oneOf": [cat, dog]}, fox]});
    let chain = json!({"if": {"properties": {"is": {"const": "cat"}}}, "then": cat, "else": false});
    for old in [nested, chain] {
        let new = oracle(&updated(&old, &[json!({"is": "owl", "n": 1}), json!({"is": "emu"})]));
        for broken in [json!({"is": "bat", "n": 1}), json!({"is": "cat"}), json!({"is": "owl"})] {
            assert!(!new.is_valid(&broken), "{broken} in {old}");
        }
    }
}
