//! [`Routes`]: what a rule makes of the keys of an object, remembered by the object's layout.
//!
//! Keys that pass all that is asked of keys get a *route*: the subschema of each value. Any others
//! are judged key by key each time, so that a route changes neither a verdict nor which limit is hit.
#![expect(clippy::inline_always, reason = "it spares a call for each object")]

use foldhash::HashMap;
use jsonloom_json::Object;

use super::Run;
use super::keywords::has_dependencies;
use crate::program::{Kinds, ObjectRule, RuleId};

/// The most routes and steps that are kept from one document to the next.
const MAX_KEPT: usize = 1 << 18;

/// Stands for the schema of a value that has none, and for the route of keys that have none.
const NONE: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct Routes {
    /// By rule and layout, where a route starts in `steps`.
    starts: HashMap<(RuleId, u64), u32>,
    steps: Vec<u32>,
}

impl Routes {
    fn is_full(&self) -> bool {
        self.starts.len() + self.steps.len() > MAX_KEPT
    }

    #[inline]
    pub(super) fn forget_if_full(&mut self) {
        if self.is_full() {
            *self = Self::default();
        }
    }
}

impl<'p> Run<'p> {
    #[inline(always)]
    pub(super) fn route(&mut self, rule: &'p ObjectRule, object: Object<'_>) -> Option<usize> {
        let key = (rule.owner, object.layout()?);
        let known = self.routes.as_ref()?.starts.get(&key).copied();
        let start = known.or_else(|| self.learn_route(rule, object, key))?;
        (start != NONE).then_some(start as usize)
    }

    #[inline(always)]
    pub(super) fn follow_route(&mut self, start: usize, object: Object<'_>) -> bool {
        for ((_, value), step) in object.entries().zip(start..) {
            let id = self.routes.as_ref().map_or(NONE, |routes| routes.steps[step]);
            if id != NONE && !self.accepts(id as RuleId, value) {
                return false;
            }
        }
        true
    }

    #[cold]
    #[inline(never)]
    fn learn_route(
        &mut self,
        rule: &'p ObjectRule,
        object: Object<'_>,
        key: (RuleId, u64),
    ) -> Option<u32> {
        if self.failure.is_some() || self.routes.as_ref()?.is_full() {
            return None;
        }
        let mut steps = self.steps(rule, object);
        if self.failure.take().is_some() {
            (steps, self.remembered) = (None, None);
        }
        let routes = self.routes.as_mut()?;
        let start = steps.as_ref().map_or(NONE, |_| routes.steps.len() as u32);
        routes.steps.extend(steps.into_iter().flatten());
        Some(*routes.starts.entry(key).or_insert(start))
    }

    /// The subschema of each value, if the keys pass and none has several.
    fn steps(&mut self, rule: &'p ObjectRule, object: Object<'_>) -> Option<Vec<u32>> {
        let (mut steps, mut required) = (Vec::new(), 0);
        for (name, _) in object.entries() {
            let key = name.as_str().unwrap_or_default();
            let property = rule.keys.get(key).copied().unwrap_or_default();
            required += usize::from(property.required);
            let matching = rule.patterns.iter().filter(|(it, _)| self.matches(it, key, name));
            let schemas: Vec<_> = matching.map(|&(_, id)| id).chain(property.rule).collect();
            if schemas.len() > 1 || rule.names.is_some_and(|id| !self.accepts(id, name)) {
                return None;
            }
            let schema = schemas.first().copied().or(rule.additional);
            steps.push(
                schema.filter(|&id| self.rules[id].free != Kinds::ALL).map_or(NONE, |id| id as u32),
            );
        }
        let passes = required == rule.required && rule.size.contains(object.len());
        (passes && has_dependencies(rule, object)).then_some(steps)
    }
}
