//! The text: what it folds, and what it keeps from a terminal.

use jsonloom_explain::Explanation;
use jsonloom_explain::gold::{
    Arrays, Objects, Plan, Position, PositionId, Record, Strictness, Tuple,
};

use crate::{explain, repeat, summarize, tagged};

#[test]
fn nothing_from_the_data_reaches_the_terminal_as_a_control() {
    let odd = r"\u001b[2J\u0007\u009b\u202e\r";
    let usual = format!(r#"{{"t": "{odd}", "{odd}": "{odd}", "n": 1}}"#);
    let dirty = format!(r#"{{"t": "{odd}", "n": "{odd}"}}"#);
    let text = explain(&tagged(), &repeat(&[(200, &usual), (1, &dirty)]));
    assert!(text.contains(&format!(r#"t = "{odd}""#)) && text.contains("Likely dirt"), "{text}");
    assert!(!text.contains(|c: char| c != '\n' && c.is_control() || c == '\u{202e}'), "{text:?}");
}

#[test]
fn colour_is_off_unless_asked_for() {
    let (summary, _) = summarize(&Plan::default(), "{}");
    let explanation = Explanation::new(&summary, Strictness::new());
    assert!(!explanation.text().to_string().contains('\x1b'));
    assert!(explanation.text().color(true).to_string().contains("\x1b[32m"));
}

#[test]
fn a_wide_tree_is_folded_unless_a_depth_is_set() {
    let members: Vec<_> = (0..500).map(|n| format!(r#""k{n:03}": {{"inner": 1}}"#)).collect();
    let (summary, _) = summarize(&Plan::default(), &format!("{{{}}}", members.join(",")));
    let explanation = Explanation::new(&summary, Strictness::new());
    let text = |depth| explanation.text().depth(depth).to_string();
    assert!(text(None).lines().count() < 150 && text(None).contains("folded"));
    assert!(text(Some(1)).contains("k499") && !text(Some(1)).contains("inner"));
    assert_eq!(text(Some(2)).matches("└ inner").count(), 500);
}

#[test]
fn the_schema_and_not_the_plan_says_what_is_a_tuple() {
    let (mut plan, mut pair) = (Plan::builder(), Tuple::default());
    let element = plan.add(Position::default());
    (pair.items, pair.rest) = (vec![element; 2], Some(element));
    plan[PositionId::ROOT].arrays = Arrays::Tuple(pair);
    let plan = plan.build().unwrap();
    assert!(explain(&plan, "[1, 2] [3, 4]").contains("  tuple: 2 arrays of 2 elements"));
    assert!(explain(&plan, "[1, 2] [3]").contains("no tuple: 2 arrays of 1 to 2 elements"));
}

#[test]
fn a_hint_in_a_shared_definition_has_a_path_that_the_documents_have() {
    let (mut plan, mut record) = (Plan::builder(), Record::default());
    let shared = plan.add(Position::default());
    for key in ["a", "b"] {
        let field = plan.add(Position::default());
        plan[field].objects = Objects::Shared(shared);
        record.fields.insert(key.to_owned(), field);
    }
    plan[PositionId::ROOT].objects = Objects::Record(record);
    let line = r#"{"b": {"both": "x", "one": "y"}, "a": {"both": "x"}}"#;
    let text = explain(&plan.build().unwrap(), &repeat(&[(200, line)]));
    assert!(text.contains("[--no-enum /a/both]") && text.contains("[--no-enum /b/one]"), "{text}");
}

#[test]
fn a_focus_keeps_one_path_and_its_dirt() {
    let lines = repeat(&[(200, r#"{"a": [1], "b": 1}"#), (1, r#"{"a": [null], "b": null}"#)]);
    let (summary, _) = summarize(&Plan::default(), &lines);
    let mut explanation = Explanation::new(&summary, Strictness::new());
    explanation.focus(&"/a".parse().unwrap()).unwrap();
    let text = explanation.text().to_string();
    assert!(text.contains("list: 201 arrays of 1 element  [--tuple /a]"), "{text}");
    assert!(text.contains("/a/*: null in 1 of 201") && !text.contains("/b"), "{text}");
    let error = explanation.focus(&"/c/d".parse().unwrap()).unwrap_err();
    assert_eq!(error.to_string(), "the documents have nothing at /c");
}
