//! Schemas that are deep, wide or hard.

use jsonloom_diff::{Answer, Diff, Version};
use serde_json::{Map, Value, json};

use crate::{answers, diff, lines, record, variant};

/// Definitions that each use the next twice, down to a value of the type `last`.
fn chain(link: impl Fn(Value) -> Value, last: &str) -> Value {
    let to = |at: usize| json!({"$ref": format!("#/$defs/{at}")});
    let mut defs: Map<_, _> = (0..60).map(|at| (at.to_string(), link(to(at + 1)))).collect();
    defs.insert("60".into(), json!({"type": last}));
    json!({"$ref": "#/$defs/0", "$defs": defs})
}

#[test]
fn chains_that_double_at_each_link_give_only_the_changes_in_the_last() {
    let links: [fn(Value) -> Value; 5] = [
        |next| record(json!({"a": next, "b": next})),
        |next| json!({"prefixItems": [next, next]}),
        |next| json!({"allOf": [next, {"allOf": [next], "minLength": 1}]}),
        |next| json!({"anyOf": [next, {"allOf": [next], "minimum": 1}]}),
        |next| json!({"oneOf": [record(json!({"a": next})), record(json!({"b": next}))]}),
    ];
    for link in links {
        let diff = diff(&chain(link, "integer"), &chain(link, "number"));
        let shown = link(json!(true));
        assert_eq!(answers(&diff), [Answer::No, Answer::Yes], "{shown}");
        assert!(diff.changes().len() <= 2, "{shown}");
    }
}

#[test]
fn the_deepest_schemas_do_not_overflow_the_stack() {
    for (open, close) in
        [(r#"{"items":"#, "}"), (r#"{"anyOf":[false,"#, "]}"), (r#"{"not":{"not":"#, "}}")]
    {
        let [old, new] = ["integer", "number"].map(|last| {
            let text =
                format!(r#"{}{{"type":"{last}"}}{}"#, open.repeat(2_000), close.repeat(2_000));
            Version::parse(text).unwrap()
        });
        let diff = Diff::new(&old, &new);
        assert_eq!(answers(&diff), [Answer::No, Answer::Yes], "{open}");
        assert_eq!(diff.changes().len(), 1, "{open}");
    }
}

#[test]
fn a_union_of_many_variants_is_decided() {
    let union = |first| {
        let each = |tag: usize| variant(&tag.to_string(), if tag == 0 { first } else { "null" });
        json!({"oneOf": (0..1_000).map(each).collect::<Vec<_>>()})
    };
    assert_eq!(
        lines(&diff(&union("integer"), &union("number"))),
        [r#"-> /size (kind = "0"): type changed from integer to number"#],
    );
}

#[test]
fn huge_numbers_and_counts_are_compared() {
    for (old, new) in [
        (r#"{"maximum": 1e400}"#, r#"{"maximum": 1e401}"#),
        (r#"{"maximum": 0.1}"#, r#"{"maximum": 0.1000000000000000000000001}"#),
        (r#"{"maxItems": 1e12}"#, r#"{"maxItems": 1e13}"#),
        (r#"{"maxLength": 1e12}"#, r#"{"maxLength": 1e13}"#),
    ] {
        let diff = Diff::new(&Version::parse(old).unwrap(), &Version::parse(new).unwrap());
        assert_eq!(answers(&diff), [Answer::No, Answer::Yes], "{old}");
    }
    for (old, new) in [
        (r#"{"maximum": 1e999999999}"#, r#"{"maximum": 2e999999999}"#),
        (r#"{"maxItems": 1e30}"#, r#"{"maxItems": 1e31}"#),
    ] {
        let diff = Diff::new(&Version::parse(old).unwrap(), &Version::parse(new).unwrap());
        assert!(!answers(&diff).contains(&Answer::Yes), "{old}");
    }
}
