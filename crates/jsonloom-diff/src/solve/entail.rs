//! [`Solver::entails`]: what follows from some facts without trying cases.

use foldhash::HashMap;
use jsonloom_json::with_stack;

use super::{Facts, Solver};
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
        known.0.insert(formula, verdict);
        verdict
    }

    /// Whether `formula` asks for a part of the value that cannot exist, however deep the reason.
    pub(super) fn refutes(&mut self, facts: &Facts, formula: Formula) -> bool {
        let term = self.graph.term(formula);
        let (mut goal, value) = match (&term.test, &term.parts[..]) {
            _ if formula.is_positive() => return false,
            (Test::Field(key), &[value]) => (self.field(facts, key), value),
            (Test::Element(index), &[value]) => (facts.element(*index), value),
            (Test::Members, &[keys, value]) => {
                return self.homes(facts, keys, !value, &[]).is_ok_and(|homes| homes.is_empty());
            }
            (Test::Elements(from), &[value]) => return self.slots(facts, *from, !value).is_empty(),
            _ => return false,
        };
        goal.push(!value);
        self.solve(&goal).is_empty()
    }
}
