//! YAML, JSON5 and parts of files as schemas, and the cures that messages name.

use crate::folder::Folder;

const API: &str = "\
openapi: 3.0.3
info: {title: Pets, version: '1'}
components:
  schemas:
    Pet:
      required: [id, name]
      properties:
        id: {type: integer, readOnly: true}
        name: {type: string, nullable: true}
        age: {$ref: 'common.yaml#/Age'}
    Broken: {type: 7}
";
const COMMON: &str = "Age: {type: number, nullable: true, minimum: 0, exclusiveMinimum: true}";
const PET: &str = "api.yaml#/components/schemas/Pet";

fn api() -> Folder {
    Folder::with(&[("api.yaml", API), ("common.yaml", COMMON)])
}

#[test]
fn a_schema_of_an_api_means_what_its_version_says() {
    let folder = api();
    let run = folder
        .run(&format!("validate {PET} --format yaml"), "name:\nage: ~\n---\nname: x\nage: 0\n");
    assert_eq!(run.stdout, "<stdin>:5:6: /age: expected more than 0, found 0\n");
    assert_eq!((run.code, &*run.stderr), (1, "2 documents: 1 valid, 1 invalid\n"));

    folder.write("new.yaml", &API.replace("string, nullable: true", "string"));
    let diff = folder.run(&format!("diff {PET} new.yaml#/components/schemas/Pet"), "");
    assert!(diff.code == 1 && diff.stdout.starts_with("narrower  /name: "), "{}", diff.stdout);

    folder.write(
        "api.yaml",
        &API.replace("3.0.3", "3.1.0").replace("common.yaml#/Age", "#/components/schemas/Pet"),
    );
    let later = folder.run(&format!("validate {PET}"), r#"{"id": 1, "name": null}"#);
    assert!(later.code == 1 && later.stderr.contains("belongs to OpenAPI 3.0"), "{}", later.stderr);
}

#[test]
fn a_missing_or_wrong_pointer_is_answered_with_the_right_ones() {
    let folder = api();
    assert!(folder.run("check api.yaml", "").stderr.contains("\n  #/components/schemas/Pet\n"));
    assert!(
        folder
            .run("check api.yaml#/pets", "")
            .stdout
            .contains("the nearest is #/components/schemas/Pet")
    );
    assert!(
        folder
            .run("check api.yaml#/components/schemas/Broken", "")
            .stdout
            .starts_with("api.yaml:11:20: ")
    );
    for line in [&format!("update {PET}"), "update api.yaml", &format!("compact {PET}")] {
        assert_eq!(folder.run(line, "{}").code, 2, "{line}");
    }
}

#[test]
fn a_definition_refers_within_its_whole_file() {
    let schema = r##"{"type": "null", "$defs": {"List": {"items": {"$ref": "#/$defs/Id"}}, "Id": {"$anchor": "id", "type": "integer"}}}"##;
    let folder = Folder::with(&[("a#b.json", schema)]);
    let code =
        |part: &str, document| folder.run(&format!("validate a#b.json{part}"), document).code;
    assert_eq!(
        [
            code("", "null"),
            code("#/$defs/List", "[1]"),
            code("#/$defs/List", "[[]]"),
            code("#id", "1")
        ],
        [0, 0, 1, 0]
    );
}

#[test]
fn the_flags_of_syntax_apply_to_schemas() {
    let folder = Folder::with(&[("s.json", "// Mine.\n{type: 'object',}")]);
    for command in
        ["check s.json", "validate s.json", "diff s.json s.json", "compact s.json", "update s.json"]
    {
        let strict = folder.run(command, "{}");
        assert!((strict.stdout + &strict.stderr).contains("--lenient accepts this"), "{command}");
        folder.run(&format!("{command} --lenient"), "{}").success();
    }
    assert_eq!(folder.run("check - --format yaml", "type: object").success(), "-: ok\n");
    assert_eq!(folder.run("check *.json --lenient", "").success(), "s.json: ok\n");
}

#[test]
fn a_message_names_the_cure() {
    let list = format!("[{}{{}}]", "{},".repeat(20));
    let folder = Folder::with(&[("a.yaml", "a: !Ref b")]);
    for (line, stdin, cure) in [
        ("infer", "name: web\n", "--format yaml"),
        ("infer", "id,name\n1,a\n", "looks like CSV"),
        ("infer", "<html><body>502</body></html>", "error page"),
        ("infer", "{'ok': True}", "json.dumps"),
        ("infer", "[INFO] {\"a\": 1}", "--skip-prefix"),
        (
            "infer --skip-prefix",
            "up\nI {}",
            "left out 1 line without a document, first at <stdin>:1:1",
        ),
        ("infer", &list, "--each"),
        ("infer .", "", "1 .yaml\nhelp: --include"),
        ("infer . --include *.yaml", "", "1 unknown YAML tag"),
    ] {
        let said = folder.run(line, stdin).stderr;
        assert!(said.contains(cure), "{line}: {said}");
    }
    assert_eq!(folder.run("infer --each", &list).stderr, "");
}

#[test]
fn each_value_takes_the_records_of_an_export_keyed_by_id() {
    let export = r#"{"users": {"u1": {"age": 1}, "u2": {"age": "2"}}}"#;
    let folder = Folder::with(&[
        ("export.json", export),
        ("user.json", r#"{"properties": {"age": {"type": "integer"}}}"#),
    ]);
    let run = folder.run("validate user.json export.json --each-value --at /users", "");
    assert_eq!(run.stdout, "export.json:1:44: /age: expected integer, found string \"2\"\n");
    assert_eq!(run.stderr, "2 documents: 1 valid, 1 invalid\n");
    let inferred = folder.run("infer --each-value", r#"{"u1": {"age": 1}, "u2": {"age": 2}}"#);
    assert_eq!(inferred.success(), folder.run("infer", r#"{"age": 1} {"age": 2}"#).success());
    assert!(folder.run("infer export.json --each", "").stderr.contains("help: --each-value reads"));
    assert!(folder.run("infer --each-value", "[1]").stderr.contains("an array needs --each"));
}

#[cfg(unix)]
#[test]
fn a_file_on_standard_input_needs_no_spool_and_is_read_from_where_it_stands() {
    let line = |n: &str| format!("{{\"n\":{n},\"pad\":\"{}\"}}\n", "p".repeat(8_500));
    let large = line("1").repeat(2_000) + &line("\"x\"");
    let folder = Folder::with(&[("large", &large), ("headed", "a header\n1\n")]);
    let report = folder.shell("TMPDIR=missing jsonloom explain < large").success();
    assert!(report.contains("<stdin>:2001:6"), "{report}");
    assert!(
        folder.shell("cat large | TMPDIR=missing jsonloom explain").stderr.contains("cannot spool")
    );
    let schema = folder.shell("{ read header; jsonloom infer; } < headed").success();
    assert!(schema.contains("integer"), "{schema}");
}
