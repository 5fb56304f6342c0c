//! [`MemberJudge`]: puts each member of a long object to the rules that might apply.

use jsonloom_json::{Document, Item, Node, Pointer, Position};

use super::parts::{Container, Judged, MAX_LISTED, place_under, rules_at};
use crate::program::{Applicator, ObjectRule, Program};
use crate::run::Tally;
use crate::{ValidationError, Violation};

/// The keys that some rule asks for by name in the object at `path`, unless one must see them all.
pub(super) fn named_keys(program: &Program, path: &Pointer) -> Option<Vec<String>> {
    let mut keys = Vec::new();
    for rule in rules_at(program, path) {
        if rule.unevaluated_properties.is_some() {
            return None;
        }
        if let Some(object) = &rule.object {
            keys.extend(object.keys.iter().map(|(key, _)| key));
            keys.extend(object.dependencies.iter().flat_map(|entry| [&*entry.key, &*entry.needs]));
        }
        keys.extend(rule.applicators.iter().filter_map(|applicator| match applicator {
            Applicator::Dependent(key, _) => Some(&**key),
            _ => None,
        }));
    }
    Some(keys.into_iter().map(Into::into).collect())
}

/// One thread's view of the long object that it is working on.
pub(super) struct MemberJudge<'p> {
    program: &'p Program,
    /// The most violations of a document that are shown.
    limit: usize,
    object: Option<Position>,
    /// The rules that may apply to the object, each with the violations that this thread has found.
    rules: Vec<(&'p ObjectRule, usize)>,
}

impl<'p> MemberJudge<'p> {
    pub(super) fn new(program: &'p Program, limit: usize) -> Self {
        Self { program, limit, object: None, rules: Vec::new() }
    }

    pub(super) fn judge(
        &mut self,
        item: &Item<'_>,
        path: &Pointer,
        key: Node<'_>,
        object: Position,
    ) -> Result<Option<Judged>, ValidationError> {
        if self.object.replace(object) != Some(object) {
            let rules = rules_at(self.program, path).into_iter();
            self.rules = rules.filter_map(|rule| Some((rule.object.as_deref()?, 0))).collect();
        }
        let mut tallies = Vec::new();
        for (rule, found) in &mut self.rules {
            if !self.program.accepts_member(rule, (key, item.node()), &|node| item.locate(node))? {
                let mut violations = Vec::new();
                if self.limit > 0 && *found < MAX_LISTED {
                    violations =
                        explain(self.program, rule, item, key, self.limit.max(MAX_LISTED))?;
                    *found += violations.len();
                    place_under(&mut violations, path, "");
                }
                tallies.push((rule.owner, Tally { invalid: 1, violations, ..Tally::default() }));
            }
        }
        Ok((!tallies.is_empty()).then_some(Judged { of: Container::Object(object), tallies }))
    }
}

/// Explains a member in an object of its own, so that its paths cost no walk over the others.
fn explain(
    program: &Program,
    rule: &ObjectRule,
    item: &Item<'_>,
    key: Node<'_>,
    limit: usize,
) -> Result<Vec<Violation>, ValidationError> {
    let (name, value) = (key.as_str().unwrap_or_default(), item.node());
    let object = Document::build(|out| out.object(|out| out.key(name).node(value)));
    // The object has the id 0, its key 1, and the value those from 2 on.
    let locate = |node: Node<'_>| match node.id().checked_sub(2) {
        Some(inside) => item.locate(value.descendant(value.id() + inside)?),
        None => item.locate(key),
    };
    program.explain_members(rule, object.root(), &locate, limit)
}
