//! `jsonloom validate` and `jsonloom check`, run as a user runs them.
#![cfg(test)]

use std::fs;
use std::process::{Command, Stdio};

use tempfile::TempDir;

const SCHEMA: &str = r#"{"properties": {"port": {"type": "integer"}, "day": {"format": "date"}}, "required": ["port"]}"#;
const DATA: &str = "{\"port\": 80, \"day\": \"x\"}\n\n{\"é\": 1, \"port\": \"80\"}\n{}\n";
const FIRST: &str = "data.jsonl:3:18: /port: expected integer, found string \"80\"\n";
const SECOND: &str = "data.jsonl:4:1: missing the required key \"port\"\n";

/// A folder with `schema.json`, `data.jsonl` and these files.
fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [("schema.json", SCHEMA), ("data.jsonl", DATA)].iter().chain(files) {
        fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

fn command(folder: &TempDir, line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_jsonloom"));
    command.args(line.split(' ')).current_dir(folder);
    command
}

#[track_caller]
fn check(folder: &TempDir, line: &str, code: i32, stdout: &str, stderr: &str) {
    let output = command(folder, line).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    assert_eq!(
        (output.status.code(), &*text(output.stdout), &*text(output.stderr)),
        (Some(code), stdout, stderr)
    );
}

#[test]
fn every_invalid_document_is_reported_and_counted() {
    let folder = folder(&[("good.json", r#"[{"port": 1}]"#)]);
    let count = "3 documents: 1 valid, 2 invalid\n";
    check(&folder, "validate schema.json data.jsonl", 1, &[FIRST, SECOND].concat(), count);
    check(&folder, "validate schema.json data.jsonl --quiet", 1, "", count);
    check(
        &folder,
        "validate schema.json data.jsonl -q --assert-formats",
        1,
        "",
        "3 documents: 0 valid, 3 invalid\n",
    );
    check(
        &folder,
        "validate schema.json good.json --each",
        0,
        "",
        "1 document: 1 valid, 0 invalid\n",
    );
}

#[test]
fn a_run_can_stop_early() {
    for flag in ["--fail-fast", "--max-errors 1"] {
        let line = format!("validate schema.json data.jsonl {flag}");
        check(&folder(&[]), &line, 1, FIRST, "stopped after 2 documents: 1 valid, 1 invalid\n");
    }
}

#[test]
fn json_output_has_one_object_a_line() {
    let folder = folder(&[]);
    let data = fs::File::open(folder.path().join("data.jsonl")).unwrap();
    let output =
        command(&folder, "validate schema.json --output json").stdin(data).output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    let last = r##"{"file":"<stdin>","line":4,"column":1,"instancePath":"","schemaPath":"#/required","message":"missing the required key \"port\""}"##;
    assert_eq!(text.lines().skip(1).collect::<Vec<_>>(), [last]);
}

#[test]
fn errors_come_in_input_order_from_many_threads() {
    let line = format!("{{\"pad\": \"{}\"}}\n", "x".repeat(500));
    let folder = folder(&[("many.jsonl", &line.repeat(4_000))]);
    let expected =
        (1..=4_000).map(|n| format!("many.jsonl:{n}:1: missing the required key \"port\"\n"));
    let count = "4000 documents: 0 valid, 4000 invalid\n";
    check(
        &folder,
        "validate schema.json many.jsonl --threads 4",
        1,
        &expected.collect::<Vec<_>>().concat(),
        count,
    );

    let mut run = command(&folder, "validate schema.json many.jsonl");
    let mut child = run.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    drop(child.stdout.take());
    assert_eq!(child.wait().unwrap().code(), Some(1), "a closed pipe is no success");
}

#[test]
fn a_broken_schema_is_an_error_to_validate_and_a_verdict_to_check() {
    let folder = folder(&[("far.json", "{\n \"$ref\": \"https://example.com/a?v=1\"}")]);
    let message = "far.json:2:10: /$ref: cannot find https://example.com/a?v=1, and nothing is downloaded\n\
                   help: --resolve URI=PATH names a local copy\n";
    check(&folder, "validate far.json data.jsonl", 2, "", &format!("error: {message}"));
    check(&folder, "check far.json schema.json", 1, &format!("{message}schema.json: ok\n"), "");
    check(
        &folder,
        "check far.json --resolve https://example.com/a?v=1=schema.json",
        0,
        "far.json: ok\n",
        "",
    );
    let code = |line| command(&folder, line).output().unwrap().status.code();
    assert_eq!((code("check data.jsonl"), code("check absent.json far.json")), (Some(1), Some(2)));
}

#[test]
fn the_draft_flag_serves_a_schema_that_names_none() {
    let folder = folder(&[("old.json", r#"{"minimum": 1, "exclusiveMinimum": true}"#)]);
    check(&folder, "check old.json --draft 4", 0, "old.json: ok\n", "");
    let message = "old.json:1:36: /exclusiveMinimum: not a valid schema of draft 2020-12: \
                   expected number, found boolean true\n";
    check(&folder, "check old.json", 1, message, "");
}

#[test]
fn a_pattern_that_hits_its_limit_is_an_error_with_a_place() {
    let text = format!("\"{}!\"", "a".repeat(40));
    let folder = folder(&[("slow.json", r#"{"pattern": "^(a*)*\\1$"}"#), ("text.json", &text)]);
    let message = format!(
        "error: text.json:1:1: the pattern \"^(a*)*\\\\1$\" backtracks too much on {text}\n"
    );
    check(&folder, "validate slow.json text.json", 2, "", &message);
}

#[test]
fn a_schema_inferred_from_a_deep_document_can_be_used() {
    let nested = |leaf| r#"{"a":["#.repeat(500) + leaf + &"]}".repeat(500);
    let folder = folder(&[("deep.json", &nested("1")), ("other.json", &nested("\"1\""))]);
    assert!(
        command(&folder, "infer deep.json --method gold -o out.json").status().unwrap().success()
    );
    check(
        &folder,
        "validate out.json deep.json other.json -q",
        1,
        "",
        "2 documents: 1 valid, 1 invalid\n",
    );
}
