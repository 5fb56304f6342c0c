//! Spark, DuckDB and BigQuery.

use jsonloom_export::{Exporter, Target, Validator};
use serde_json::{Value, json};

use crate::{assert_notes, export, json, record};

/// The DuckDB type of a column that has this schema.
fn column(schema: &Value) -> String {
    let sql = export(&record(&json!({"c": schema})), Target::DuckDb).text;
    let words = sql.split_whitespace().collect::<Vec<_>>().join(" ");
    words
        .trim_start_matches(r#"CREATE TABLE "data" ( "c" "#)
        .trim_end_matches(" );")
        .replace(" NOT NULL", "!")
}

#[test]
fn each_shape_has_its_type() {
    let string = json!({"type": "string"});
    for (schema, expected) in [
        (json!({"type": ["integer", "null"]}), "BIGINT"),
        (json!({"type": "integer", "maximum": 1e30}), "HUGEINT!"),
        (json!({"anyOf": [{"type": "integer"}, {"const": 0.5}]}), "DOUBLE!"),
        (json!({"anyOf": [{"type": "string", "format": "uuid"}, {"type": "null"}]}), "UUID"),
        (json!({"anyOf": [{"type": "string", "format": "date"}, {"const": "never"}]}), "VARCHAR!"),
        (json!({"type": ["string", "number"]}), "JSON!"),
        (json!({"type": "array", "prefixItems": [string], "items": false}), "VARCHAR[]!"),
        (json!({"type": "array", "prefixItems": [string]}), "JSON[]!"),
        (json!({"type": "object", "additionalProperties": string}), "MAP(VARCHAR, VARCHAR)!"),
        (json!({"type": "object"}), "JSON!"),
        (json!({"$ref": "#"}), "JSON!"),
        (record(&json!({"id": string, "ID": string})), "MAP(VARCHAR, VARCHAR)!"),
        (record(&json!({"": string})), "MAP(VARCHAR, VARCHAR)!"),
        (record(&json!({"a\");--": string})), r#"STRUCT( "a"");--" VARCHAR )!"#),
    ] {
        assert_eq!(column(&schema), expected, "{schema}");
    }
}

#[test]
fn a_variant_or_a_condition_narrows_no_column() {
    let (wide, narrow) = (
        json!({"a": {"type": "number"}}),
        json!({"properties": {"a": {"type": "integer"}, "b": {"const": "x"}}}),
    );
    for rule in [
        json!({"anyOf": [narrow, {"required": ["a"]}]}),
        json!({"if": {"required": ["b"]}, "then": narrow}),
    ] {
        let schema = json!({"type": "object", "properties": wide, "allOf": [rule]});
        assert!(column(&schema).starts_with(r#"STRUCT( "a" DOUBLE, "b" "#), "{}", column(&schema));
    }
    assert!(
        column(&json!({"type": "object", "properties": wide, "allOf": [narrow]}))
            .contains("BIGINT")
    );
}

#[test]
fn what_may_be_anything_stays_so() {
    let then = json!({"properties": {"a": {"type": "integer"}}});
    let listed = json!({"type": "object", "properties": {"a": {}}, "if": {"minProperties": 2}, "then": then});
    assert_eq!(column(&listed), r#"STRUCT( "a" JSON )!"#);
    let map = json!({"type": "object", "allOf": [{"additionalProperties": {"type": "number"}}], "unevaluatedProperties": {"type": "integer"}});
    assert_eq!(column(&map), "MAP(VARCHAR, DOUBLE)!");
    assert_eq!(
        column(&json!({"type": "integer", "anyOf": [{"maximum": u64::MAX}, {"maximum": 0}]})),
        "HUGEINT!"
    );
    let open = json!({"type": "object", "anyOf": [then, {"required": ["b"]}]});
    assert_notes(&export(&open, Target::DuckDb), &["(document): stricter: a key has the type"]);
}

#[test]
fn a_union_is_the_struct_of_all_its_fields() {
    let variants = [
        json!({"kind": {"const": "a"}, "n": {"type": "integer"}}),
        json!({"kind": {"const": "b"}, "v": true}),
    ];
    let union = json!({"oneOf": variants.map(|it| record(&it))});
    let field = |name, kind, nullable| json!({"name": name, "type": kind, "nullable": nullable, "metadata": {}});
    let fields =
        [field("kind", "string", false), field("n", "long", true), field("v", "variant", true)];
    assert_eq!(json(&union, Target::Spark), json!({"type": "struct", "fields": fields}));
    assert_notes(
        &export(&union, Target::Spark),
        &["(document): looser: a union", "/kind: looser: `enum`", "/v: looser"],
    );
    let old = Exporter::new(Target::Spark)
        .no_variant(true)
        .wide_integers(true)
        .export(&Validator::new(union).unwrap());
    assert!(old.is_ok_and(|it| it.text.contains("decimal(38,0)") && !it.text.contains("variant")));
}

#[test]
fn keys_that_would_be_lost_are_named_or_kept() {
    let open = record(&json!({"o": {"type": "object", "properties": {"a": true}}}));
    assert_notes(
        &export(&open, Target::DuckDb),
        &["/o: stricter: keys that the schema does not list"],
    );
    let kept =
        Exporter::new(Target::DuckDb).keep_unknown(true).export(&Validator::new(open).unwrap());
    assert!(kept.unwrap().text.contains(r#""o" JSON"#));
    let list = export(&json!({"type": "array"}), Target::DuckDb);
    assert!(list.text.contains("RECORDS false") && list.text.contains(r#""json" JSON[] NOT NULL"#));
}

#[test]
fn bigquery_gets_only_what_it_takes() {
    let (yes, lists) =
        (json!({"type": "boolean"}), json!({"type": "array", "items": {"type": "array"}}));
    let keys = json!({"a-b": yes, "a_b": yes, "A_B": lists, "1": record(&json!({"x.y": yes})), "list": {"type": "array", "items": yes}});
    let fields = json(&record(&keys), Target::BigQuery);
    let mut brief: Vec<_> = fields
        .as_array()
        .unwrap()
        .iter()
        .map(|it| format!("{} {} {}", it["name"], it["type"], it["mode"]).replace('"', ""))
        .collect();
    brief.sort();
    let names: std::collections::HashSet<_> =
        brief.iter().map(|it| it.split(' ').next().unwrap().to_lowercase()).collect();
    assert_eq!(names.len(), 5, "{brief:?}");
    assert!(
        brief.contains(&"f_1 JSON REQUIRED".into())
            && brief.contains(&"list BOOLEAN REPEATED".into()),
        "{brief:?}"
    );
    assert_eq!(brief.iter().filter(|it| it.contains("JSON")).count(), 2);

    let deep = (0..20).fold(yes, |inner, _| record(&json!({"a": inner})));
    assert_eq!(export(&deep, Target::BigQuery).text.matches("RECORD").count(), 14);
}
