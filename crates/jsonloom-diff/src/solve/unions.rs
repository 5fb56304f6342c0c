//! Rewrites unions, so that the branches that two schemas share need not be tried one by one.

use std::collections::{BTreeMap, BTreeSet};

use super::{Facts, Solver};
use crate::logic::{Formula, Scalar, Test};

/// Up to this many branches, a union is cheap as it is.
const FEW_BRANCHES: usize = 8;

impl Solver {
    /// Gives each large union a cheaper form that means the same, where it has one.
    pub(crate) fn simplify_unions(&mut self) {
        for test in [Test::All, Test::One] {
            for union in self.graph.wide_terms(&test, FEW_BRANCHES) {
                self.join_lists(union);
            }
        }
        // In an `anyOf`, a branch can be tried without denying all the others.
        for union in self.graph.wide_terms(&Test::One, FEW_BRANCHES) {
            let branches = self.graph.term(union).parts.clone();
            if self.are_disjoint(&branches) {
                let any = self.graph.any(branches);
                self.graph.define(union, Test::All, vec![any]);
            }
        }
    }

    /// Makes one `enum` of the branches that only list scalars. An `All` is a denied `anyOf`.
    fn join_lists(&mut self, union: Formula) {
        let term = self.graph.term(union);
        let is_exclusive = term.test == Test::One;
        let (mut rest, mut listed, mut repeated) = (Vec::new(), BTreeSet::new(), Vec::new());
        for &part in &term.parts {
            match self.only_values(part.signed(is_exclusive)) {
                Some(values) => {
                    repeated.extend(values.into_iter().filter_map(|v| listed.replace(v)))
                }
                None => rest.push(part),
            }
        }
        if term.parts.len() - rest.len() <= FEW_BRANCHES {
            return;
        }
        rest.push(self.graph.among(listed).signed(is_exclusive));
        if is_exclusive {
            rest = vec![self.graph.add(Test::One, rest), !self.graph.among(repeated)];
        }
        self.graph.define(union, Test::All, rest);
    }

    /// The values that meet `formula`, if it mentions them all.
    fn only_values(&mut self, formula: Formula) -> Option<Vec<Scalar>> {
        self.spend(1).then_some(())?;
        let values = Some(self.mentioned(&[formula])).filter(|values| !values.is_empty())?;
        let others = !self.graph.among(values.iter().cloned());
        self.solve(&[formula, others]).is_empty().then_some(())?;
        let mut meeting = Vec::new();
        for value in values {
            meeting.extend(self.meets(&value, formula)?.then_some(value));
        }
        Some(meeting)
    }

    /// Whether a tag shows that no value meets two of `branches`.
    fn are_disjoint(&mut self, branches: &[Formula]) -> bool {
        let tags = self.tag_values(branches).into_iter();
        let Some((tag, _)) = tags.max_by_key(|(_, values)| values.len()) else { return false };
        let (mut owners, mut pairs) = (BTreeMap::<_, Vec<_>>::new(), BTreeSet::new());
        for (at, &branch) in branches.iter().enumerate() {
            let values = self.tag_values(&[branch]).remove(&tag).unwrap_or_default();
            let tagged = self.graph.tagged(&tag, values.iter().cloned());
            let before = pairs.len();
            if self.solve(&[branch, !tagged]).is_empty() {
                for value in values {
                    let others = owners.entry(value).or_default();
                    pairs.extend(others.iter().map(|&other| (at, other)));
                    others.push(at);
                }
            } else {
                pairs.extend((0..branches.len()).filter(|&o| o != at).map(|other| (at, other)));
            }
            if !self.spend(pairs.len() - before) || pairs.len() > FEW_BRANCHES * branches.len() {
                return false;
            }
        }
        pairs.into_iter().all(|(a, b)| self.solve(&[branches[a], branches[b]]).is_empty())
    }

    /// What follows where one `oneOf` holds and another with mostly the same branches fails: the
    /// branches that they do not share are met a different number of times.
    pub(super) fn differences(&mut self, facts: &Facts) -> Vec<Formula> {
        let unions = facts.choices.iter().filter(|&&f| self.graph.term(f).test == Test::One);
        let (holding, failing): (Vec<Formula>, Vec<_>) = unions.partition(|f| f.is_positive());
        let mut differences = Vec::new();
        for (held, failed) in failing.iter().flat_map(|&f| holding.iter().map(move |&h| (h, f))) {
            let [held, failed] = [held, failed].map(|union| self.graph.term(union));
            if held.parts.len() <= FEW_BRANCHES {
                continue;
            }
            if !self.spend(held.parts.len() + failed.parts.len()) {
                break;
            }
            let [own, other] =
                [beyond(&held.parts, &failed.parts), beyond(&failed.parts, &held.parts)];
            if 2 * own.len() < held.parts.len() {
                let graph = &mut self.graph;
                let gained = [!graph.any(own.clone()), graph.any(other.clone())];
                let lost = [graph.add(Test::One, own), !graph.add(Test::One, other)];
                let ways = [graph.all(gained), graph.all(lost)];
                differences.push(graph.any(ways));
            }
        }
        differences
    }
}

/// What is left of `own` when each of `other` is taken away once. Both are in order.
fn beyond(own: &[Formula], other: &[Formula]) -> Vec<Formula> {
    let mut other = other.iter().peekable();
    let is_left = |part: &Formula| {
        while other.next_if(|&next| next < part).is_some() {}
        other.next_if_eq(&part).is_none()
    };
    own.iter().copied().filter(is_left).collect()
}
