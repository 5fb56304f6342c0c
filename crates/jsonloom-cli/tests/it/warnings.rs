//! What is said about odd input, and `--deny-warnings`.

use crate::folder::Folder;

fn folder() -> Folder {
    let folder = Folder::with(&[
        ("good", "{\"a\": 1}\n"),
        ("empty", ""),
        ("twice", "{\"a\": 1}\n{\"a\": 1, \"a\": 2}\n"),
        ("log", "1709378340 {\"a\":1}\n1709378341 {\"a\":2}\n"),
        ("schema", r#"{"type": ["object", "integer"]}"#),
    ]);
    folder.run("plan good log -o plan", "").success();
    folder
}

#[test]
fn every_command_that_reads_documents_warns_and_can_deny() {
    let folder = folder();
    for (inputs, message) in [
        ("good empty", "warning: 1 empty input\n  empty\nhelp: "),
        ("good ./good", "warning: 1 file given twice, and so counted twice\n  ./good\nhelp: "),
        ("twice", "warning: 1 repeated key, first at twice:2:10; "),
        ("log", "warning: 2 lines seem to have a prefix before the JSON, first at log:1:12; "),
    ] {
        for command in ["infer", "infer --method tree", "plan", "fold --plan plan", "explain"] {
            let run = folder.run(&format!("{command} {inputs}"), "");
            assert!(run.code == 0 && run.stderr.contains(message), "{command}: {}", run.stderr);
            let denied = folder.run(&format!("{command} {inputs} --deny-warnings"), "");
            assert_eq!((denied.code, &*denied.stdout), (2, ""), "{command} {inputs}");
        }
        let run = folder.run(&format!("validate schema {inputs}"), "");
        assert!(run.code == 0 && run.stderr.contains(message), "{}", run.stderr);
        assert_eq!(folder.run(&format!("validate --deny-warnings schema {inputs}"), "").code, 2);
    }
}

#[test]
fn a_denied_run_leaves_the_state_as_it_was() {
    let folder = folder();
    folder.run("infer --state state good --deny-warnings", "").success();
    let state = folder.read("state");
    assert_eq!(folder.run("infer --state state twice --deny-warnings", "").code, 2);
    assert_eq!(folder.read("state"), state);
}

#[test]
fn no_message_hides_or_reorders_text() {
    let (name, key) = ("a\u{202e}\u{2060}", "{\"k\u{202e}\u{2060}\": 1}");
    let folder = Folder::with(&[(name, key), ("schema", r#"{"additionalProperties": false}"#)]);
    for line in [
        "infer @",
        "infer @ @",
        "infer @-missing",
        "infer @ --map /@",
        "infer @ -o @",
        "infer --@",
        "explain @",
        "explain @ --path /@",
        "validate schema @",
        "validate schema @ --output json",
        "check @",
        "merge @",
        "fold --plan @",
    ] {
        let run = folder.run(&line.replace('@', name), "");
        let said = run.stdout + &run.stderr;
        assert!(said.contains(r"\u202e\u2060"), "{line}: {said}");
        assert!(!said.contains(['\u{202e}', '\u{2060}']), "{line}: {said}");
    }
}

#[test]
fn every_command_that_reads_a_schema_warns_and_can_deny() {
    let folder = folder();
    folder.write("typo", r#"{"type": "object", "requierd": ["a"]}"#);
    folder.write("merged", r#"{"type": "object", "type": "object"}"#);
    for (schema, message) in [("typo", "\"required\""), ("merged", "a key is repeated")] {
        for line in ["check @", "validate @ good", "compact @", "diff @ @"] {
            let line = line.replace('@', schema);
            let run = folder.run(&line, "");
            assert!(run.code == 0 && run.stderr.contains(message), "{line}: {}", run.stderr);
            assert_eq!(folder.run(&format!("{line} --deny-warnings"), "").code, 2, "{line}");
        }
    }
}

#[cfg(unix)]
#[test]
fn no_verdict_is_appended_to_its_own_schema() {
    let folder = folder();
    let schema = folder.read("schema");
    for line in ["jsonloom check schema >> schema", "jsonloom diff schema schema >> schema"] {
        assert_eq!((folder.shell(line).code, folder.read("schema")), (2, schema.clone()), "{line}");
    }
}
