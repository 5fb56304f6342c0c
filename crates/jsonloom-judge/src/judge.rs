//! [`Judge`]: weighs the evidence for each rule.
//!
//! A rule is kept if the chance that the next good value breaks it is within the risk. One broken
//! rule rejects a whole document, so in large documents each gets only a share.

use crate::{Evidence, Reason, Tally, Verdict};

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

/// What is usual in the documents, learned from all their places.
#[derive(Clone, Debug)]
pub struct Census {
    documents: u64,
    objects: f64,
    values: f64,
    /// The most objects that any record has.
    largest: u64,
    /// How many records are well observed, and in how many of them new keys still turn up.
    records: f64,
    wild: f64,
    /// How many keys of well-observed records are in each whole percentage of their objects.
    presence: [u32; 101],
}

impl Census {
    /// The census of so many documents, before any place is added.
    pub fn new(documents: u64) -> Self {
        let (objects, values, wild) = (0.0, 0.0, 0.0);
        Self { documents, objects, values, largest: 0, records: 1.0, wild, presence: [0; 101] }
    }

    /// Adds a place, with its objects as the cases and their keys as the things.
    pub fn add(&mut self, record: Evidence<'_>) {
        self.objects += record.cases as f64;
        self.values += record.place.times as f64;
        self.largest = self.largest.max(record.cases);
        if self.cases(record) < WELL_OBSERVED {
            return;
        }
        for key in record.things {
            let percent = u128::from(key.times) * 100 / u128::from(record.cases);
            self.presence[percent.min(100) as usize] += 1;
        }
        self.wild += self.novelty(record).min(1.0);
        self.records += 1.0;
    }

    /// How many times something was seen independently.
    fn sightings(&self, seen: Tally) -> u64 {
        if self.documents < FEW_DOCUMENTS { seen.times } else { seen.documents }
    }

    fn cases(&self, evidence: Evidence<'_>) -> u64 {
        self.sightings(evidence.place).min(evidence.cases)
    }

    /// How many sightings of a place would have brought something new, had each come last.
    ///
    /// Good and Turing count the things seen once. That number is noisy, so half of the estimate
    /// comes from the other rare things, of which about `1/k` as many are seen `k` times.
    fn novelty(&self, evidence: Evidence<'_>) -> f64 {
        let rare = (self.sightings(evidence.place) / 4).clamp(1, 8);
        let harmonic: f64 = (1..=rare).map(|k| 1.0 / k as f64).sum();
        let weight = |k| f64::from(k == 1) + f64::from(k <= rare) / harmonic;
        evidence.things.iter().map(|&seen| weight(self.sightings(seen))).sum::<f64>() / 2.0
    }
}

/// Says which rules have earned their place.
#[derive(Clone, Debug)]
pub struct Judge {
    census: Census,
    risk: f64,
}

impl Judge {
    /// A judge who takes this `risk`, from 0 to 1.
    pub fn new(census: Census, risk: f64) -> Self {
        Self { census, risk }
    }

    /// Holds `chance` to the share of the risk that each of so many `sharers` gets.
    fn weigh(&self, chance: f64, sharers: f64) -> Verdict {
        let sharers = (sharers / self.census.documents.max(1) as f64).clamp(SHARERS.0, SHARERS.1);
        let [budget, most] = [self.risk, 1.0].map(|risk| risk * SHARERS.0 / sharers);
        let is_within_reach = chance > budget && chance <= most;
        Verdict {
            is_kept: chance <= budget,
            chance,
            budget,
            is_within_reach,
            reason: Reason::Estimate,
        }
    }

    fn closes(&self, evidence: Evidence<'_>, prior: f64) -> Verdict {
        let chance = (self.census.novelty(evidence) + prior) / evidence.cases as f64;
        self.weigh(chance, self.census.objects)
    }

    /// Whether a record admits no other keys. Where optional keys are usual, more are expected.
    pub fn no_other_keys(&self, record: Evidence<'_>) -> Verdict {
        // An object that is empty, like a `null`, may only be waiting for its content. And a few
        // objects are all that a small input has, so it has no others to learn from.
        if record.things.is_empty() || self.census.largest < WELL_OBSERVED {
            return self.closes(record, PRIOR_NULL);
        }
        let optional = record.things.iter().filter(|key| key.times < record.cases).count();
        let looseness = (optional as f64 + 1.0) / (record.things.len() as f64 + 1.0);
        let wildness = self.census.wild / self.census.records;
        self.closes(record, PRIOR_KEYS + wildness * 3.0 * looseness.powi(2))
    }

    /// Whether a union admits no other tags.
    pub fn no_other_tags(&self, union: Evidence<'_>) -> Verdict {
        self.closes(union, PRIOR_TAGS)
    }

    /// Whether a record requires the keys that all its objects had.
    pub fn no_missing_keys(&self, record: Evidence<'_>) -> Verdict {
        if record.place.documents >= self.census.documents {
            return Verdict::by(Reason::Everywhere, true);
        }
        // Of the keys elsewhere that would have been in all of so many objects, how many would the
        // next one lack? One more key, of unknown presence, keeps the answer above zero.
        let seen = self.census.cases(record) as f64;
        let (mut lucky, mut missing) = (PRIOR_REQUIRED, 1.0 / (seen + 1.0) / (seen + 2.0));
        for (percent, &keys) in (0..).zip(&self.census.presence).filter(|&(_, &keys)| keys > 0) {
            let presence = ((f64::from(percent) + 0.5) / 100.0).min(1.0);
            let luck = f64::from(keys) * presence.powf(seen);
            (lucky, missing) = (lucky + luck, missing + luck * (1.0 - presence));
        }
        self.weigh(missing / lucky * seen / record.cases as f64, self.census.values)
    }

    /// Whether a place admits no other strings than those seen.
    ///
    /// Values have longer tails than keys, so a rare one weighs more, and each one a little.
    pub fn no_other_values(&self, strings: Evidence<'_>) -> Verdict {
        let novelty = self.census.novelty(strings);
        let surprises = 4.0 * novelty + PRIOR_VALUES + 0.1 * strings.things.len() as f64;
        let seen = strings.cases as f64 * self.census.cases(strings) as f64;
        self.weigh(surprises / seen.sqrt(), self.census.values)
    }

    /// Whether a place admits only strings of the format that all so far had.
    pub fn no_other_format(&self, strings: Evidence<'_>) -> Verdict {
        if strings.place.documents >= self.census.documents {
            Verdict::by(Reason::Everywhere, true)
        } else if self.census.cases(strings) >= WELL_OBSERVED {
            Verdict::by(Reason::Unbroken, true)
        } else {
            Verdict::by(Reason::TooFew, false)
        }
    }

    /// Whether a place admits only the kinds of value that it held, which are the things, but for
    /// null. It may not if it held only null, or three kinds or more of which some are rare.
    pub fn no_other_kinds(&self, values: Evidence<'_>) -> Verdict {
        let rare = values.things.iter().filter(|kind| kind.times <= 2).count();
        let (surprises, reason) = match values.things.len() {
            0 => (PRIOR_NULL, Reason::Vacuous),
            1 | 2 => (0.0, Reason::Unbroken),
            kinds => ((rare + kinds - 2) as f64 / 2.0, Reason::Estimate),
        };
        Verdict { reason, ..self.weigh(surprises / values.cases as f64, self.census.values) }
    }
}
