//! [`ElementJudge`]: puts each element of a long array to the rules that might apply.

use jsonloom_json::{Item, Node, Pointer, Position};

use super::parts::{Container, Judged, MAX_LISTED, place_under, rules_at};
use crate::ValidationError;
use crate::program::{ArrayRule, Program};
use crate::run::{Run, Tally};

/// One thread's view of the long array that it is working on.
pub(super) struct ElementJudge<'p> {
    program: &'p Program,
    /// The most violations of a document that are shown.
    limit: usize,
    path: Option<Pointer>,
    /// The document and the index of the last element.
    last: (Position, u64),
    /// The rules that may apply to the array, each with the violations that this thread has found.
    rules: Vec<(&'p ArrayRule, usize)>,
}

impl<'p> ElementJudge<'p> {
    pub(super) fn new(program: &'p Program, limit: usize) -> Self {
        Self { program, limit, path: None, last: Default::default(), rules: Vec::new() }
    }

    fn turn_to(&mut self, path: &Pointer) {
        let rules = rules_at(self.program, path).into_iter();
        self.rules = rules.filter_map(|rule| Some((rule.array.as_deref()?, 0))).collect();
        self.path = Some(path.clone());
    }

    pub(super) fn judge(
        &mut self,
        run: &mut Run<'_>,
        item: &Item<'_>,
        path: &Pointer,
        index: u64,
        document: Position,
    ) -> Result<Option<Judged>, ValidationError> {
        if self.path.as_ref() != Some(path) || document != self.last.0 || index <= self.last.1 {
            self.turn_to(path);
        }
        self.last = (document, index);
        let (node, locate) = (item.node(), &|node: Node<'_>| item.locate(node));
        let mut tallies = Vec::new();
        for (rule, found) in &mut self.rules {
            let mut tally = Tally::default();
            if let Some(id) = rule.prefix.get(index as usize).copied().or(rule.rest)
                && !run.judge(id, node, locate)?
            {
                tally.invalid = 1;
                let is_surplus = rule.rest == Some(id) && self.program.rules[id].never;
                if self.limit > 0 && !is_surplus && *found < MAX_LISTED {
                    // A lower limit would change which elements are listed and which are counted.
                    let limit = self.limit.max(MAX_LISTED);
                    tally.violations = self.program.explain(id, node, locate, limit)?;
                    *found += tally.violations.len();
                    place_under(&mut tally.violations, path, &format!("/{index}"));
                }
            }
            if let Some((id, _)) = rule.contains {
                tally.unmatched = usize::from(!run.judge(id, node, locate)?);
            }
            tallies.extend((tally.invalid + tally.unmatched > 0).then_some((rule.owner, tally)));
        }
        let of = if index == 0 { Container::NewArray(path.clone()) } else { Container::SameArray };
        Ok((index == 0 || !tallies.is_empty()).then_some(Judged { of, tallies }))
    }
}
