//! [`Judge`]: weighs the evidence for each constraint.

use jsonloom_json::Kind;

use super::{Closure, Strictness};
use crate::Summary;
use crate::stats::{Format, Tally};
use crate::summary::Place;

/// Says which constraints have earned their place.
pub(super) struct Judge {
    pub(super) strictness: Strictness,
    /// Whether every constraint that held is kept, as in the papers.
    exact: bool,
    documents: u64,
}

impl Judge {
    pub(super) fn new(summary: &Summary, strictness: Strictness) -> Self {
        Self { strictness, exact: summary.plan().class().is_some(), documents: summary.documents() }
    }

    fn is_unlikely(&self, place: &Place, seen: impl Iterator<Item = Tally>) -> bool {
        let once = seen.filter(|seen| seen.documents == 1).count() as f64;
        (once + 0.1) / place.seen.count as f64 <= self.strictness.risk
    }

    /// Whether a record admits no other keys, or a union no other tags.
    pub(super) fn closes(&self, place: &Place) -> bool {
        let seen = place.members.named.values().map(|member| member.seen);
        match self.strictness.closure {
            _ if self.exact => true,
            Closure::ByEvidence => self.is_unlikely(place, seen),
            closure => closure == Closure::Closed,
        }
    }

    /// Whether a record requires the keys that all its objects had.
    pub(super) fn requires(&self, place: &Place) -> bool {
        self.exact || place.count(Kind::Object) > 2 || place.seen.documents == self.documents
    }

    /// Whether a position admits no other strings than `values`.
    pub(super) fn lists(&self, place: &Place, values: &[(&str, Tally)]) -> bool {
        self.strictness.enums && self.is_unlikely(place, values.iter().map(|&(_, seen)| seen))
    }

    /// Whether a position admits only strings of the format that all so far had.
    pub(super) fn formats(&self, _place: &Place, _format: Format) -> bool {
        self.strictness.formats
    }

    /// Whether a position that held only `null` admits nothing else.
    pub(super) fn stays_null(&self, place: &Place) -> bool {
        self.is_unlikely(place, [].into_iter())
    }
}
