//! [`Report`]: what a pass read and what it left out.

use std::path::PathBuf;

use crate::error::Error;
use crate::location::Location;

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
    /// The files in folders that were [left out](super::Reader::leave_out).
    pub left_out: Vec<PathBuf>,
    /// The names of the inputs that hold nothing but white space.
    pub empty_inputs: Vec<String>,
    /// The names of the inputs that are the same file as an earlier one, and were read again.
    pub repeated_inputs: Vec<String>,
    /// The keys that an object has a second time. The last value of each was read.
    pub repeated_keys: Option<Occurrences>,
    /// The objects and arrays that follow another kind of document on their line, as after the
    /// timestamp in `1709378340 {"a": 1}`. Both were read as documents.
    pub prefixed_documents: Option<Occurrences>,
}

/// How often something is in the input, and where it is first.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Occurrences {
    /// How often.
    pub count: u64,
    /// The name of the input that has the first.
    pub input: String,
    /// The place of the first.
    pub location: Location,
}

impl Occurrences {
    /// Adds `count` more to `all`. If they are the first, they start where `these` do.
    pub(super) fn add(all: &mut Option<Self>, count: u64, these: Option<Self>) {
        match all {
            Some(all) => all.count += count,
            None if count > 0 => *all = these.map(|these| Self { count, ..these }),
            None => {}
        }
    }
}

impl Report {
    /// The longest that its lists get.
    pub const MAX_LISTED: usize = 100;
}
