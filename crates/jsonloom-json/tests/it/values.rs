//! Parsing, comparing and printing single values.

use jsonloom_json::{Document, ErrorKind, NumberBuf, Syntax};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;

fn doc(text: &str) -> Document {
    Document::parse(text).unwrap()
}

fn number(text: &str) -> NumberBuf {
    text.parse().unwrap()
}

fn values() -> impl Strategy<Value = Value> {
    let leaf = prop_oneof![
        Just(Value::Null),
        any::<bool>().prop_map(Value::from),
        any::<i64>().prop_map(Value::from),
        any::<i16>().prop_map(|n| Value::from(f64::from(n) / 8.0)),
        "(?s).{0,40}".prop_map(Value::from),
    ];
    leaf.prop_recursive(4, 40, 6, |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..6).prop_map(Value::from),
            prop::collection::vec(("(?s).{0,10}", inner), 0..6).prop_map(Value::from_iter),
        ]
    })
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn parsing_and_printing_agree_with_serde(value in values()) {
        let parsed = doc(&format!("{value:#}"));
        prop_assert_eq!(&parsed, &Document::from(&value));
        prop_assert_eq!(&parsed, &Document::from(parsed.root()));
        for text in [format!("{parsed}"), format!("{parsed:#}")] {
            prop_assert_eq!(&serde_json::from_str::<Value>(&text).unwrap(), &value);
        }
    }

    #[test]
    fn arithmetic_agrees_with_integers(a in -300_i64..300, x in 0_u32..4, b in 1_i64..300, y in 0_u32..4) {
        let (left, right) = (number(&format!("{a}e-{x}")), number(&format!("{b}.0e-{y}")));
        let (a, b) = (a * 10_i64.pow(3 - x), b * 10_i64.pow(3 - y));
        prop_assert_eq!(left.cmp(&right), a.cmp(&b));
        prop_assert_eq!(left.as_number().is_multiple_of(right.as_number()), a % b == 0);
        let gcd = number(&format!("{}e-3", num_integer::gcd(a, b)));
        prop_assert_eq!(left.as_number().gcd(right.as_number()), Some(gcd));
    }
}

#[test]
fn huge_numbers_are_exact() {
    assert!(number("1e400") < number("1.0000000000000000000000001e400"));
    assert!(number("1e999999999999").as_number().is_multiple_of(number("0.0625").as_number()));
    assert!(!number("1e999999999999").as_number().is_multiple_of(number("3").as_number()));
    assert_eq!(number("1.8446744073709551615e19").as_number().as_u64(), Some(u64::MAX));
}

#[test]
fn equal_values_share_a_fingerprint() {
    let (a, b) = (doc(r#"{"a":[100,-0],"b":"é"}"#), doc(r#"{"b":"\u00e9","a":[1.0e2,0.0]}"#));
    assert_eq!(a, b);
    assert_eq!(a.root().fingerprint(), b.root().fingerprint());
    assert_ne!(doc("[1,2]").root().fingerprint(), doc("[2,1]").root().fingerprint());
}

#[test]
fn finds_duplicates_in_short_and_long_arrays() {
    let first = |text| doc(text).root().as_array().unwrap().first_duplicate();
    assert_eq!(first("[1,true,1.0]"), Some((0, 2)));
    assert_eq!(first("[0,1,2,3,4,5,6,7,8,9]"), None);
    assert_eq!(first("[0,1,2,3,4,5,6,7,8,3e0]"), Some((3, 9)));
}

#[test]
fn the_last_of_a_repeated_key_wins() {
    let parsed = doc(r#"[{"a":{"x":1,"x":[2]},"b":0,"\u0061":{"y":1,"y":2}},3]"#);
    assert_eq!(parsed.to_string(), r#"[{"b":0,"a":{"y":2}},3]"#);
}

#[test]
fn a_lone_surrogate_is_replaced() {
    assert_eq!(
        doc(r#""\ud83d\u0041\ud83d\ude00\udc00""#).root().as_str(),
        Some("\u{fffd}A😀\u{fffd}")
    );
}

#[test]
fn depth_is_limited_and_safe() {
    let nest = |depth| "[".repeat(depth) + &"]".repeat(depth);
    assert_eq!(Document::parse(nest(1001)).unwrap_err().kind(), &ErrorKind::TooDeep(1000));
    let deep = Document::parse_with(nest(100_000), Syntax::new().max_depth(100_000)).unwrap();
    assert_eq!(Document::from(deep.root()), deep);
    assert_eq!(deep.to_string(), nest(100_000));
}

#[test]
fn every_prefix_is_cut_off() {
    let text = r#"{"a\n\u00e9": [true, null, -1.5e+3, {}]}"#;
    for end in 1..text.len() {
        assert_eq!(Document::parse(&text[..end]).unwrap_err().kind(), &ErrorKind::CutOff, "{end}");
    }
}

/// The scanner has one path for tokens with room after them, and another near the end of the text.
#[test]
fn tokens_read_the_same_wherever_they_stand() {
    let room = " ".repeat(64);
    let check = |text: &str| {
        let valid = serde_json::from_str::<Value>(text).is_ok();
        let (tight, roomy) = (Document::parse(text), Document::parse(format!("{text}{room}")));
        assert_eq!((tight.is_ok(), roomy.is_ok()), (valid, valid), "{text}");
        assert_eq!(tight.ok().map(|doc| doc.to_string()), roomy.ok().map(|doc| doc.to_string()));
    };
    for len in 0..40 {
        for end in ["", ".", ".5", "e", "E2", ".5e-1", "-", "x"] {
            for start in ["", "-", "0", "-0", "0."] {
                check(&format!("[{start}{}{end}]", "7".repeat(len)));
            }
        }
        for digits in ["00e9", "00g9", "d7ff", "e000", "+0e9"] {
            check(&format!(r#"["{}\u{digits}"]"#, "k".repeat(len)));
        }
        let key = "k".repeat(len);
        let repeated = doc(&format!(r#"{{"{key}":1,"other":"{room}","{key}" :2}}"#));
        assert_eq!(repeated.root().as_object().unwrap().len(), 2);
    }
}
