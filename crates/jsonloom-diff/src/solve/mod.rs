//! [`Solver`]: finds a value that meets some formulas, or shows that there is none.
//!
//! One schema is narrower than another exactly if some value meets the other and not it.

mod array;
mod automaton;
mod entail;
mod evaluate;
mod facts;
pub(crate) mod format;
mod number;
mod object;
mod search;
mod string;
mod tags;

use std::rc::Rc;

use foldhash::HashMap;
use jsonloom_json::{Document, Kind, with_stack};

use crate::Answer;
use crate::logic::{Formula, Graph, KINDS, Key, Scalar};
use automaton::Automaton;
pub(crate) use facts::Facts;
pub(crate) use search::Clause;

/// The steps that one question about the whole schemas may take.
const FUEL: usize = 40_000_000;

/// The cases that are tried for one value, so that a hard spot leaves fuel for the others.
const MAX_CASES: usize = 20_000;

/// The most values, or characters of a string, that an example is made of.
const MAX_EXAMPLE: usize = 10_000;

const TOO_HARD: Outcome = Outcome::Unknown("too many cases");

#[derive(Clone, Debug)]
pub(crate) enum Outcome {
    /// No value meets the goal.
    Empty,
    /// What stands in the way of knowing.
    Unknown(&'static str),
    /// Some value does, and here it is unless it is huge.
    Found(Option<Rc<Document>>),
}

impl Outcome {
    fn of(value: &Scalar) -> Self {
        Self::Found(Some(Rc::new(value.to_document())))
    }

    pub(crate) fn is_empty(&self) -> bool {
        matches!(self, Self::Empty)
    }

    pub(crate) fn answer(&self) -> Answer {
        match self {
            Self::Empty => Answer::No,
            Self::Unknown(_) => Answer::Undecided,
            Self::Found(_) => Answer::Yes,
        }
    }

    /// The outcome of the best of some cases, of which none is tried after a value is found.
    fn first(cases: impl IntoIterator<Item = Self>) -> Self {
        let mut best = Self::Empty;
        for case in cases {
            match case {
                Self::Found(_) => return case,
                Self::Unknown(_) if best.is_empty() => best = case,
                _ => {}
            }
        }
        best
    }

    /// The outcome for a container of `parts`, which `build` makes if they are small.
    fn container(parts: &[Self], build: impl FnOnce(&[&Document]) -> Document) -> Self {
        if let Some(worst) = parts.iter().min_by_key(|part| part.answer())
            && worst.answer() != Answer::Yes
        {
            return worst.clone();
        }
        let values = parts.iter().map(|part| match part {
            Self::Found(value) => value.as_deref(),
            _ => None,
        });
        let is_small = |values: &Vec<&Document>| {
            values.iter().map(|value| value.root().size()).sum::<usize>() < MAX_EXAMPLE
        };
        let values = values.collect::<Option<Vec<_>>>().filter(is_small);
        Self::Found(values.map(|values| Rc::new(build(&values))))
    }
}

/// Formulas that one value has to meet, in order and without repeats.
type Goal = Vec<Formula>;

enum Progress {
    /// Being solved, and whether it has been taken for empty meanwhile.
    Open {
        assumed: bool,
    },
    Done(Outcome),
}

pub(crate) struct Solver {
    pub(crate) graph: Graph,
    goals: HashMap<Goal, Progress>,
    /// The goals that were found empty, in order, in case that rested on a wrong assumption.
    emptied: Vec<Goal>,
    clashes: HashMap<Goal, bool>,
    settled: HashMap<(Formula, Kind), Option<bool>>,
    verdicts: HashMap<Scalar, HashMap<Formula, Option<bool>>>,
    validators: HashMap<Formula, Option<jsonloom_schema::Validator>>,
    automata: HashMap<Key, Option<Automaton>>,
    fuel: usize,
    /// The cases left for the value that is being looked for.
    cases: usize,
}

impl Solver {
    pub(crate) fn new(graph: Graph) -> Self {
        let (goals, emptied, clashes, settled, verdicts, validators, automata) = Default::default();
        let (fuel, cases) = (FUEL, MAX_CASES);
        Self {
            graph,
            goals,
            emptied,
            clashes,
            settled,
            verdicts,
            validators,
            automata,
            fuel,
            cases,
        }
    }

    pub(crate) fn refuel(&mut self) {
        self.fuel = FUEL;
    }

    /// Pays for some steps, and says whether there was fuel for them.
    pub(crate) fn spend(&mut self, steps: usize) -> bool {
        self.fuel = self.fuel.saturating_sub(steps);
        self.fuel > 0
    }

    /// Pays for trying one more case that takes some steps.
    fn try_case(&mut self, steps: usize) -> bool {
        self.cases = self.cases.saturating_sub(1);
        self.spend(steps + 1) && self.cases > 0
    }

    /// A value that meets all of `formulas`.
    ///
    /// A goal that comes up again inside itself is taken for empty there: a smallest value that
    /// meets it has no part that does.
    pub(crate) fn solve(&mut self, formulas: &[Formula]) -> Outcome {
        let Some(goal) = goal(formulas) else { return Outcome::Empty };
        match self.goals.get_mut(&goal) {
            Some(Progress::Done(outcome)) => return outcome.clone(),
            Some(Progress::Open { assumed }) => {
                *assumed = true;
                return Outcome::Empty;
            }
            None => {}
        }
        if !self.spend(10 + goal.len()) {
            return TOO_HARD;
        }
        self.goals.insert(goal.clone(), Progress::Open { assumed: false });
        let before = self.emptied.len();
        let outcome = with_stack(|| Outcome::first(KINDS.iter().map(|&k| self.solve_as(k, &goal))));
        let was = self.goals.insert(goal.clone(), Progress::Done(outcome.clone()));
        if outcome.is_empty() {
            self.emptied.push(goal);
        } else if matches!(was, Some(Progress::Open { assumed: true })) {
            for doubtful in self.emptied.drain(before..) {
                self.goals.remove(&doubtful);
            }
        }
        outcome
    }

    fn solve_as(&mut self, kind: Kind, goal: &[Formula]) -> Outcome {
        if goal.iter().any(|&formula| self.settled(formula, kind) == Some(false)) {
            return Outcome::Empty;
        }
        let outer = std::mem::replace(&mut self.cases, MAX_CASES);
        let outcome = match kind {
            Kind::Null => self.pick(goal, [Scalar::Null]),
            Kind::Boolean => self.pick(goal, [true, false].map(Scalar::Boolean)),
            _ => self.search(Facts::new(kind), goal),
        };
        self.cases = outer;
        outcome
    }

    /// Whether it is plain that no value meets `formulas`, without a look inside containers.
    ///
    /// Unlike [`Self::solve`], it rests on no assumption.
    fn clash(&mut self, formulas: &[Formula]) -> bool {
        let Some(goal) = goal(formulas) else { return true };
        if let Some(&known) = self.clashes.get(&goal) {
            return known;
        }
        let clash = KINDS.iter().rev().all(|&kind| match kind {
            Kind::Array | Kind::Object => {
                goal.iter().any(|&f| self.settled(f, kind) == Some(false))
            }
            _ => self.solve_as(kind, &goal).is_empty(),
        });
        self.clashes.insert(goal, clash);
        clash
    }
}

/// The normal form of `formulas`, or `None` if they contradict each other outright.
fn goal(formulas: &[Formula]) -> Option<Goal> {
    let mut goal = formulas.to_vec();
    goal.push(Formula::TRUE);
    goal.sort_unstable();
    goal.dedup();
    goal.windows(2).all(|pair| pair[0] != !pair[1]).then_some(goal)
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::Version;

    #[test]
    fn running_out_of_fuel_at_any_point_is_no_proof() {
        let last =
            json!({"required": ["a"], "properties": {"a": {"type": "string", "pattern": "^x."}}});
        let others = json!({"not": {"additionalProperties": {"items": {"minimum": 0}}}});
        let one = json!([{"required": ["b"]}, {"required": ["c"]}, last]);
        let schema = json!({"type": "object", "oneOf": one, "allOf": [others], "properties": {"b": false, "c": {"not": {}}}});
        let outcome = |fuel| {
            let Version { graph, root, .. } = Version::new(&schema).unwrap();
            Solver { fuel, ..Solver::new(graph) }.solve(&[root]).answer()
        };
        let first =
            (0..).step_by(3).map(outcome).enumerate().find(|&(_, a)| a != Answer::Undecided);
        assert!(matches!(first, Some((20.., Answer::Yes))), "{first:?}");
    }
}
