//! The changes in a list or a tuple.

use jsonloom_json::Segment;

use super::{ChangeWalk, Pair, View};
use crate::change::Effect;

impl ChangeWalk {
    pub(super) fn arrays(&mut self, views: Pair<&View>, limit: Effect) -> Effect {
        let prefixes = views.map(|view| view.facts.prefix());
        let lead = match prefixes {
            [0, (1..)] => Some("list became a tuple"),
            [(1..), 0] => Some("tuple became a list"),
            _ => None,
        };
        let mut told = self.counts(views, lead, limit).or(self.facets(views, limit));
        let (rest, shorter) =
            (prefixes[0].max(prefixes[1]), views[0].facts.max.min(views[1].facts.max));
        // An element that only one side has room for is part of the change in length.
        for index in (0..=rest).take_while(|&index| (index as u64) < shorter) {
            let pair = views.map(|view| self.solver.graph.all(view.facts.element(index)));
            let step = if index == rest { Segment::Any } else { index.into() };
            told = told.or(self.under(step, |walk| walk.compare(pair, limit)));
        }
        told
    }
}
