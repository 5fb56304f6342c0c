use serde_json::{Value, json};

use super::*;

fn printed(validator: &Validator, text: &str, large: u64, quota: Quota) -> Vec<String> {
    let mut lines = Vec::new();
    let mut reader = Reader::new(text.as_bytes()).chunk_size(64).threads(2);
    let keep = |invalid: InvalidDocument| {
        let line = |v: &Violation| format!("{} {v} {}", v.location().unwrap(), v.schema_path());
        lines.extend(invalid.violations.iter().map(line));
        ControlFlow::Continue(())
    };
    validator.judge_all(&mut reader, large, quota, keep).unwrap();
    lines
}

fn assert_parts_change_nothing(schema: &Value, text: &str) {
    let validator = Validator::new(schema).unwrap();
    let whole = printed(&validator, text, u64::MAX, Quota::default());
    assert!(!whole.is_empty(), "{schema}");
    assert_eq!(printed(&validator, text, 100, Quota::default()), whole, "{schema}");
    for (limit, large) in [1, 3].into_iter().flat_map(|n| [(n, 100), (n, u64::MAX)]) {
        let first = printed(&validator, text, large, Quota::default().violations(limit));
        assert_eq!(first, whole[..limit.min(whole.len())], "{schema}");
    }
}

#[test]
fn a_document_in_parts_gets_the_report_of_the_whole() {
    let list = |kind, items| json!({"required": ["kind"], "properties": {"kind": {"const": kind}, "list": items}});
    let schemas = [
        list("a", json!({"items": {"type": "integer"}, "maxItems": 300})),
        list("a", json!({"prefixItems": [{"type": "string"}], "items": {"minimum": 1}})),
        list("a", json!({"prefixItems": [true], "items": false})),
        list("a", json!({"contains": {"type": "string"}, "maxContains": 1, "minItems": 300})),
        list("a", json!({"not": {"items": {"type": "integer"}}})),
        list("a", json!({"uniqueItems": true})),
        list("a", json!({"unevaluatedItems": {"type": "integer"}})),
        list("a", json!({"const": []})),
        json!({"oneOf": [list("b", json!({"items": false})), list("a", json!({"items": {"type": "integer"}}))]}),
        json!({"additionalProperties": {"items": {"type": "integer"}}}),
    ];
    let numbers = |count| (0..count).map(|n: u32| Value::from(n % 200));
    let mixed: Vec<_> = numbers(200).chain([json!("x"), json!("y")]).chain(numbers(200)).collect();
    let (mixed, plain) = (Value::from(mixed), numbers(250).collect::<Value>());
    let text = format!(
        r#"{{"list": {mixed:#}, "kind": "a"}} {{"list": {plain}, "kind": "a"}}
               {{"list": {mixed}, "list": {plain}, "kind": "a"}} {{"list": {mixed}, "list": 1}}"#
    );
    schemas.iter().for_each(|schema| assert_parts_change_nothing(schema, &text));
}

#[test]
fn a_quota_holds_for_all_threads_together() {
    let validator = Validator::new(json!({"items": {"type": "null"}})).unwrap();
    let text = "[1, 2]\n[]\n".repeat(200);
    let lines = |quota| printed(&validator, &text, u64::MAX, quota);
    let all = lines(Quota::default());
    assert_eq!(lines(Quota::default().violations(151)), all[..151]);
    assert_eq!(lines(Quota::default().documents(60)), all[..120]);
}

#[test]
fn the_violations_of_a_long_array_are_capped_and_counted() {
    let validator = Validator::new(json!({"items": {"type": "null"}})).unwrap();
    let lines =
        printed(&validator, &Value::from(vec![0; 10_005]).to_string(), 100, Quota::default());
    assert_eq!(lines.len(), 10_001);
    assert_eq!(lines[0], "1:1 5 invalid elements besides those listed #/items");
}

#[test]
fn an_object_in_parts_gets_the_report_of_the_whole() {
    let users = |kind, users| json!({"required": ["kind"], "properties": {"kind": {"const": kind}, "users": users}});
    let integers = json!({"additionalProperties": {"type": "integer"}});
    let schemas = [
        users("a", integers.clone()),
        users("a", json!({"maxProperties": 401, "minProperties": 300})),
        users(
            "a",
            json!({"required": ["u7", "u399", "none"], "properties": {"u7": false, "u300": {"type": "null"}}, "additionalProperties": {"maximum": 198}}),
        ),
        users(
            "a",
            json!({"patternProperties": {"^u1": {"minimum": 1}, "^u": true}, "additionalProperties": false}),
        ),
        users("a", json!({"propertyNames": {"maxLength": 3}})),
        users(
            "a",
            json!({"dependentRequired": {"u9": ["u10", "none"]}, "dependentSchemas": {"x": integers}}),
        ),
        users("a", json!({"not": integers})),
        users(
            "a",
            json!({"anyOf": [{"additionalProperties": {"type": "null"}}, {"required": ["a"]}]}),
        ),
        users("a", json!({"patternProperties": {"^u": true}, "unevaluatedProperties": false})),
        users(
            "a",
            json!({"additionalProperties": {"properties": {"a": {"items": {"type": "null"}}}}}),
        ),
        json!({"oneOf": [users("b", json!({"additionalProperties": false})), users("a", integers)]}),
    ];
    let members = |range: std::ops::Range<u32>| {
        range.map(|n| format!("\n\"u{n}\": {}", n % 200)).collect::<Vec<_>>().join(",")
    };
    let mixed = format!(
        r#"{{{}, "x": "x", "y/": {{"a": [null, 1]}}, {}}}"#,
        members(0..200),
        members(200..400)
    );
    let plain = format!("{{{}}}", members(0..250));
    let text = format!(
        r#"{{"users": {mixed}, "kind": "a"}} {{"users": {plain}, "kind": "a"}}
           {{"users": {mixed}, "users": {plain}, "kind": "a"}} {{"users": {mixed}, "users": 1}}
           {{"users": {mixed}, "users": {{}}, "kind": "a"}} {{"users": {plain}, "kind": "a"}}"#
    );
    schemas.iter().for_each(|schema| assert_parts_change_nothing(schema, &text));
}

#[test]
fn the_violations_of_a_long_object_are_capped_and_counted() {
    let validator = Validator::new(json!({"additionalProperties": false})).unwrap();
    let text = (0..10_005).map(|n| (n.to_string(), n)).collect::<Value>().to_string();
    let lines = printed(&validator, &text, 100, Quota::default());
    assert_eq!(lines.len(), 10_001);
    assert_eq!(
        lines[..2],
        [
            "1:1 5 invalid members besides those listed #",
            r#"1:2 unexpected key "0" #/additionalProperties"#
        ]
    );
}

#[test]
fn a_known_layout_gets_the_verdict_of_its_keys() {
    let schemas = [
        json!({"properties": {"a": {"type": "null"}, "b": true}, "required": ["b"], "additionalProperties": {"const": 1}}),
        json!({"patternProperties": {"^[ab]": {"type": "null"}}, "additionalProperties": false, "maxProperties": 1}),
        json!({"properties": {"a": {"minimum": 2}}, "patternProperties": {"a": {"type": "integer"}}}),
        json!({"propertyNames": {"enum": ["a", "b"]}, "dependentRequired": {"b": ["a"]}}),
        json!({"oneOf": [{"properties": {"a": {"const": 1}}}, {"properties": {"a": {"type": "null"}, "c": false}}]}),
    ];
    let member =
        |key, n: usize| ["null", "1", "2"].get(n % 4).map(|value| format!(r#""{key}":{value}"#));
    let object =
        |n: usize| [member("a", n), member("b", n / 4), member("c", n / 16)].into_iter().flatten();
    let lines: Vec<_> =
        (0..256).map(|n| format!("{{{}}}", object(n).collect::<Vec<_>>().join(","))).collect();
    for schema in schemas {
        let validator = Validator::new(&schema).unwrap();
        let alone =
            (1..).zip(&lines).filter(|(_, line)| !validator.is_valid(line.as_bytes()).unwrap());
        let mut streamed = Vec::new();
        let note = |invalid: InvalidDocument| {
            streamed.push(invalid.violations[0].location().unwrap().line);
            ControlFlow::Continue(())
        };
        validator.explain_all(&mut Reader::new(lines.join("\n").into_bytes()), note).unwrap();
        assert!((1..256).contains(&streamed.len()), "{schema}");
        assert_eq!(streamed, alone.map(|(line, _)| line).collect::<Vec<_>>(), "{schema}");
    }
}
