//! Finds a whole document for each change, by asking for one that differs at the change's place.

use jsonloom_json::{Kind, Segment};

use super::log::{Position, Step};
use super::{ChangeWalk, Pair};
use crate::change::{Answer, Direction, Effect};
use crate::logic::{Formula, Graph, Test};
use crate::solve::Outcome;

/// How many changes get examples. Together they have one budget.
const MAX_CHANGES: usize = 200;

/// What is compared at the current place.
#[derive(Clone, Copy)]
pub(super) struct Focus {
    pub(super) pair: Pair<Formula>,
    /// The directions in which it moved by whether its key is required.
    pub(super) presence: Effect,
}

impl Focus {
    pub(super) fn on(pair: Pair<Formula>) -> Self {
        Self { pair, presence: Effect::NONE }
    }
}

impl ChangeWalk {
    pub(super) fn find_examples(&mut self, roots: Pair<Formula>) {
        self.solver.refuel();
        for index in 0..self.foci.len().min(MAX_CHANGES) {
            for (own, direction) in [Direction::Narrower, Direction::Wider].into_iter().enumerate()
            {
                let (Focus { pair, presence }, (at, change)) =
                    (self.foci[index], &self.log.changes[index]);
                if change.answer(direction) != Answer::Yes {
                    continue;
                }
                let is_missing = presence.answer(direction) == Answer::Yes;
                let value =
                    (!is_missing).then(|| self.solver.graph.all([pair[own], !pair[1 - own]]));
                let goal = [roots[own], !roots[1 - own], self.document_with(*at, own, value)];
                if let Outcome::Found(Some(example)) = self.solver.solve(&goal) {
                    self.log.changes[index].1.examples[own] = Some(example.to_document());
                }
            }
        }
    }

    /// The documents that have such a `value` at a position, or lack its key, in the variants of one `side`.
    fn document_with(&mut self, at: Position, side: usize, mut value: Option<Formula>) -> Formula {
        let graph = &mut self.solver.graph;
        for step in self.log.trail(at) {
            value = match (step, value) {
                (Step::Segment(segment), Some(inner)) => Some(holding(graph, segment, inner)),
                (Step::Segment(Segment::Key(key)), None) => {
                    let parts = [
                        graph.test(Test::Is(Kind::Object)),
                        !graph.test(Test::Required((**key).into())),
                    ];
                    Some(graph.all(parts))
                }
                (Step::Variant(_, pair), Some(inner)) => Some(graph.all([pair[side], inner])),
                _ => value,
            };
        }
        value.unwrap_or(Formula::TRUE)
    }
}

/// The containers that have a value at `segment` which meets `inner`.
fn holding(graph: &mut Graph, segment: &Segment, inner: Formula) -> Formula {
    // Each of these tests holds of other kinds, and of a container that has nothing there.
    let lacking = match segment {
        Segment::Key(key) => {
            let element = key.parse().map(|index| graph.add(Test::Element(index), [!inner]));
            [graph.add(Test::Field((**key).into()), [!inner]), element.unwrap_or(Formula::TRUE)]
        }
        _ => [
            graph.add(Test::Members, [Formula::TRUE, !inner]),
            graph.add(Test::Elements(0), [!inner]),
        ],
    };
    !graph.all(lacking)
}
