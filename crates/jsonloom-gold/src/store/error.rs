//! [`FormatError`]: why a saved plan or summary is refused.

use std::fmt;

use jsonloom_json::Location;

/// Why a text is no [`Plan`](crate::Plan) or no [`Summary`](crate::Summary).
///
/// It prints as `line:column: cause`, or as the cause alone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FormatError {
    kind: FormatErrorKind,
    location: Option<Location>,
    message: String,
}

/// The kinds of [`FormatError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FormatErrorKind {
    /// It is some other kind of file.
    OtherFormat,
    /// A later release wrote it, in a version that this one does not know.
    Newer,
    /// It is a summary that was cut off or altered.
    Damaged,
    /// It breaks a rule of its format.
    Invalid,
}

impl FormatError {
    pub(super) fn new(kind: FormatErrorKind, message: impl Into<String>) -> Self {
        Self { kind, location: None, message: message.into() }
    }

    pub(super) fn at(self, location: Option<Location>) -> Self {
        Self { location, ..self }
    }

    /// The kind of cause.
    pub fn kind(&self) -> FormatErrorKind {
        self.kind
    }

    /// Where in a plan the cause is, if it has a place.
    pub fn location(&self) -> Option<Location> {
        self.location
    }
}

impl fmt::Display for FormatError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.location.iter().try_for_each(|location| write!(f, "{location}: "))?;
        f.write_str(&self.message)
    }
}

impl std::error::Error for FormatError {}
