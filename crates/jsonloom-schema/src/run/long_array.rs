//! [`LongArray`]: tallies that stand in for the elements of an array, which were judged before.

use foldhash::HashMap;

use crate::Violation;
use crate::program::{ArrayRule, RuleId};

/// What the elements of one long array made of one rule.
#[derive(Debug, Default)]
pub(crate) struct Tally {
    /// How many fail `prefixItems` or `items`.
    pub(crate) invalid: usize,
    /// How many of those have their violations listed.
    pub(crate) listed: usize,
    pub(crate) violations: Vec<Violation>,
    /// How many fail `contains`.
    pub(crate) unmatched: usize,
}

#[derive(Debug)]
pub(crate) struct LongArray {
    pub(crate) len: usize,
    pub(crate) tallies: HashMap<RuleId, Tally>,
}

/// By the id of the empty array that stands for each in the spine.
pub(crate) type LongArrays = HashMap<usize, LongArray>;

impl LongArray {
    pub(crate) fn tally(&self, rule: &ArrayRule) -> &Tally {
        static CLEAN: Tally = Tally { invalid: 0, listed: 0, violations: Vec::new(), unmatched: 0 };
        self.tallies.get(&rule.owner).unwrap_or(&CLEAN)
    }

    pub(crate) fn meets(&self, rule: &ArrayRule) -> bool {
        let tally = self.tally(rule);
        rule.length.contains(self.len)
            && tally.invalid == 0
            && rule.contains.is_none_or(|(_, limits)| limits.contains(self.len - tally.unmatched))
    }
}
