//! The words of messages. Whatever comes from a schema is cut short and made safe to print.

use jsonloom_json::{Escaped, Node};

use crate::logic::{Key, Scalar};

/// The most characters that a message shows of a listed value or pattern, and of an example.
const MAX_VALUE: usize = 60;
const MAX_EXAMPLE: usize = 200;

/// The most items that a message lists.
const MAX_LISTED: usize = 6;

fn shortened(text: &str, limit: usize) -> String {
    match text.char_indices().nth(limit) {
        Some((end, _)) => format!("{}...", Escaped(&text[..end])),
        None => Escaped(text).to_string(),
    }
}

pub(super) fn example(value: Node<'_>) -> String {
    shortened(&value.to_string(), MAX_EXAMPLE)
}

pub(super) fn literal(value: &Scalar) -> String {
    shortened(&value.to_document().to_string(), MAX_VALUE)
}

/// A key, in quotes unless it is one plain word.
pub(super) fn name(key: &Key) -> String {
    let is_word = key.chars().all(|c| c.is_alphanumeric() || "_-$@".contains(c));
    if is_word && !key.is_empty() { shortened(key, MAX_VALUE) } else { quoted(key) }
}

pub(super) fn quoted(text: &Key) -> String {
    literal(&Scalar::String(text.clone()))
}

/// `a`, `a or b`, `a, b or c` for the `conjunction` "or"; or the first few and a count.
pub(super) fn list(items: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    let mut items: Vec<_> = items.into_iter().collect();
    if items.len() > MAX_LISTED + 1 {
        let more = items.split_off(MAX_LISTED).len();
        items.push(format!("{more} more"));
    }
    match items.pop() {
        None => "nothing".to_owned(),
        Some(only) if items.is_empty() => only,
        Some(last) => format!("{} {conjunction} {last}", items.join(", ")),
    }
}

pub(super) fn literals<'v>(
    values: impl IntoIterator<Item = &'v Scalar>,
    conjunction: &str,
) -> String {
    list(values.into_iter().map(literal), conjunction)
}

/// That `subject` was `old` and is `new`, either of which may be absent.
pub(super) fn transition(subject: &str, [old, new]: [Option<String>; 2]) -> String {
    match (old, new) {
        (Some(old), Some(new)) => format!("{subject} changed from {old} to {new}"),
        (None, Some(new)) => format!("{subject} added: {new}"),
        (Some(old), None) => format!("{subject} removed: {old}"),
        (None, None) => format!("{subject} changed"),
    }
}
