//! [`SchemaError`] and [`ValidationError`]: why a schema is unusable, and why there is no verdict.

use std::fmt;

use crate::Draft;
use crate::explain::text::{printable, quoted};

/// The cause of a [`SchemaError`].
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SchemaErrorKind {
    /// A file could not be read.
    #[error("{0}")]
    Io(std::io::Error),
    /// The text is not JSON.
    #[error("{}", .0.kind())]
    Json(jsonloom_json::Error),
    /// The schema breaks its metaschema.
    #[error("not a valid schema of draft {draft}: {reason}")]
    #[non_exhaustive]
    Invalid {
        /// The draft that it was read in.
        draft: Draft,
        /// What the metaschema says against it.
        reason: String,
    },
    /// `$schema` names neither a known draft nor a document at hand.
    #[error("unknown metaschema {}; the drafts are 2020-12, 2019-09, 7, 6 and 4", printable(.0))]
    UnknownMetaschema(String),
    /// The metaschema requires a vocabulary that is not implemented.
    #[error("the metaschema requires the unknown vocabulary {}", printable(.0))]
    UnknownVocabulary(String),
    /// An identifier or a reference is no URI.
    #[error("{} cannot be resolved as a URI", quoted(.0))]
    BadUri(String),
    /// A reference names a document of this URI, and none is at hand.
    #[error("cannot find {}, and nothing is downloaded", printable(.0))]
    MissingDocument(String),
    /// This reference names no schema in its document.
    #[error("the reference {} points to no schema", printable(.0))]
    DanglingReference(String),
    /// A pattern is no ECMA-262 regular expression, or is beyond the engine's limits.
    #[error("the pattern {} cannot be used: {reason}", quoted(.pattern))]
    #[non_exhaustive]
    BadPattern {
        /// The pattern.
        pattern: String,
        /// What is wrong with it.
        reason: String,
    },
    /// The schemas at these paths each apply the next to the same value, and the last is the first.
    #[error("references form a cycle that consumes no input: {}", printable(&.0.join(" -> ")))]
    Cycle(Vec<String>),
    /// Dynamic references can be resolved in too many ways.
    #[error("the dynamic anchors combine in too many ways")]
    TooManyScopes,
}

/// Why a schema cannot be used, and where the fault is.
#[derive(Debug)]
pub struct SchemaError(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: SchemaErrorKind,
    document: String,
    pointer: String,
    position: Option<(u64, u64)>,
}

impl SchemaError {
    /// The cause.
    pub fn kind(&self) -> &SchemaErrorKind {
        &self.0.kind
    }

    /// The file, or else the URI, of the document at fault.
    pub fn document(&self) -> Option<&str> {
        Some(self.0.document.as_str()).filter(|name| !name.is_empty())
    }

    /// The JSON Pointer to the fault in its document.
    pub fn pointer(&self) -> &str {
        &self.0.pointer
    }

    /// The fault's line and column, counted from 1, if the document came as text.
    pub fn line_and_column(&self) -> Option<(u64, u64)> {
        self.0.position
    }

    pub(crate) fn in_document(mut self, name: String) -> Self {
        self.0.document = name;
        self
    }

    pub(crate) fn at(mut self, pointer: String, position: Option<(u64, u64)>) -> Self {
        (self.0.pointer, self.0.position) = (pointer, position);
        self
    }
}

impl From<SchemaErrorKind> for SchemaError {
    fn from(kind: SchemaErrorKind) -> Self {
        let (document, pointer, position) = Default::default();
        Self(Box::new(Details { kind, document, pointer, position }))
    }
}

impl From<jsonloom_json::Error> for SchemaError {
    fn from(error: jsonloom_json::Error) -> Self {
        let position = error.location().map(|location| (location.line, location.column));
        Self::from(SchemaErrorKind::Json(error)).at(String::new(), position)
    }
}

impl fmt::Display for SchemaError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let position = self.0.position.map(|(line, column)| format!("{line}:{column}"));
        let place: Vec<_> = self.document().into_iter().chain(position.as_deref()).collect();
        for part in [&place.join(":"), &self.0.pointer].into_iter().filter(|part| !part.is_empty())
        {
            write!(f, "{}: ", printable(part))?;
        }
        self.0.kind.fmt(f)
    }
}

impl std::error::Error for SchemaError {}

/// Why a document got no verdict. That it is invalid is a verdict, not an error.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ValidationError {
    /// The bytes are not JSON.
    #[error(transparent)]
    Json(#[from] jsonloom_json::Error),
    /// Matching a pattern with look-around or back-references took too many steps.
    #[error("the pattern {} backtracks too much on {}", quoted(.pattern), quoted(.text))]
    #[non_exhaustive]
    PatternLimit {
        /// The pattern.
        pattern: String,
        /// The string or key that it was tried on.
        text: String,
        /// The byte offset of that string in the text that it was parsed from.
        offset: usize,
    },
}
