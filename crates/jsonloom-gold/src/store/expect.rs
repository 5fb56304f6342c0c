//! Takes JSON values as what a format says they are, or gives a [`Fault`] at the one that is not.

use jsonloom_json::{Array, Node, Object, Value};

use crate::Tag;

/// The most characters of a word that a message repeats or compares.
const MAX_WORD: usize = 200;

/// A value that breaks a rule.
pub(super) struct Fault<'d> {
    pub(super) at: Node<'d>,
    pub(super) message: String,
}

pub(super) type Read<'d, T> = Result<T, Fault<'d>>;

pub(super) fn fault<T>(at: Node<'_>, message: impl Into<String>) -> Read<'_, T> {
    Err(Fault { at, message: message.into() })
}

fn expected<'d, T>(found: Option<T>, at: Node<'d>, what: &str) -> Read<'d, T> {
    found.ok_or_else(|| Fault { at, message: format!("expected {what}") })
}

/// The fault of a `word` that is none of the `known` ones, with the nearest of those.
pub(super) fn unknown<'d, 'k>(
    at: Node<'d>,
    noun: &str,
    word: &str,
    known: impl IntoIterator<Item = &'k str>,
) -> Fault<'d> {
    let brief = |word: &str| word.chars().take(MAX_WORD).collect::<String>();
    let word = brief(word);
    let nearest = known.into_iter().map(brief).min_by_key(|to| strsim::osa_distance(&word, to));
    let advice = nearest.map(|nearest| format!("; the nearest is {nearest:?}"));
    Fault { at, message: format!("unknown {noun} {word:?}{}", advice.unwrap_or_default()) }
}

/// An object with any keys.
pub(super) fn map(node: Node<'_>) -> Read<'_, Object<'_>> {
    expected(node.as_object(), node, "an object")
}

/// An object that has no other keys than these.
pub(super) fn record<'d>(node: Node<'d>, keys: &[&str]) -> Read<'d, Object<'d>> {
    let object = map(node)?;
    for (key, _) in object.entries() {
        let word = string(key)?;
        if !keys.contains(&word) {
            return Err(unknown(key, "key", word, keys.iter().copied()));
        }
    }
    Ok(object)
}

pub(super) fn required<'d>(object: Object<'d>, key: &str) -> Read<'d, Node<'d>> {
    object.get(key).map_or_else(|| fault(object.node(), format!("expected the key {key:?}")), Ok)
}

/// What `read` makes of the value under `key`, if there is one.
pub(super) fn optional<'d, T>(
    object: Object<'d>,
    key: &str,
    read: impl FnOnce(Node<'d>) -> Read<'d, T>,
) -> Read<'d, Option<T>> {
    object.get(key).map(read).transpose()
}

/// The elements of the array under `key`, or none if the key is absent.
pub(super) fn each<'d>(
    object: Object<'d>,
    key: &str,
) -> Read<'d, impl Iterator<Item = Node<'d>> + use<'d>> {
    Ok(optional(object, key, array)?.into_iter().flatten())
}

pub(super) fn array(node: Node<'_>) -> Read<'_, Array<'_>> {
    expected(node.as_array(), node, "an array")
}

/// An array that has at least one element.
pub(super) fn some(node: Node<'_>) -> Read<'_, Array<'_>> {
    expected(node.as_array().filter(|array| !array.is_empty()), node, "an array that is not empty")
}

pub(super) fn string(node: Node<'_>) -> Read<'_, &str> {
    expected(node.as_str(), node, "a string")
}

pub(super) fn boolean(node: Node<'_>) -> Read<'_, bool> {
    expected(node.as_bool(), node, "true or false")
}

pub(super) fn count(node: Node<'_>) -> Read<'_, u64> {
    expected(node.as_number().and_then(jsonloom_json::Number::as_u64), node, "a count")
}

pub(super) fn tag(node: Node<'_>) -> Read<'_, Tag> {
    let tag =
        if let Value::String(text) = node.value() { Some(text.into()) } else { Tag::of(node) };
    expected(tag, node, "a tag: a string, a 64-bit integer, true, false or null")
}

/// What `table` says that `word` means.
pub(super) fn meaning<'d, T: Copy>(at: Node<'d>, word: &str, table: &[(&str, T)]) -> Read<'d, T> {
    let found = table.iter().find(|(known, _)| *known == word).map(|&(_, meaning)| meaning);
    found.ok_or_else(|| unknown(at, "word", word, table.iter().map(|&(known, _)| known)))
}

/// What `table` says that a string means.
pub(super) fn choice<'d, T: Copy>(node: Node<'d>, table: &[(&str, T)]) -> Read<'d, T> {
    meaning(node, string(node)?, table)
}
