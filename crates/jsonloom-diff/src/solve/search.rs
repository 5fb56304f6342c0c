//! [`Solver::search`]: tries the ways in which unions and negations can hold, the fewest first.

use foldhash::HashSet;
use jsonloom_json::{Kind, with_stack};

use super::entail::Known;
use super::{Facts, Outcome, Solver, TOO_HARD};
use crate::logic::{Formula, Test};

/// A choice, with those of its options that the facts leave.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Clause {
    need: Need,
    pub(crate) options: Vec<Formula>,
}

/// How many options have to hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Need {
    Some,
    One,
    NotOne,
}

impl Clause {
    pub(crate) fn is_union(&self) -> bool {
        self.need != Need::NotOne
    }

    /// How many cases it has.
    fn width(&self) -> usize {
        let options = self.options.len();
        if self.need == Need::NotOne {
            1 + options * options.saturating_sub(1) / 2
        } else {
            options
        }
    }

    /// What holds in each case. With `exclude`, a case also denies these earlier options.
    fn cases<'c>(&'c self, exclude: &'c [bool]) -> impl Iterator<Item = Vec<Formula>> + 'c {
        let options = &self.options;
        let none = (self.need == Need::NotOne).then(|| options.iter().map(|&o| !o).collect());
        let with = move |at: usize| -> Vec<Vec<Formula>> {
            let denied = (0..options.len()).filter(|&other| match self.need {
                Need::Some => other < at && exclude.get(other) == Some(&true),
                _ => other != at,
            });
            match self.need {
                Need::NotOne => options[..at].iter().map(|&o| vec![o, options[at]]).collect(),
                _ => vec![denied.map(|other| !options[other]).chain([options[at]]).collect()],
            }
        };
        none.into_iter().chain((0..options.len()).flat_map(with))
    }
}

/// How far [`Solver::propagate`] goes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    /// It drops every option that can be shown to fail.
    Decide,
    /// It keeps the structure that the author wrote, and takes `oneOf` for `anyOf`.
    Describe,
}

impl Solver {
    /// A value that meets `facts` and `more`.
    pub(super) fn search(&mut self, mut facts: Facts, more: &[Formula]) -> Outcome {
        if !self.try_case(facts.held.len()) {
            return TOO_HARD;
        }
        let Some(clauses) = self.propagate(&mut facts, more, Mode::Decide) else {
            return Outcome::Empty;
        };
        if let Some(outcome) = self.listed(&facts) {
            return outcome;
        }
        let Some(clause) = clauses.iter().min_by_key(|clause| clause.width()) else {
            return self.build(&facts);
        };
        // What is known already may be impossible, which saves trying every case.
        if facts.kind == Kind::Object && self.lacks_a_value(&facts) {
            return Outcome::Empty;
        }
        let chosen = clauses.iter().position(|other| std::ptr::eq(other, clause));
        facts.choices.remove(chosen.unwrap_or_default());
        // Denying a simple option that has failed keeps later cases from covering it again.
        let is_simple = |&option: &Formula| {
            matches!(self.graph.term(option).test, Test::Required(_) | Test::Field(_))
        };
        let exclude: Vec<_> = clause.options.iter().map(is_simple).collect();
        Outcome::first(clause.cases(&exclude).map_while(|case| {
            (self.cases > 0 && self.fuel > 0)
                .then(|| with_stack(|| self.search(facts.clone(), &case)))
        }))
        .unless_cut_short(self)
    }

    /// The facts and the open choices of the values of `kind` that meet `formula`, to describe them.
    pub(crate) fn outline(&mut self, kind: Kind, formula: Formula) -> Option<(Facts, Vec<Clause>)> {
        let mut facts = Facts::new(kind);
        let clauses = self.propagate(&mut facts, &[formula], Mode::Describe)?;
        Some((facts, clauses))
    }

    /// Assumes `added` and then each choice that has one case left. It gives a clause for each
    /// choice that stays in `facts`, or `None` on a contradiction.
    fn propagate(
        &mut self,
        facts: &mut Facts,
        added: &[Formula],
        mode: Mode,
    ) -> Option<Vec<Clause>> {
        let mut forced = added.to_vec();
        // The costly look into containers waits until the cheap one has nothing to add.
        let mut deep = false;
        loop {
            self.assume(facts, &std::mem::take(&mut forced)).then_some(())?;
            let (mut clauses, mut known) = (Vec::new(), Known::default());
            for choice in std::mem::take(&mut facts.choices) {
                let Some(mut clause) = self.clause(facts, choice, &mut known) else { continue };
                match (mode, clause.need) {
                    (Mode::Describe, Need::One) => clause.need = Need::Some,
                    (_, Need::Some) if deep => clause.options.retain(|&o| !self.refutes(facts, o)),
                    _ => {}
                }
                match clause.width() {
                    0 => return None,
                    1 => forced.extend(clause.cases(&[]).flatten()),
                    _ => {
                        facts.choices.push(choice);
                        clauses.push(clause);
                    }
                }
            }
            let is_done = deep || mode == Mode::Describe || clauses.is_empty() || self.fuel == 0;
            if forced.is_empty() && is_done {
                return Some(clauses);
            }
            deep = forced.is_empty();
        }
    }

    /// What is left of `choice`, or `None` if it holds already.
    fn clause(&mut self, facts: &Facts, choice: Formula, known: &mut Known) -> Option<Clause> {
        let term = self.graph.term(choice);
        let (need, mut options) = match (&term.test, choice.is_positive()) {
            (Test::One, true) => (Need::One, term.parts.clone()),
            (Test::One, false) => (Need::NotOne, term.parts.clone()),
            _ => (Need::Some, self.options(choice)),
        };
        if need == Need::Some && options.iter().any(|&o| self.entails(facts, o, known)) {
            return None;
        }
        options.retain(|&option| !self.entails(facts, !option, known));
        Some(Clause { need, options })
    }

    /// The options of a union and of the unions in it, the simple ones first.
    fn options(&mut self, union: Formula) -> Vec<Formula> {
        let (mut options, mut pending, mut seen) = (Vec::new(), vec![union], HashSet::default());
        while let Some(option) = pending.pop() {
            let term = self.graph.term(option);
            if term.test == Test::All && !option.is_positive() {
                pending.extend(term.parts.iter().map(|&part| !part).filter(|&o| seen.insert(o)));
            } else {
                options.push((matches!(term.test, Test::All | Test::One), option));
            }
        }
        options.sort_unstable();
        options.into_iter().map(|(_, option)| option).collect()
    }

    /// If the facts list the values, the first that meets them all.
    fn listed(&mut self, facts: &Facts) -> Option<Outcome> {
        let positive = facts.tests.iter().filter(|test| test.is_positive());
        let terms: Vec<_> = positive.map(|&test| self.graph.term(test)).collect();
        let lists = terms.iter().filter_map(|term| match &term.test {
            Test::Among(values) => Some(values),
            _ => None,
        });
        let values = lists.min_by_key(|values| values.len())?;
        let goal: Vec<_> = facts.held.iter().copied().collect();
        Some(self.pick(&goal, values.iter().filter(|value| value.kind() == facts.kind).cloned()))
    }

    /// A value for facts that leave no choice.
    fn build(&mut self, facts: &Facts) -> Outcome {
        let outcome = match facts.kind {
            Kind::Number => self.number(facts),
            Kind::String => self.string(facts),
            Kind::Array => self.array(facts),
            _ => self.object(facts),
        };
        let obstacle = facts.tests.iter().find_map(|&test| match self.graph.term(test).test {
            Test::Opaque { keyword, .. } | Test::Unread(keyword) => Some(keyword),
            _ => None,
        });
        obstacle.filter(|_| !outcome.is_empty()).map_or(outcome, Outcome::Unknown)
    }
}

impl Outcome {
    /// Finding nothing shows nothing if some cases may have gone untried.
    pub(super) fn unless_cut_short(self, solver: &Solver) -> Self {
        if self.is_empty() && (solver.cases == 0 || solver.fuel == 0) { TOO_HARD } else { self }
    }
}
