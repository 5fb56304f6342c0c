//! `jsonloom infer` and `jsonloom compact`.

use serde_json::{Value, json};

use crate::SHOP;
use crate::folder::Folder;

#[track_caller]
fn schema(line: &str, stdin: &str) -> Value {
    serde_json::from_str(&Folder::new().run(line, stdin).success()).unwrap()
}

#[track_caller]
fn refusal(line: &str, stdin: &str) -> String {
    let run = Folder::new().run(line, stdin);
    assert_eq!((run.code, &*run.stdout), (2, ""));
    run.stderr
}

#[test]
fn every_method_gives_a_schema_that_accepts_its_input() {
    let folder = Folder::new();
    for method in ["auto", "gold", "compact", "kreduce", "lreduce", "jxplain", "tree", "cfd"] {
        for draft in ["2020-12", "4"] {
            let infer =
                folder.run(&format!("infer --method {method} --draft {draft} -o s.json"), SHOP);
            assert_eq!((infer.code, &*infer.stdout), (0, ""), "{}", infer.stderr);
            let validate = folder.run("validate s.json --assert-formats", SHOP);
            assert_eq!(validate.code, 0, "{method} in {draft}: {}", validate.stdout);
        }
    }
}

#[test]
fn flags_reach_their_method() {
    let gold = schema("infer --method gold --numbers range --multiple-of --each", "[4, 10]");
    assert_eq!((&gold["maximum"], &gold["multipleOf"]), (&json!(10), &json!(2)));
    let hinted = schema("infer --at /rows --record /a --map /a", r#"{"rows": [{"a": {"x": 1}}]}"#);
    assert_eq!(hinted["properties"]["a"]["additionalProperties"], json!({"type": "integer"}));
    assert_eq!(
        schema("infer --closed --lenient", "{\"a\": 1,} // one")["additionalProperties"],
        false
    );
}

#[test]
fn a_flag_of_another_method_is_an_error() {
    assert_eq!(
        refusal("infer --numbers max", "1"),
        "error: --numbers applies only to --method gold or compact\n"
    );
    assert_eq!(
        refusal("infer --method cfd --open", "1"),
        "error: --open applies only to --method auto\n"
    );
}

#[test]
fn bad_input_is_named_with_its_place_and_remedy() {
    let inputs = ["{\"a\": 1}\n{\"a\": 2,}\n", "{'a': 1}", "{\"a\": [1,", ""];
    insta::assert_snapshot!(inputs.map(|input| refusal("infer", input)).join("\n"));
}

#[test]
fn skipped_lines_are_counted_and_placed() {
    let run = Folder::new().run("infer --skip-invalid", "{\"a\": 1}\noops\n{\"a\": 2}\n");
    assert_eq!(
        (run.code, &*run.stderr),
        (0, "warning: skipped 1 invalid line\n  <stdin>:2:1: expected a value\n")
    );
}

#[test]
fn a_failed_run_leaves_the_old_file_whole() {
    let folder = Folder::new();
    folder.write("s.json", "old");
    assert_eq!(folder.run("infer -o s.json", "{\"a\": ").code, 2);
    assert_eq!(folder.read("s.json"), "old");
    assert_eq!(folder.count_files(), 1);
}

#[cfg(unix)]
#[test]
fn a_link_and_its_file_mode_survive_a_write() {
    use std::fs;
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::new();
    let real = folder.path("real.json");
    fs::write(&real, "old").unwrap();
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&real, folder.path("link.json")).unwrap();
    assert_eq!(folder.run("infer -o link.json", "1").code, 0);
    assert!(fs::read_to_string(&real).unwrap().contains("integer"));
    assert_eq!(fs::metadata(&real).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn outliers_are_placed() {
    let row = |n: u32| json!({"t": n % 2, "v": if n.is_multiple_of(2) || n == 7 { json!(n) } else { json!("x") }});
    let lines = (0..40).map(|n| row(n).to_string()).collect::<Vec<_>>().join("\n");
    let run = Folder::new().run("infer --method cfd --max-outliers 1", &lines);
    assert!(run.stderr.contains("\n  <stdin>:8: /v"), "{}", run.stderr);
}

#[test]
fn compact_shrinks_a_schema_in_its_own_draft() {
    let wide: Value = (1..=9).map(|n| (format!("k{n}"), json!(n))).collect();
    let gold = schema("infer --method gold --draft 7", &wide.to_string());
    let compact = schema("compact -", &gold.to_string());
    assert_eq!((&compact["$schema"], compact.get("properties")), (&gold["$schema"], None));
    assert_eq!(compact["patternProperties"].as_object().unwrap().len(), 1);
}

#[test]
fn jxplain_can_read_arrays_as_lists_and_learn_in_a_single_pass() {
    let infer = |flags: &str, text: &str| {
        Folder::new().run(&format!("infer --method jxplain{flags}"), text).success()
    };
    let pairs = "[1, 2]\n".repeat(20);
    assert!(infer("", &pairs).contains("prefixItems"));
    assert!(!infer(" --arrays-as-lists", &pairs).contains("prefixItems"));

    // A sample that accepts all the rest has another entropy, which a threshold between the two shows.
    let text = "{\"a\": 1}\n".repeat(1_501) + &"{\"b\": 1}\n".repeat(1_501);
    let is_map = |flags: &str| !infer(flags, &text).contains("\"a\"");
    assert!(is_map(" --entropy-threshold 0.693147 --single-pass"));
    assert!(!is_map(" --entropy-threshold 0.693147"));
}
