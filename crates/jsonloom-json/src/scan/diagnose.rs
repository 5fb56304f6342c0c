//! [`diagnose`]: from what the scanner expected to what the writer did.

use super::json5;
use super::text::{awaits_value, starts_line_document, trim_space_end};
use super::token::{Fault, KEY, VALUE};
use crate::error::ErrorKind;
use crate::number::respell;

/// Names the usual causes of a fault in `text`, and moves it to where a person would look.
pub(crate) fn diagnose(fault: Fault, text: &[u8]) -> Fault {
    let Fault { kind, at } = fault;
    let (before, rest) = text.split_at(at.min(text.len()));
    let starts = |words: &[&str]| words.iter().any(|word| rest.starts_with(word.as_bytes()));
    let last_token_end = || trim_space_end(before).len();
    let (kind, at) = match (kind, std::str::from_utf8(&rest[..rest.len().min(4)])) {
        (ErrorKind::ControlCharacter, Err(error))
            if error.valid_up_to() == 0 && error.error_len().is_none() =>
        {
            (ErrorKind::CutOff, at)
        }
        (_, Err(error)) if error.valid_up_to() == 0 => (ErrorKind::NotUtf8, at),
        (ErrorKind::CutOff, _) => (ErrorKind::CutOff, last_token_end()),
        (ErrorKind::ControlCharacter, _) if starts(&["\n", "\r"]) => {
            (ErrorKind::UnclosedString, at)
        }
        (ErrorKind::BadNumber, _) if before.ends_with(b"-") && starts(&["Infinity"]) => {
            (ErrorKind::NonFinite, at - 1)
        }
        (ErrorKind::Expected(_), _) if starts_line_document(text, at) => {
            (ErrorKind::Unclosed, last_token_end())
        }
        // The line before was cut off after a comma or an opening brace.
        (ErrorKind::Expected(KEY), _) if starts(&["{"]) && before.ends_with(b"\n") => {
            (ErrorKind::Unclosed, last_token_end())
        }
        (ErrorKind::Expected(_), _) if starts(&["//", "/*", "#"]) => (ErrorKind::Comment, at),
        (ErrorKind::Expected(_), _) if starts(&["```"]) => (ErrorKind::CodeFence, at),
        (ErrorKind::Expected(_), _) if starts(&["'"]) => (ErrorKind::SingleQuotes, at),
        (ErrorKind::Expected(VALUE), _) if starts(&["NaN", "Infinity"]) => {
            (ErrorKind::NonFinite, at)
        }
        (ErrorKind::Expected(VALUE), _) if starts(&["True", "False", "None"]) => {
            (ErrorKind::PythonLiteral, at)
        }
        (ErrorKind::Expected(KEY), _) if is_bare_key(rest) => (ErrorKind::BareKey, at),
        (ErrorKind::Expected(_), _) if is_json5_number(before, rest) => {
            (ErrorKind::Json5Number, at)
        }
        (kind, _) => (kind, at),
    };
    Fault { kind, at }
}

/// The first few characters of `text`.
fn beginning(text: &[u8]) -> &str {
    text[..text.len().min(100)].utf8_chunks().next().map_or("", |run| run.valid())
}

fn is_bare_key(rest: &[u8]) -> bool {
    let len = json5::bare_len(beginning(rest));
    len > 0 && rest[len..].trim_ascii_start().starts_with(b":")
}

/// Whether the scanner stopped at `+1` or `.5`, or after the zero of `0x1f`.
fn is_json5_number(before: &[u8], rest: &[u8]) -> bool {
    let word = json5::word(beginning(rest));
    match word.as_bytes() {
        [b'x' | b'X', ..] => before.ends_with(b"0") && respell(&format!("0{word}")).is_some(),
        [b'+' | b'.', ..] => awaits_value(before) && respell(word).is_some(),
        _ => false,
    }
}
