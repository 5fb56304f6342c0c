//! Shortcuts past the many choices that have nothing to do with a change.
//!
//! The search looks at all open choices again after it makes one, which costs their square.

use jsonloom_json::Kind;

use super::example::Shape;
use super::{Facts, Outcome, Solver};
use crate::logic::Formula;

/// Up to this many choices, or options of a choice, no shortcut is worth its cost.
pub(super) const FEW: usize = 8;

impl Solver {
    /// The outcome for `facts`, if one try shows it.
    pub(super) fn guess(&mut self, facts: &Facts) -> Option<Outcome> {
        let outcome = if matches!(facts.kind, Kind::Object | Kind::Array) {
            let facts = self.first_cases(facts.clone())?;
            self.build(&facts)
        } else {
            // A scalar that is made with no regard to the choices may meet them anyway.
            let example = match self.build(facts) {
                Outcome::Empty => return Some(Outcome::Empty),
                Outcome::Found(example) => example?,
                Outcome::Unknown(_) => return None,
            };
            let Shape::Scalar(value) = &example.shape else { return None };
            let goal: Vec<_> = facts.held.iter().copied().collect();
            self.pick(&goal, [value.clone()])
        };
        matches!(outcome, Outcome::Found(_)).then_some(outcome)
    }

    /// Drops the options that no number or string can meet together with `facts`.
    pub(super) fn prune_scalars(&mut self, facts: &Facts, options: &mut Vec<Formula>) {
        let plain = Facts { min: facts.min, max: facts.max, ..Facts::new(facts.kind) };
        options.retain(|&option| {
            if !self.spend(10 * (1 + facts.tests.len())) {
                return true;
            }
            let mut both = plain.clone();
            self.assume(&mut both, &[&facts.tests[..], &[option]].concat())
                && !self.listed(&both).unwrap_or_else(|| self.build(&both)).is_empty()
        });
    }
}
