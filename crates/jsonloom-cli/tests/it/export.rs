//! `jsonloom export`, and the flags that name a schema.

use crate::folder::Folder;

#[test]
fn only_what_is_stricter_is_a_warning() {
    let (folder, open) =
        (Folder::new(), r#"{"type": "object", "properties": {"a": {"enum": [1]}}}"#);
    let run = folder.run("export - --to duckdb --name t", open);
    assert_eq!(run.stdout, "CREATE TABLE \"t\" (\n  \"a\" BIGINT\n);\n");
    assert_eq!(
        run.stderr,
        "note: looser: `enum` is left out\n  /a\n\
         warning: stricter: keys that the schema does not list are not loaded\n  (document)\n"
    );
    assert_eq!(folder.run("export - --to duckdb --deny-warnings", open).code, 2);
    assert_eq!(folder.run("export - --to openai --wide-integers", open).code, 2);
}

#[test]
fn the_schema_is_never_replaced() {
    let folder = Folder::with(&[("s.json", r#"{"type": "string"}"#)]);
    assert_eq!(folder.run("export s.json --to openapi-3.1 -o s.json", "").code, 2);
    assert_eq!(folder.read("s.json"), r#"{"type": "string"}"#);
}

#[test]
fn a_schema_gets_its_title_and_identifier() {
    let folder = Folder::new();
    for (flags, keyword) in [("--draft 4", "id"), ("--state s", "$id"), ("--method gold", "$id")] {
        let schema =
            folder.run(&format!("infer --title Size --id urn:size {flags}"), "1").success();
        assert!(
            schema.contains(r#""title": "Size""#)
                && schema.contains(&format!(r#""{keyword}": "urn:size""#)),
            "{schema}"
        );
    }
    assert_eq!(folder.run("infer --id a#b", "1").code, 2);
}
