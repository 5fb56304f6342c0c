//! [`SchemaError`] and [`ValidationError`]: why a schema is unusable, and why there is no verdict.

use std::fmt;

use jsonloom_json::Location;

use crate::Draft;
use crate::text::{printable, quoted};

/// The cause of a [`SchemaError`].
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SchemaErrorKind {
    /// A file cannot be read, or a text is not JSON.
    #[error(transparent)]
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
    /// The part of a file that was asked for is no schema.
    #[error("there is no schema at #{}{}", printable(.fragment), nearest(.fragment, .parts))]
    #[non_exhaustive]
    NoSuchPart {
        /// What follows the `#`.
        fragment: String,
        /// The JSON Pointers of the file's named schemas.
        parts: Vec<String>,
    },
    /// A pattern is no ECMA-262 regular expression, or is beyond the engine's limits.
    #[error("the pattern {} cannot be used: {}", quoted(.pattern), printable(.reason))]
    #[non_exhaustive]
    BadPattern {
        /// The pattern.
        pattern: String,
        /// What is wrong with it.
        reason: String,
    },
    /// The schemas at these paths each apply the next to the same value, and the last is the first.
    #[error("{}", cycle(.0))]
    Cycle(Vec<String>),
    /// Dynamic references can be resolved in too many ways.
    #[error("the dynamic anchors combine in too many ways")]
    TooManyScopes,
}

fn nearest(fragment: &str, parts: &[String]) -> String {
    let name = |path: &str| path.rsplit('/').next().unwrap_or_default().to_lowercase();
    let wanted: String = name(fragment).chars().take(100).collect();
    let nearest = parts.iter().min_by_key(|part| strsim::osa_distance(&wanted, &name(part)));
    nearest.map(|part| format!("; the nearest is #{}", printable(part))).unwrap_or_default()
}

pub(crate) fn cycle(paths: &[String]) -> String {
    format!("references form a cycle that consumes no input: {}", printable(&paths.join(" -> ")))
}

/// Where something is written in a schema document. It prints as the start of a message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    /// Empty if the document has neither a file nor a URI.
    pub(crate) document: String,
    pub(crate) pointer: String,
    pub(crate) location: Option<Location>,
}

impl Position {
    pub(crate) fn document(&self) -> Option<&str> {
        Some(self.document.as_str()).filter(|name| !name.is_empty())
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&place(self.document(), self.location))?;
        if !self.pointer.is_empty() {
            write!(f, "{}: ", printable(&self.pointer))?;
        }
        Ok(())
    }
}

/// Why a schema cannot be used, and where the fault is.
///
/// `{}` prints one line. `{:#}` adds an excerpt and advice where the text is not JSON.
#[derive(Debug)]
pub struct SchemaError(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: SchemaErrorKind,
    position: Position,
}

impl SchemaError {
    /// The cause.
    pub fn kind(&self) -> &SchemaErrorKind {
        &self.0.kind
    }

    /// The file, or else the URI, of the document at fault.
    pub fn document(&self) -> Option<&str> {
        self.0.position.document()
    }

    /// The JSON Pointer to the fault in its document.
    pub fn pointer(&self) -> &str {
        &self.0.position.pointer
    }

    /// The fault's line and column, if the document came as text.
    pub fn location(&self) -> Option<Location> {
        self.0.position.location
    }

    pub(crate) fn new(kind: SchemaErrorKind, position: Position) -> Self {
        Self(Box::new(Details { kind, position }))
    }
}

impl From<jsonloom_json::Error> for SchemaError {
    fn from(error: jsonloom_json::Error) -> Self {
        let (document, location) = (error.input().unwrap_or_default().to_owned(), error.location());
        Self::new(
            SchemaErrorKind::Json(error),
            Position { document, pointer: String::new(), location },
        )
    }
}

impl fmt::Display for SchemaError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !matches!(self.0.kind, SchemaErrorKind::Json(_)) {
            self.0.position.fmt(f)?;
        }
        self.0.kind.fmt(f)
    }
}

impl std::error::Error for SchemaError {}

/// `file:line:column: `, or as much of it as is known.
fn place(name: Option<&str>, location: Option<Location>) -> String {
    match (name.map(printable), location) {
        (Some(name), Some(location)) => format!("{name}:{location}: "),
        (Some(name), None) => format!("{name}: "),
        (None, Some(location)) => format!("{location}: "),
        (None, None) => String::new(),
    }
}

/// Why a document got no verdict. That it is invalid is a verdict, not an error.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ValidationError {
    /// An input cannot be read, or is not JSON.
    #[error(transparent)]
    Json(#[from] jsonloom_json::Error),
    /// Matching a pattern with look-around or back-references took too many steps.
    #[error("{}the pattern {} backtracks too much on {}", place(.input.as_deref(), *.location), quoted(.pattern), quoted(.text))]
    #[non_exhaustive]
    PatternLimit {
        /// The pattern.
        pattern: String,
        /// The string or key that it was tried on.
        text: String,
        /// The name of the input, if the document came from a reader.
        input: Option<String>,
        /// Where the string is, if the document came as text.
        location: Option<Location>,
    },
    /// A value reached a cycle that a [tolerant](crate::ValidatorBuilder::tolerant) validator took.
    #[error("{}the value gets no verdict, since {}", place(.input.as_deref(), *.location), cycle(.paths))]
    #[non_exhaustive]
    Cycle {
        /// The schemas on the cycle, as in [`SchemaErrorKind::Cycle`].
        paths: Vec<String>,
        /// The name of the input, if the document came from a reader.
        input: Option<String>,
        /// Where the value is, if the document came as text.
        location: Option<Location>,
    },
}

impl ValidationError {
    pub(crate) fn in_input(mut self, name: String) -> Self {
        if let Self::PatternLimit { input, .. } | Self::Cycle { input, .. } = &mut self {
            *input = Some(name);
        }
        self
    }
}
