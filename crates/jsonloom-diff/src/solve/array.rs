//! Builds an array for facts that leave no choice.

use super::{Facts, MAX_EXAMPLE, Outcome, Shape, Solver, TOO_HARD};
use crate::logic::{Formula, Test};

/// The most elements that are made to differ from each other.
const MAX_UNIQUE: u64 = 300;

impl Solver {
    pub(super) fn array(&mut self, facts: &Facts) -> Outcome {
        let (mut wanted, mut unique) = (Vec::new(), None);
        for &test in &facts.tests {
            let term = self.graph.term(test);
            match term.test {
                Test::Elements(from) => wanted.push((from, !term.parts[0])),
                Test::Unique => unique = Some(test.is_positive()),
                _ => {}
            }
        }
        // In this order each new element can take the first free index.
        wanted.sort_unstable();
        self.seat(facts, &wanted, unique)
    }

    /// The indices from `from` on whose element may meet `value`. Of the indices that the facts
    /// treat alike, only the first is given.
    pub(super) fn slots(&mut self, facts: &Facts, from: usize, value: Formula) -> Vec<usize> {
        let fits = |&index: &usize| {
            self.spend(1);
            !self.solve(&[facts.element(index), vec![value]].concat()).is_empty()
        };
        (from..=from.max(facts.prefix())).filter(fits).collect()
    }

    /// Finds an index for each element that is `wanted`, by its least index and what it meets.
    fn seat(
        &mut self,
        facts: &Facts,
        wanted: &[(usize, Formula)],
        unique: Option<bool>,
    ) -> Outcome {
        let Some((&(from, value), rest)) = wanted.split_first() else {
            return match unique {
                Some(false) => self.repeat(facts),
                _ => self.elements(facts, unique.is_some()),
            };
        };
        // An element may have to sit further on, to serve one that is wanted later as well.
        let mut slots = self.slots(facts, from, value);
        slots.extend(
            rest.iter().map(|&(later, _)| later).filter(|&later| (later as u64) < facts.max),
        );
        slots.sort_unstable();
        slots.dedup();
        Outcome::first(slots.into_iter().map(|index| {
            if !self.try_case(facts.held.len()) {
                return TOO_HARD;
            }
            let mut facts = facts.clone();
            facts.place(index, value);
            self.holding(facts.bytes(), |solver| solver.seat(&facts, rest, unique))
        }))
    }

    /// An array in which two elements are equal.
    fn repeat(&mut self, facts: &Facts) -> Outcome {
        let indices = (facts.prefix() as u64 + 2).min(facts.max) as usize;
        let pairs = (0..indices).flat_map(|second| (0..second).map(move |first| [first, second]));
        Outcome::first(pairs.map_while(|pair| {
            self.try_case(facts.held.len()).then(|| {
                // The same goal has the same value.
                let (both, mut facts) = (pair.map(|at| facts.element(at)).concat(), facts.clone());
                for index in pair {
                    both.iter().chain([&Formula::TRUE]).for_each(|&part| facts.place(index, part));
                }
                self.holding(facts.bytes(), |solver| solver.elements(&facts, false))
            })
        }))
        .unless_cut_short(self)
    }

    /// The shortest array that the facts allow.
    fn elements(&mut self, facts: &Facts, unique: bool) -> Outcome {
        // Beyond the prefix one element stands for all, if they are too many to write down.
        let length = facts.min.min(MAX_EXAMPLE.max(facts.prefix() + 1) as u64) as usize;
        self.spend(length);
        self.hold(length * size_of::<Outcome>());
        let mut values: Vec<_> = (0..length).map(|at| self.solve(&facts.element(at))).collect();
        if unique && length > 1 && values.iter().all(|value| matches!(value, Outcome::Found(_))) {
            match self.distinct(facts) {
                Ok(distinct) => values = distinct,
                Err(outcome) => return outcome,
            }
        }
        Outcome::container(Shape::Array, &values)
    }

    fn distinct(&mut self, facts: &Facts) -> Result<Vec<Outcome>, Outcome> {
        const UNKNOWN: Outcome = Outcome::Unknown("uniqueItems");
        if facts.min > MAX_UNIQUE {
            return Err(UNKNOWN);
        }
        let (mut values, mut taken) = (Vec::new(), Vec::new());
        for index in 0..facts.min as usize {
            let value = self.solve(&[facts.element(index), taken.clone()].concat());
            match &value {
                Outcome::Found(Some(value)) => {
                    taken.push(!self.graph.constant(value.to_document().root()))
                }
                // With one schema for all elements, no other choice of the earlier ones would help.
                Outcome::Empty if facts.prefix() == 0 => return Err(value),
                _ => return Err(UNKNOWN),
            }
            values.push(value);
        }
        Ok(values)
    }
}
