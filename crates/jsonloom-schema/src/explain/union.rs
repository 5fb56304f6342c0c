//! Why a value fails an `anyOf` or a `oneOf`: by the branch that its tag selects, or the closest.

use jsonloom_json::{Kind, Node};

use super::{Expected, Explainer, Fault, Found, MAX_COMPARED, Site, key_sets};
use crate::Blame;
use crate::program::{Branches, TagIndex};
use crate::text::{alternatives, literal, quoted};

impl<'a> Explainer<'a> {
    pub(super) fn union(
        &mut self,
        site: Site<'a>,
        keyword: &'static str,
        branches: &'a Branches,
        found: &mut Found<'a>,
    ) {
        let value = site.value;
        let (positions, last_tag) = branches.select(value);
        let rules = self.run.rules;
        let selected: Vec<_> = branches.candidates(value).collect();
        let mut met = positions.iter().filter(|&&at| self.run.accepts(branches.rules[at], value));
        if let (Some(&first), Some(&second)) = (met.next(), met.next()) {
            let met = [first, second].map(|at| branches.rules[at]);
            let message = key_sets::both_met(rules, &selected, met, value).unwrap_or_else(|| {
                format!("must match exactly one branch, but matches both {first} and {second}")
            });
            let blame = Blame::Overlap(value.id());
            return self.note(Fault { blame, ..site.fault(keyword, message) }, found);
        }
        if value.kind() == Kind::Object
            && let Some(message) = key_sets::none_met(rules, &selected)
        {
            return self.report(site, keyword, message, found);
        }
        let candidates = match (positions, last_tag) {
            ([], Some(index)) => return self.bad_tag(site, keyword, index, found),
            (_, None) => &branches.rules,
            _ => &selected,
        };
        // A long list of constants is often written as a union, and needs no fault for each.
        let unmet = candidates.iter().try_fold(Expected::default(), |mut all, &id| {
            all.add(&Expected::unmet(&rules[id], value)?.1);
            Some(all)
        });
        if let Some(expected) = unmet.filter(|_| candidates.len() > 1) {
            return self.report(site, keyword, expected, found);
        }
        let compared = self.compares;
        self.compares |= candidates.len() > 1;
        let outcomes: Vec<_> = (candidates.iter())
            .map(|&id| {
                let mut own = Found::new();
                self.explain(id, value, &mut own);
                own
            })
            .collect();
        self.compares = compared;
        if let Some(expected) = merged(&outcomes, value) {
            self.report(site, keyword, expected, found);
        } else if let Some(closest) = outcomes.into_iter().min_by_key(|own| distance(own, value)) {
            found.extend(closest);
        } else {
            self.report(site, keyword, Expected::default(), found);
        }
    }

    fn bad_tag(
        &mut self,
        site: Site<'a>,
        keyword: &'static str,
        index: &'a TagIndex,
        found: &mut Found<'a>,
    ) {
        let known = index.leading_on();
        if let Some(value) = site.value.get(&index.key) {
            let fault = Site { value, ..site }.fault(keyword, Expected::from(known));
            let blame = Blame::Tag { object: site.value.id(), tag: value.id() };
            self.note(Fault { blame, ..fault }, found);
        } else {
            let known = alternatives(known.iter().map(literal), known.iter().len());
            let message =
                format!("missing the key {}, which should be {known}", quoted(&index.key));
            self.report(site, keyword, message, found);
        }
    }
}

/// What `value` should have been, if each of several branches wants another type or constant.
fn merged<'a>(outcomes: &[Found<'a>], value: Node<'a>) -> Option<Expected<'a>> {
    let mut all = Expected::default();
    for own in outcomes {
        let mut shallow = own.values().filter(|fault| fault.is_of_shape(value));
        all.add(shallow.find_map(|fault| fault.expected())?);
    }
    (outcomes.len() > 1).then_some(all)
}

/// How far `value` is from a branch. Faults of the value's own shape weigh more than those
/// inside it, which show that the branch knows the value's parts.
fn distance(own: &Found<'_>, value: Node<'_>) -> (bool, usize, usize) {
    let shallow = own.values().filter(|fault| fault.is_of_shape(value));
    let is_mismatch = shallow.clone().any(|fault| fault.expected().is_some());
    (is_mismatch, shallow.count(), own.len().min(MAX_COMPARED))
}
