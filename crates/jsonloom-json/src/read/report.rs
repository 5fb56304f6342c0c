//! [`Report`]: what a pass read and what it left out.

use std::path::PathBuf;

use crate::error::Error;

/// What a pass read and what it left out, up to where it ended or was stopped.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// How many documents were handed over. One that came in parts counts once.
    pub documents: u64,
    /// How many invalid documents or lines were skipped.
    pub skipped: u64,
    /// The errors of the first [`Self::MAX_LISTED`] of those.
    pub skips: Vec<Error>,
    /// How many documents had no array at the path given to [`Reader::at`](super::Reader::at).
    pub unmatched: u64,
    /// How many files in folders were ignored, for not having a JSON extension.
    pub ignored: u64,
    /// The first [`Self::MAX_LISTED`] of those.
    pub ignored_files: Vec<PathBuf>,
    /// Whether the sink stopped the pass.
    pub stopped: bool,
}

impl Report {
    /// The longest that its lists get.
    pub const MAX_LISTED: usize = 100;
}
