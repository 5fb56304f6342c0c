//! [`KeySets`]: the distinct sets of some input, in a form that is quick to compare.

use crate::step::Table;

/// The distinct key sets, with their keys numbered from 0 in the order that they came.
pub(super) struct KeySets {
    /// Each distinct set, ascending.
    pub(super) distinct: Vec<Vec<u32>>,
    /// Which distinct set each input was.
    pub(super) inputs: Vec<usize>,
    /// The caller's feature for each key.
    features: Vec<u32>,
}

impl KeySets {
    pub(super) fn new(sets: impl IntoIterator<Item = impl AsRef<[u32]>>) -> Self {
        let mut distinct = Table::<Vec<u32>, ()>::default();
        let (mut inputs, mut sorted) = (Vec::new(), Vec::new());
        for set in sets {
            set.as_ref().clone_into(&mut sorted);
            sorted.sort_unstable();
            sorted.dedup();
            let known = distinct.get_index_of(&sorted);
            inputs.push(known.unwrap_or_else(|| distinct.insert_full(sorted.clone(), ()).0));
        }
        let mut distinct: Vec<_> = distinct.into_keys().collect();
        let mut features = Table::default();
        for set in &mut distinct {
            set.iter_mut().for_each(|key| *key = features.insert_full(*key, ()).0 as u32);
            set.sort_unstable();
        }
        Self { distinct, inputs, features: features.into_keys().collect() }
    }

    /// How many keys there are.
    pub(super) fn keys(&self) -> usize {
        self.features.len()
    }

    /// The distinct sets, in order.
    pub(super) fn iter(&self) -> impl Iterator<Item = KeySet<'_>> {
        self.distinct.iter().map(|keys| KeySet { keys, signature: signature(keys) })
    }

    /// The clusters with these keys, given the cluster of each distinct set.
    pub(super) fn clusters(&self, keys: &[Vec<u32>], homes: &[usize]) -> Vec<Cluster> {
        let cluster = |keys: &Vec<u32>| {
            let mut features: Vec<_> = keys.iter().map(|&k| self.features[k as usize]).collect();
            features.sort_unstable();
            Cluster { features, members: Vec::new() }
        };
        let mut clusters: Vec<_> = keys.iter().map(cluster).collect();
        for (input, &set) in self.inputs.iter().enumerate() {
            clusters[homes[set]].members.push(input);
        }
        clusters
    }
}

/// The keys of any of `sets`, ascending.
pub(super) fn union<'s>(sets: impl IntoIterator<Item = &'s [u32]>) -> Vec<u32> {
    let mut keys: Vec<_> = sets.into_iter().flatten().copied().collect();
    // The stable sort is the quicker one on runs that are sorted already.
    keys.sort_by(Ord::cmp);
    keys.dedup();
    keys
}

/// A bit for each key, modulo 64. It settles most comparisons.
fn signature(keys: &[u32]) -> u64 {
    keys.iter().fold(0, |bits, key| bits | 1 << (key % 64))
}

/// One of the [`KeySets`].
#[derive(Clone, Copy)]
pub(super) struct KeySet<'s> {
    pub(super) keys: &'s [u32],
    signature: u64,
}

/// The one set that many others are being compared with.
pub(super) struct Maximal<'s> {
    set: KeySet<'s>,
    has: Vec<bool>,
}

impl<'s> Maximal<'s> {
    /// The empty set.
    pub(super) fn new(sets: &KeySets) -> Self {
        Self { set: KeySet { keys: &[], signature: 0 }, has: vec![false; sets.keys()] }
    }

    pub(super) fn set(&mut self, keys: &'s [u32]) {
        self.set.keys.iter().for_each(|&key| self.has[key as usize] = false);
        self.set = KeySet { keys, signature: signature(keys) };
        keys.iter().for_each(|&key| self.has[key as usize] = true);
    }

    /// Keys that came late tend to be rare, so a missing one is looked for from the end.
    pub(super) fn contains(&self, other: KeySet<'_>) -> bool {
        other.signature & !self.set.signature == 0
            && other.keys.iter().rev().all(|&key| self.has[key as usize])
    }

    pub(super) fn overlaps(&self, other: KeySet<'_>) -> bool {
        other.signature & self.set.signature != 0
            && (self.has.len() <= 64 || other.keys.iter().any(|&key| self.has[key as usize]))
    }
}

/// Some sets of features that belong together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cluster {
    features: Vec<u32>,
    members: Vec<usize>,
}

impl Cluster {
    /// Its maximal element: all the features that a member may have, ascending.
    pub fn features(&self) -> &[u32] {
        &self.features
    }

    /// The indices of its sets in the input, ascending.
    pub fn members(&self) -> &[usize] {
        &self.members
    }
}
