//! `jsonloom update`, and the other commands of a schema's life in a repository.

use serde_json::{Value, json};

use crate::SHOP;
use crate::folder::Folder;

const SCHEMA: &str = "{\n    \"description\": \"Ours\",\n    \"type\": \"integer\"\n}\n";

#[test]
fn update_prints_or_replaces_and_lists_its_changes() {
    let folder = Folder::with(&[("schema", SCHEMA), ("data", "1\n2.5\n3.5\n")]);
    let run = folder.run("update schema", &folder.read("data"));
    assert_eq!(
        run.stderr,
        "<stdin>:2:1: #: allowed fractions (2 documents)\n3 documents: 1 change\n"
    );
    let wider = SCHEMA.replace("integer", "number");
    assert_eq!((run.success(), &*folder.read("schema")), (wider.clone(), SCHEMA));
    assert_eq!(folder.run("update schema data --in-place", "").success(), "");
    assert_eq!(folder.read("schema"), wider);
    assert_eq!(folder.run("update schema data", "").stderr, "3 documents: no changes\n");
}

#[test]
fn a_refused_update_writes_nothing() {
    let not = r#"{"type": "string", "not": {"const": 1}}"#;
    let folder =
        Folder::with(&[("schema", SCHEMA), ("not", not), ("data", "1\n2.5\n"), ("cut", "2.5\n{")]);
    for (line, message) in [
        ("update not data --in-place", "cannot widen #/not for data:1:1"),
        ("update not data -o new", "cannot widen"),
        ("update schema cut --in-place", "cut:2"),
        ("update schema data -o data", "data"),
        ("update schema schema --in-place", "schema"),
        ("update - data --in-place", "in a file"),
        ("update -", "both be standard input"),
    ] {
        let run = folder.run(line, "");
        assert!(run.code == 2 && run.stderr.contains(message), "{line}: {}", run.stderr);
        assert_eq!([folder.read("schema"), folder.read("not")], [SCHEMA, not]);
        assert_eq!(folder.count_files(), 4);
    }
}

#[test]
fn a_config_file_gives_flags_and_the_command_line_wins() {
    let config = "record = ['/items']\ndraft = '7'\nclosed = true\nrisk = 0.1\n[infer]\nno-formats = true\ndraft = 6\n[validate]\nsummary = true\n";
    let folder = Folder::with(&[("shop", SHOP), ("c", config)]);
    let run = |line: &str| folder.run(line, "").success();
    let flags = "--record /items --risk 0.1 --no-formats";
    assert_eq!(
        run("infer shop --config c"),
        run(&format!("infer shop {flags} --closed --draft 6"))
    );
    assert_eq!(
        run("--config c infer shop --open --draft 4"),
        run(&format!("infer shop {flags} --open --draft 4"))
    );
    assert_eq!(
        run("infer shop --config c --method gold"),
        run("infer shop --method gold --draft 6")
    );
    assert_eq!(run("plan shop --config=c --map /items"), run("plan shop --map /items"));

    for (config, message) in [
        ("no-enum_s = true", r#"unknown key "no-enum_s"; the nearest is "no-enums""#),
        ("[valdate]", r#"the nearest is "validate""#),
        ("[validate]\nclosed = true", "[validate]: unknown key"),
        ("closed = 'yes'", "closed must be true or false"),
        ("risk = 2", "from 0 to 1"),
        ("risk = ", "line 1"),
    ] {
        folder.write("c", config);
        let run = folder.run("infer shop --config c", "");
        assert!(run.code == 2 && run.stderr.contains(message), "{config}: {}", run.stderr);
    }
}

#[test]
fn a_state_takes_its_hints_again_and_remembers_its_settings() {
    let folder = Folder::with(&[("shop", SHOP)]);
    let run = |line: &str| folder.run(line, "").success();
    let hints = "--map /items --tag /kind --no-enum /at";
    let first = run(&format!("infer --state s shop {hints} --open --draft 7"));
    assert_eq!(run(&format!("infer --state s shop {hints}")), first);
    assert!(run("explain --state s").starts_with("60 documents"));
    assert!(run("explain --state s shop").contains("open object"));
    assert_eq!(folder.run("infer --state s shop --record /items", "").code, 2);
    assert_eq!(run("infer --state s shop --risk 0.05 --draft 2020-12"), run("infer shop"));
    run("plan shop -o p");
    assert!(run("explain --plan p shop").contains("union by tag: 2 values"));
}

#[test]
fn a_summary_has_a_line_for_each_cause() {
    let schema = json!({"properties": {"id": {"type": "integer"}}, "required": ["id", "at"]});
    let row = |n: usize| match n % 10 {
        0 => json!({"at": 1}),
        1..=3 => json!({"id": format!("n{n}"), "at": 1}),
        _ => json!({"id": n, "at": 1}),
    };
    let data: String =
        (0..5_000).map(|n| row(n).to_string() + "\n").chain(["{\"id\": 1}".into()]).collect();
    let folder = Folder::with(&[("schema", &schema.to_string()), ("data", &data)]);
    let run = folder.run("validate schema data --summary", "");
    assert_eq!((run.code, &*run.stderr), (1, "5001 documents: 3000 valid, 2001 invalid\n"));
    insta::assert_snapshot!(run.stdout);
    let lines = folder.run("validate schema data --summary --output json", "").stdout;
    let causes = lines.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let counts: Vec<_> = causes.map(|cause| json!([cause["documents"], cause["line"]])).collect();
    assert_eq!(json!(counts), json!([[1500, 2], [500, 1], [1, 5001]]));
}

#[test]
fn diff_proves_its_changes_and_can_assume_declared_keys() {
    let order = |format, fields: Value, required: Value| {
        let mut schema = json!({"type": "object", "properties": fields, "required": required});
        schema["properties"]["id"] = json!({"type": "integer", "format": format});
        schema.to_string()
    };
    let text = json!({"type": "string"});
    let folder = Folder::with(&[
        ("old", &order("int64", json!({"a": text, "b": text}), json!(["id"]))),
        ("more", &order("int32", json!({"a": text, "b": text, "c": text}), json!(["id"]))),
        (
            "less",
            &order(
                "int64",
                json!({"a": {"type": "string", "maxLength": 1}, "b": text}),
                json!(["id", "b"]),
            ),
        ),
    ]);
    let lines = [
        "old more",
        "old more --declared-keys",
        "more old --declared-keys --breaking any",
        "old less --declared-keys --examples",
    ];
    let outputs = lines.map(|line| {
        let run = folder.run(&format!("diff {line}"), "");
        format!("$ {line}\n{}{}[exit {}]\n", run.stdout, run.stderr, run.code)
    });
    insta::assert_snapshot!(outputs.concat());
}

#[test]
fn a_schema_is_no_document_of_the_folder_that_it_is_in() {
    let folder = Folder::with(&[("schema.json", SCHEMA), ("data.json", "1")]);
    assert_eq!(folder.run("update schema.json .", "").success(), SCHEMA);
}
