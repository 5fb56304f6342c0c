//! [`Error`]: why bytes are not JSON, and where.

use std::fmt;

/// A place in a text. Both count from 1, and columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Location {
    /// The line.
    pub line: u64,
    /// The column.
    pub column: u64,
}

/// The cause of an [`Error`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Something else had to come here.
    #[error("expected {0}")]
    Expected(&'static str),
    /// The text ends inside a value.
    #[error("the text ends in the middle of a document")]
    CutOff,
    /// A comma before a closing bracket.
    #[error("JSON allows no comma before a closing bracket")]
    TrailingComma,
    /// A number that JSON's grammar does not allow.
    #[error("this is not a JSON number")]
    BadNumber,
    /// A number whose exponent is too long to compute with.
    #[error("the exponent has more than {} digits", crate::number::MAX_EXPONENT_DIGITS)]
    HugeExponent,
    /// A backslash that starts no escape.
    #[error("this is not a JSON escape")]
    BadEscape,
    /// A control character in a string.
    #[error("a control character in a string must be escaped")]
    ControlCharacter,
    /// Bytes that are not UTF-8.
    #[error("these bytes are not UTF-8")]
    NotUtf8,
    /// Nesting beyond this limit.
    #[error("arrays and objects are nested more than {0} deep")]
    TooDeep(usize),
    /// A document of 4 GiB or more.
    #[error("one document is 4 GiB or larger")]
    TooLarge,
}

/// Why bytes could not be read as JSON.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    location: Location,
}

impl Error {
    pub(crate) fn in_text(kind: ErrorKind, text: &[u8], at: usize) -> Self {
        let before = &text[..at.min(text.len())];
        let line_start = memchr::memrchr(b'\n', before).map_or(0, |at| at + 1);
        let line = 1 + memchr::memchr_iter(b'\n', before).count() as u64;
        let column = 1 + String::from_utf8_lossy(&before[line_start..]).chars().count() as u64;
        Self { kind, location: Location { line, column } }
    }

    /// The cause.
    pub fn kind(&self) -> &ErrorKind {
        &self.kind
    }

    /// Where it is, if the cause has a place.
    pub fn location(&self) -> Option<Location> {
        Some(self.location)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.location.line, self.location.column, self.kind)
    }
}

impl std::error::Error for Error {}
