//! What the explaining mode says.

use jsonloom_schema::{Draft, Validator};
use serde_json::{Value, json};

#[track_caller]
fn check(schema: &Value, document: &str, expected: &[&str]) {
    let violations = Validator::new(schema).unwrap().explain(document.as_bytes()).unwrap();
    assert_eq!(violations.iter().map(ToString::to_string).collect::<Vec<_>>(), expected);
}

fn variant(tag: Value, key: &str, kind: &str) -> Value {
    let properties = Value::from_iter([("via", tag), (key, json!({"type": kind}))]);
    json!({"type": "object", "properties": properties, "required": ["via", key]})
}

fn channels() -> [Value; 3] {
    [("mail", "to", "string"), ("sms", "number", "string"), ("push", "device", "integer")]
        .map(|(tag, key, kind)| variant(json!({"const": tag}), key, kind))
}

#[test]
fn a_tag_selects_the_branch_however_the_union_is_written() {
    let [mail, sms, push] = channels();
    let is = |tag| json!({"properties": {"via": {"const": tag}}, "required": ["via"]});
    let other = variant(json!({"not": {"enum": ["mail", "sms", "push"]}}), "to", "string");
    for schema in [
        json!({"oneOf": channels()}),
        json!({"anyOf": [other, mail, {"$ref": "#/$defs/rest"}], "$defs": {"rest": {"oneOf": [sms, push]}}}),
        json!({"allOf": [{"if": is("mail"), "then": mail}, {"if": is("push"), "then": push}]}),
        json!({"if": is("mail"), "then": mail, "else": {"if": is("sms"), "then": sms, "else": push}}),
    ] {
        check(
            &schema,
            r#"{"via": "push", "to": "a", "device": "abc"}"#,
            &[r#"/device: expected integer, found string "abc""#],
        );
    }
}

#[test]
fn a_branch_that_the_tag_rules_out_is_never_tried() {
    let tagged = |tag| json!({"properties": {"text": {"pattern": r"^(a*)*\1$"}, "via": tag}, "required": ["via"]});
    let (other, rest) = (tagged(json!({"const": "x"})), tagged(json!({"not": {"const": "y"}})));
    let selected = json!({"properties": {"via": {"enum": ["y"]}}});
    let document = json!({"text": "a".repeat(40) + "!", "via": "y"});
    for schema in [
        json!({"oneOf": [other, rest, selected]}),
        json!({"anyOf": [{"oneOf": [other, {"allOf": [other, true]}]}, selected]}),
        json!({"allOf": [{"if": other, "then": false}, {"if": selected, "then": true}]}),
        json!({"if": other, "then": false, "else": {"if": selected, "else": false}}),
    ] {
        assert!(Validator::new(&schema).unwrap().is_valid(&document).unwrap(), "{schema}");
    }
    let plain = Validator::builder().tag_dispatch(false).build(json!({"anyOf": [other, selected]}));
    let error = plain.unwrap().is_valid(&document).unwrap_err().to_string();
    assert!(
        error.starts_with(r#"the pattern "^(a*)*\\1$" backtracks too much on "aaa"#),
        "{error}"
    );
}

#[test]
fn an_unknown_or_missing_tag_lists_the_known_ones() {
    let schema = json!({"oneOf": channels()});
    check(
        &schema,
        r#"{"via": "fax"}"#,
        &[r#"/via: expected "mail", "sms" or "push", found string "fax""#],
    );
    check(
        &schema,
        r#"{"via": "Mail"}"#,
        &[r#"/via: expected "mail", "sms" or "push", found string "Mail"; did you mean "mail"?"#],
    );
    check(&schema, "{}", &[r#"missing the key "via", which should be "mail", "sms" or "push""#]);
    check(&schema, "[1]", &["expected object, found array"]);
}

#[test]
fn without_a_tag_the_closest_branch_speaks() {
    let closed = |key: &str| json!({"properties": {key: {"type": "null"}}, "required": [key], "additionalProperties": false});
    check(
        &json!({"anyOf": [closed("a"), closed("b")]}),
        r#"{"b": 1}"#,
        &["/b: expected null, found number 1"],
    );
    let scalars =
        json!({"anyOf": [{"const": "auto"}, {"type": "integer", "minimum": 1}, {"type": "null"}]});
    check(&scalars, "0", &["expected at least 1, found 0"]);
    check(&scalars, "true", &[r#"expected "auto", integer or null, found boolean true"#]);
    check(&scalars, r#""x""#, &[r#"expected "auto", integer or null, found string "x""#]);
    check(
        &json!({"oneOf": [true, false, {}]}),
        "1",
        &["must match exactly one branch, but matches both 0 and 2"],
    );
}

#[test]
fn an_unexpected_key_gets_a_near_match() {
    let properties = json!({"user_name": true, "id": true});
    for keyword in ["additionalProperties", "unevaluatedProperties"] {
        check(
            &json!({"properties": properties, keyword: false}),
            r#"{"userName": 1, "x": 2}"#,
            &[r#"unexpected key "userName"; did you mean "user_name"?"#, r#"unexpected key "x""#],
        );
    }
}

#[test]
fn branches_that_only_require_keys_name_them() {
    let sets = |sets: &[&[&str]]| sets.iter().map(|keys| json!({"required": keys})).collect();
    let singles: Value = sets(&[&["file"], &["url"], &["text"]]);
    let pairs: Value = sets(&[&["token"], &["user", "password"]]);
    for keyword in ["anyOf", "oneOf"] {
        check(
            &json!({keyword: singles}),
            "{}",
            &[r#"missing a key: expected "file", "url" or "text""#],
        );
        check(
            &json!({keyword: pairs}),
            r#"{"user": 1}"#,
            &[r#"missing keys: expected "token" or ("user" and "password")"#],
        );
    }
    check(
        &json!({"oneOf": singles}),
        r#"{"file": 1, "text": 1}"#,
        &[
            r#"the keys "file" and "text" are not allowed together; expected only one of "file", "url" or "text""#,
        ],
    );
    check(
        &json!({"oneOf": singles}),
        "1",
        &[r#"expected an object with "file", "url" or "text", found number 1"#],
    );
    let typed = json!({"type": "object", "properties": {"a": true}, "required": ["a"]});
    let schema = json!({"oneOf": [{"type": "null"}, typed, {"$ref": "#/$defs/b"}], "$defs": {"b": {"required": ["b"]}}});
    check(&schema, "{}", &[r#"missing a key: expected "a" or "b""#]);

    let schema = json!({"not": {"anyOf": [{"required": ["a", "b"]}, {"required": ["a", "c"]}]}});
    check(&schema, r#"{"a": 1, "c": 1}"#, &[r#"the keys "a" and "c" are not allowed together"#]);

    // A branch that asks for more is no mere alternative.
    let schema = json!({"oneOf": [{"required": ["a"]}, {"required": ["b"]}, {"required": ["c"], "maxProperties": 1}]});
    check(&schema, r#"{"a": 1, "b": 1}"#, &[r#"the keys "a" and "b" are not allowed together"#]);
    check(&schema, "{}", &[r#"missing the required key "a""#]);
}

#[test]
fn long_lists_give_short_messages_and_still_a_near_match() {
    let names: Vec<_> = (0..3_000).map(|n| format!("name{n}")).collect();
    let (low, high) = names.split_at(1_500);
    let properties: Value = names.iter().map(|name| (name.as_str(), true)).collect();
    let object: Value = names.iter().map(|name| (name.as_str(), 1)).collect();
    for (schema, document, ending) in [
        (
            json!({"enum": names}),
            json!("nmae2999"),
            r#""name29" or one of 2970 more, found string "nmae2999"; did you mean "name2999"?"#,
        ),
        (
            json!({"anyOf": [{"enum": low}, {"enum": high}]}),
            json!("Name2000"),
            r#""name29" or one of many more, found string "Name2000"; did you mean "name2000"?"#,
        ),
        (
            json!({"properties": properties, "additionalProperties": false}),
            json!({"mame777": 1}),
            r#"did you mean "name777"?"#,
        ),
        (json!({"not": {"required": names}}), object, " and 2970 more are not allowed together"),
        (json!({"const": names}), json!(1), r#""name6","na..., found number 1"#),
    ] {
        let violations = Validator::new(schema).unwrap().explain(&document).unwrap();
        let message = violations[0].message();
        assert!(message.ends_with(ending) && message.len() < 500, "{message}");
    }
}

#[test]
fn a_limit_leaves_the_choice_of_a_branch_as_it_is() {
    let branch = |keys| json!({"items": {"required": keys}});
    let schema = json!({"anyOf": [branch(json!(["a", "b"])), branch(json!(["c"]))]});
    let validator = Validator::new(schema).unwrap();
    for length in [5, 700, 3_000] {
        assert!(!crate::accepts(&validator, &vec![json!({}); length].into()));
    }
}

#[test]
fn what_lies_beyond_a_limit_is_not_looked_at() {
    let part = json!({"type": "string", "pattern": r"^(a*)*\1$"});
    let slow = "a".repeat(40) + "!";
    for (schema, document) in [
        (json!({"items": part}), json!([1, slow])),
        (json!({"additionalProperties": part}), json!({"a": 1, "b": slow})),
        (json!({"unevaluatedItems": part}), json!([1, slow])),
    ] {
        let validator = Validator::new(schema).unwrap();
        assert_eq!(validator.explain_first(&document, 1).unwrap().len(), 1);
        assert!(validator.explain_first(&document, 2).is_err());
    }
}

#[test]
fn data_is_cut_short_and_escaped() {
    let document =
        json!({"\u{1b}[2J/": "\u{9b}\n\u{202e}".to_owned() + &"x".repeat(999)}).to_string();
    let expected = format!(
        r#"/\u001b[2J~1: expected null, found string "\u009b\n\u202e{}...""#,
        "x".repeat(57)
    );
    check(&json!({"additionalProperties": {"type": "null"}}), &document, &[&expected]);
}

#[test]
fn no_message_has_an_invisible_character() {
    let odd = "name\u{2060}\u{3164}\u{e0041}";
    let options = Validator::builder().tolerant(true);
    let mut messages = vec![odd.parse::<Draft>().unwrap_err().to_string()];
    for schema in [
        json!({"$ref": format!("#/{odd}")}),
        json!({"$schema": odd}),
        json!({"properties": {odd: {"type": odd}}}),
        json!({"pattern": format!("({odd}")}),
    ] {
        messages.push(options.build(schema).unwrap_err().to_string());
    }
    messages.push(options.open(odd).unwrap_err().to_string());
    let validator = options.build(json!({
        "$defs": {odd: {"$ref": format!("#/$defs/{odd}"), "required\u{2060}": []}},
        "properties": {odd: {"const": [odd]}, "b": {"pattern": odd}, "c": {"required": [odd]}},
        "propertyNames": {"maxLength": 1}
    }));
    let validator = validator.unwrap();
    messages.extend(validator.warnings().iter().map(|warning| format!("{warning:#}")));
    let violations = validator.explain(&json!({odd: odd, "b": "", "c": {}})).unwrap();
    messages.extend(violations.iter().map(ToString::to_string));
    assert_eq!(messages.len(), 12);
    for message in messages {
        assert!(message.is_ascii() && message.contains(r"\u2060"), "{message}");
    }
    assert_eq!(violations[3].instance_path(), format!("/{odd}"));
}

#[test]
fn each_keyword_says_what_it_wants() {
    for (schema, document, expected) in [
        (json!({"exclusiveMaximum": 1}), "1e400", "expected less than 1, found 1e400"),
        (json!({"maxLength": 1}), r#""éé""#, "expected at most 1 character, found 2"),
        (json!({"pattern": "^a"}), r#""b""#, r#"expected a match for "^a", found "b""#),
        (json!({"minItems": 2, "maxItems": 2}), "[]", "expected exactly 2 elements, found 0"),
        (json!({"items": false}), "[1]", "expected exactly 0 elements, found 1"),
        (json!({"contains": false}), "[1]", "expected at least 1 matching element, found 0"),
        (
            json!({"uniqueItems": true}),
            "[1, 2, 1.0]",
            "expected distinct elements, but 0 and 2 are equal",
        ),
        (
            json!({"dependentRequired": {"a": ["b"]}}),
            r#"{"a": 1}"#,
            r#"missing the key "b", which "a" requires"#,
        ),
        (json!({"not": {"required": ["a"]}}), r#"{"a": 1}"#, r#"the key "a" is not allowed here"#),
        (
            json!({"propertyNames": {"minLength": 2}}),
            r#"{"a": 1}"#,
            r#"the key "a" is not allowed: expected at least 2 characters, found 1"#,
        ),
    ] {
        check(&schema, document, &[expected]);
    }
}

#[test]
fn a_violation_has_both_paths_and_a_place() {
    let schema = json!({"items": {"$ref": "#/$defs/row"}, "$defs": {"row": {"required": ["id"]}}});
    let violations = Validator::new(schema).unwrap().explain(b"[{\"id\": 1},\n {}]").unwrap();
    let [violation] = &violations[..] else { panic!("{violations:?}") };
    assert_eq!(
        (violation.instance_path(), violation.schema_path()),
        ("/1", "#/$defs/row/required")
    );
    assert_eq!(violation.location().unwrap().to_string(), "2:2");
}
