//! `jsonloom validate` and `jsonloom check`.

use crate::folder::{Folder, Run};

const SCHEMA: &str = r#"{"properties": {"port": {"type": "integer"}, "day": {"format": "date"}}, "required": ["port"]}"#;
const DATA: &str = "{\"port\": 80, \"day\": \"x\"}\n\n{\"é\": 1, \"port\": \"80\"}\n{}\n";
const FIRST: &str = "data.jsonl:3:18: /port: expected integer, found string \"80\"\n";
const SECOND: &str = "data.jsonl:4:1: missing the required key \"port\"\n";

/// A folder with `schema.json`, `data.jsonl` and these files.
fn folder(files: &[(&str, &str)]) -> Folder {
    Folder::with(&[&[("schema.json", SCHEMA), ("data.jsonl", DATA)], files].concat())
}

#[track_caller]
fn check(folder: &Folder, line: &str, code: i32, stdout: &str, stderr: &str) {
    let run = folder.run(line, "");
    assert_eq!((run.code, &*run.stdout, &*run.stderr), (code, stdout, stderr));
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
fn an_array_of_records_is_pointed_to_its_flag() {
    let folder = folder(&[("record.json", r#"{"type": "object"}"#)]);
    let is_helped = |line, stdin| folder.run(line, stdin).stderr.starts_with("help: --each");
    assert!(is_helped("validate record.json", "[{}]"));
    assert!(!is_helped("validate record.json", "1"));
    assert!(!is_helped("validate record.json --each", "[[{}]]"));
}

#[test]
fn a_run_can_stop_early() {
    for flag in ["--fail-fast", "--max-errors 1"] {
        let line = format!("validate schema.json data.jsonl {flag}");
        check(&folder(&[]), &line, 1, FIRST, "stopped after 2 documents: 1 valid, 1 invalid\n");
    }
}

#[test]
fn errors_are_counted_across_documents_whether_shown_or_not() {
    let folder = folder(&[("nulls.json", r#"{"items": {"type": "null"}}"#)]);
    for (flags, lines, documents) in [
        ("--max-errors 3", 3, "2 documents"),
        ("--max-errors 3 -q", 0, "2 documents"),
        ("--max-errors 3 --fail-fast", 2, "1 document"),
        ("--fail-fast -q", 0, "1 document"),
    ] {
        let run = folder.run(&format!("validate nulls.json {flags}"), &"[1, 2]\n".repeat(9));
        assert_eq!((run.code, run.stdout.lines().count()), (1, lines), "{flags}");
        assert!(run.stderr.starts_with(&format!("stopped after {documents}:")), "{}", run.stderr);
    }
}

#[test]
fn a_warning_has_a_cause_and_a_cure_and_leaves_the_exit_code() {
    let typo = r#"{"type": "object", "requierd": ["port"]}"#;
    let folder = folder(&[("typo.json", typo)]);
    let warning = "warning: typo.json:1:32: /requierd: \"requierd\" is no keyword, and has no effect\n\
                   help: did you mean \"required\"?\n";
    check(&folder, "check typo.json", 0, "typo.json: ok\n", warning);
    let count = "3 documents: 3 valid, 0 invalid\n";
    check(&folder, "validate typo.json data.jsonl -q", 0, "", &[warning, count].concat());
    assert_eq!(folder.run("check -", typo).stderr, warning.replace("typo.json", "<stdin>"));
    assert_eq!(folder.run("check typo.json --deny-warnings", "").code, 2);
}

#[test]
fn data_in_the_place_of_the_schema_is_pointed_out() {
    let folder = folder(&[("one.json", r#"{"port": 80}"#), ("list.json", r#"[{"port": 80}]"#)]);
    let help = "help: if this is data, give the schema in its place\n";
    let warning = "warning: one.json:1:1: the schema asserts nothing, so every document is valid\n";
    let count = "1 document: 1 valid, 0 invalid\n";
    check(&folder, "validate one.json schema.json", 0, "", &[warning, help, count].concat());
    for data in ["data.jsonl", "list.json"] {
        let run = folder.run(&format!("validate {data} schema.json"), "");
        assert!(run.code == 2 && run.stderr.ends_with(help), "{}", run.stderr);
    }
}

#[test]
fn validate_goes_on_past_two_flaws_that_check_reports() {
    let cycle =
        r##"{"properties": {"é": {"$ref": "#/$defs/a"}}, "$defs": {"a": {"$ref": "#/$defs/a"}}}"##;
    let note = r#"{"description": null, "type": "object"}"#;
    let folder = folder(&[("cycle.json", cycle), ("note.json", note)]);
    for schema in ["cycle.json", "note.json"] {
        assert_eq!(folder.run(&format!("check {schema}"), "").code, 1);
        let run = folder.run(&format!("validate {schema}"), "{}");
        assert!(run.code == 0 && run.stderr.starts_with("warning: "), "{}", run.stderr);
    }
    let error = "error: data.jsonl:3:7: the value gets no verdict, since references form a cycle \
                 that consumes no input: #/$defs/a -> #/$defs/a\n";
    for line in ["validate cycle.json data.jsonl", "validate cycle.json data.jsonl -q"] {
        let run = folder.run(line, "");
        assert!(run.code == 2 && run.stderr.ends_with(error), "{}", run.stderr);
    }
}

#[test]
fn an_inferred_schema_gets_no_warning_in_any_draft() {
    let event = |n: usize| match n % 2 {
        0 => format!(
            r#"{{"via": "a", "at": [{n}, "x"], "nullable": true, "const": {{"if": null}}}}"#
        ),
        _ => format!(r#"{{"via": "b", "at": [{n}, "y"], "requierd": ["{n}"], "k{n}": 1}}"#),
    };
    let events = (0..200).map(event).collect::<Vec<_>>().join("\n");
    let folder = folder(&[("events.jsonl", &events)]);
    for draft in jsonloom::Draft::ALL {
        for method in ["auto", "gold", "compact", "kreduce", "lreduce", "jxplain", "tree", "cfd"] {
            let line = format!("infer events.jsonl --draft {draft} --method {method}");
            let run = folder.run("check -", &folder.run(&line, "").success());
            assert_eq!((run.code, &*run.stderr), (0, ""), "{line}");
        }
    }
}

#[test]
fn json_output_has_one_object_a_line() {
    let text = folder(&[]).run("validate schema.json --output json", DATA).stdout;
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

    let mut child = folder.start(["validate", "schema.json", "many.jsonl"]);
    drop(child.stdout.take());
    assert_eq!(Run::finish(child, "").code, 1, "a closed pipe is no success");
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
    let code = |line| folder.run(line, "").code;
    assert_eq!((code("check data.jsonl"), code("check absent.json far.json")), (1, 2));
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
    folder.run("infer deep.json --method gold -o out.json", "").success();
    check(
        &folder,
        "validate out.json deep.json other.json -q",
        1,
        "",
        "2 documents: 1 valid, 1 invalid\n",
    );
}
