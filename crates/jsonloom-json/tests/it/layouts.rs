//! A reader that foresees keys must read what a scanner without a past does.

use std::collections::HashMap;

use jsonloom_json::{Document, Item, Reader};

use crate::place;

/// Enough of `usual` for a reader to learn it, and then `odd`, with room for any comparison.
fn after(usual: &str, odd: &str) -> Reader {
    let text = format!("{}{odd}\n[{}]", format!("{usual}\n").repeat(80), " ".repeat(80));
    Reader::new(text.into_bytes())
}

#[test]
fn no_edit_of_a_known_document_is_misread() {
    let edits = ["", "\"", "\\", ",", ":", "{", "}", "]", " ", "a", "b", "0", "-", ".", "e", "é"];
    for usual in [
        r#"{"a":1,"b":{"a":[{"a":-0.5,"":0}],"ab":"x"},"é":null,"a key too long for one comparison":10}"#,
        r#"{ "a": "\n", "\u0062" : {"a": true, "b": {}}, "\"": [] }"#,
    ] {
        for (at, character) in usual.char_indices().skip(1) {
            let ends = [at, at + character.len_utf8()];
            for (edit, end) in
                edits.iter().flat_map(|edit| ends.map(|end| (edit, end))).skip(at % 3).step_by(3)
            {
                let odd = [&usual[..at], edit, &usual[end..]].concat();
                let outcome = |mut reader: Reader, skipped| match reader.documents() {
                    Ok((documents, report)) => {
                        format!("{:?} {}", &documents[skipped..], report.repeated_keys.is_some())
                    }
                    Err(error) => format!("{:?} {}", error.kind(), place(&error)),
                };
                assert_eq!(outcome(after(usual, &odd), 80), outcome(after("0", &odd), 80), "{odd}");
            }
        }
    }
}

#[test]
fn a_key_that_is_always_repeated_is_always_dropped() {
    let text = r#"{"a":1,"b":2,"\u0061":3,"c":4}"#;
    let (documents, report) = after(text, text).documents().unwrap();
    assert_eq!(documents[80].to_string(), r#"{"b":2,"a":3,"c":4}"#);
    assert_eq!(report.repeated_keys.map(|keys| keys.count), Some(81));
}

#[test]
fn a_layout_stands_for_one_order_of_keys_through_a_full_table_and_on_any_thread() {
    let line = |n: usize| format!("{{\"k{}\":{{\"a\":0,\"b{}\":0}}}}\n", n.min(20_000), n / 25_000);
    let text: String = (0..70_000).map(line).collect();
    let note = |seen: &mut Vec<_>, item: Item<'_>| {
        let outer = item.node().as_object().unwrap();
        let inner = outer.iter().next().unwrap().1.as_object().unwrap();
        for object in [outer, inner] {
            seen.extend(object.layout().map(|it| (it, object.keys().collect::<String>())));
        }
    };
    let pass =
        |threads| Reader::new(text.as_bytes()).threads(threads).fold(Vec::new, note).unwrap().0;
    let mut known = HashMap::new();
    for (layout, keys) in [1, 2].into_iter().flat_map(pass).flatten() {
        assert_eq!(*known.entry(layout).or_insert_with(|| keys.clone()), keys);
    }
    assert!(known.values().any(|keys| keys == "ab2"), "a new table learns the late keys");
    let alone = Document::parse(r#"{"a":0}"#).unwrap();
    assert_eq!(alone.root().as_object().unwrap().layout(), None);
}
