//! Numbers, keys and values as a reader sees them. Nothing that comes from here can steer a terminal.

use jsonloom_json::{Escaped, Node, Pointer, Segment, Value};

/// The most characters of a value that are quoted.
const MAX_QUOTED: usize = 40;

/// The most steps of a path that are shown.
pub(crate) const MAX_STEPS: usize = 20;

/// `1471` as `1,471`.
pub(crate) fn number(n: u64) -> String {
    let digits = n.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

/// `1 key` or `2 keys`.
pub(crate) fn count(n: u64, noun: &str) -> String {
    format!("{} {noun}{}", number(n), if n == 1 { "" } else { "s" })
}

/// A share that reads `100%` only if it is all.
pub(crate) fn percent(part: u64, whole: u64) -> String {
    match part as f64 * 100.0 / whole as f64 {
        _ if part >= whole => "100%".to_owned(),
        share if share > 99.0 => ">99%".to_owned(),
        share if share < 1.0 => "<1%".to_owned(),
        share => format!("{share:.0}%"),
    }
}

/// The first `most` of `items`, and how many are left out.
pub(crate) fn list(
    items: impl ExactSizeIterator<Item = String>,
    separator: &str,
    most: usize,
) -> String {
    let left = items.len().saturating_sub(most);
    let shown = items.take(most).collect::<Vec<_>>().join(separator);
    if left == 0 { shown } else { format!("{shown} and {} more", number(left as u64)) }
}

/// `text` with its hidden characters written as in JSON.
pub(crate) fn visible(text: &str) -> String {
    Escaped(text).to_string()
}

/// The start of a string, in quotes.
pub(crate) fn quoted(text: &str) -> String {
    let end = text.char_indices().nth(MAX_QUOTED).map_or(text.len(), |(end, _)| end);
    let start = visible(&text[..end].replace('\\', r"\\").replace('"', "\\\""));
    format!("\"{start}{}\"", if end < text.len() { "…" } else { "" })
}

/// A key as a label: in quotes if it could be missed or taken for the wildcard.
pub(crate) fn key(key: &str) -> String {
    if key.is_empty() || key == "*" || key.trim() != key { quoted(key) } else { visible(key) }
}

/// A scalar, or the start of one.
pub(crate) fn scalar(value: Node<'_>) -> Option<String> {
    match value.value() {
        Value::Array(_) | Value::Object(_) => None,
        Value::String(text) => Some(quoted(text)),
        _ => {
            let text = value.to_string();
            let start = text.get(..MAX_QUOTED).filter(|start| start.len() < text.len());
            Some(start.map_or_else(|| text.clone(), |start| format!("{start}…")))
        }
    }
}

/// A path as a label, without its middle if it is very long.
pub(crate) fn path(steps: &[Segment]) -> String {
    let text = |steps: &[Segment]| visible(&steps.iter().cloned().collect::<Pointer>().to_string());
    match steps {
        [] => "(document)".to_owned(),
        steps if steps.len() <= MAX_STEPS => text(steps),
        steps => {
            let (start, end) = (&steps[..MAX_STEPS / 2], &steps[steps.len() - MAX_STEPS / 2..]);
            format!("{}/…{}", text(start), text(end))
        }
    }
}

/// `flag` and `path` as words for a shell, unless the path has a NUL, which no argument can hold.
pub(crate) fn hint(flag: &str, path: &Pointer) -> Option<String> {
    Some(format!("{flag} {}", path.for_shell()?))
}
