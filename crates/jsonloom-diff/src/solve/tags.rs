//! The values that formulas list, for a value itself and for its tags.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashSet;

use super::Solver;
use crate::logic::{Formula, Key, Scalar, Test};

/// Up to this many branches, a `oneOf` is cheap as it is.
const FEW_BRANCHES: usize = 8;

impl Solver {
    /// Turns each large `oneOf` whose branches exclude each other into an `anyOf`, in which a
    /// branch can be tried without denying all the others.
    pub(crate) fn relax_tagged_unions(&mut self) {
        for union in self.graph.exclusive_unions(FEW_BRANCHES) {
            let branches = self.graph.term(union).parts.clone();
            if self.are_disjoint(&branches) {
                let any = self.graph.any(branches);
                self.graph.define(union, Test::All, vec![any]);
            }
        }
    }

    /// Whether a tag shows that no value meets two of `branches`.
    fn are_disjoint(&mut self, branches: &[Formula]) -> bool {
        let tags = self.tag_values(branches).into_iter();
        let Some((tag, _)) = tags.max_by_key(|(_, values)| values.len()) else { return false };
        let (mut owners, mut pairs) = (BTreeMap::<_, Vec<_>>::new(), BTreeSet::new());
        for (at, &branch) in branches.iter().enumerate() {
            let values = self.tag_values(&[branch]).remove(&tag).unwrap_or_default();
            let tagged = self.graph.tagged(&tag, values.iter().cloned());
            let before = pairs.len();
            if self.solve(&[branch, !tagged]).is_empty() {
                for value in values {
                    let others = owners.entry(value).or_default();
                    pairs.extend(others.iter().map(|&other| (at, other)));
                    others.push(at);
                }
            } else {
                pairs.extend((0..branches.len()).filter(|&o| o != at).map(|other| (at, other)));
            }
            if !self.spend(pairs.len() - before) || pairs.len() > FEW_BRANCHES * branches.len() {
                return false;
            }
        }
        pairs.into_iter().all(|(a, b)| self.solve(&[branches[a], branches[b]]).is_empty())
    }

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
