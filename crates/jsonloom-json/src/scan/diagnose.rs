//! [`diagnose`]: from what the scanner expected to what the writer did.

use super::text::{starts_line_document, trim_space_end};
use super::token::{Fault, KEY, VALUE};
use crate::error::ErrorKind;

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
        (kind, _) => (kind, at),
    };
    Fault { kind, at }
}
