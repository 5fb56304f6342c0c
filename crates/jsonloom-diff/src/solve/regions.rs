//! [`Region`]: the classes that sets of keys, such as patterns, cut the keys into.

use std::collections::BTreeSet;

use jsonloom_json::Kind;

use super::example::Shape;
use super::{Facts, Outcome, Solver};
use crate::logic::{Formula, Key, Scalar, Test};

/// The most regions of one question.
const MAX_REGIONS: usize = 500;

/// Keys that no set tells apart.
pub(crate) struct Region {
    /// The sets that the keys are in.
    pub(crate) sets: BTreeSet<Formula>,
    /// One of the keys.
    pub(crate) key: Outcome,
}

/// Which regions are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wanted {
    All,
    /// A region may be left out if another is in only some of its sets. Each set only adds to what
    /// a value has to meet, so that other region allows all the values that it does.
    Loosest,
}

impl Solver {
    /// The regions that `sets` cut the keys `within` some sets into, unless there are too many.
    pub(crate) fn regions(
        &mut self,
        mut within: Vec<Formula>,
        sets: &[Formula],
        wanted: Wanted,
    ) -> Option<Vec<Region>> {
        within.push(self.graph.test(Test::Is(Kind::String)));
        let sets: BTreeSet<_> = sets.iter().copied().collect();
        let (mut regions, mut pending) = (Vec::new(), vec![within]);
        self.holding(0, |solver| {
            while let Some(mut within) = pending.pop() {
                solver.spend(sets.len()).then_some(())?;
                let Some(open) = solver.undivided(&mut within, &sets) else { continue };
                let outside: Vec<_> = open.iter().map(|&set| !set).collect();
                let key = solver.solve(&[&within[..], &outside].concat());
                if wanted == Wanted::All || !matches!(key, Outcome::Found(_)) {
                    // Every other region has a first of the open sets that it is in.
                    solver.hold(4 * open.len() * (within.len() + open.len()));
                    solver.spend(0).then_some(())?;
                    let from = |at: usize| [&within[..], &outside[..at], &[open[at]]].concat();
                    pending.extend((0..open.len()).rev().map(from));
                }
                if !key.is_empty() {
                    within.retain(|set| sets.contains(set));
                    regions.push(Region { sets: BTreeSet::from_iter(within), key });
                }
                (regions.len() <= MAX_REGIONS).then_some(())?;
            }
            Some(regions)
        })
    }

    /// Adds to `within` those of `sets` that all its keys are in, and gives those that it says
    /// nothing about yet. It gives `None` if there are no such keys.
    fn undivided(
        &mut self,
        within: &mut Vec<Formula>,
        sets: &BTreeSet<Formula>,
    ) -> Option<Vec<Formula>> {
        let key = Some(self.solve(within)).filter(|key| !key.is_empty())?;
        let key = name(&key).map(Scalar::String);
        let given: BTreeSet<_> = within.iter().copied().collect();
        let mut open = Vec::new();
        for &set in sets.iter().filter(|&&set| !given.contains(&set) && !given.contains(&!set)) {
            let may_cover = key.as_ref().is_none_or(|key| self.meets(key, set) != Some(false));
            if may_cover && self.solve(&[&within[..], &[!set]].concat()).is_empty() {
                within.push(set);
            } else {
                open.push(set);
            }
        }
        Some(open)
    }
}

impl Region {
    pub(crate) fn name(&self) -> Option<Key> {
        name(&self.key)
    }

    /// What `facts` ask of the values under these keys.
    pub(crate) fn values(&self, facts: &Facts) -> Vec<Formula> {
        let applying = facts.members.iter().filter(|(keys, _)| self.sets.contains(keys));
        applying.map(|&(_, value)| value).collect()
    }
}

fn name(key: &Outcome) -> Option<Key> {
    let Outcome::Found(Some(key)) = key else { return None };
    let Shape::Scalar(Scalar::String(key)) = &key.shape else { return None };
    Some(key.clone())
}
