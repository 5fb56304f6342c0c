//! The values that formulas list, for a value itself and for its tags.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashSet;

use super::Solver;
use crate::logic::{Formula, Key, Scalar, Test};

impl Solver {
    /// For each key, the scalars that `formulas` list or exclude under it.
    pub(crate) fn tag_values(&mut self, formulas: &[Formula]) -> BTreeMap<Key, BTreeSet<Scalar>> {
        let mut all = BTreeMap::<_, BTreeSet<_>>::new();
        for (_, key, values) in self.tag_tests(formulas) {
            all.entry(key).or_default().extend(values);
        }
        all
    }

    /// The tests in `formulas` that list or exclude scalars under a key, each with key and scalars.
    pub(crate) fn tag_tests(
        &mut self,
        formulas: &[Formula],
    ) -> Vec<(Formula, Key, BTreeSet<Scalar>)> {
        let tests = self.tests_in(formulas).into_iter().filter_map(|test| {
            let term = self.graph.term(test);
            let Test::Field(key) = &term.test else { return None };
            Some((test, key.clone(), self.mentioned(&term.parts)))
        });
        tests.filter(|(.., values)| !values.is_empty()).collect()
    }

    /// The scalars that `formulas` list or exclude for the value itself.
    pub(crate) fn mentioned(&mut self, formulas: &[Formula]) -> BTreeSet<Scalar> {
        let mut values = BTreeSet::new();
        for test in self.tests_in(formulas) {
            if let Test::Among(listed) = &self.graph.term(test).test {
                self.spend(listed.len());
                values.extend(listed.iter().cloned());
            }
        }
        values
    }

    /// The tests that `formulas` apply to the value itself, each with the sign that it has there.
    pub(crate) fn tests_in(&mut self, formulas: &[Formula]) -> Vec<Formula> {
        let (mut tests, mut pending, mut seen) =
            (Vec::new(), formulas.to_vec(), HashSet::default());
        while let Some(formula) = pending.pop() {
            let term = self.graph.term(formula);
            if matches!(term.test, Test::All | Test::One) {
                let parts = term.parts.iter().map(|part| part.signed(formula.is_positive()));
                pending.extend(parts.filter(|&part| seen.insert(part)));
            } else {
                tests.push(formula);
            }
        }
        self.spend(seen.len());
        tests
    }
}
