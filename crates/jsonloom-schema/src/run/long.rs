//! [`Long`]: tallies that stand in for the values in an array or object, which were judged before.

use foldhash::HashMap;

use crate::Violation;
use crate::program::{ArrayRule, RuleId};

/// What the elements or members that came apart made of one rule.
#[derive(Debug, Default)]
pub(crate) struct Tally {
    /// How many fail a subschema other than `contains`.
    pub(crate) invalid: usize,
    /// How many of those have their violations listed.
    pub(crate) listed: usize,
    pub(crate) violations: Vec<Violation>,
    /// How many fail `contains`.
    pub(crate) unmatched: usize,
}

/// A long array or object.
#[derive(Debug)]
pub(crate) struct Long {
    /// How many elements or members came apart.
    pub(crate) len: usize,
    pub(crate) tallies: HashMap<RuleId, Tally>,
}

/// By the id of the container that stands for each in the spine.
pub(crate) type Longs = HashMap<usize, Long>;

impl Long {
    pub(crate) fn tally(&self, rule: RuleId) -> &Tally {
        static CLEAN: Tally = Tally { invalid: 0, listed: 0, violations: Vec::new(), unmatched: 0 };
        self.tallies.get(&rule).unwrap_or(&CLEAN)
    }

    pub(crate) fn meets(&self, rule: &ArrayRule) -> bool {
        let tally = self.tally(rule.owner);
        rule.length.contains(self.len)
            && tally.invalid == 0
            && rule.contains.is_none_or(|(_, limits)| limits.contains(self.len - tally.unmatched))
    }
}
