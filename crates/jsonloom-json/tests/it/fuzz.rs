//! Seeded fuzzing of the reader, against `serde_json` and against itself cut in other places.
//!
//! `FUZZ_ROUNDS` sets how many texts each test tries.

use jsonloom_json::{Document, ErrorKind, Reader};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;

use crate::parts::reassemble;
use crate::{at, place, plain, read, readers};

const JUNK: &[&[u8]] = &[
    b"", b"[", b"]", b"{", b"}", b",", b":", b"\"", b"\\", b"\n", b"\r", b"\r\n", b" ", b"\n{",
    b"\n[", b"\n ", b"0", b"-", b".", b"e", b"x", b"//", b"/*", b"*/", b"```", b"NaN", b"\xff",
    b"\xc3", b"\t", b"\x1e", b"'", b"0x", b"+",
];

fn config() -> Config {
    let cases = std::env::var("FUZZ_ROUNDS").map_or(250, |cases| cases.parse().unwrap());
    Config {
        cases,
        max_global_rejects: cases,
        max_shrink_iters: 200,
        rng_seed: RngSeed::Fixed(2),
        failure_persistence: None,
        ..Config::default()
    }
}

fn values() -> impl Strategy<Value = Value> {
    let strings =
        ["", "é", "a\\", "]\"[", "{,:}\n", "a string that is longer than one block of it"];
    let leaf = prop_oneof![
        select(vec![
            Value::Null,
            true.into(),
            0.into(),
            (-12).into(),
            2.5.into(),
            123_456_789_012_u64.into()
        ]),
        select(strings.to_vec()).prop_map(Value::from),
    ];
    leaf.prop_recursive(4, 30, 5, |inner| {
        let key = select(vec!["alpha", "b/\"", "gamma", "delta", ""]);
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..5).prop_map(Value::from),
            prop::collection::vec((key, inner), 0..7).prop_map(Value::from_iter),
        ]
    })
}

/// A few documents in mixed layouts, with up to two places damaged.
fn texts(values: impl Strategy<Value = Value>) -> impl Strategy<Value = Vec<u8>> {
    let gap = select(vec!["\n", "\n", "\r\n", " ", "\n  "]);
    let document = (values, 0..4, gap).prop_map(|(value, layout, gap)| match layout {
        0 => format!("{value:#}{gap}"),
        1 => format!("{value:#}").replace("  ", "") + gap,
        _ => format!("{value}{gap}"),
    });
    let edits = prop::collection::vec((any::<Index>(), 0..3_usize, select(JUNK)), 0..3);
    (prop::collection::vec(document, 1..5), edits).prop_map(|(documents, edits)| {
        let mut text = documents.concat().into_bytes();
        for (index, len, junk) in edits {
            let start = index.index(text.len() + 1);
            text.splice(start..text.len().min(start + len), junk.iter().copied());
        }
        text
    })
}

/// Texts made of these pieces alone.
fn soup(pieces: &'static str) -> impl Strategy<Value = String> {
    prop::collection::vec(select(pieces.split('¦').collect::<Vec<_>>()), 0..25)
        .prop_map(|it| it.concat())
}

/// Whether `serde_json` refused a number for its size, which is no fault of the text.
fn out_of_range(error: &serde_json::Error) -> bool {
    error.to_string().contains("out of range")
}

fn to_serde(document: &Document) -> Value {
    serde_json::from_str(&document.to_string()).unwrap()
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn agrees_with_serde(text in texts(values())) {
        let theirs: Result<Vec<Value>, _> = serde_json::Deserializer::from_slice(&text).into_iter().collect();
        prop_assume!(!text.contains(&0x1e) && !theirs.as_ref().is_err_and(out_of_range));
        match (Reader::new(&text[..]).allow_empty(true).documents(), theirs) {
            (Ok((ours, _)), Ok(theirs)) => prop_assert_eq!(ours.iter().map(to_serde).collect::<Vec<_>>(), theirs),
            // Only here must a top-level number or word be followed by white space.
            (Err(error), Ok(_)) => prop_assert_eq!(error.kind(), &ErrorKind::Expected("the end of the document")),
            (ours, Err(_)) => prop_assert!(ours.is_err()),
        }
        prop_assert_eq!(Document::parse(&text).is_ok(), serde_json::from_slice::<Value>(&text).is_ok());
    }

    #[test]
    fn cuts_change_nothing(text in texts(values())) {
        read(&text, plain);
        read(&text, |reader| reader.lenient(true));
        read(&text, |reader| reader.skip_invalid(true).allow_empty(true));
    }

    #[test]
    fn cuts_change_no_json5_and_no_log(text in soup("{a:¦{'b':¦[¦]¦}¦,¦'x\"]'¦\"'\"¦'¦\\¦\n¦\r\n¦ ¦0x1¦.5¦//¦I: ¦{\"a\":1}¦é")) {
        read(&text, |reader| reader.lenient(true));
        read(&text, |reader| reader.skip_prefix(true).skip_invalid(true).allow_empty(true));
    }

    #[cfg(feature = "yaml")]
    #[test]
    fn cuts_change_no_yaml(text in soup("a: ¦b:¦- ¦? ¦<<: ¦&x ¦*x ¦!t ¦!!int ¦[¦]¦{¦}¦,¦\"¦'¦|¦>¦#¦\n¦\n¦\r\n¦\n  ¦\n---\n¦\n--- ¦\n...\n¦%YAML 1.2¦1¦é¦\t¦\u{feff}")) {
        read(&text, |reader| reader.format(jsonloom_json::Format::Yaml));
        read(&text, |reader| reader.format(jsonloom_json::Format::Yaml).each().skip_invalid(true).allow_empty(true));
    }

    #[cfg(feature = "yaml")]
    #[test]
    fn json_is_yaml(value in values()) {
        let syntax = jsonloom_json::Syntax::new().format(jsonloom_json::Format::Yaml);
        for text in [format!("{value}"), format!("{value:#}")] {
            prop_assert_eq!(&to_serde(&Document::parse_with(text, syntax).unwrap()), &value);
        }
    }

    #[cfg(feature = "archives")]
    #[test]
    fn damage_to_an_archive_changes_no_document(form in 0..4_usize, index in any::<Index>(), byte in any::<u8>()) {
        use crate::archives::{bzip2, tar, xz, zip};
        let members: &[(&str, &[u8])] = &[("a.json", b"[1] [2]"), ("b.json", b"[3]")];
        let mut bytes = [crate::gzip(&tar(members)), xz(&tar(members)), bzip2(&tar(members)), zip(members)][form].clone();
        *index.get_mut(&mut bytes) = byte;
        if let Ok((documents, report)) = Reader::new(bytes).documents() {
            let texts: String = documents.iter().map(Document::to_string).collect();
            prop_assert!(texts == "[1][2][3]" || report.ignored > 0 || !report.empty_inputs.is_empty(), "{texts}");
        }
    }

    #[test]
    fn pieces_change_nothing(text in texts(values().prop_map(|value| serde_json::json!([[value, 1], [], [2, value]])))) {
        // A value that is no array is met before an error further on only if a cut lies between.
        let whole = |path: &str| at(path)(Reader::new(&text[..])).documents();
        for path in ["", "/*", "/2", "/0/1/alpha"] {
            let meets_no_array = |reader| at(path)(reader).documents().is_err_and(|error| matches!(error.kind(), ErrorKind::NotAnArray(_)));
            if readers(&text).any(meets_no_array) {
                prop_assert!(whole(path).is_err());
            } else {
                read(&text, at(path));
            }
        }
    }

    #[test]
    fn pieces_of_objects_change_nothing(text in texts(values().prop_map(|value| serde_json::json!({"a": {"b": value, "c": 1}, "d": {}, "e": {"f": 2, "g": value}})))) {
        for path in ["", "/*", "/e"] {
            let values = |reader: Reader| reader.values_at(path.parse().unwrap());
            let meets_no_object = |reader| values(reader).documents().is_err_and(|error| matches!(error.kind(), ErrorKind::NotAnObject(_)));
            if readers(&text).any(meets_no_object) {
                prop_assert!(values(Reader::new(&text[..])).documents().is_err());
            } else {
                read(&text, values);
            }
        }
    }

    #[test]
    fn parts_add_up_to_the_whole(text in texts(values()), above in 0..60_u64) {
        let outcome = |result: Result<_, _>| result.map_err(|error| (place(&error), error.kind().clone()));
        let whole = outcome(reassemble(Reader::new(&text[..]), u64::MAX));
        prop_assume!(!whole.as_ref().is_ok_and(|documents: &Vec<Value>| documents.is_empty() || text.windows(2).any(|pair| pair[0].is_ascii_digit() && pair[1] == b'e')));
        for reader in readers(&text) {
            prop_assert_eq!(&outcome(reassemble(reader, above)), &whole, "{}", text.escape_ascii());
        }
    }
}
