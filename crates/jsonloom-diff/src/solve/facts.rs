//! [`Facts`]: what is known of a value of one kind in one case of the search.

use std::collections::{BTreeMap, BTreeSet};

use jsonloom_json::Kind;

use super::{ENTRY, Solver};
use crate::logic::{Formula, Key, Scalar, Test};

#[derive(Clone, Debug)]
pub(crate) struct Facts {
    pub(crate) kind: Kind,
    /// Every formula that is taken to hold.
    pub(crate) held: BTreeSet<Formula>,
    /// Those that can hold in several ways, of which none is chosen yet.
    pub(crate) choices: Vec<Formula>,
    /// Those that have no place in the fields below.
    pub(crate) tests: Vec<Formula>,
    /// The least and most characters, elements or members.
    pub(crate) min: u64,
    pub(crate) max: u64,
    pub(crate) required: BTreeSet<Key>,
    pub(crate) fields: BTreeMap<Key, Vec<Formula>>,
    /// Sets of keys, each with what the values under them meet.
    pub(crate) members: Vec<(Formula, Formula)>,
    pub(crate) elements: BTreeMap<usize, Vec<Formula>>,
    /// Indices, each with what the elements from there on meet.
    pub(crate) tails: Vec<(usize, Formula)>,
}

impl Facts {
    pub(crate) fn new(kind: Kind) -> Self {
        let (held, choices, tests, required, fields, members, elements, tails) = Default::default();
        let (min, max) = (0, u64::MAX);
        Self { kind, held, choices, tests, min, max, required, fields, members, elements, tails }
    }

    /// The memory that a copy takes.
    pub(crate) fn bytes(&self) -> usize {
        let named = self.required.len() / 4 + self.fields.len() + self.elements.len();
        1_024 + 16 * self.held.len() + ENTRY * named
    }

    /// Notes that the object has `key`, with a value that meets `value`.
    pub(super) fn put(&mut self, key: &Key, value: Formula) {
        self.required.insert(key.clone());
        self.fields.entry(key.clone()).or_default().push(value);
    }

    /// Notes that the array has an element at `index`, which meets `value`.
    pub(super) fn place(&mut self, index: usize, value: Formula) {
        self.min = self.min.max(index as u64 + 1);
        self.elements.entry(index).or_default().push(value);
    }

    /// The keys that something is known about by name.
    pub(crate) fn keys(&self) -> BTreeSet<Key> {
        self.fields.keys().chain(&self.required).cloned().collect()
    }

    /// What the element at `index` has to meet.
    pub(crate) fn element(&self, index: usize) -> Vec<Formula> {
        let tails = self.tails.iter().filter(|&&(from, _)| from <= index).map(|&(_, tail)| tail);
        let absent = (index as u64 >= self.max).then_some(Formula::FALSE);
        self.elements
            .get(&index)
            .into_iter()
            .flatten()
            .copied()
            .chain(tails)
            .chain(absent)
            .collect()
    }

    /// The index from which all elements have to meet the same.
    pub(crate) fn prefix(&self) -> usize {
        let named = self.elements.keys().next_back().map(|index| index + 1);
        self.tails.iter().map(|&(from, _)| from).chain(named).max().unwrap_or(0)
    }
}

impl Solver {
    /// Adds `formulas` to `facts`, or finds that they cannot hold.
    pub(super) fn assume(&mut self, facts: &mut Facts, formulas: &[Formula]) -> bool {
        let mut pending = formulas.to_vec();
        while let Some(formula) = pending.pop() {
            self.spend(1);
            match self.settled(formula, facts.kind) {
                Some(true) => continue,
                Some(false) => return false,
                None if facts.held.contains(&!formula) => return false,
                None if !facts.held.insert(formula) => continue,
                None => {}
            }
            let term = self.graph.term(formula);
            match (&term.test, formula.is_positive(), &term.parts[..]) {
                (Test::All, true, parts) => pending.extend(parts),
                (Test::All | Test::One, ..) => facts.choices.push(formula),
                (Test::AtLeast(_, least), true, _) => facts.min = facts.min.max(*least),
                (Test::AtMost(_, most), true, _) => facts.max = facts.max.min(*most),
                (Test::AtLeast(_, 0) | Test::AtMost(_, u64::MAX), false, _) => return false,
                (Test::AtLeast(_, least), false, _) => facts.max = facts.max.min(least - 1),
                (Test::AtMost(_, most), false, _) => facts.min = facts.min.max(most + 1),
                (Test::Required(key), true, _) => drop(facts.required.insert(key.clone())),
                (Test::Required(key), false, _) => {
                    facts.fields.entry(key.clone()).or_default().push(Formula::FALSE);
                }
                (Test::Field(key), true, &[value]) => {
                    facts.fields.entry(key.clone()).or_default().push(value);
                }
                (Test::Field(key), false, &[value]) => facts.put(key, !value),
                (Test::Members, true, &[keys, value]) => facts.members.push((keys, value)),
                (Test::Element(index), true, &[value]) => {
                    facts.elements.entry(*index).or_default().push(value);
                }
                (Test::Element(index), false, &[value]) => facts.place(*index, !value),
                (Test::Elements(from), true, &[value]) => facts.tails.push((*from, value)),
                _ => facts.tests.push(formula),
            }
        }
        facts.min <= facts.max
    }

    /// What the value under `key` has to meet.
    pub(crate) fn field(&mut self, facts: &Facts, key: &Key) -> Vec<Formula> {
        let mut all = facts.fields.get(key).cloned().unwrap_or_default();
        let key = Scalar::String(key.clone());
        for &(keys, value) in &facts.members {
            match self.meets(&key, keys) {
                Some(true) => all.push(value),
                Some(false) => {}
                None => all.push(self.graph.test(Test::Unread("a key that cannot be judged"))),
            }
        }
        all
    }
}
