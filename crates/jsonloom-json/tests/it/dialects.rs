//! JSON5, lines with a prefix, and the guesses at text that is neither.

use jsonloom_json::{Clue, Reader};

use crate::{at, plain, read};

fn lenient(reader: Reader) -> Reader {
    reader.lenient(true)
}

fn prefixed(reader: Reader) -> Reader {
    reader.skip_prefix(true)
}

#[test]
fn lenient_reading_takes_json5() {
    for (text, json) in [
        ("{a: 1, $_é2: 2, 'c': 3,}", r#"{"a":1,"$_é2":2,"c":3}"#),
        (
            r#"['"]//#', 'it\'s', "it's", '\x41\0\v\q\u0042']"#,
            r#"["\"]//#","it's","it's","A\u0000\u000bqB"]"#,
        ),
        ("[0xFF, -0X10, +1, .5, 5., +Infinity, -NaN, 1e3]", "[255,-16,1,0.5,5.0,Infinity,NaN,1e3]"),
        ("['a\\\n{b', \"c\\\r\n[//\"] // it's\n'x''y'", r#"["a{b","c[//"] "x" "y""#),
    ] {
        assert_eq!(read(text, lenient), json);
    }
    let rows = r#"{note: '"]', 'rows': [{a: '}'}, 0x2], more: {rows: [3]}}"#;
    assert_eq!(read(rows, |reader| at("/rows")(lenient(reader))), r#"{"a":"}"} 2"#);
    assert_eq!(read(rows, |reader| at("/more/rows")(lenient(reader))), "3");
    for wrong in ["[010]", "{1a: 2}", "[0x]", "'a\nb'", r"'\1'", "[True]"] {
        assert!(lenient(Reader::new(wrong.as_bytes())).documents().is_err(), "{wrong}");
    }
}

#[test]
fn strict_reading_names_what_is_json5() {
    assert_eq!(read("{a: 1}", plain), "1:2 BareKey");
    assert_eq!(read("[0x1f]", plain), "1:3 Json5Number");
    assert_eq!(read("[.5]", plain), "1:2 Json5Number");
}

#[test]
fn a_prefix_is_skipped_whatever_brackets_it_has() {
    let log = "[INFO] {\"a\":1}\r\n2026-03-01T10:00:00Z [12] [main] {pod=x} it's #1: {\"b\":[2]} \n\n\
               starting worker [3]\n\u{1b}[32mweb_1 |\u{1b}[0m [4,5]\n{\"c\":6}\n[7]\ndone";
    assert_eq!(read(log, prefixed), r#"{"a":1} {"b":[2]} [4,5] {"c":6} [7]"#);
    assert_eq!(read(log, |reader| lenient(prefixed(reader))), read(log, prefixed));
    let lines = prefixed(Reader::new(log.as_bytes())).documents().unwrap().1.plain_lines.unwrap();
    assert_eq!((lines.count, lines.location.line), (2, 4));
}

#[test]
fn a_line_never_gives_a_part_of_its_document() {
    let log = "I {\"a\":{\"b\":1}\nI {\"a\":1} took 3ms []\nI {\"ok\":1}\n";
    assert_eq!(read(log, prefixed), "1:15 Unclosed");
    for broken in [r#"I {id: 1, user: {"c":2}"#, r#"I ["x", oops, [1,2]"#, "I [[1,2],[3,4]"] {
        assert!(
            prefixed(Reader::new(broken.as_bytes())).allow_empty(true).documents().is_err(),
            "{broken}"
        );
    }
    assert_eq!(
        read(log, |reader| prefixed(reader).skip_invalid(true)),
        r#"{"ok":1} | 1:15 Unclosed | 2:11 Expected("the end of the line")"#
    );
}

#[test]
fn an_error_has_a_clue_to_what_the_text_is() {
    for (text, clue) in [
        ("# config\nname: web\nport: 80\n", Some(Clue::Yaml)),
        ("---\n- 1\n", Some(Clue::Yaml)),
        ("id,name\n1,\"a, b\"\n", Some(Clue::Csv)),
        ("\"id\";\"name\"\r\n1;a\r\n", Some(Clue::Csv)),
        ("{}\n<!DOCTYPE html>\n<title>502</title>", Some(Clue::Markup)),
        ("{'a': 1, 'b': None}", Some(Clue::Python)),
        ("INFO: {\"a\": 1}", Some(Clue::Prefix)),
        ("[INFO] {\"a\": 1}", Some(Clue::Prefix)),
        ("{'a': 1}", None),
        ("{\"a\": 1},\n{\"a\": 2},\n", None),
        ("{\n  a: 1\n}", None),
        ("{\"a\":x,\"b\":{\"c\":1}}", None),
    ] {
        assert_eq!(
            Reader::new(text.as_bytes()).documents().unwrap_err().clue(),
            clue.as_ref(),
            "{text}"
        );
    }
}
