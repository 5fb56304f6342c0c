//! The words of messages. Whatever comes from a document is cut short and made safe to print.

use std::fmt::Write;

use jsonloom_json::{Node, Value};

/// The most characters of one value that a message shows.
const MAX_VALUE: usize = 60;

/// The most characters of a path or a URI that a message shows.
const MAX_PATH: usize = 1_000;

/// The most alternatives that a message lists.
const MAX_LISTED: usize = 30;

/// `text` with no character that could move a terminal's cursor or reorder its line.
fn escaped(text: impl Iterator<Item = char>, limit: usize) -> String {
    let mut out = String::new();
    for (count, c) in text.enumerate() {
        match c {
            _ if count == limit => return out + "...",
            '\n' | '\r' | '\t' => out.extend(c.escape_default()),
            '\0'..='\x1f'
            | '\x7f'..='\u{9f}'
            | '\u{61c}'
            | '\u{200b}'..='\u{200f}'
            | '\u{2028}'..='\u{202e}'
            | '\u{2066}'..='\u{2069}'
            | '\u{feff}' => {
                let _ = write!(out, "\\u{:04x}", u32::from(c));
            }
            _ => out.push(c),
        }
    }
    out
}

pub(crate) fn printable(text: &str) -> String {
    escaped(text.chars(), MAX_PATH)
}

/// `text` as a JSON string.
pub(crate) fn quoted(text: &str) -> String {
    let backslash = |c| matches!(c, '"' | '\\').then_some('\\').into_iter().chain([c]);
    format!("\"{}\"", escaped(text.chars().flat_map(backslash), MAX_VALUE))
}

/// A value from the schema, or a scalar from a document.
pub(super) fn literal(value: Node<'_>) -> String {
    value.as_str().map_or_else(|| shortened(&value.to_string()), quoted)
}

pub(super) fn shortened(text: &str) -> String {
    escaped(text.chars(), MAX_VALUE)
}

/// A value from a document, with its kind. The content of a container is never shown.
pub(super) fn described(value: Node<'_>) -> String {
    match value.value() {
        Value::Null | Value::Array(_) | Value::Object(_) => value.kind().to_string(),
        _ => format!("{} {}", value.kind(), literal(value)),
    }
}

/// `a`, `a or b`, `a, b or c`; or the first few and a count.
pub(super) fn alternatives(items: impl ExactSizeIterator<Item = String>) -> String {
    let hidden = items.len().saturating_sub(MAX_LISTED);
    let mut shown: Vec<_> = items.take(MAX_LISTED).collect();
    shown.extend((hidden > 0).then(|| format!("one of {hidden} more")));
    match shown.split_last() {
        None => "nothing".to_owned(),
        Some((last, [])) => last.clone(),
        Some((last, others)) => format!("{} or {last}", others.join(", ")),
    }
}

pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `; did you mean "x"?` if `text` looks like a slip for one of `known`, and otherwise nothing.
pub(super) fn suggestion<'a>(text: &str, known: impl Iterator<Item = &'a str>) -> String {
    if text.len() > MAX_VALUE {
        return String::new();
    }
    let plain = |text: &str| text.to_lowercase().replace(['_', '-', ' '], "");
    let wanted = plain(text);
    let tolerance = (wanted.chars().count() / 3).min(3);
    known
        .filter(|name| name.len().abs_diff(text.len()) <= 2 * tolerance + 2)
        .map(|name| (strsim::osa_distance(&wanted, &plain(name)), name))
        .filter(|&(distance, _)| distance <= tolerance)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, name)| format!("; did you mean {}?", quoted(name)))
        .unwrap_or_default()
}
