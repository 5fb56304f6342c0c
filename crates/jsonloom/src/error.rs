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
