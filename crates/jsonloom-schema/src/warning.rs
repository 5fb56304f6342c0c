//! [`SchemaWarning`]: what compiles, but is unlikely to do what its author meant.

use std::fmt;

use jsonloom_json::Location;

use crate::Draft;
use crate::error::{Position, cycle};
use crate::text::{MAX_LISTED, printable, quoted};

/// The cause of a [`SchemaWarning`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SchemaWarningKind {
    /// The schema has no constraint, as when it is really data.
    AssertsNothing,
    /// The schema has definitions, but no constraint that uses them.
    OnlyDefinitions,
    /// The schema is an OpenAPI document, which has no constraint of its own.
    OpenApi,
    /// An unknown keyword looks like a slip for a known one.
    #[non_exhaustive]
    Misspelling {
        /// What is written.
        written: String,
        /// The keyword that it is close to.
        meant: &'static str,
    },
    /// OpenAPI 3.0's `nullable` is no keyword of JSON Schema.
    Nullable,
    /// A constraint belongs to another draft than the schema's.
    #[non_exhaustive]
    OtherDraft {
        /// The keyword.
        keyword: &'static str,
        /// The draft that the schema is read in.
        draft: Draft,
        /// The nearest draft that has the keyword.
        known_in: Draft,
    },
    /// An annotation breaks the metaschema, and the validator is
    /// [tolerant](crate::ValidatorBuilder::tolerant).
    #[non_exhaustive]
    BadAnnotation {
        /// The keyword.
        keyword: &'static str,
        /// What the metaschema says against its value.
        reason: String,
    },
    /// As [`SchemaErrorKind::Cycle`](crate::SchemaErrorKind::Cycle), and the validator is
    /// [tolerant](crate::ValidatorBuilder::tolerant).
    Cycle(Vec<String>),
    /// An object has a key twice, as after a careless merge.
    RepeatedKey,
    /// A YAML tag, such as `!include`, means nothing here.
    UnknownTag,
}

impl SchemaWarningKind {
    /// What to do about it.
    pub fn advice(&self) -> String {
        match self {
            Self::AssertsNothing => "if this is data, give the schema in its place".to_owned(),
            Self::OnlyDefinitions => {
                r#"add a "$ref" to the definition that applies, or name it, as in FILE#/$defs/NAME"#
                    .to_owned()
            }
            Self::OpenApi => {
                "name one of its schemas, as in FILE#/components/schemas/NAME".to_owned()
            }
            Self::Misspelling { meant, .. } => format!("did you mean \"{meant}\"?"),
            Self::Nullable => {
                r#"to allow null, write "type": ["string", "null"] or the like"#.to_owned()
            }
            Self::OtherDraft { keyword: "additionalItems", .. } => {
                r#"write "items" for the elements after "prefixItems""#.to_owned()
            }
            Self::OtherDraft { keyword, known_in, .. } => {
                let instead = match *keyword {
                    "const" => r#"write an "enum" of one value, or "#,
                    "dependentRequired" | "dependentSchemas" => r#"write "dependencies", or "#,
                    "prefixItems" => r#"write "items" with an array, or "#,
                    _ => "",
                };
                format!("{instead}move to draft {known_in}: \"$schema\": \"{}\"", known_in.uri())
            }
            Self::BadAnnotation { .. } => {
                "correct or remove it; other validators may refuse the schema".to_owned()
            }
            Self::UnknownTag => "write out what it stands for, or use \"$ref\"".to_owned(),
            Self::RepeatedKey => "join the two, or remove one".to_owned(),
            Self::Cycle(_) => {
                "remove one of the references; a document that reaches them gets no verdict"
                    .to_owned()
            }
        }
    }

    /// Whether one warning can stand for both.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Misspelling { meant: a, .. }, Self::Misspelling { meant: b, .. })
            | (Self::BadAnnotation { keyword: a, .. }, Self::BadAnnotation { keyword: b, .. }) => {
                a == b
            }
            (Self::Cycle(_), Self::Cycle(_)) => true,
            _ => self == other,
        }
    }
}

impl fmt::Display for SchemaWarningKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const ALL_VALID: &str = "so every document is valid";
        match self {
            Self::AssertsNothing => write!(f, "the schema asserts nothing, {ALL_VALID}"),
            Self::OnlyDefinitions => {
                write!(f, "the schema asserts nothing outside its definitions, {ALL_VALID}")
            }
            Self::OpenApi => {
                write!(f, "an OpenAPI document asserts nothing as a schema, {ALL_VALID}")
            }
            Self::Misspelling { written, .. } => {
                write!(f, "{} is no keyword, and has no effect", quoted(written))
            }
            Self::Nullable => f.write_str("\"nullable\" belongs to OpenAPI 3.0, and has no effect"),
            Self::OtherDraft { keyword, draft, .. } => {
                write!(f, "\"{keyword}\" is no keyword of draft {draft}, and has no effect")
            }
            Self::BadAnnotation { keyword, reason } => {
                write!(f, "the annotation \"{keyword}\" is ignored: {reason}")
            }
            Self::UnknownTag => f.write_str("a YAML tag is unknown, and only its value is read"),
            Self::Cycle(paths) => f.write_str(&cycle(paths)),
            Self::RepeatedKey => f.write_str("a key is repeated, and only its last value is read"),
        }
    }
}

/// One place that deserves a warning.
#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub(crate) source: usize,
    pub(crate) node: usize,
    pub(crate) kind: SchemaWarningKind,
}

/// Something in a schema that compiles, but is unlikely to do what its author meant.
///
/// One warning stands for all that are alike, and gives the place of the first. `{}` prints one
/// line, and `{:#}` adds the advice.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SchemaWarning {
    pub(crate) kind: SchemaWarningKind,
    pub(crate) position: Position,
    pub(crate) count: usize,
    /// For an OpenAPI document, the JSON Pointers of its schemas.
    pub(crate) parts: Vec<String>,
}

impl SchemaWarning {
    /// The cause.
    pub fn kind(&self) -> &SchemaWarningKind {
        &self.kind
    }

    /// The file, or else the URI, of the document that it is in.
    pub fn document(&self) -> Option<&str> {
        self.position.document()
    }

    /// The JSON Pointer to it in its document.
    pub fn pointer(&self) -> &str {
        &self.position.pointer
    }

    /// Its line and column, if the document came as text.
    pub fn location(&self) -> Option<Location> {
        self.position.location
    }

    /// How many places it stands for, its own included.
    pub fn count(&self) -> usize {
        self.count
    }
}

impl fmt::Display for SchemaWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.position, self.kind)?;
        if self.count > 1 {
            write!(f, " (and {} more like it)", self.count - 1)?;
        }
        if f.alternate() {
            write!(f, "\nhelp: {}", self.kind.advice())?;
            for part in self.parts.iter().take(MAX_LISTED) {
                write!(f, "\n  #{}", printable(part))?;
            }
            if self.parts.len() > MAX_LISTED {
                write!(f, "\n  and {} more", self.parts.len() - MAX_LISTED)?;
            }
        }
        Ok(())
    }
}
