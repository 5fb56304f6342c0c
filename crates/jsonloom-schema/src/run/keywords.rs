//! The yes/no checks of the keywords for numbers, strings, arrays and objects.
#![expect(clippy::inline_always, reason = "it spares a call for each container")]

use jsonloom_json::{Array, Node, Number, Object};

use super::Run;
use crate::Draft;
use crate::program::{ArrayRule, Bound, Limits, NumberRule, ObjectRule, Rule, RuleId, StringRule};

/// In draft 4 `1.0` is no integer; in later drafts it is one.
#[inline]
pub(crate) fn is_integer(rule: &Rule, number: Number<'_>) -> bool {
    number.is_written_as_integer()
        || (rule.origin.dialect.draft > Draft::Draft4 && number.is_integer())
}

#[inline]
pub(crate) fn within(bound: &Bound, number: Number<'_>) -> bool {
    let side = number.cmp(&bound.limit.as_number());
    (side == bound.side || (side.is_eq() && !bound.exclusive)) && number.as_str() != "NaN"
}

#[inline]
pub(super) fn number(keywords: &NumberRule, rule: &Rule, number: Number<'_>) -> bool {
    (!keywords.integer || is_integer(rule, number))
        && keywords.bounds.iter().all(|bound| within(bound, number))
        && keywords.multiple_of.as_ref().is_none_or(|unit| number.is_multiple_of(unit.as_number()))
}

/// A character takes one to four bytes, so few strings need counting.
#[inline]
fn has_length(limits: Limits, text: &str) -> bool {
    (text.len() <= limits.max && text.len().div_ceil(4) >= limits.min)
        || limits.contains(text.chars().count())
}

#[inline]
pub(super) fn has_dependencies(rule: &ObjectRule, object: Object<'_>) -> bool {
    let has = |key: &str| object.get(key).is_some();
    rule.dependencies.iter().all(|entry| !has(&entry.key) || has(&entry.needs))
}

impl<'p> Run<'p> {
    #[inline]
    pub(super) fn string(&mut self, rule: &'p StringRule, text: &str, node: Node<'_>) -> bool {
        has_length(rule.length, text)
            && rule.format.is_none_or(|format| format.accepts(text))
            && rule.pattern.as_ref().is_none_or(|pattern| self.matches(pattern, text, node))
    }

    #[inline(always)]
    pub(super) fn array(&mut self, rule: &'p ArrayRule, array: Array<'_>) -> bool {
        if let Some(long) = self.long(array.node()) {
            return long.meets(rule);
        } else if !rule.length.contains(array.len()) {
            return false;
        }
        for (index, element) in array.iter().enumerate() {
            match rule.prefix.get(index).or(rule.rest.as_ref()) {
                Some(&id) if self.accepts(id, element) => {}
                Some(_) => return false,
                None => break,
            }
        }
        rule.contains.is_none() && !rule.unique || self.whole_array(rule, array)
    }

    #[inline(never)]
    fn whole_array(&mut self, rule: &'p ArrayRule, array: Array<'_>) -> bool {
        rule.contains.is_none_or(|(id, limits)| {
            let enough = limits.max.checked_add(1).unwrap_or(limits.min);
            let matching = array.iter().filter(|&element| self.accepts(id, element));
            limits.contains(matching.take(enough).count())
        }) && (!rule.unique || array.first_duplicate().is_none())
    }

    #[inline(always)]
    pub(super) fn object(&mut self, rule: &'p ObjectRule, object: Object<'_>) -> bool {
        if object.len() < rule.required {
            return false;
        }
        match self.route(rule, object) {
            Some(route) => self.follow_route(route, object),
            None => self.object_by_keys(rule, object),
        }
    }

    #[inline(never)]
    fn object_by_keys(&mut self, rule: &'p ObjectRule, object: Object<'_>) -> bool {
        let long = self.long(object.node());
        rule.size.contains(object.len() + long.map_or(0, |long| long.len))
            && long.is_none_or(|long| long.tally(rule.owner).invalid == 0)
            && if rule.patterns.is_empty() && rule.names.is_none() {
                self.record(rule, object)
            } else {
                self.map(rule, object)
            }
            && has_dependencies(rule, object)
    }

    /// One pass over the members. Keys are distinct, so counting the required ones is enough.
    #[inline]
    fn record(&mut self, rule: &'p ObjectRule, object: Object<'_>) -> bool {
        let (mut required, mut unseen) = (0, rule.keys.len());
        for (key, value) in object.entries() {
            let mut schema = rule.additional;
            if let Some(property) = rule.keys.get(key.as_bytes().unwrap_or_default()) {
                required += usize::from(property.required);
                unseen -= 1;
                schema = property.rule.or(schema);
            }
            if schema.is_some_and(|id| !self.accepts(id, value)) {
                return false;
            }
            if unseen == 0 && rule.additional.is_none() {
                break;
            }
        }
        required == rule.required
    }

    /// [`Self::record`] for an object whose keys have patterns or a schema of their own.
    fn map(&mut self, rule: &'p ObjectRule, object: Object<'_>) -> bool {
        let mut required = 0;
        object.entries().all(|(name, value)| {
            let key = name.as_bytes().unwrap_or_default();
            let property = (rule.keys.len() > 0).then(|| rule.keys.get(key)).flatten();
            let property = property.copied().unwrap_or_default();
            required += usize::from(property.required);
            self.member(rule, property.rule, name, value)
        }) && required == rule.required
    }

    /// Checks a member, of which `declared` is the schema under `properties`.
    #[inline]
    pub(super) fn member(
        &mut self,
        rule: &'p ObjectRule,
        declared: Option<RuleId>,
        name: Node<'_>,
        value: Node<'_>,
    ) -> bool {
        let (key, mut covered) = (name.as_str().unwrap_or_default(), false);
        for (pattern, id) in &rule.patterns {
            if self.matches(pattern, key, name) {
                covered = true;
                if !self.accepts(*id, value) {
                    return false;
                }
            }
        }
        let schema = declared.or(rule.additional.filter(|_| !covered));
        schema.is_none_or(|id| self.accepts(id, value))
            && rule.names.is_none_or(|id| self.accepts(id, name))
    }
}
