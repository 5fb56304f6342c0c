//! [`Report`]: what a pass read and what it left out.

use std::collections::BTreeMap;
use std::path::PathBuf;

use crate::endings;
use crate::error::{Clue, Error, list_kinds};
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
    /// How many files in folders and archives were ignored, for not having a JSON extension.
    pub ignored: u64,
    /// The first [`Self::MAX_LISTED`] of those.
    pub ignored_files: Vec<PathBuf>,
    /// How many of them have each ending, such as `.yaml` or `.tar.gz`, for the first
    /// [`Self::MAX_LISTED`] endings. A name without one counts under the empty string.
    pub ignored_kinds: BTreeMap<String, u64>,
    /// How many files and folders were not read because of the patterns given to
    /// [`Reader::include`](super::Reader::include) and [`exclude`](super::Reader::exclude).
    pub excluded: u64,
    /// The members of archives that would be read, but are links.
    pub links: Vec<String>,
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
    /// The lines in which [`Reader::skip_prefix`](super::Reader::skip_prefix) found no document.
    pub plain_lines: Option<Occurrences>,
    /// The YAML tags that mean nothing here, such as `!Ref`. Each value was read as if it had none.
    pub unknown_tags: Option<Occurrences>,
    /// About how many objects were the elements of a document that is an array.
    pub listed_objects: u64,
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

    /// [`Self::ignored_kinds`] for people, as in `3 .yaml, 1 .md`.
    pub fn list_ignored_kinds(&self) -> String {
        list_kinds(&self.ignored_kinds)
    }

    pub(super) fn omit(&mut self, omission: Omission, path: PathBuf) {
        match omission {
            Omission::Excluded => self.excluded += 1,
            Omission::Empty => self.empty_inputs.push(path.display().to_string()),
            Omission::Link => self.links.push(path.display().to_string()),
            Omission::Ignored => {
                self.ignored += 1;
                let kind = endings::kind(&path);
                if self.ignored_kinds.len() < Self::MAX_LISTED
                    || self.ignored_kinds.contains_key(&kind)
                {
                    *self.ignored_kinds.entry(kind).or_default() += 1;
                }
                if self.ignored_files.len() < Self::MAX_LISTED {
                    self.ignored_files.push(path);
                }
            }
        }
    }

    /// Why there may have been no document.
    pub(super) fn clue(&self) -> Option<Clue> {
        let ignored = (self.ignored > 0).then(|| Clue::Ignored(self.ignored_kinds.clone()));
        let plain = self.plain_lines.as_ref().map(|lines| Clue::PlainLines(lines.count));
        plain.or(ignored).or((self.excluded > 0).then_some(Clue::Excluded))
    }
}

/// Why a file in a folder or an archive gives no document.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Omission {
    Ignored,
    Excluded,
    #[cfg_attr(not(feature = "archives"), expect(dead_code, reason = "only members are so"))]
    Empty,
    #[cfg_attr(not(feature = "archives"), expect(dead_code, reason = "only members are so"))]
    Link,
}
