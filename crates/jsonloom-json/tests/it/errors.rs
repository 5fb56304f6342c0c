//! Bad input: its diagnosis, its message, and what is skipped.

use std::io::{self, Read};

use jsonloom_json::{Document, ErrorKind, Input, Reader};

use crate::{gzip, place, plain, read};

#[test]
fn the_usual_causes_are_named() {
    let cases: [(&[u8], &str); 17] = [
        (b"{\n  // note\n}", "2:3 Comment"),
        (b"[1,\r\n2,\r]", "2:2 TrailingComma"),
        (b"[\"\xc3\xa9\", NaN]", "1:7 NonFinite"),
        (b"[-Infinity]", "1:2 NonFinite"),
        (b"```json\n{}\n```", "1:1 CodeFence"),
        (b"{'a': 1}", "1:2 SingleQuotes"),
        (b"[None]", "1:2 PythonLiteral"),
        (b"[\"caf\xe9\"]", "1:6 NotUtf8"),
        (b"[x, \"\xe9\"]", "1:2 Expected(\"a value\")"),
        (b"[\"caf\xc3", "1:6 CutOff"),
        (b"{\"a\": [1,\n\n", "1:10 CutOff"),
        (b"{\"a\": 1\n{\"a\": 2}\n", "1:8 Unclosed"),
        (b"{\"a\": \"x\n{\"a\": 2}\n", "1:9 UnclosedString"),
        (b"[\"C:\\dir\"]", "1:5 BadEscape"),
        (b"[01]", "1:2 BadNumber"),
        (b"2024-01-01", "1:5 Expected(\"the end of the document\")"),
        (b"\xef\xbb\xbf[1 2]", "1:4 Expected(\"`,` or `]`\")"),
    ];
    for (text, expected) in cases {
        assert_eq!(read(text, plain), expected);
        let error = Document::parse(text).unwrap_err();
        assert_eq!(format!("{} {:?}", place(&error), error.kind()), expected);
    }
    assert_eq!(read("[]-\r\n[]", plain), "1:4 BadNumber");
    assert_eq!(read("{\"a\": 1,\n{}", plain), "1:9 Unclosed");
    assert_eq!(read("{},\n{}", plain), "1:3 StrayComma");
    assert_eq!(read(" \n", plain), "- NoDocuments");
    assert_eq!(read("", |reader| reader.allow_empty(true)), "");
}

#[test]
fn other_formats_are_refused_by_name() {
    assert_eq!(read(b"PAR1...", plain), "- Unsupported(\"Parquet\")");
    assert_eq!(read(b"\xff\xfe\0\0[\0\0\0", plain), "- Unsupported(\"UTF-32\")");
    assert_eq!(read(b"[\0\"\0\0\xd8\"\0]\0", plain), "1:3 NotInEncoding(\"UTF-16LE\")");
}

#[test]
fn a_broken_archive_is_never_skipped() {
    let text = "{\"a\": 1}\n".repeat(50);
    let kind = |bytes: &[u8]| {
        Reader::new(bytes).skip_invalid(true).documents().unwrap_err().kind().clone()
    };
    let (mut gzip, zstd) = (gzip(text.as_bytes()), zstd::encode_all(text.as_bytes(), 1).unwrap());
    for (name, archive) in [("gzip", &gzip), ("zstd", &zstd)] {
        for len in 4..archive.len() {
            assert_eq!(kind(&archive[..len]), ErrorKind::CutOffArchive(name), "{len}");
        }
    }
    *gzip.last_mut().unwrap() ^= 1;
    assert!(matches!(kind(&gzip), ErrorKind::DamagedArchive("gzip", _)));
}

#[test]
fn a_message_is_short_and_safe_to_print() {
    let text = format!("[{}\"日本\", \"\u{1b}[2J{}\"]", "1, ".repeat(9999), "x".repeat(9999));
    let error = Reader::new(Input::bytes(text).named("a.json")).documents().unwrap_err();
    let expected = r#"a.json:1:30006: a control character in a string must be escaped
    ...1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, "日本", "\u001b[2Jxxxxxxxxxxxxxxxxxxxx...
                                                    ^"#;
    assert_eq!(format!("{error:#}"), expected);
}

#[test]
fn endless_junk_is_refused() {
    for (byte, kind) in [(b'[', ErrorKind::TooDeep(1000)), (b'x', ErrorKind::Expected("a value"))] {
        let endless = || Reader::new(Input::stream(b"[".chain(io::repeat(byte))));
        assert_eq!(endless().documents().unwrap_err().kind(), &kind);
        assert_eq!(endless().each().documents().unwrap_err().kind(), &kind);
    }
}

#[test]
fn the_deepest_documents_are_read_on_workers() {
    let text = ("[".repeat(1000) + &"]".repeat(1000) + "\n").repeat(8);
    let mut reader = Reader::new(text.as_bytes()).chunk_size(2000).threads(2);
    assert_eq!(reader.documents().unwrap().0.len(), 8);
}

#[track_caller]
fn check_skipping(text: impl AsRef<[u8]>, expected: &str) {
    assert_eq!(read(text, |reader| reader.skip_invalid(true)), expected);
}

#[test]
fn a_line_cut_anywhere_costs_only_itself() {
    let line = r#"{"a": [1, {"b": "c"}], "d": null}"#;
    for len in 1..line.len() {
        let text = format!("[1]\n{}\n[2]\n[3]\n", &line[..len]);
        let outcome = read(&text, |reader| reader.skip_invalid(true));
        assert!(outcome.starts_with("[1] [2] [3] | 2:"), "{text}{outcome}");
        assert_eq!(outcome.matches('|').count(), 1, "{text}{outcome}");
    }
}

#[test]
fn each_bad_line_is_skipped() {
    check_skipping(b"1\n\"\xff\"\n2", "1 2 | 2:2 NotUtf8");
    check_skipping(
        "200 OK\n{'a'}\nstarted:\n[1]",
        "[1] | 1:5 Expected(\"the end of the document\") | 2:2 SingleQuotes | 3:1 Expected(\"a value\")",
    );
    let text = "x\n".repeat(250) + "1";
    let (_, report) =
        Reader::new(text.as_bytes()).skip_invalid(true).chunk_size(64).documents().unwrap();
    assert_eq!((report.skipped, report.skips.len()), (250, 100));
    assert_eq!(place(&report.skips[99]), "100:1");
    let error = Reader::new(b"x\ny").skip_invalid(true).documents().unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::AllSkipped(2, _)));
}

#[test]
fn no_fragment_of_a_bad_document_is_read() {
    check_skipping("{\n  \"a\": NaN,\n  \"b\": [\n    {}\n  ]\n}\n[1]", "[1] | 2:8 NonFinite");
    check_skipping("{\n[\n1\n]\n[1]", "[1] | 2:1 Expected(\"a key in double quotes\")");
    check_skipping("[\n{},\n[NaN],\n{}\n]\n[1]", "[1] | 3:2 NonFinite");
    check_skipping("{\"a\": [\n[NaN],\n{}\n]}\n[1]", "[1] | 2:2 NonFinite");
    check_skipping("{\"a\": \"x\n2\ny\"}\n[1]", "[1] | 1:9 UnclosedString");
    check_skipping("{\"a\": 1}, \"b\": 2}\n[1]", "[1] | 1:9 StrayComma");
}
