//! [`Run::unevaluated`]: the elements or members that no other keyword of a rule looked at.
//!
//! It is a second walk, so that schemas without `unevaluated*` pay nothing for annotations.

use foldhash::HashSet;
use jsonloom_json::{Kind, Node};

use super::Run;
use crate::Draft;
use crate::program::{Applicator, Rule, RuleId};

/// An element, or a member's value.
#[derive(Clone, Copy)]
pub(crate) struct Part<'d> {
    pub(crate) index: usize,
    pub(crate) key: Option<Node<'d>>,
    pub(crate) value: Node<'d>,
}

impl Rule {
    /// Its `unevaluated*` subschema for values of this kind.
    pub(crate) fn unevaluated(&self, kind: Kind) -> Option<RuleId> {
        match kind {
            Kind::Array => self.unevaluated_items,
            Kind::Object => self.unevaluated_properties,
            _ => None,
        }
    }
}

impl<'p> Run<'p> {
    pub(super) fn accepts_unevaluated(&mut self, rule: &'p Rule, value: Node<'_>) -> bool {
        rule.unevaluated(value.kind()).is_none_or(|id| {
            self.unevaluated(rule, value).into_iter().all(|part| self.accepts(id, part.value))
        })
    }

    /// A subschema that `value` must meet counts as met: if it is not, that is the error to report.
    pub(crate) fn unevaluated<'d>(&mut self, top: &'p Rule, value: Node<'d>) -> Vec<Part<'d>> {
        let elements = value.as_array().into_iter().flatten().map(|element| (None, element));
        let members = value.as_object().into_iter().flat_map(jsonloom_json::Object::entries);
        let mut parts: Vec<_> = (elements.chain(members.map(|(key, value)| (Some(key), value))))
            .enumerate()
            .map(|(index, (key, value))| Part { index, key, value })
            .collect();
        let (mut pending, mut seen) = (vec![top], HashSet::default());
        while let Some(rule) = pending.pop().filter(|_| !parts.is_empty()) {
            if !std::ptr::eq(rule, top) && rule.unevaluated(value.kind()).is_some() {
                return Vec::new();
            }
            parts.retain(|&part| !self.evaluates(rule, part));
            for applicator in &rule.applicators {
                let met = self.met(applicator, value).into_iter().filter(|&id| seen.insert(id));
                pending.extend(met.map(|id| &self.rules[id]));
            }
        }
        parts
    }

    fn evaluates(&mut self, rule: &'p Rule, part: Part<'_>) -> bool {
        let Some(name) = part.key else {
            return rule.array.as_ref().is_some_and(|array| {
                let contains =
                    array.contains.filter(|_| rule.origin.dialect.draft >= Draft::Draft2020_12);
                array.rest.is_some()
                    || part.index < array.prefix.len()
                    || contains.is_some_and(|(id, _)| self.accepts(id, part.value))
            });
        };
        let key = name.as_str().unwrap_or_default();
        rule.object.as_ref().is_some_and(|object| {
            object.additional.is_some()
                || object.keys.get(key).is_some_and(|property| property.rule.is_some())
                || object.patterns.iter().any(|(pattern, _)| self.matches(pattern, key, name))
        })
    }

    /// The subschemas of `applicator` whose annotations count for `value`.
    fn met(&mut self, applicator: &'p Applicator, value: Node<'_>) -> Vec<RuleId> {
        match applicator {
            Applicator::Reference(target) => vec![*target],
            Applicator::AllOf(all) => all.candidates(value).collect(),
            Applicator::AnyOf(any) | Applicator::OneOf(any) => {
                let met: Vec<_> =
                    any.candidates(value).filter(|&id| self.accepts(id, value)).collect();
                if met.is_empty() { any.candidates(value).collect() } else { met }
            }
            Applicator::If(chain) => {
                let (condition, outcome) = self.follow(chain, value);
                condition.into_iter().chain(outcome).collect()
            }
            Applicator::Dependent(key, rule) if value.get(key).is_some() => vec![*rule],
            Applicator::Dependent(..) | Applicator::Not(_) | Applicator::Cycle(_) => Vec::new(),
        }
    }
}
