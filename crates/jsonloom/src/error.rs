//! [`Error`]: why no schema could be learned.

use jsonloom_gold::{PlanError, PlanMismatch};
use jsonloom_json::{Escaped, Pointer};

use crate::Hint;

/// Why no schema could be learned.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An input cannot be read or is not JSON, or there are no documents.
    #[error(transparent)]
    Read(#[from] jsonloom_json::Error),
    /// A hint is about nothing in the documents.
    #[error(
        "the {} hint matches no {} at \"{}\"{}",
        hint.decision(),
        hint.decision().subject(),
        Escaped(&hint.path().to_string()),
        nearest.as_ref().map(|path| format!("; the nearest is at \"{}\"", Escaped(&path.to_string()))).unwrap_or_default(),
    )]
    #[non_exhaustive]
    UnmatchedHint {
        /// The hint.
        hint: Hint,
        /// The most similar path that it would match.
        nearest: Option<Pointer>,
    },
    /// A backtest has nothing to learn from, or nothing to test.
    #[error("a backtest takes two documents or more, and the input has {0}")]
    TooFewDocuments(u64),
    /// A backtest's schema is too large or too deep for the validator.
    #[error("the learned schema cannot be tested: {0}")]
    Schema(#[from] jsonloom_schema::SchemaError),
    /// A backtest's validator gave up on a document.
    #[error(transparent)]
    Validation(#[from] jsonloom_schema::ValidationError),
    /// Never returned: past this many paths that the plan does not know, a record becomes a map.
    #[error("the documents have more than {0} distinct paths that the plan does not know")]
    TooManyPositions(usize),
    /// A plan's positions do not fit together.
    #[error(transparent)]
    Plan(#[from] PlanError),
    /// Summaries were made under different plans.
    #[error(transparent)]
    Merge(#[from] PlanMismatch),
}
