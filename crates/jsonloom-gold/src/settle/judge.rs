//! [`Judge`]: weighs the evidence for each constraint.
//!
//! A constraint is kept if the chance that the next good value breaks it is within the risk. One
//! broken constraint rejects a whole document, so in large documents each gets only a share.

use std::collections::BTreeSet;

use jsonloom_json::Kind;

use super::{Closure, Strictness};
use crate::stats::Tally;
use crate::summary::{Place, PlaceId};
use crate::{Objects, PositionId, Summary};

/// With fewer documents than this, things are counted by occurrence and not by document.
const FEW_DOCUMENTS: u64 = 5;

/// The sightings from which a place counts as well observed.
const WELL_OBSERVED: u64 = 5;

/// A document with more places than the first of these shares the risk among them, as if it had
/// at most the second: a larger one repeats itself, and so do its faults.
const SHARERS: (f64, f64) = (4.0, 30.0);

// The surprises that are counted before any is seen, for each kind of constraint.
const PRIOR_KEYS: f64 = 0.02;
const PRIOR_TAGS: f64 = 0.5;
const PRIOR_VALUES: f64 = 1.0;
const PRIOR_NULL: f64 = 0.5;

/// The keys that are counted as always present before any record is well observed.
const PRIOR_REQUIRED: f64 = 10.0;

/// Says which constraints have earned their place.
pub(super) struct Judge {
    pub(super) strictness: Strictness,
    /// Whether every constraint that held is kept, as in the papers.
    exact: bool,
    documents: u64,
    /// The most objects that any record has.
    largest: u64,
    /// The chance that may be taken with one object, and with one value of any kind.
    per_object: f64,
    per_value: f64,
    /// The share of well-observed records in which new keys still turn up.
    wildness: f64,
    /// How many keys of well-observed records are in each whole percentage of their objects.
    presence: [u32; 101],
    /// The variants that nothing but their keys identifies.
    untagged: BTreeSet<PlaceId>,
}

impl Judge {
    pub(super) fn new(summary: &Summary, strictness: Strictness) -> Self {
        let mut judge = Self {
            strictness,
            exact: summary.plan().class().is_some(),
            documents: summary.documents(),
            largest: 0,
            per_object: 0.0,
            per_value: 0.0,
            wildness: 0.0,
            presence: [0; 101],
            untagged: BTreeSet::new(),
        };
        let (mut objects, mut values, mut records) = (0.0, 0.0, 1.0);
        for (id, place) in summary.places.iter().enumerate() {
            match summary.plan().get(PositionId(id)).map(|position| &position.objects) {
                Some(Objects::Entities(all)) => {
                    judge.untagged.extend(all.iter().map(|e| e.position.0))
                }
                Some(Objects::Tagged(union)) => judge.untagged.extend([union.untagged.0]),
                Some(Objects::Shared(_)) => {}
                Some(Objects::Record(_)) | None => {
                    objects += place.count(Kind::Object) as f64;
                    judge.largest = judge.largest.max(place.count(Kind::Object));
                    values += place.seen.count as f64;
                    records += f64::from(judge.study(place));
                }
            }
        }
        let documents = summary.documents().max(1) as f64;
        let share = |places: f64| {
            strictness.risk * SHARERS.0 / (places / documents).clamp(SHARERS.0, SHARERS.1)
        };
        (judge.per_object, judge.per_value) = (share(objects), share(values));
        judge.wildness /= records;
        judge
    }

    /// Learns from a record what to expect of others, and says whether it was observed well enough.
    fn study(&mut self, place: &Place) -> bool {
        if self.sightings_of(place, Kind::Object) < WELL_OBSERVED {
            return false;
        }
        for key in members(place) {
            let percent = u128::from(key.count) * 100 / u128::from(place.count(Kind::Object));
            self.presence[percent.min(100) as usize] += 1;
        }
        self.wildness += self.novelty(place, members(place)).min(1.0);
        true
    }

    /// How many times something was seen independently.
    fn sightings(&self, seen: Tally) -> u64 {
        if self.documents < FEW_DOCUMENTS { seen.count } else { seen.documents }
    }

    fn sightings_of(&self, place: &Place, kind: Kind) -> u64 {
        self.sightings(place.seen).min(place.count(kind))
    }

    /// Whether a place has all the evidence that this input could give.
    fn is_everywhere(&self, place: &Place) -> bool {
        place.seen.documents >= self.documents
    }

    /// How many sightings of a place would have brought something new, had each come last.
    ///
    /// Good and Turing count the things seen once. That number is noisy, so half of the estimate
    /// comes from the other rare things, of which about `1/k` as many are seen `k` times.
    fn novelty(&self, place: &Place, things: impl Iterator<Item = Tally>) -> f64 {
        let rare = (self.sightings(place.seen) / 4).clamp(1, 8);
        let harmonic: f64 = (1..=rare).map(|k| 1.0 / k as f64).sum();
        let weight = |k| f64::from(k == 1) + f64::from(k <= rare) / harmonic;
        things.map(|seen| weight(self.sightings(seen))).sum::<f64>() / 2.0
    }

    fn closes(&self, place: &Place, prior: f64) -> bool {
        let chance =
            (self.novelty(place, members(place)) + prior) / place.count(Kind::Object) as f64;
        match self.strictness.closure {
            Closure::ByEvidence => self.exact || chance <= self.per_object,
            closure => closure == Closure::Closed,
        }
    }

    /// Whether a record admits no other keys. Where optional keys are usual, more are expected.
    pub(super) fn closes_record(&self, place: &Place) -> bool {
        // An object that is empty, like a `null`, may only be waiting for its content. And a few
        // objects are all that a small input has, so it has no others to learn from.
        if place.members.named.is_empty() || self.largest < WELL_OBSERVED {
            return self.closes(place, PRIOR_NULL);
        }
        let optional = members(place).filter(|key| key.count < place.count(Kind::Object)).count();
        let looseness = (optional as f64 + 1.0) / (place.members.named.len() as f64 + 1.0);
        self.closes(place, PRIOR_KEYS + self.wildness * 3.0 * looseness.powi(2))
    }

    /// Whether a union admits no other tags.
    pub(super) fn closes_union(&self, place: &Place) -> bool {
        self.closes(place, PRIOR_TAGS)
    }

    /// Whether a record requires the keys that all its objects had.
    pub(super) fn requires(&self, id: PlaceId, place: &Place) -> bool {
        if self.exact || self.untagged.contains(&id) || self.is_everywhere(place) {
            return true;
        }
        // Of the keys elsewhere that would have been in all of so many objects, how many would the
        // next one lack? One more key, of unknown presence, keeps the answer above zero.
        let seen = self.sightings_of(place, Kind::Object) as f64;
        let (mut lucky, mut missing) = (PRIOR_REQUIRED, 1.0 / (seen + 1.0) / (seen + 2.0));
        for (percent, &keys) in (0..).zip(&self.presence).filter(|&(_, &keys)| keys > 0) {
            let presence = ((f64::from(percent) + 0.5) / 100.0).min(1.0);
            let luck = f64::from(keys) * presence.powf(seen);
            (lucky, missing) = (lucky + luck, missing + luck * (1.0 - presence));
        }
        missing / lucky * seen / place.count(Kind::Object) as f64 <= self.per_value
    }

    /// Whether a position admits no other strings than `values`.
    ///
    /// Values have longer tails than keys, so a rare one weighs more, and each one a little.
    pub(super) fn lists(&self, place: &Place, values: &[(&str, Tally)]) -> bool {
        let novelty = self.novelty(place, values.iter().map(|&(_, seen)| seen));
        let surprises = 4.0 * novelty + PRIOR_VALUES + 0.1 * values.len() as f64;
        let seen = place.count(Kind::String) as f64 * self.sightings_of(place, Kind::String) as f64;
        self.strictness.enums
            && self.strictness.closure != Closure::Open
            && values.iter().any(|(text, _)| !text.is_empty())
            && surprises / seen.sqrt() <= self.per_value
    }

    /// Whether a position admits only strings of the format that all so far had.
    pub(super) fn formats(&self, place: &Place) -> bool {
        self.strictness.formats
            && (self.is_everywhere(place)
                || self.sightings_of(place, Kind::String) >= WELL_OBSERVED)
    }

    /// Whether a position admits only the kinds of value that it held.
    ///
    /// It may not if it held only `null`, or three kinds or more of which some are rare.
    pub(super) fn settles_kinds(&self, place: &Place) -> bool {
        let scalars = [Kind::Boolean, Kind::Number, Kind::String].map(|kind| place.count(kind));
        let containers = [Kind::Array, Kind::Object].map(|kind| place.count(kind));
        let counts = || scalars.into_iter().chain(containers).filter(|&count| count > 0);
        let surprises = match counts().count() {
            0 => PRIOR_NULL,
            kinds if kinds <= 2 || scalars == [0; 3] => 0.0,
            kinds => (counts().filter(|&count| count <= 2).count() + kinds - 2) as f64 / 2.0,
        };
        self.exact || surprises / place.seen.count as f64 <= self.per_value
    }
}

fn members(place: &Place) -> impl Iterator<Item = Tally> {
    place.members.named.values().map(|member| member.seen)
}
