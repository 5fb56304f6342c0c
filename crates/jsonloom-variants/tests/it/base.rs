//! Composing the rules with another tool's schema.

use jsonloom_json::Document;
use jsonloom_schema::{Draft, Schema};
use jsonloom_variants::Cfd;
use serde_json::{Value, json};

use crate::{documents, oracle};

/// `base` must say that `n` is an integer and that `next` is like the document, and no more.
#[track_caller]
fn check(draft: Draft, base: Value) {
    let base = Schema::read(Document::from(base).root(), draft).unwrap();
    let [a, b] = [json!({"tag": "a", "v": []}), json!({"tag": "b", "v": {}})];
    let found = Cfd::new().base(base).infer(&documents(&[a.clone(), a, b.clone(), b]));
    let oracle = oracle(found.schema(), draft);
    let breaks_a_rule = json!({"tag": "a", "v": {}, "n": 1});
    assert!(!oracle.is_valid(&breaks_a_rule));
    assert!(oracle.is_valid(&json!({"next": breaks_a_rule})), "the rules are for the root only");
    assert!(!oracle.is_valid(&json!({"n": "one"})));
    assert!(!oracle.is_valid(&json!({"next": {"n": "one"}})));
}

fn record(n: &str, next: &str) -> Value {
    json!({"n": {"$ref": n}, "next": {"$ref": next}, "default": {"type": "integer"}})
}

#[test]
fn references_to_the_root_its_definitions_and_its_inside_hold_in_every_draft() {
    for &draft in Draft::ALL {
        check(draft, json!({"properties": record("#/properties/default", "#")}));
        for keyword in ["$defs", "definitions"] {
            let defs = json!({"default": {"$ref": "#/properties/default"}, "all": {"$ref": "#"}});
            let properties = record(&format!("#/{keyword}/default"), &format!("#/{keyword}/all"));
            check(draft, json!({"properties": properties, keyword: defs}));
        }
    }
}

#[test]
fn references_by_the_bases_own_uri_hold() {
    let id = "https://example.com/base.json";
    let properties = record("base.json#/properties/default", id);
    check(Draft::Draft2020_12, json!({"$id": id, "properties": properties}));
    check(Draft::Draft4, json!({"id": format!("{id}#"), "properties": properties}));
}

#[test]
fn a_reference_at_the_root_holds() {
    let defs = json!({"all": {"properties": record("#/definitions/all/properties/default", "#")}});
    check(Draft::Draft7, json!({"$ref": "#/definitions/all", "definitions": defs}));
}

#[test]
fn anchors_and_embedded_resources_are_left_alone() {
    let n =
        json!({"$id": "urn:n", "$ref": "#/properties/x", "properties": {"x": {"type": "integer"}}});
    let properties = json!({"n": n, "next": {"$ref": "#top"}});
    check(Draft::Draft2020_12, json!({"$anchor": "top", "properties": properties}));
}

#[test]
fn recursive_and_dynamic_references_hold() {
    let with = |next| json!({"n": {"type": "integer"}, "next": next});
    check(Draft::Draft2019_09, json!({"properties": with(json!({"$recursiveRef": "#"}))}));
    check(Draft::Draft2020_12, json!({"properties": with(json!({"$dynamicRef": "#"}))}));
}
