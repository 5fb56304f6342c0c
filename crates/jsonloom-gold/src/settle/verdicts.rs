//! [`Verdicts`]: what is decided about each place, before any keyword is written.

use std::collections::BTreeSet;

use jsonloom_json::Document;
use jsonloom_judge::Verdict;

/// What settling decided about one place. A rule that does not arise there has no verdict.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Verdicts {
    /// That it admits only the kinds of value that were seen.
    pub kinds: Option<Verdict>,
    /// That it admits no `null`, having had none.
    pub not_null: Option<Verdict>,
    /// That its numbers are integers, as all were.
    pub whole: Option<Verdict>,
    /// That its record admits no other keys, or its union no other tags.
    pub closed: Option<Verdict>,
    /// That its record or union requires the keys that all its objects had.
    pub required: Option<Verdict>,
    /// That no object has both keys of a pair in `rival_keys`.
    pub apart: Option<Verdict>,
    /// That the keys of its map have the planned pattern.
    pub key_pattern: Option<Verdict>,
    /// That its arrays are the planned tuple.
    pub tuple: Option<Verdict>,
    /// That its strings are listed in an `enum`.
    pub listed: Option<Verdict>,
    /// That its strings have their format.
    pub format: Option<Verdict>,
    /// That its strings match the planned pattern.
    pub pattern: Option<Verdict>,
    /// That its numbers, and the lengths of its strings and arrays, stay within round bounds.
    pub bounds: Option<Verdict>,
    /// The keys that its record requires, for its own sake or for that of a union that it is in.
    pub required_keys: BTreeSet<String>,
    /// The pairs of keys that its plan foresaw apart, and that stayed so.
    pub rival_keys: Vec<[String; 2]>,
    /// The strings and numbers in its `enum`.
    pub values: Vec<Document>,
    /// The name of its definition, if it has one.
    pub definition: Option<String>,
    /// The name of its union's definition for the tags that were not seen.
    pub other_variant: Option<String>,
}

pub(super) fn is_kept(verdict: Option<Verdict>) -> bool {
    verdict.is_some_and(|verdict| verdict.is_kept)
}
