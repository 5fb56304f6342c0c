//! [`Solver`]: finds a value that meets some formulas, or shows that there is none.
//!
//! One schema is narrower than another exactly if some value meets the other and not it.

mod array;
mod automaton;
mod budget;
mod entail;
mod evaluate;
mod example;
mod facts;
pub(crate) mod format;
mod guess;
mod number;
mod object;
mod regions;
mod search;
mod string;
mod tags;
mod unions;

use std::cell::RefCell;
use std::rc::Rc;

use foldhash::HashMap;
use jsonloom_json::Kind;

use crate::Answer;
use crate::logic::{Formula, Graph, KINDS, Key, Scalar};
use automaton::Automaton;
use budget::Budget;
pub(crate) use budget::ENTRY;
use example::{Example, Shape};
pub(crate) use facts::Facts;
pub(crate) use regions::Wanted;
pub(crate) use search::Clause;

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
    Found(Option<Rc<Example>>),
}

impl Outcome {
    fn of(value: &Scalar) -> Self {
        Self::Found(Some(Rc::new(Example::new(Shape::Scalar(value.clone()), Vec::new()))))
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

    /// The outcome for a container of `parts`, which is made if they are small.
    fn container(shape: Shape, parts: &[Self]) -> Self {
        if let Some(worst) = parts.iter().min_by_key(|part| part.answer())
            && worst.answer() != Answer::Yes
        {
            return worst.clone();
        }
        let values = parts.iter().map(|part| match part {
            Self::Found(value) => value.clone(),
            _ => None,
        });
        let example = values.collect::<Option<_>>().map(|values| Example::new(shape, values));
        Self::Found(example.filter(|example| example.size <= MAX_EXAMPLE).map(Rc::new))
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
    /// For each term and kind, what [`Self::settled`] has found.
    #[expect(clippy::option_option)]
    settled: Vec<[Option<Option<bool>>; KINDS.len()]>,
    verdicts: HashMap<Scalar, HashMap<Formula, Option<bool>>>,
    validators: HashMap<Formula, Option<jsonloom_schema::Validator>>,
    automata: HashMap<Key, Option<Rc<RefCell<Automaton>>>>,
    budget: Budget,
    /// The cases left for the value that is being looked for.
    cases: usize,
}

impl Solver {
    pub(crate) fn new(graph: Graph) -> Self {
        let (goals, emptied, clashes, settled, verdicts, validators, automata) = Default::default();
        let (budget, cases) = (Budget::default(), MAX_CASES);
        let mut solver = Self {
            graph,
            goals,
            emptied,
            clashes,
            settled,
            verdicts,
            validators,
            automata,
            budget,
            cases,
        };
        solver.refuel();
        solver
    }

    /// Whether cases of the present value may have gone untried.
    fn is_cut_short(&self) -> bool {
        self.cases == 0 || self.budget.fuel == 0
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
        self.keep(goal_bytes(&goal));
        let before = self.emptied.len();
        let outcome = self.holding(0, |solver| {
            Outcome::first(KINDS.iter().map(|&kind| solver.solve_as(kind, &goal)))
        });
        if let Outcome::Found(Some(example)) = &outcome {
            self.keep(example.bytes());
        }
        let was = self.goals.insert(goal.clone(), Progress::Done(outcome.clone()));
        if outcome.is_empty() {
            self.emptied.push(goal);
        } else if matches!(was, Some(Progress::Open { assumed: true })) {
            for doubtful in self.emptied.drain(before..) {
                self.budget.kept -= goal_bytes(&doubtful);
                self.goals.remove(&doubtful);
            }
        }
        outcome
    }

    /// Whether a value that meets all of `formulas` has been found before.
    fn is_solved(&self, formulas: &[Formula]) -> bool {
        let progress = goal(formulas).and_then(|goal| self.goals.get(&goal));
        matches!(progress, Some(Progress::Done(Outcome::Found(_))))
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
        self.keep(goal_bytes(&goal));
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

/// The memory of a goal that is remembered, in a table and in a list.
fn goal_bytes(goal: &[Formula]) -> usize {
    ENTRY + 2 * size_of_val(goal)
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::Version;

    #[test]
    fn running_out_of_fuel_or_memory_at_any_point_is_no_proof() {
        let last =
            json!({"required": ["a"], "properties": {"a": {"type": "string", "pattern": "^x."}}});
        let others = json!({"not": {"additionalProperties": {"items": {"minimum": 0}}}});
        let one = json!([{"required": ["b"]}, {"required": ["c"]}, last]);
        let schema = json!({"type": "object", "oneOf": one, "allOf": [others], "properties": {"b": false, "c": {"not": {}}}});
        let limits: [fn(&mut Solver, usize); 2] = [
            |solver, fuel| solver.budget.fuel = 3 * fuel,
            |solver, room| solver.budget.ceiling = solver.memory() + 100 * room,
        ];
        for limit in limits {
            let answer = |amount| {
                let Version { graph, root, .. } = Version::new(&schema).unwrap();
                let mut solver = Solver::new(graph);
                limit(&mut solver, amount);
                solver.solve(&[root]).answer()
            };
            let first = (0..10_000).map(answer).enumerate().find(|&(_, a)| a != Answer::Undecided);
            assert!(matches!(first, Some((20.., Answer::Yes))), "{first:?}");
        }
    }
}
