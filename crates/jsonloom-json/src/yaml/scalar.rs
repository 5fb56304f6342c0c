//! [`resolve`]: what a scalar is, by YAML 1.2's core schema.

use std::borrow::Cow;

use crate::error::ErrorKind;
use crate::number::{Number, respell};
use crate::tape::Tag;

/// The tag and content of a scalar that has no quotes, or whose YAML tag is `wanted`, such as `int`.
/// Any number is a `Decimal` here.
pub(super) fn resolve<'t>(
    text: &'t str,
    wanted: Option<&str>,
    lenient: bool,
) -> Result<(Tag, Cow<'t, str>), ErrorKind> {
    let non_finite = |word: &'static str| {
        lenient.then_some((Tag::Decimal, word.into())).ok_or(ErrorKind::NonFinite)
    };
    let (tag, content) = match text {
        "" | "~" | "null" | "Null" | "NULL" => (Tag::Null, Cow::from("")),
        "true" | "True" | "TRUE" => (Tag::True, "".into()),
        "false" | "False" | "FALSE" => (Tag::False, "".into()),
        ".nan" | ".NaN" | ".NAN" => non_finite("NaN")?,
        ".inf" | ".Inf" | ".INF" | "+.inf" | "+.Inf" | "+.INF" => non_finite("Infinity")?,
        "-.inf" | "-.Inf" | "-.INF" => non_finite("-Infinity")?,
        _ => match number(text) {
            Some(number) => (Tag::Decimal, number?.into()),
            None => (Tag::Decoded, text.into()),
        },
    };
    let is_whole = || Number::classify(&content).is_written_as_integer();
    match (wanted, tag) {
        (Some("int"), Tag::Decimal) if is_whole() => Ok((tag, content)),
        (None, _)
        | (Some("null"), Tag::Null)
        | (Some("bool"), Tag::True | Tag::False)
        | (Some("float"), Tag::Decimal) => Ok((tag, content)),
        (Some(wanted), _) => Err(mismatch(wanted)),
    }
}

pub(super) fn mismatch(tag: &str) -> ErrorKind {
    ErrorKind::Yaml(format!("this value is no !!{tag}"))
}

fn number(text: &str) -> Option<Result<String, ErrorKind>> {
    match text.as_bytes() {
        // The core schema has neither a sign before `0x` and `0o`, nor `0X`.
        [b'-' | b'+', b'0', b'x' | b'X' | b'o', ..] | [b'0', b'X', ..] => None,
        [b'-' | b'+' | b'.' | b'0'..=b'9', ..] => respell(text),
        _ => None,
    }
}
