//! `jsonloom diff`.

use serde_json::{Value, json};

use crate::folder::Folder;

const INTEGERS: &str = r#"{"items": {"type": "integer"}}"#;
const NUMBERS: &str = r#"{"items": {"type": "number"}}"#;

fn versions(old: &str, new: &str) -> Folder {
    Folder::with(&[("old", old), ("new", new)])
}

/// The exit code, and standard output followed by standard error. Standard input is `new`.
fn run(folder: &Folder, line: &str) -> (i32, String) {
    let run = folder.run(line, &folder.read("new"));
    (run.code, run.stdout + &run.stderr)
}

#[test]
fn the_exit_code_follows_the_chosen_direction() {
    let folder = versions(INTEGERS, NUMBERS);
    let text =
        "wider     /*: type changed from integer to number\ncompatible: 1 change (1 wider)\n";
    assert_eq!(run(&folder, "diff old new"), (0, text.to_owned()));
    assert_eq!(run(&folder, "diff old -"), (0, text.to_owned()));
    assert_eq!(
        run(&folder, "diff old old --breaking any"),
        (0, "compatible: no changes\n".to_owned())
    );
    for (direction, codes) in [("narrower", [0, 1]), ("wider", [1, 0]), ("any", [1, 1])] {
        let code = |files| run(&folder, &format!("diff {files} --breaking {direction}")).0;
        assert_eq!(["old new", "new old"].map(code), codes, "{direction}");
    }
}

#[test]
fn undecided_fails_in_its_own_direction_only() {
    let folder =
        versions(r#"{"pattern": "^a"}"#, r#"{"pattern": "^a", "allOf": [{"pattern": "(?=a)"}]}"#);
    let (code, text) = run(&folder, "diff old new");
    assert!(text.ends_with("; may be narrower\nundecided: 1 change (1 undecided)\n"), "{text}");
    assert_eq!([code, run(&folder, "diff old new --breaking wider").0], [1, 0]);
}

#[test]
fn json_is_one_object_a_line() {
    let pair = |each| format!(r#"{{"properties": {{"a\u001b": {each}, "b": {each}}}}}"#);
    let (code, text) =
        run(&versions(&pair(NUMBERS), &pair(INTEGERS)), "diff old new --output json");
    let (line, summary) = text.split_once('\n').unwrap();
    assert_eq!((code, summary), (1, "breaking: 1 change (1 narrower)\n"));
    assert_eq!(
        serde_json::from_str::<Value>(line).unwrap(),
        json!({
            "path": "/a\u{1b}/*", "variant": [], "kind": "type", "narrower": "yes", "wider": "no",
            "message": "type changed from number to integer",
            "also": [{"path": "/b/*", "variant": []}],
        }),
    );
}

#[test]
fn a_broken_schema_is_an_error_with_its_place() {
    let folder = versions(INTEGERS, "{\n  \"minimum\": \"3\"\n}");
    for (line, start) in [
        ("diff old new", "error: new:2:14: /minimum: not a valid schema"),
        ("diff absent new", "error: absent: "),
        ("diff - -", "error: only one schema can be standard input"),
    ] {
        let (code, text) = run(&folder, line);
        assert!(code == 2 && text.starts_with(start), "{line}: {text}");
    }
}

#[test]
fn the_flags_for_reading_apply() {
    let folder = versions(
        r#"{"items": [{"$ref": "urn:x:list"}]}"#,
        &format!(r#"{{"items": [{INTEGERS}]}}"#),
    );
    folder.write("list", INTEGERS);
    let same = (0, "compatible: no changes\n".to_owned());
    assert_eq!(run(&folder, "diff old new --draft 7 --resolve urn:x:list=list"), same);
}

#[test]
fn drift_between_inferred_schemas_is_found_in_any_draft() {
    let events = |size: Value| {
        let event = |id| match id % 2 {
            0 => json!({"type": "push", "id": id, "body": {"size": size, "at": [1.5, id]}}),
            _ => json!({"type": "fork", "id": id, "body": {"owner": format!("user {id}")}}),
        };
        (0..400).map(|id| event(id).to_string() + "\n").collect::<String>()
    };
    let folder = versions(&events(json!(3)), &events(json!(2.5)));
    for draft in ["2020-12", "7", "4"] {
        for (data, draft, schema) in
            [("old", "2019-09", "a"), ("old", draft, "b"), ("new", draft, "c")]
        {
            assert_eq!(run(&folder, &format!("infer {data} --draft {draft} -o {schema}")).0, 0);
        }
        assert_eq!(run(&folder, "diff a b").1, "compatible: no changes\n");
        assert_eq!(
            run(&folder, "diff c a").1,
            "narrower  /body/size (type = \"push\"): type changed from number to integer\n\
             breaking: 1 change (1 narrower)\n",
        );
    }
}
