//! [`Solver::search`]: tries the ways in which unions and negations can hold, the fewest first.

use foldhash::HashSet;
use jsonloom_json::Kind;

use super::entail::Known;
use super::guess::FEW;
use super::{ENTRY, Facts, Outcome, Solver, TOO_HARD};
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

    pub(crate) fn bytes(&self) -> usize {
        ENTRY / 2 + size_of_val(&self.options[..])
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
    pub(super) fn search(&mut self, facts: Facts, more: &[Formula]) -> Outcome {
        self.holding(0, |solver| solver.try_cases(facts, more))
    }

    fn try_cases(&mut self, mut facts: Facts, more: &[Formula]) -> Outcome {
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
        if clauses.len() > FEW
            && let Some(outcome) = self.guess(&facts)
        {
            return outcome;
        }
        let chosen = clauses.iter().position(|other| std::ptr::eq(other, clause));
        facts.choices.remove(chosen.unwrap_or_default());
        // Denying a simple option that has failed keeps later cases from covering it again.
        let is_simple = |&option: &Formula| {
            matches!(self.graph.term(option).test, Test::Required(_) | Test::Field(_))
        };
        let exclude: Vec<_> = clause.options.iter().map(is_simple).collect();
        Outcome::first(
            clause.cases(&exclude).map_while(|case| {
                (!self.is_cut_short()).then(|| self.search(facts.clone(), &case))
            }),
        )
        .unless_cut_short(self)
    }

    /// Makes each choice in turn by its first case that is not plainly impossible.
    pub(super) fn first_cases(&mut self, mut facts: Facts) -> Option<Facts> {
        while let Some(choice) = facts.choices.pop() {
            self.spend(1).then_some(())?;
            let clause = self.clause(&facts, choice, Mode::Decide, &mut Known::default());
            let Some(mut clause) = clause else { continue };
            if clause.need == Need::Some {
                let first = clause.options.iter().find(|&&option| !self.refutes(&facts, option));
                clause.options = vec![*first?];
            }
            let case = clause.cases(&[]).next()?;
            self.assume(&mut facts, &case).then_some(())?;
        }
        Some(facts)
    }

    /// The facts and the open choices of the values that meet `facts` and `formula`, to describe
    /// them. Their memory counts as held.
    pub(crate) fn outline(
        &mut self,
        mut facts: Facts,
        formula: Formula,
    ) -> Option<(Facts, Vec<Clause>)> {
        let clauses =
            self.holding(0, |solver| solver.propagate(&mut facts, &[formula], Mode::Describe))?;
        self.hold(facts.bytes() + clauses.iter().map(Clause::bytes).sum::<usize>());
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
        let (mut deep, held) = (false, self.budget.held);
        loop {
            self.assume(facts, &std::mem::take(&mut forced)).then_some(())?;
            if mode == Mode::Decide {
                let differences = self.differences(facts);
                self.assume(facts, &differences).then_some(())?;
            }
            self.budget.held = held + facts.bytes();
            let (mut clauses, mut known) = (Vec::new(), Known::default());
            let is_last = facts.choices.len() == 1;
            for choice in std::mem::take(&mut facts.choices) {
                let Some(mut clause) = self.clause(facts, choice, mode, &mut known) else {
                    continue;
                };
                self.hold(clause.bytes());
                let is_scalar = matches!(facts.kind, Kind::Number | Kind::String);
                if deep && is_scalar && clause.options.len() > FEW {
                    self.prune_scalars(facts, &mut clause.options);
                } else if deep && clause.need == Need::Some {
                    self.prune(facts, &mut clause.options, is_last);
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
            let is_done =
                deep || mode == Mode::Describe || clauses.is_empty() || self.budget.fuel == 0;
            if forced.is_empty() && is_done {
                return Some(clauses);
            }
            deep = forced.is_empty();
        }
    }

    /// What is left of `choice`, or `None` if it holds already.
    fn clause(
        &mut self,
        facts: &Facts,
        choice: Formula,
        mode: Mode,
        known: &mut Known,
    ) -> Option<Clause> {
        let term = self.graph.term(choice);
        let (mut need, mut options) = match (&term.test, choice.is_positive()) {
            (Test::One, true) if mode == Mode::Describe => (Need::Some, term.parts.clone()),
            (Test::One, true) => (Need::One, term.parts.clone()),
            (Test::One, false) => (Need::NotOne, term.parts.clone()),
            _ => (Need::Some, self.options(choice)),
        };
        let holding = options.iter().position(|&option| self.entails(facts, option, known));
        if let Some(at) = holding {
            // With one option met, it is only a question of whether any other is.
            options.remove(at);
            options = match need {
                Need::Some => return None,
                Need::One => vec![!self.graph.any(options)],
                Need::NotOne => options,
            };
            need = Need::Some;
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
    pub(super) fn listed(&mut self, facts: &Facts) -> Option<Outcome> {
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

    /// A value for facts that list no values, with no regard to their open choices.
    pub(super) fn build(&mut self, facts: &Facts) -> Outcome {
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
        if self.is_empty() && solver.is_cut_short() { TOO_HARD } else { self }
    }
}
