//! References by anchor, by identifier and to other files.

use std::fs;

use jsonloom_diff::schema::SchemaErrorKind;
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

#[test]
fn a_dynamic_reference_with_one_target_is_followed() {
    let new = json!({"$ref": "list", "$defs": {"list": {
        "$id": "list",
        "items": {"$dynamicRef": "#n"},
        "$defs": {"n": {"$dynamicAnchor": "n", "type": "number"}},
    }}});
    check(json!({"items": {"type": "integer"}}), new, &WIDENED);
}

#[test]
fn a_standard_metaschema_is_not_looked_into() {
    let refer = |uri| json!({"items": {"$ref": uri}});
    let seven = refer("http://json-schema.org/draft-07/schema#");
    check(seven.clone(), refer("https://json-schema.org/draft-07/schema"), &[]);
    for other in ["draft-06/schema", "draft-07/schema#/definitions/stringArray"] {
        let other = json!({"items": {"$ref": format!("http://json-schema.org/{other}")}});
        assert_eq!(answers(&diff(&seven, &other)), [Answer::Undecided; 2], "{other}");
    }
}

#[test]
fn a_flaw_in_an_annotation_is_a_warning_and_a_cycle_is_an_error() {
    let flawed = json!({"description": null, "items": {"type": "number"}});
    check(json!({"items": {"type": "integer"}}), flawed.clone(), &WIDENED);
    assert_eq!(Version::new(flawed).unwrap().warnings()[0].pointer(), "/description");

    let error = Version::new(json!({"description": null, "$ref": "#"})).unwrap_err();
    assert!(matches!(error.kind(), SchemaErrorKind::Cycle(_)), "{error}");
}
