//! References by anchor, by identifier and to other files.

use std::fs;

use jsonloom_diff::{Answer, Diff, Version};
use serde_json::json;

use crate::{answers, check, diff, lines};

const WIDENED: [&str; 1] = ["-> /*: type changed from integer to number"];

#[test]
fn anchors_and_identifiers_are_followed() {
    let old = json!({"items": {"type": "integer"}});
    for new in [
        json!({"items": {"$ref": "#n"}, "$defs": {"a": {"$anchor": "n", "type": "number"}}}),
        json!({"items": {"$ref": "#/x/0/a~1%20"}, "x": [{"a/ ": {"type": "number"}}]}),
        json!({"items": {"$dynamicRef": "#n"}, "$defs": {"a": {"$dynamicAnchor": "n", "type": "number"}}}),
        json!({"items": {"$ref": "inner"}, "$defs": {
            "n": false,
            "a": {"$id": "inner", "$ref": "#/$defs/n", "$defs": {"n": {"type": "number"}}},
        }}),
        json!({
            "$schema": "http://json-schema.org/draft-07/schema#",
            "items": {"$ref": "#n", "type": "null"},
            "definitions": {"a": {"$id": "#n", "type": "number"}},
        }),
    ] {
        check(old.clone(), new, &WIDENED);
    }
}

#[test]
fn a_dynamic_reference_with_several_targets_is_undecided() {
    let schema = |outer| {
        let item = |types| json!({"n": {"$dynamicAnchor": "n", "type": types}});
        json!({"$ref": "outer", "$defs": {
            "outer": {"$id": "outer", "$ref": "list", "$defs": item(outer)},
            "list": {"$id": "list", "items": {"$dynamicRef": "#n"}, "$defs": item("null")},
        }})
    };
    assert_eq!(answers(&diff(&schema("string"), &schema("number"))), [Answer::Undecided; 2]);
}

#[test]
fn each_version_reads_the_files_beside_it() {
    for main in [
        json!({"items": {"$ref": "../parts/size.json"}}),
        json!({"$id": "https://example.com/v/main/a.json", "items": {"$ref": "/v/parts/size.json"}}),
        json!({"items": {"$ref": "https://example.org/size.json"}}),
    ] {
        let [old, new] = ["integer", "number"].map(|size| {
            let folder = tempfile::tempdir().unwrap();
            for (path, schema) in
                [("main/a.json", &main), ("parts/size.json", &json!({"type": size}))]
            {
                let path = folder.path().join(path);
                fs::create_dir(path.parent().unwrap()).unwrap();
                fs::write(path, schema.to_string()).unwrap();
            }
            let options =
                Version::builder().resolve("https://example.org/", folder.path().join("parts"));
            options.open(folder.path().join("main/a.json")).unwrap()
        });
        assert_eq!(lines(&Diff::new(&old, &new)), WIDENED, "{main}");
    }
}
