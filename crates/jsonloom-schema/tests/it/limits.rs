//! Schemas and documents of extreme shapes, which must neither hang nor overflow a stack.

use jsonloom_schema::{SchemaErrorKind, Validator};
use serde_json::{Map, Value, json};

use crate::{accepts, refusal};

fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap();
}

#[test]
fn a_schema_for_a_document_a_thousand_levels_deep() {
    on_a_small_stack(|| {
        let level = r#"{"anyOf": [{"type": "null"}, {"properties": {"a": "#;
        let schema = level.repeat(1_000) + r#"{"type": "string"}"# + &"}}]}".repeat(1_000);
        let validator = Validator::parse(schema).unwrap();
        let document = |leaf| r#"{"a":"#.repeat(1_000) + leaf + &"}".repeat(1_000);
        assert!(validator.is_valid(document(r#""""#).as_bytes()).unwrap());
        let violations = validator.explain(document("1").as_bytes()).unwrap();
        assert_eq!(violations[0].instance_path(), "/a".repeat(1_000));
    });
}

#[test]
fn a_schema_has_a_nesting_limit() {
    let nested = |depth| r#"{"not":"#.repeat(depth) + "true" + &"}".repeat(depth);
    assert!(Validator::parse(nested(Validator::MAX_DEPTH)).unwrap().is_valid(b"1").unwrap());
    let error = Validator::parse(nested(Validator::MAX_DEPTH + 1)).unwrap_err();
    assert!(matches!(error.kind(), SchemaErrorKind::Json(_)));
}

#[test]
fn a_long_chain_of_references() {
    on_a_small_stack(|| {
        let link = |at: usize| {
            (at.to_string(), json!({"minimum": 0, "$ref": format!("#/$defs/{}", at + 1)}))
        };
        let mut schema =
            json!({"$ref": "#/$defs/0", "$defs": (0..3_000).map(link).collect::<Map<_, _>>()});
        schema["$defs"]["3000"] = json!({"maximum": 1});
        assert!(!accepts(&Validator::new(&schema).unwrap(), &json!(2)));
        schema["$defs"]["3000"] = json!({"$ref": "#/$defs/0"});
        assert!(refusal(&schema).ends_with("-> (2989 more) -> #/$defs/0"));
    });
}

#[test]
fn nested_unevaluated_keywords_take_no_exponential_time() {
    let schema =
        json!({"anyOf": [{"properties": {"a": {"$ref": "#"}}}], "unevaluatedProperties": false});
    let validator = Validator::new(schema).unwrap();
    let nest = |leaf| (0..100).fold(leaf, |inner: Value, _| json!({"a": inner}));
    assert!(accepts(&validator, &nest(json!({}))) && !accepts(&validator, &nest(json!({"b": 1}))));
}

#[test]
fn a_pattern_without_look_around_never_backtracks() {
    let validator = Validator::new(json!({"pattern": "^(a+)+$"})).unwrap();
    assert!(!accepts(&validator, &json!("a".repeat(10_000) + "!")));
}

#[test]
fn a_pattern_beyond_the_engine_is_refused_with_the_schema() {
    on_a_small_stack(|| {
        for pattern in ["(".repeat(5_000) + &")".repeat(5_000), "a{99999999999}".to_owned()] {
            assert!(refusal(&json!({"pattern": pattern})).contains("cannot be used"));
        }
    });
}
