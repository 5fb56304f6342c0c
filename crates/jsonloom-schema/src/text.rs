//! The words of messages. Whatever comes from a document is cut short and made safe to print.

use std::fmt::{self, Write};

use jsonloom_json::{Escaped, Node, Value};

/// The most characters of one value that a message shows.
const MAX_VALUE: usize = 60;

/// The most characters of a path or a URI that a message shows.
const MAX_PATH: usize = 1_000;

/// The most values or keys that a message lists.
pub(crate) const MAX_LISTED: usize = 30;

/// The first `limit` characters of `text`, safe to print, and dots if there are more.
fn escaped(mut text: impl Iterator<Item = char>, limit: usize) -> String {
    let shown: String = text.by_ref().take(limit).collect();
    format!("{}{}", Escaped(&shown), if text.next().is_some() { "..." } else { "" })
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
pub(crate) fn literal(value: Node<'_>) -> String {
    if let Some(text) = value.as_str() {
        return quoted(text);
    }
    let mut beginning = Beginning(String::new());
    // The error only says that there is enough.
    let _ = write!(beginning, "{value}");
    shortened(&beginning.0)
}

/// Takes just more text than is shown of a value, and then stops its writer.
struct Beginning(String);

impl Write for Beginning {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let room = MAX_VALUE + 1 - self.0.chars().count();
        self.0.extend(text.chars().take(room));
        if self.0.chars().count() > MAX_VALUE { Err(fmt::Error) } else { Ok(()) }
    }
}

pub(crate) fn shortened(text: &str) -> String {
    escaped(text.chars(), MAX_VALUE)
}

/// A value from a document, with its kind. The content of a container is never shown.
pub(crate) fn described(value: Node<'_>) -> String {
    match value.value() {
        Value::Null | Value::Array(_) | Value::Object(_) => value.kind().to_string(),
        _ => format!("{} {}", value.kind(), literal(value)),
    }
}

/// `a`, `a or b`, `a, b or c`; or the first few of the `count` items, and how many are left.
pub(crate) fn alternatives(items: impl Iterator<Item = String>, count: usize) -> String {
    let rest = (count > MAX_LISTED).then(|| format!("one of {} more", count - MAX_LISTED));
    joined(items.take(MAX_LISTED).chain(rest).collect(), "or")
}

/// As [`alternatives`], with `and`.
pub(crate) fn every(items: impl Iterator<Item = String>, count: usize) -> String {
    let rest = (count > MAX_LISTED).then(|| format!("{} more", count - MAX_LISTED));
    joined(items.take(MAX_LISTED).chain(rest).collect(), "and")
}

pub(crate) fn joined(mut items: Vec<String>, conjunction: &str) -> String {
    match items.pop() {
        None => "nothing".to_owned(),
        Some(last) if items.is_empty() => last,
        Some(last) => format!("{} {conjunction} {last}", items.join(", ")),
    }
}

pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `; did you mean "x"?`, or nothing.
pub(crate) fn suggestion(meant: Option<&str>) -> String {
    meant.map(|name| format!("; did you mean {}?", quoted(name))).unwrap_or_default()
}
