//! Every form of input gives the documents of the clean file.

use std::fs;

use jsonloom_json::{Document, ErrorKind, Input, Reader, Syntax};
use serde_json::{Value, json};

use crate::{at, gzip, plain, read, run};

const CLEAN: [&str; 6] =
    [r#"{"a":[1,{"b":"é😀]\"\\"}],"c":{}}"#, "[[],[2]]", r#""// x""#, "-1.5", "null", r#"{"d":7}"#];

fn pretty(text: &str) -> String {
    format!("{:#}", Document::parse(text).unwrap())
}

#[test]
fn layouts() {
    for gap in ["\n", "\r\n", "\r", " ", "\n\n \t\n", "\n  ", "\n\u{1e}", "\n\u{feff}"] {
        let indented = CLEAN.map(pretty).join(gap);
        let flush: Vec<_> = indented.lines().map(str::trim_start).collect();
        for text in [CLEAN.join(gap), CLEAN.join(gap) + gap, flush.join("\n"), indented] {
            assert_eq!(read(&text, plain), CLEAN.join(" "), "{text}");
            assert_eq!(read(&text, |reader| reader.skip_invalid(true)), CLEAN.join(" "), "{text}");
        }
    }
    assert_eq!(read(r#"{}[]"a""b"{}1"#, plain), r#"{} [] "a" "b" {} 1"#);
}

#[test]
fn encodings_and_archives() {
    let text = CLEAN.join("\n");
    let marked = format!("\u{feff}{text}");
    let mut forms = vec![text.clone().into_bytes(), marked.clone().into_bytes()];
    for text in [&text, &marked] {
        forms.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        forms.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
    }
    let zstd = |bytes: &[u8]| zstd::encode_all(bytes, 1).unwrap();
    for bytes in forms {
        let (head, tail) = bytes.split_at(17);
        let members = [gzip(head), gzip(tail)].concat();
        let frames = [zstd(head), zstd(tail)].concat();
        for stored in [gzip(&zstd(&bytes)), members, frames, bytes] {
            assert_eq!(read(stored, plain), CLEAN.join(" "));
        }
    }
}

#[test]
fn legacy_code_pages() {
    assert_eq!(read(b"\"caf\xe9\"", |reader| reader.encoding("latin-1")), "\"café\"");
    // The second byte of this character is a backslash in ASCII.
    assert_eq!(read(b"\"\x95\x5c\"", |reader| reader.encoding("Shift_JIS")), "\"表\"");
    assert_eq!(read("\u{feff}\"é\"", |reader| reader.encoding("cp1252")), "\"é\"");
    assert_eq!(read("1", |reader| reader.encoding("runes")), r#"- UnknownEncoding("runes")"#);
}

#[test]
fn lenient_text() {
    let text = "```json\n{ // it's \"é\n \"a/*\": /* é **/ [NaN, -Infinity,], # }\n}\n```\n";
    assert_eq!(read(text, |reader| reader.lenient(true)), r#"{"a/*":[NaN,-Infinity]}"#);
    let document = Document::parse_with(text, Syntax::new().lenient(true)).unwrap();
    let array = document.root().get("a/*").unwrap();
    assert_eq!(document.locator().locate(array).unwrap().to_string(), "3:18");
    assert_eq!(read("1 /* 2", |reader| reader.lenient(true)), "1:7 CutOff");
    assert_eq!(read("[1/2]", |reader| reader.lenient(true)), "1:3 Expected(\"`,` or `]`\")");
}

#[test]
fn elements_as_documents() {
    assert_eq!(read(format!("[{}]", CLEAN.join(",\n")), Reader::each), CLEAN.join(" "));
    let pages = r#"{"n":[0,0],"p":[{"a":[1,2]},{"a":null},{"\u0061":[[3],4]}],"z":0} {"q":1} {"p":{"k":{"a":[5]}}}"#;
    assert_eq!(read(pages, at("/p/*/a")), "1 2 [3] 4 5 | 1 unmatched");
    assert_eq!(read(pages, at("/p/2/a")), "[3] 4 | 2 unmatched");
    assert_eq!(read(pages, at("/x")), r#"- NothingAt(Pointer([Key("x")]))"#);
    assert_eq!(read(pages, at("/z")), "1:64 NotAnArray(Number)");
    assert_eq!(read(pages, Reader::each), "1:1 NotAnArray(Object)");
    assert_eq!(read("[] []", Reader::each), "- NoDocuments");
}

#[test]
fn ready_values() {
    let values: Vec<Value> = (0..50).map(|n| json!([n, {"n": n}])).collect();
    let (seen, _) = run(&mut Reader::new(&values[..]).each().chunk_size(100).threads(2));
    assert_eq!(seen.len(), 100);
    assert_eq!(seen[99], (String::new(), r#"{"n":49}"#.into()));
}

#[test]
fn folders_are_sorted_and_filtered() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    fs::create_dir(path("b")).unwrap();
    fs::write(path("c.GeoJSON"), "4").unwrap();
    fs::write(path("b/x.jsonl.gz"), gzip(b"2\n3")).unwrap();
    fs::write(path("b/empty.json"), "").unwrap();
    fs::write(path("a.json"), "1").unwrap();
    fs::write(path("notes.txt"), "5").unwrap();
    let (seen, report) = run(&mut Reader::from_iter([folder.path(), &path("notes.txt")]));
    assert_eq!(seen.into_iter().map(|(_, text)| text).collect::<String>(), "12345");
    assert_eq!(report.unwrap().ignored_files, [path("notes.txt")]);

    let error = Reader::from_iter([path("a.json"), path("gone")]).documents().unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::Io(std::io::ErrorKind::NotFound, _)));
    assert_eq!(error.input(), path("gone").to_str());
}

#[cfg(unix)]
#[test]
fn a_named_pipe_is_spooled() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("fifo");
    assert!(std::process::Command::new("mkfifo").arg(&path).status().unwrap().success());
    let mut reader = Reader::new(&path);
    std::thread::spawn(move || fs::write(path, "1 2"));
    reader.set_spooling(true);
    assert_eq!([(); 2].map(|()| reader.documents().unwrap().1.documents), [2, 2]);
}

#[test]
fn one_whole_document() {
    let deep = "[".repeat(3000) + &"]".repeat(3000);
    let document = Document::read(gzip(deep.as_bytes()), Syntax::new().max_depth(3000)).unwrap();
    assert_eq!(document.to_string(), deep);
    let error = Document::read(Input::bytes("{}\n{}").named("a.json"), Syntax::new()).unwrap_err();
    assert_eq!(error.to_string(), "a.json:2:1: expected the end of the document");
}

#[test]
fn places_in_a_long_text() {
    let text = format!("[\r\n{}0]", "\"é\", 10,\r\n".repeat(900));
    let document = Document::parse(text).unwrap();
    let locator = document.locator();
    for (index, element) in document.root().as_array().unwrap().iter().enumerate() {
        let expected = format!("{}:{}", 2 + index / 2, 1 + index % 2 * 5);
        assert_eq!(locator.locate(element).unwrap().to_string(), expected);
    }
    let built = Document::from(document.root());
    assert_eq!(built.locator().locate(built.root()), None);
}

#[test]
fn each_row_is_one_document() {
    let rows =
        || jsonloom_json::Input::rows(vec!["{\n\"a\": 1 // c\n}", "", "[1,", "2]", "3 4", "5"]);
    for size in [1, 1000] {
        let (seen, report) =
            crate::run(&mut Reader::new(rows()).chunk_size(size).lenient(true).skip_invalid(true));
        assert_eq!(seen, [("1:1".into(), r#"{"a":1}"#.into()), ("6:1".to_owned(), "5".to_owned())]);
        assert_eq!(
            report.unwrap().skips.iter().map(crate::place).collect::<Vec<_>>(),
            ["3:4", "4:2", "5:3"]
        );
    }
    assert_eq!(crate::place(&Reader::new(rows()).documents().unwrap_err()), "1:10");
}

#[test]
fn a_pass_can_be_cancelled() {
    let flag = std::sync::Arc::new(std::sync::atomic::AtomicBool::new(false));
    let mut reader =
        Reader::new("1\n".repeat(1000).into_bytes()).chunk_size(10).cancel_on(flag.clone());
    let error = reader
        .fold(|| (), |(), _| flag.store(true, std::sync::atomic::Ordering::Relaxed))
        .unwrap_err();
    assert_eq!(error.kind(), &jsonloom_json::ErrorKind::Cancelled);
}

#[test]
fn the_values_of_an_object_can_be_the_documents() {
    let values = |path: &'static str| move |reader: Reader| reader.values_at(path.parse().unwrap());
    assert_eq!(
        read(r#"{"a": 1, "b": {"c": 2, "c": [3]}, "a": 4} {}"#, values("")),
        r#"1 {"c":[3]} 4"#
    );
    let pages = r#"{"u": {"a": 1, "b": 2}, "n": [0]} {"u": null} {"u": {"c": 3}}"#;
    assert_eq!(read(pages, values("/u")), "1 2 3 | 1 unmatched");
    assert_eq!(read(pages, values("/n")), "1:30 NotAnObject(Array)");
    assert!(read(pages, values("/x")).starts_with("- NoObjectAt("));
}
