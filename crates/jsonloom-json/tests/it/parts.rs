//! Large documents handed over in parts.

use std::ops::ControlFlow;

use jsonloom_json::{Error, Item, Part, Reader};
use serde_json::Value;

use crate::readers;

/// Puts the parts together again, checking all that they say about each other.
pub(crate) fn reassemble(mut reader: Reader, above: u64) -> Result<Vec<Value>, Error> {
    let (mut documents, mut elements) = (Vec::new(), Vec::new());
    let work = |(): &mut (), item: Item<'_>| {
        let value: Value = serde_json::from_str(&item.node().to_string()).unwrap_or_default();
        Some(match item.part() {
            Part::Whole => (value, item.position(), None, Vec::new()),
            Part::Spine(arrays) => (value, item.position(), None, arrays.to_vec()),
            Part::Element { path, index, document, .. } => {
                (value, document, Some((path.clone(), index)), Vec::new())
            }
            other => panic!("{other:?}"),
        })
    };
    reader.set_parts(Some(above));
    let report = reader.map(
        || (),
        work,
        |(mut value, document, element, arrays)| {
            if let Some((path, index)) = element {
                elements.push((document, path, index, value));
                return ControlFlow::Continue(());
            }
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
            elements.clear();
            documents.push(value);
            ControlFlow::Continue(())
        },
    )?;
    assert_eq!(report.documents, documents.len() as u64);
    Ok(documents)
}

#[test]
fn parts_know_their_paths_and_places() {
    let text =
        "[0]\n{\"s\": [1], \"a\": {\"b\": [[2], 3,\n{\"c\": [4]},]}, \"t\": [],\n \"z\": 5}\n[6]";
    let describe = |(): &mut (), item: Item<'_>| {
        let node = item.node();
        let place = item.locate(node.get("z").unwrap_or(node)).unwrap();
        Some(match item.part() {
            Part::Whole => format!("{place} {node}"),
            Part::Element { path, index, .. } => format!("{place} {path}/{index} {node}"),
            Part::Spine(arrays) => {
                let lens: Vec<_> = arrays.iter().map(|a| format!("{}={}", a.path, a.len)).collect();
                format!("{place} {} {node}", lens.join(" "))
            }
            other => panic!("{other:?}"),
        })
    };
    let expected = [
        "1:1 [0]",
        "2:24 /a/b/0 [2]",
        "2:29 /a/b/1 3",
        r#"3:1 /a/b/2 {"c":[4]}"#,
        r#"4:7 /a/b=3 {"s":[1],"a":{"b":[]},"t":[],"z":5}"#,
        "5:1 [6]",
    ];
    for reader in readers(text.as_bytes()) {
        let (mut reader, mut seen) = (reader.lenient(true), Vec::new());
        reader.set_parts(Some(32));
        let sink = |line| {
            seen.push(line);
            ControlFlow::Continue(())
        };
        assert_eq!(reader.map(|| (), describe, sink).unwrap().documents, 3);
        assert_eq!(seen, expected);
    }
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
