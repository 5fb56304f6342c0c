//! Why a number, a string, an array or an object breaks the keywords for its kind.

use std::rc::Rc;

use foldhash::HashSet;
use jsonloom_json::{Array, Node, Number, Object, Value};

use super::{Cause, Explainer, Fault, Found, Site};
use crate::program::{ArrayRule, Limits, NumberRule, ObjectRule, RuleId, StringRule};
use crate::run::{Tally, within};
use crate::text::{counted, quoted, shortened};

impl<'a> Explainer<'a> {
    pub(super) fn kind_keywords(&mut self, site: Site<'a>, found: &mut Found<'a>) {
        let rule = site.rule;
        match site.value.value() {
            Value::Number(number) if let Some(r) = &rule.number => {
                self.number(site, r, number, found);
            }
            Value::String(text) if let Some(r) = &rule.string => self.string(site, r, text, found),
            Value::Array(array) if let Some(r) = &rule.array => self.array(site, r, array, found),
            Value::Object(object) if let Some(r) = &rule.object => {
                self.object(site, r, object, found);
            }
            _ => {}
        }
    }

    /// Checks that there are `count` of `noun`, given the keywords for the least and the most.
    fn count(
        &mut self,
        site: Site<'a>,
        limits: Limits,
        [least, most]: [&'static str; 2],
        (count, noun): (usize, &str),
        found: &mut Found<'a>,
    ) {
        let (keyword, relation, limit) = match count {
            _ if count < limits.min => (least, "at least", limits.min),
            _ if count > limits.max => (most, "at most", limits.max),
            _ => return,
        };
        let relation = if limits.min == limits.max { "exactly" } else { relation };
        let message = format!("expected {relation} {}, found {count}", counted(limit, noun));
        self.report(site, keyword, message, found);
    }

    fn number(
        &mut self,
        site: Site<'a>,
        rule: &NumberRule,
        number: Number<'_>,
        found: &mut Found<'a>,
    ) {
        let mut report = |keyword, relation, limit: Number<'_>| {
            let (limit, number) = (shortened(limit.as_str()), shortened(number.as_str()));
            self.report(
                site,
                keyword,
                format!("expected {relation} {limit}, found {number}"),
                found,
            );
        };
        for bound in rule.bounds.iter().filter(|bound| !within(bound, number)) {
            let relation = match (bound.side.is_gt(), bound.exclusive) {
                (true, true) => "more than",
                (true, false) => "at least",
                (false, true) => "less than",
                (false, false) => "at most",
            };
            report(bound.keyword, relation, bound.limit.as_number());
        }
        if let Some(unit) =
            rule.multiple_of.as_ref().filter(|u| !number.is_multiple_of(u.as_number()))
        {
            report("multipleOf", "a multiple of", unit.as_number());
        }
    }

    fn string(&mut self, site: Site<'a>, rule: &'a StringRule, text: &str, found: &mut Found<'a>) {
        let length = (text.chars().count(), "character");
        self.count(site, rule.length, ["minLength", "maxLength"], length, found);
        if let Some(pattern) =
            rule.pattern.as_ref().filter(|p| !self.run.matches(p, text, site.value))
        {
            let message = format!(
                "expected a match for {}, found {}",
                quoted(pattern.as_str()),
                quoted(text)
            );
            self.report(site, "pattern", message, found);
        }
        if let Some(format) = rule.format.filter(|format| !format.accepts(text)) {
            let message = format!("expected the format {}, found {}", format.name, quoted(text));
            self.report(site, "format", message, found);
        }
    }

    fn array(
        &mut self,
        site: Site<'a>,
        rule: &'a ArrayRule,
        array: Array<'a>,
        found: &mut Found<'a>,
    ) {
        let long = self.run.long(array.node());
        let length = (long.map_or(array.len(), |long| long.len), "element");
        self.count(site, rule.length, ["minItems", "maxItems"], length, found);
        let closing = rule.rest.filter(|&id| self.run.rules[id].never);
        if let Some(id) = closing {
            let limits = Limits { min: 0, max: rule.prefix.len() };
            self.count(Site { id, ..site }, limits, ["", ""], length, found);
        }
        let rest = rule.rest.filter(|_| closing.is_none()).into_iter().cycle();
        let elements = rule.prefix.iter().copied().chain(rest).zip(array);
        self.parts(site, elements, found, |this, (id, element), found| {
            this.explain(id, element, found);
        });
        if let Some(long) = long {
            let surplus = closing.map_or(0, |_| length.0.saturating_sub(rule.prefix.len()));
            let site = Site { id: rule.rest.unwrap_or(site.id), ..site };
            self.tally(site, long.tally(rule.owner), surplus, "invalid element", found);
        }
        if let Some((id, limits)) = rule.contains {
            let matching = match long {
                Some(long) => long.len - long.tally(rule.owner).unmatched,
                None => array.iter().filter(|&element| self.run.accepts(id, element)).count(),
            };
            let least = if limits.min == 1 { "contains" } else { "minContains" };
            self.count(site, limits, [least, "maxContains"], (matching, "matching element"), found);
        }
        if let Some((first, second)) = rule.unique.then(|| array.first_duplicate()).flatten() {
            let message = format!("expected distinct elements, but {first} and {second} are equal");
            self.report(site, "uniqueItems", message, found);
        }
    }

    /// Reports the values that came apart, but for `surplus` ones that are reported by their number.
    fn tally(
        &mut self,
        site: Site<'a>,
        tally: &'a Tally,
        surplus: usize,
        noun: &str,
        found: &mut Found<'a>,
    ) {
        for violation in &tally.violations {
            self.report(site, "", Cause::Element(violation), found);
        }
        if let unlisted @ 1.. = tally.invalid - tally.listed - surplus {
            self.report(
                site,
                "",
                format!("{} besides those listed", counted(unlisted, noun)),
                found,
            );
        }
    }

    fn object(
        &mut self,
        site: Site<'a>,
        rule: &'a ObjectRule,
        object: Object<'a>,
        found: &mut Found<'a>,
    ) {
        let long = self.run.long(object.node());
        let keys = (object.len() + long.map_or(0, |long| long.len), "key");
        self.count(site, rule.size, ["minProperties", "maxProperties"], keys, found);
        let present: Rc<HashSet<_>> = Rc::new(object.keys().collect());
        let is_required = |key: &&str| rule.keys.get(key).is_some_and(|property| property.required);
        let missing = rule.required - object.keys().filter(is_required).count();
        let absent = rule.keys.iter().filter(|(key, it)| it.required && !present.contains(key));
        for (key, _) in absent.take(missing) {
            let message = format!("missing the required key {}", quoted(key));
            self.report(site, "required", message, found);
        }
        for entry in &rule.dependencies {
            if present.contains(&*entry.key) && !present.contains(&*entry.needs) {
                let (needs, key) = (quoted(&entry.needs), quoted(&entry.key));
                self.report(
                    site,
                    entry.keyword,
                    format!("missing the key {needs}, which {key} requires"),
                    found,
                );
            }
        }
        if let Some(long) = long {
            self.tally(site, long.tally(rule.owner), 0, "invalid member", found);
        }
        self.members(site, rule, &present, found);
    }

    /// Explains each member of an object that has the keys `present`.
    pub(super) fn members(
        &mut self,
        site: Site<'a>,
        rule: &'a ObjectRule,
        present: &Rc<HashSet<&'a str>>,
        found: &mut Found<'a>,
    ) {
        let members = site.value.as_object().into_iter().flat_map(Object::entries);
        self.parts(site, members, found, |this, (name, value), found| {
            let key = name.as_str().unwrap_or_default();
            let mut schemas = Vec::from_iter(rule.keys.get(key).and_then(|property| property.rule));
            let matching = rule.patterns.iter().filter(|(p, _)| this.run.matches(p, key, name));
            schemas.extend(matching.map(|&(_, id)| id));
            if schemas.is_empty() {
                schemas.extend(rule.additional);
            }
            for id in schemas {
                this.member(site, id, (name, value), present, found);
            }
            if let Some(id) = rule.names {
                this.name(site, id, name, found);
            }
        });
    }

    /// Explains a key under the `propertyNames` schema `id`.
    fn name(&mut self, site: Site<'a>, id: RuleId, name: Node<'a>, found: &mut Found<'a>) {
        let mut own = Found::new();
        self.explain(id, name, &mut own);
        if let Some((_, reason)) = own.pop_first() {
            self.note(site.key_fault("propertyNames", name, Cause::Name(reason)), found);
        }
    }

    /// Explains a member of an object that has the keys `present`.
    fn member(
        &mut self,
        site: Site<'a>,
        id: RuleId,
        (name, value): (Node<'a>, Node<'a>),
        present: &Rc<HashSet<&'a str>>,
        found: &mut Found<'a>,
    ) {
        if self.run.rules[id].never {
            let declared = site.rule.object.as_deref();
            let cause = Cause::UnexpectedKey { declared, present: Rc::clone(present) };
            self.note(Fault { rule: id, ..site.key_fault("", name, cause) }, found);
        } else {
            self.explain(id, value, found);
        }
    }

    pub(super) fn unevaluated(&mut self, site: Site<'a>, found: &mut Found<'a>) {
        let Some(id) = site.rule.unevaluated(site.value.kind()) else { return };
        let present = Rc::new(site.value.as_object().into_iter().flat_map(Object::keys).collect());
        let parts = self.run.unevaluated(site.rule, site.value);
        self.parts(site, parts, found, |this, part, found| match part.key {
            Some(name) => this.member(site, id, (name, part.value), &present, found),
            None => this.explain(id, part.value, found),
        });
    }
}
