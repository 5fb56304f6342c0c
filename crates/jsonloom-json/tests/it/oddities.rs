//! What is read, but reported because it is seldom meant.

use std::fs;

use jsonloom_json::{Document, Input, Occurrences, Reader, Report};

use crate::{at, gzip, plain, read, readers, run};

/// What every reader of `text` finds, as `count at place`.
#[track_caller]
fn found(
    text: &str,
    set_up: impl Fn(Reader) -> Reader,
    which: fn(Report) -> Option<Occurrences>,
) -> String {
    let mut all = readers(text.as_bytes()).map(|reader| {
        let found = which(run(&mut set_up(reader)).1.unwrap());
        found.map(|found| format!("{} at {}", found.count, found.location)).unwrap_or_default()
    });
    let first = all.next().unwrap();
    all.for_each(|other| assert_eq!(first, other));
    first
}

fn in_parts(mut reader: Reader) -> Reader {
    reader.set_parts(Some(16));
    reader
}

#[test]
fn repeated_keys_are_counted_with_the_first_place() {
    let keys = |report: Report| report.repeated_keys;
    assert_eq!(found(r#"{"a": {"a": 1}} {"a": 2}"#, plain, keys), "");
    let text = "{}\n{\"a\": 1, \"a\": {\"b\": 1, \"b\": 2, \"b\": 3}}\n{\"c\": 1, \"\\u0063\": 2}";
    assert_eq!(found(text, plain, keys), "4 at 2:10");
    assert_eq!(found(r#"{"x": [1, {"a": 1, "a": 2}, 3]}"#, at("/x"), keys), "1 at 1:20");
    let document = Document::parse(r#"{"a": 1, "a": 2}"#).unwrap();
    assert_eq!(document.repeated_keys().map(|(count, at)| (count, at.column)), Some((1, 10)));
}

#[test]
fn a_document_in_parts_is_counted_once() {
    let text = br#"7 {"k": 1, "k": 2, "x": [1, 2, 3, 4, 5, 6, 7, 8, {"a": 1, "a": 2}, 9]}"#;
    for reader in readers(text) {
        let report = in_parts(reader).fold(|| (), |(), _| {}).unwrap().1;
        assert_eq!(report.repeated_keys.unwrap().count, 2);
        assert_eq!(report.prefixed_documents.unwrap().count, 1);
    }
}

#[test]
fn a_document_after_another_kind_on_its_line_has_a_prefix() {
    let prefixed = |report: Report| report.prefixed_documents;
    let log = "{}\n1709378340 {\"a\":1}\n\"INFO\"\t[1]\n[12.5]   {\"a\":2}\n";
    assert_eq!(found(log, plain, prefixed), "3 at 2:12");
    assert_eq!(found("1\n{} {}{} [1]\n[1] [2] 3 4\n  {}", plain, prefixed), "");
}

#[test]
fn empty_and_repeated_files_are_named_and_a_file_can_be_left_out() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    for (name, text) in [("a.json", ""), ("b.json", "[]"), ("c.json", "[1]"), ("d.json", " \n")] {
        fs::write(path(name), text).unwrap();
    }
    fs::write(path("out.json"), "[2]").unwrap();
    fs::hard_link(path("c.json"), path("link")).unwrap();
    let inputs = [Input::path(folder.path()), Input::path(path("link")).named("link")];
    let mut reader = Reader::from_iter(inputs).each().leave_out(path("out.json"));
    assert_eq!(reader.input_at(&path("link")), path("c.json").to_str());
    assert_eq!(reader.input_at(&path("out.json")), None);
    let report = reader.documents().unwrap().1;
    assert_eq!(report.documents, 2);
    assert_eq!(
        report.empty_inputs,
        ["a.json", "d.json"].map(|name| path(name).display().to_string())
    );
    assert_eq!(report.repeated_inputs, ["link"]);
    assert_eq!(report.left_out, [path("out.json")]);
}

#[test]
fn zeros_may_follow_a_compressed_member() {
    let zstd = |bytes: &[u8]| zstd::encode_all(bytes, 1).unwrap();
    for pack in [gzip as fn(&[u8]) -> Vec<u8>, zstd] {
        let padded = [pack(b"1\n"), vec![0; 3], pack(b"2\n"), vec![0; 70_000]].concat();
        assert_eq!(read(padded, plain), "1 2");
        let damaged = [pack(b"1\n"), vec![0; 9], b"this is no member".to_vec()].concat();
        assert!(read(damaged, plain).contains("DamagedArchive"));
    }
}
