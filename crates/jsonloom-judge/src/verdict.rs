//! [`Verdict`]: whether a rule is kept, and why.

/// Whether a rule is kept, and why.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Verdict {
    /// Whether it is kept.
    pub is_kept: bool,
    /// The estimated chance of something new, which would break it. It is 0 if none was estimated.
    pub chance: f64,
    /// The chance that it was allowed.
    pub budget: f64,
    /// Whether a higher risk, of 1 at most, would keep it though it is dropped.
    pub is_within_reach: bool,
    /// What decided it.
    pub reason: Reason,
}

/// What decided a [`Verdict`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// Its chance, against its budget.
    Estimate,
    /// It was worth its chance, but rules that catch more had spent the risk.
    Spent,
    /// It held, and that is enough for a rule of its kind.
    Unbroken,
    /// The data breaks it.
    Broken,
    /// The name of the place says that new values will keep coming.
    Name,
    /// The look of the values says so.
    Look,
    /// The values grow with time, or new ones were still arriving when the input ended.
    Grows,
    /// There are too many things to list.
    TooMany,
    /// All that was seen is a placeholder, such as a null.
    Vacuous,
    /// A better rule says the same.
    Superseded,
    /// The user said so of this place.
    Hint,
    /// The user turned off all rules of its kind.
    TurnedOff,
    /// The user said whether what was not seen is admitted.
    Closure,
}

impl Verdict {
    /// The verdict that `reason` gives with no estimate.
    pub fn by(reason: Reason, is_kept: bool) -> Self {
        Self { is_kept, chance: 0.0, budget: 0.0, is_within_reach: false, reason }
    }
}
