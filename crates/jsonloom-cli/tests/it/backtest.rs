//! `jsonloom backtest`, and the warning that points to it.

use serde_json::{Value, json};

use crate::folder::Folder;

/// 200 documents, of which the last ten have a new key and a new word.
fn folder() -> Folder {
    let row = |n: usize| match n {
        ..190 => json!({"id": n, "side": (["left", "right"][n % 2])}),
        _ => json!({"id": n, "side": "top", "new": true}),
    };
    Folder::with(&[("log", &(0..200).map(|n| row(n).to_string() + "\n").collect::<String>())])
}

#[test]
fn it_names_the_flags_that_lift_each_cause() {
    let folder = folder();
    insta::assert_snapshot!(folder.run("backtest log", "").success());
    let lifted = folder.run("backtest log --open", "").success();
    assert_eq!(lifted, "learned from 100 documents; accepted 100 of the next 100 (100.0%)\n");
}

#[test]
fn its_json_is_one_object_from_a_file_or_a_pipe() {
    let folder = folder();
    let text = folder.run("backtest log --learn 0.75 --output json", "").success();
    let found: Value = serde_json::from_str(&text).unwrap();
    assert_eq!([&found["learned"], &found["tested"], &found["accepted"]], [150, 50, 40]);
    let piped = folder.run("backtest --learn 0.75 --output json", &folder.read("log"));
    assert_eq!(piped.success(), text);
}

#[test]
fn it_needs_two_documents_and_a_share() {
    for line in ["backtest", "backtest log --learn 2"] {
        let run = folder().run(line, "{}");
        assert_eq!((run.code, &*run.stdout), (2, ""), "{line}");
    }
}

#[test]
fn infer_warns_in_one_line_of_an_input_that_was_still_changing() {
    let run = folder().run("infer log", "");
    assert_eq!((run.code, run.stderr.lines().count()), (0, 1));
    assert!(run.stderr.contains("still changing at its end (50% of"), "{}", run.stderr);
}
