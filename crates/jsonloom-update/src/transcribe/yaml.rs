//! New values as YAML writes them, or as JSON on one line.

use jsonloom::json::{Kind, Node, with_stack};

use super::Item;
use crate::style::items;

/// The words that some version of YAML reads as no string.
const RESERVED: [&str; 9] = ["null", "true", "false", "yes", "no", "on", "off", "y", "n"];

/// A value on one line.
pub(super) fn inline(value: Node<'_>, is_yaml: bool) -> String {
    let inner = || {
        with_stack(|| {
            items(value).into_iter().map(|it| item(it, is_yaml)).collect::<Vec<_>>().join(", ")
        })
    };
    match (value.kind(), value.as_str()) {
        (Kind::Array, _) => format!("[{}]", inner()),
        (Kind::Object, _) => format!("{{{}}}", inner()),
        (_, Some(text)) if is_yaml && is_plain(text) => text.to_owned(),
        _ => value.to_string(),
    }
}

/// A member or an element on one line.
pub(super) fn item((key, value): Item<'_>, is_yaml: bool) -> String {
    key.map(|key| inline(key, is_yaml) + ": ").unwrap_or_default() + &inline(value, is_yaml)
}

fn is_plain(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic() || matches!(c, '_' | '$'))
        && text.chars().all(|c| c.is_ascii_alphanumeric() || "_$-.".contains(c))
        && !RESERVED.iter().any(|word| word.eq_ignore_ascii_case(text))
}

/// Writes a member or an element on lines that start with `margin`.
pub(super) fn block((key, value): Item<'_>, margin: &str, out: &mut String) {
    out.extend([margin, &key.map_or("-".to_owned(), |key| inline(key, true) + ":")]);
    let inner = items(value);
    if inner.iter().all(|(key, value)| key.is_none() && value.size() == 1) {
        return out.extend([" ", &inline(value, true)]);
    }
    let (margin, start) = (format!("{margin}  "), out.len());
    with_stack(|| inner.into_iter().for_each(|item| block(item, &margin, out)));
    if key.is_none() {
        out.replace_range(start..start + margin.len(), " ");
    }
}
