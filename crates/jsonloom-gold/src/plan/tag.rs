//! [`Tag`]: a value that tells the variants of a union apart.

use std::fmt::{self, Write};

use jsonloom_json::{Document, Node, NumberBuf, Value};
use jsonloom_schema::is_quotable;

/// The longest string, in bytes, that counts as a tag.
const MAX_LEN: usize = 256;

/// A value that can name a variant.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Tag {
    /// `null`.
    Null,
    /// `true` or `false`.
    Boolean(bool),
    /// A whole number, however it is written.
    Integer(i64),
    /// A string.
    String(String),
}

impl Tag {
    /// The tag that a value is, if it can be one.
    ///
    /// Containers, fractions, integers beyond 64 bits and strings over 256 bytes cannot. Nor can a
    /// string with U+FFFD, which may stand for a lone surrogate that no schema could quote.
    pub fn of(value: Node<'_>) -> Option<Self> {
        let mut key = String::new();
        write_key(value, &mut key).then(|| Self::from_key(&key))?
    }

    /// The tag as a JSON value.
    pub fn to_document(&self) -> Document {
        Document::build(|out| match self {
            Self::Null => out.null(),
            Self::Boolean(boolean) => out.boolean(*boolean),
            Self::Integer(integer) => out.number(NumberBuf::from(*integer).as_number()),
            Self::String(string) => out.string(string),
        })
    }

    /// The text that a summary files the tag under: a string after a `"`, anything else as JSON.
    pub(crate) fn key(&self) -> String {
        if let Self::String(string) = self { format!("\"{string}") } else { self.to_string() }
    }

    pub(crate) fn from_key(key: &str) -> Option<Self> {
        match key.strip_prefix('"') {
            Some(string) => Some(Self::String(string.to_owned())),
            None if key == "null" => Some(Self::Null),
            None => key.parse().map(Self::Boolean).or_else(|_| key.parse().map(Self::Integer)).ok(),
        }
    }
}

/// Puts the [`Tag::key`] of `value` in `key`, and says whether it is a tag at all.
pub(crate) fn write_key(value: Node<'_>, key: &mut String) -> bool {
    key.clear();
    match value.value() {
        Value::String(string) if string.len() <= MAX_LEN && is_quotable(string) => {
            key.push('"');
            key.push_str(string);
            true
        }
        Value::Number(number) => number.as_i64().is_some_and(|n| write!(key, "{n}").is_ok()),
        Value::Null | Value::Boolean(_) => write!(key, "{value}").is_ok(),
        Value::String(_) | Value::Array(_) | Value::Object(_) => false,
    }
}

impl From<&str> for Tag {
    fn from(string: &str) -> Self {
        Self::String(string.to_owned())
    }
}

/// Prints the tag as JSON.
impl fmt::Display for Tag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_document().fmt(f)
    }
}
