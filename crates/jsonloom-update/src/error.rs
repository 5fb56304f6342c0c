//! [`Error`]: why a schema cannot be updated.

use jsonloom::json::Escaped;
use jsonloom::schema::{SchemaError, ValidationError};

use crate::change::{Origin, Whereabouts};

/// Why a schema cannot be updated.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The schema cannot be used.
    #[error(transparent)]
    Schema(#[from] SchemaError),
    /// The documents cannot be read.
    #[error(transparent)]
    Json(#[from] jsonloom::json::Error),
    /// A document can get no verdict.
    #[error(transparent)]
    Validation(#[from] ValidationError),
    /// No schema can be inferred for a new field or variant.
    #[error(transparent)]
    Inference(#[from] jsonloom::Error),
    /// The schema is an OpenAPI document, or a part of a file.
    #[error(
        "only a file that is one schema can be updated, and no OpenAPI document or part of a file"
    )]
    NotWhole,
    /// The schema is in YAML or JSON5, and written in a way that the changes cannot be spliced into.
    #[error(
        "the changes cannot be made in this text, as when one falls in a YAML anchor that is used elsewhere, or on or after a scalar with a tag or of several lines; convert the schema to JSON"
    )]
    Layout,
    /// A document breaks a part of the schema that cannot be widened precisely.
    #[error("cannot widen {} for {}: {reason}", Escaped(schema_path), Whereabouts(origin))]
    #[non_exhaustive]
    Stuck {
        /// Where that part is, as in `#/properties/id/not`.
        schema_path: String,
        /// Why not.
        reason: &'static str,
        /// The first document that breaks it.
        origin: Box<Origin>,
    },
}

impl Error {
    pub(crate) fn stuck(schema_path: &str, reason: &'static str, origin: &Origin) -> Self {
        Self::Stuck {
            schema_path: schema_path.to_owned(),
            reason,
            origin: Box::new(origin.clone()),
        }
    }
}
