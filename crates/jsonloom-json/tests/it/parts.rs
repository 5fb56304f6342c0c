//! Large documents handed over in parts.

use std::ops::ControlFlow;

use jsonloom_json::{Error, Item, LongArray, LongObject, Part, Pointer, Position, Reader};
use serde_json::Value;

use crate::readers;

/// A long object keeps one key, unless that key leads to it: then it stays whole.
fn keep(path: &Pointer) -> Option<Vec<String>> {
    (path.to_string() != "/gamma").then(|| vec!["b/\"".into()])
}

enum Piece {
    Element(Position, Pointer, u64),
    Member(Position, String),
    Document(Position, Vec<LongArray>, Vec<LongObject>),
}

/// Puts the parts together again, checking all that they say about each other.
pub(crate) fn reassemble(mut reader: Reader, above: u64) -> Result<Vec<Value>, Error> {
    let (mut documents, mut elements, mut members) = (Vec::new(), Vec::new(), Vec::new());
    let work = |(): &mut (), item: Item<'_>| {
        let value: Value = serde_json::from_str(&item.node().to_string()).unwrap_or_default();
        let objects = item.long_objects().to_vec();
        let piece = match item.part() {
            Part::Whole => Piece::Document(item.position(), Vec::new(), objects),
            Part::Spine(arrays) => Piece::Document(item.position(), arrays.to_vec(), objects),
            Part::Element { path, index, document, .. } => {
                Piece::Element(document, path.clone(), index)
            }
            Part::Member { key, object, .. } => Piece::Member(object, key.as_str().unwrap().into()),
            other => panic!("{other:?}"),
        };
        Some((value, piece))
    };
    let gather = |(mut value, piece): (Value, Piece)| {
        match piece {
            Piece::Element(document, path, index) => elements.push((document, path, index, value)),
            Piece::Member(object, key) => members.push((object, key, value)),
            Piece::Document(document, arrays, objects) => {
                assert!(elements.iter().all(|element| element.0 == document));
                for array in arrays {
                    let own: Vec<_> =
                        elements.iter().filter(|element| element.1 == array.path).collect();
                    let own = &own[own.len() - array.len as usize..];
                    assert!(own.iter().map(|element| element.2).eq(0..array.len));
                    if let Some(empty) = value.pointer_mut(&array.path.to_string()) {
                        assert_eq!(empty.as_array().map(Vec::len), Some(0));
                        *empty = own.iter().map(|element| element.3.clone()).collect();
                    }
                }
                // An inner object comes before any member that replaces it.
                for object in objects {
                    let own = members.iter().filter(|member| member.0 == object.position);
                    assert_eq!(own.clone().count() as u64, object.len);
                    if let Some(Value::Object(kept)) = value.pointer_mut(&object.path.to_string()) {
                        kept.extend(own.map(|(_, key, value)| (key.clone(), value.clone())));
                    }
                }
                (elements, members) = Default::default();
                documents.push(value);
            }
        }
        ControlFlow::Continue(())
    };
    reader.set_parts_with_members(above, keep);
    assert_eq!(reader.map(|| (), work, gather)?.documents, documents.len() as u64);
    Ok(documents)
}

/// Each item after its place, or that of its key `z`.
#[track_caller]
fn assert_parts(text: &str, set_up: fn(&mut Reader), expected: &[&str]) {
    let describe = |(): &mut (), item: Item<'_>| {
        let node = item.node();
        let place = item.locate(node.get("z").unwrap_or(node)).unwrap();
        Some(match item.part() {
            Part::Whole => format!("{place} {node}"),
            Part::Element { path, index, .. } => format!("{place} {path}/{index} {node}"),
            Part::Member { path, key, .. } => {
                format!("{} {path} {key} {node}", item.locate(key).unwrap())
            }
            Part::Spine(arrays) => {
                let arrays = arrays.iter().map(|it| (&it.path, it.len));
                let all = arrays.chain(item.long_objects().iter().map(|it| (&it.path, it.len)));
                let lens: Vec<_> = all.map(|(path, len)| format!("{path}={len}")).collect();
                format!("{place} {} {node}", lens.join(" "))
            }
            other => panic!("{other:?}"),
        })
    };
    for reader in readers(text.as_bytes()) {
        let (mut reader, mut seen) = (reader.lenient(true), Vec::new());
        set_up(&mut reader);
        let sink = |line| {
            seen.push(line);
            ControlFlow::Continue(())
        };
        reader.map(|| (), describe, sink).unwrap();
        assert_eq!(seen, expected);
    }
}

#[test]
fn a_long_object_keeps_its_named_keys_and_hands_over_each_repeat_of_the_others() {
    let text = "{\"a\": {k: 1, \"\": 2, k: [3],\n'\\u007a': 4, \"k\": {}, m: 6,}, \"b\": {c: 1}}";
    let expected = [
        r#"1:8 /a "k" 1"#,
        r#"1:14 /a "" 2"#,
        r#"1:21 /a "k" [3]"#,
        r#"2:14 /a "k" {}"#,
        r#"2:23 /a "m" 6"#,
        r#"1:1 /a=5 {"a":{"z":4},"b":{"c":1}}"#,
    ];
    let keep_z =
        |reader: &mut Reader| reader.set_parts_with_members(32, |_| Some(vec!["z".into()]));
    assert_parts(text, keep_z, &expected);
    let whole = [r#"1:1 {"a":{"":2,"z":4,"k":{},"m":6},"b":{"c":1}}"#];
    assert_parts(text, |reader| reader.set_parts_with_members(32, |_| None), &whole);
    assert_parts(text, |reader| reader.set_parts(Some(32)), &whole);

    let after_an_array = "{a: [1111111111111111111111111111111], b: 1, c: 2,\n z: 3, d: 4}";
    let expected = [
        "1:6 /a/0 1111111111111111111111111111111",
        r#"1:40  "b" 1"#,
        r#"1:46  "c" 2"#,
        r#"2:8  "d" 4"#,
        r#"2:5 /a=1 =3 {"a":[],"z":3}"#,
    ];
    assert_parts(after_an_array, keep_z, &expected);
}

#[test]
fn parts_know_their_paths_and_places() {
    let text =
        "[0]\n{\"s\": [1], \"a\": {\"b\": [[2], 3,\n{\"c\": [4]},]}, \"t\": [],\n \"z\": 5}\n[6]";
    let expected = [
        "1:1 [0]",
        "2:24 /a/b/0 [2]",
        "2:29 /a/b/1 3",
        r#"3:1 /a/b/2 {"c":[4]}"#,
        r#"4:7 /a/b=3 {"s":[1],"a":{"b":[]},"t":[],"z":5}"#,
        "5:1 [6]",
    ];
    assert_parts(text, |reader| reader.set_parts(Some(32)), &expected);
}

#[test]
fn a_number_that_runs_into_a_long_array_is_an_error() {
    for text in [b"0[[1, 2], [3, 4], [5, 6]]", b"-[[1, 2], [3, 4], [5, 6]]"] {
        let whole = Reader::new(text).documents().unwrap_err();
        for reader in readers(text) {
            assert_eq!(reassemble(reader, 4).unwrap_err().kind(), whole.kind());
        }
    }
}
