//! Large schemas that differ in one place. What they share must not use up the budget.

use serde_json::{Map, Value, json};

use crate::{check, diff, lines};

/// The type that is widened if `is_changed`.
fn size(is_changed: bool) -> Value {
    json!({"type": if is_changed { "number" } else { "integer" }})
}

/// Checks that the one change from `make(false)` to `make(true)` is a [`size`] at `place`.
#[track_caller]
fn check_size(make: impl Fn(bool) -> Value, place: &str) {
    let (old, new) = (make(false), make(true));
    for (old, new, expected) in [
        (&old, &new, format!("-> {place}: type changed from integer to number")),
        (&new, &old, format!("<- {place}: type changed from number to integer")),
    ] {
        let lines = lines(&diff(old, new));
        let first_places: Vec<_> =
            lines.iter().filter_map(|line| line.split(" + ").next()).collect();
        assert_eq!(first_places, [expected]);
    }
}

/// Definitions that lead to those that `links` names. They are renamed with the change in the last.
fn linked(count: usize, links: impl Fn(usize) -> Vec<usize>, is_new: bool) -> Value {
    let name = |at: usize| format!("{}{}", if is_new { "new" } else { "old" }, at % count);
    let to = |at| json!({"$ref": format!("#/$defs/{}", name(at))});
    let node = |at| {
        let links = links(at).into_iter().enumerate();
        let mut fields: Map<_, _> = links.map(|(key, next)| (key.to_string(), to(next))).collect();
        fields.insert("v".into(), size(is_new && at == count - 1));
        (name(at), json!({"type": "object", "properties": fields}))
    };
    json!({"allOf": [to(0)], "$defs": (0..count).map(node).collect::<Map<_, _>>()})
}

#[test]
fn a_change_among_linked_definitions_is_at_its_shortest_path() {
    let ternary = |at| vec![3 * at + 1, 3 * at + 2, 3 * at + 3];
    check_size(|is_new| linked(1_093, ternary, is_new), "/2/2/2/2/2/2/v");
    check_size(|is_new| linked(1_000, |at| vec![at + 1, at + 999], is_new), "/1/v");
}

#[test]
fn a_long_chain_is_followed_to_its_end() {
    let both_ways = |at: usize| vec![at + 1, at.saturating_sub(1)];
    check_size(|is_new| linked(4_000, both_ways, is_new), &("/0".repeat(3_999) + "/v"));
}

#[test]
fn one_key_pattern_among_many() {
    for (start, rest) in [("^", true), ("^", false), ("", true), ("", false)] {
        let make = |is_new| {
            let rule = |at| (format!("{start}p{at}_[a-z]+"), size(is_new && at == 17));
            let rules: Map<_, _> = (0..40).map(rule).collect();
            json!({"patternProperties": rules, "additionalProperties": rest})
        };
        check_size(make, "/*");
    }
}

#[test]
fn a_definition_under_many_overlapping_key_patterns() {
    let make = |is_new| {
        let rule = |at| {
            let fields = json!({"size": {"$ref": "#/$defs/size"}, format!("own{at}"): true});
            (format!("kind{at}.*"), json!({"properties": fields, "additionalProperties": false}))
        };
        let rules: Map<_, _> = (0..10).map(rule).collect();
        json!({"patternProperties": rules, "$defs": {"size": size(is_new)}})
    };
    check_size(make, "/*/size");
}

#[test]
fn a_change_that_a_shared_key_pattern_hides_is_none() {
    let make = |is_new| json!({"patternProperties": {"^[ab]": size(is_new), "^a": size(false), "^b": size(false)}});
    check(make(false), make(true), &[]);
}

#[test]
fn one_condition_among_many() {
    let rules = |condition: fn(usize) -> Value, is_new| {
        let then = |at| json!({"properties": {format!("f{at}"): size(is_new && at == 61)}});
        let mut rules: Vec<_> =
            (0..600).map(|at| json!({"if": condition(at), "then": then(at)})).collect();
        rules.rotate_left(usize::from(is_new) * 100);
        json!({"allOf": rules})
    };
    let tagged = |at| json!({"properties": {"t": {"const": at}}, "required": ["t"]});
    check_size(|is_new| rules(tagged, is_new), "/f61 (t = 61)");
    let keyed = |at| json!({"required": [format!("t{at}")]});
    let example = "-> (root): now accepts values such as";
    let found = lines(&diff(&rules(keyed, false), &rules(keyed, true)));
    assert!(matches!(&found[..], [only] if only.starts_with(example)), "{found:?}");
}

#[test]
fn one_constant_among_many() {
    let union = |keyword: &str, values: Vec<usize>| {
        let constants =
            values.into_iter().map(|at| json!({"type": "string", "const": format!("v{at}")}));
        json!({keyword: constants.chain([size(false)]).collect::<Vec<_>>()})
    };
    for (old, new) in [("oneOf", "oneOf"), ("anyOf", "anyOf"), ("anyOf", "oneOf")] {
        let [old, new] =
            [union(old, (0..2_000).collect()), union(new, (0..=2_000).rev().collect())];
        check(old, new, &[r#"-> (root): value added: "v2000""#]);
    }
    // In a `oneOf`, a value that two branches have is rejected.
    let repeated = union("oneOf", (0..20).chain([7]).collect());
    check(union("oneOf", (0..20).collect()), repeated, &[r#"<- (root): value removed: "v7""#]);
}

#[test]
fn one_branch_among_many_without_a_tag() {
    let range = |at: usize| json!({"type": "integer", "minimum": 2 * at, "maximum": 2 * at + 1});
    let ranges = |count| json!({"oneOf": (0..count).map(range).collect::<Vec<_>>()});
    check(ranges(500), ranges(501), &["-> (root): now accepts values such as 1000"]);
    for keyword in ["oneOf", "anyOf"] {
        let make = |is_new| {
            let branch = |at| crate::record(json!({format!("k{at}"): size(is_new && at == 77)}));
            json!({keyword: (0..500).map(branch).collect::<Vec<_>>()})
        };
        check_size(make, r#"/k77 (with "k77")"#);
    }
}

#[test]
fn a_constant_among_many_patterns_is_still_tried() {
    let patterns = (0..12).map(|at| json!({"pattern": format!("^p{at}$")}));
    let branches: Vec<_> = patterns.chain([json!({"const": "q"})]).collect();
    let only_q = json!({"type": "string", "pattern": "^q$", "anyOf": branches});
    check(json!(false), only_q, &["-> (root): type changed from nothing to string"]);
}

#[test]
fn variants_with_the_same_keys_are_not_mistaken_for_each_other() {
    let needing = |key| json!({"required": [key], "minProperties": 1});
    for keyword in ["oneOf", "anyOf"] {
        let fields = |is_new| json!({"a": {}, "b": {}, "n": size(is_new)});
        let beside =
            |is_new| json!({"properties": fields(is_new), keyword: [needing("a"), needing("b")]});
        check_size(beside, "/n");
        let inside = |is_new| {
            let variant = |key| json!({"properties": fields(is_new), "required": [key]});
            json!({keyword: [variant("a"), variant("b")]})
        };
        check_size(inside, r#"/n (with "a")"#);
    }
}
