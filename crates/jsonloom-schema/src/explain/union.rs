//! Why a value fails an `anyOf` or a `oneOf`: by the branch that its tag selects, or the closest.

use foldhash::HashSet;
use jsonloom_json::Node;

use super::text::{alternatives, literal, quoted};
use super::{Expected, Explainer, Found, Site};
use crate::program::{Branches, Choice, TagIndex};

impl<'a> Explainer<'a> {
    pub(super) fn union(
        &mut self,
        site: Site<'a>,
        keyword: &'static str,
        branches: &'a Branches,
        found: &mut Found,
    ) {
        let value = site.value;
        let (positions, last_tag) = branches.select(value);
        let mut met = positions.iter().filter(|&&at| self.run.accepts(branches.rules[at], value));
        if let (Some(first), Some(second)) = (met.next(), met.next()) {
            let message =
                format!("must match exactly one branch, but matches both {first} and {second}");
            self.report(site, keyword, message, found);
            return;
        }
        let candidates = match (positions, last_tag) {
            ([], Some(index)) => return self.bad_tag(site, keyword, index, found),
            (_, None) => branches.rules.clone(),
            _ => branches.candidates(value).collect(),
        };
        let outcomes: Vec<_> = (candidates.into_iter())
            .map(|id| {
                let mut own = Found::new();
                self.explain(id, value, &mut own);
                own
            })
            .collect();
        if let Some(expected) = self.merged(&outcomes, value) {
            self.mismatch(site, keyword, expected, found);
        } else if let Some(closest) =
            outcomes.into_iter().min_by_key(|own| self.distance(own, value))
        {
            found.extend(closest);
        } else {
            self.mismatch(site, keyword, Expected::default(), found);
        }
    }

    fn bad_tag(
        &mut self,
        site: Site<'a>,
        keyword: &'static str,
        index: &'a TagIndex,
        found: &mut Found,
    ) {
        let leads_on = |&tag: &Node<'_>| !matches!(index.choose(Some(tag)), Choice::Candidates(c) if c.is_empty());
        let constants: Vec<_> = index.tags.iter().filter(leads_on).collect();
        if let Some(value) = site.value.get(&index.key) {
            let expected = Expected { constants, ..Expected::default() };
            self.mismatch(Site { value, ..site }, keyword, expected, found);
        } else {
            let known = alternatives(constants.into_iter().map(literal));
            let message =
                format!("missing the key {}, which should be {known}", quoted(&index.key));
            self.report(site, keyword, message, found);
        }
    }

    /// What `value` should have been, if each of several branches wants another type or constant.
    fn merged(&self, outcomes: &[Found], value: Node<'a>) -> Option<Expected<'a>> {
        let (mut all, mut seen) = (Expected::default(), HashSet::default());
        for own in outcomes {
            let mut faults = own.iter().map(|&fault| &self.faults[fault]);
            let expected =
                faults.find_map(|f| f.expected.as_ref().filter(|_| f.value.id() == value.id()))?;
            all.types = all.types.union(expected.types);
            all.constants
                .extend(expected.constants.iter().filter(|&&constant| seen.insert(constant)));
        }
        (outcomes.len() > 1).then_some(all)
    }

    /// How far `value` is from a branch. Faults of the value's own shape weigh more than those
    /// inside it, which show that the branch knows the value's parts.
    fn distance(&self, own: &Found, value: Node<'a>) -> (bool, usize, usize) {
        let shallow =
            own.iter().map(|&fault| &self.faults[fault]).filter(|f| f.value.id() == value.id());
        (shallow.clone().any(|fault| fault.expected.is_some()), shallow.count(), own.len())
    }
}
