//! [`Solver::entails`]: what follows from some facts without trying cases.

use foldhash::HashMap;
use jsonloom_json::with_stack;

use super::{ENTRY, Facts, Solver};
use crate::logic::{Formula, Scalar, Test};

/// What has been worked out for one set of facts.
#[derive(Default)]
pub(super) struct Known(HashMap<Formula, bool>);

impl Solver {
    /// Whether `formula` plainly follows from `facts`. It looks at tags, not into containers.
    pub(super) fn entails(&mut self, facts: &Facts, formula: Formula, known: &mut Known) -> bool {
        self.spend(1);
        if let Some(verdict) = self.settled(formula, facts.kind) {
            return verdict;
        }
        if facts.held.contains(&formula) || facts.held.contains(&!formula) {
            return facts.held.contains(&formula);
        }
        if let Some(&verdict) = known.0.get(&formula) {
            return verdict;
        }
        let term = self.graph.term(formula);
        let mut follows = |part: Formula| with_stack(|| self.entails(facts, part, known));
        let verdict = match (&term.test, formula.is_positive(), &term.parts[..]) {
            (Test::All, true, parts) => parts.iter().all(|&part| follows(part)),
            (Test::All, false, parts) => parts.iter().any(|&part| follows(!part)),
            (Test::One, true, parts) => {
                let mut open = parts.iter().filter(|&&part| !follows(!part));
                let only = open.next().filter(|_| open.next().is_none());
                only.is_some_and(|&only| follows(only))
            }
            (Test::One, false, parts) => parts.iter().all(|&part| follows(!part)),
            (Test::AtLeast(_, least), true, _) => facts.min >= *least,
            (Test::AtLeast(_, least), false, _) => facts.max < *least,
            (Test::AtMost(_, most), true, _) => facts.max <= *most,
            (Test::AtMost(_, most), false, _) => facts.min > *most,
            (Test::Required(key), true, _) => facts.required.contains(key),
            (Test::Required(key), false, _) => self.field(facts, key).contains(&Formula::FALSE),
            (Test::Field(key), positive, &[value]) if positive || facts.required.contains(key) => {
                let mut goal = self.field(facts, key);
                goal.push(value.signed(!positive));
                self.clash(&goal)
            }
            (Test::Members, false, &[keys, Formula::FALSE]) => (facts.required.iter())
                .any(|key| self.meets(&Scalar::String(key.clone()), keys) == Some(true)),
            (Test::Element(index), positive, &[value]) if positive || facts.min > *index as u64 => {
                self.clash(&[facts.element(*index), vec![value.signed(!positive)]].concat())
            }
            _ => false,
        };
        self.hold(ENTRY / 8);
        known.0.insert(formula, verdict);
        verdict
    }

    /// Drops the options that ask for a part of the value that cannot exist, however deep the reason.
    ///
    /// For the last choice, one option whose part exists is likely to do. That goes first, and the
    /// others are left unsolved.
    pub(super) fn prune(&mut self, facts: &Facts, options: &mut Vec<Formula>, is_last: bool) {
        let is_promising = |solver: &mut Self, option| {
            is_last && solver.part(facts, option).is_some_and(|goal| solver.is_solved(&goal))
        };
        let mut best = options.iter().copied().find(|&option| is_promising(self, option));
        options.retain(|&option| {
            if best.is_some() {
                return true;
            }
            let is_refuted = self.refutes(facts, option);
            best = (!is_refuted && is_promising(self, option)).then_some(option);
            !is_refuted
        });
        options.sort_by_key(|&option| Some(option) != best);
    }

    /// Whether `formula` asks for a part of the value that cannot exist.
    pub(super) fn refutes(&mut self, facts: &Facts, formula: Formula) -> bool {
        let term = self.graph.term(formula);
        match (&term.test, formula.is_positive(), &term.parts[..]) {
            (Test::Members, false, &[keys, value]) => {
                self.homes(facts, keys, !value, &[]).is_ok_and(|homes| homes.is_empty())
            }
            (Test::Elements(from), false, &[value]) => self.slots(facts, *from, !value).is_empty(),
            _ => self.part(facts, formula).is_some_and(|goal| self.solve(&goal).is_empty()),
        }
    }

    /// What a part of the value has to meet, if `formula` asks for one by its key or index.
    fn part(&mut self, facts: &Facts, formula: Formula) -> Option<Vec<Formula>> {
        let term = self.graph.term(formula);
        let mut goal = match (&term.test, formula.is_positive()) {
            (Test::Field(key), false) => self.field(facts, key),
            (Test::Element(index), false) => facts.element(*index),
            _ => return None,
        };
        goal.push(!term.parts[0]);
        Some(goal)
    }
}
