//! [`Diff`]: the comparison of two versions of a schema.

use jsonloom_json::Document;

use crate::change::{Answer, Change, Direction, Effect};
use crate::logic::merge;
use crate::report::report;
use crate::solve::{Outcome, Solver};
use crate::version::Version;

/// The changes from an old schema to a new one.
#[derive(Clone, Debug)]
pub struct Diff {
    effect: Effect,
    examples: [Option<Document>; 2],
    changes: Vec<Change>,
}

impl Diff {
    /// Compares two schemas. Steps and memory are bounded, and what needs more is undecided.
    pub fn new(old: &Version, new: &Version) -> Self {
        let (graph, [was, is]) = merge([(&old.graph, old.root), (&new.graph, new.root)]);
        let mut solver = Solver::new(graph);
        if was != is {
            solver.simplify_unions();
        }
        let mut ask = |goal: [_; 2], accepts: &Version, rejects: &Version| {
            solver.refuel();
            let outcome = solver.solve(&goal);
            let Outcome::Found(Some(example)) = &outcome else { return (outcome.answer(), None) };
            let example = example.to_document();
            let verdict = |version: &Version| version.validator.is_valid(&example).ok();
            match (verdict(accepts), verdict(rejects)) {
                (Some(true), Some(false)) => (Answer::Yes, Some(example)),
                _ => (Answer::Undecided, None),
            }
        };
        let (narrower, lost) = ask([was, !is], old, new);
        let (wider, gained) = ask([is, !was], new, old);
        let effect = Effect { narrower, wider };
        solver.refuel();
        Self { effect, examples: [lost, gained], changes: report(solver, [was, is], effect) }
    }

    /// Whether the schema as a whole moved in `direction`. It is the strongest answer of any change.
    pub fn answer(&self, direction: Direction) -> Answer {
        self.effect.answer(direction)
    }

    /// A document that shows the move: one that only the old schema accepts if it is narrower, and
    /// one that only the new does if it is wider.
    ///
    /// There is one whenever the answer is yes, unless it would be huge.
    pub fn example(&self, direction: Direction) -> Option<&Document> {
        self.examples[direction as usize].as_ref()
    }

    /// The changes, ordered by path. There are none if the schemas accept the same documents.
    pub fn changes(&self) -> &[Change] {
        &self.changes
    }
}
