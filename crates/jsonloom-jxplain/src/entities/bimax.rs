//! [`bimax_naive`]: clusters key sets under the largest ones (Algorithms 6 and 7).

use std::cmp::Reverse;

use super::key_sets::{KeySets, Maximal, union};

/// What Bimax-Naive finds.
pub(super) struct Naive {
    /// The maximal element of each cluster, in the order of Bimax.
    pub(super) entities: Vec<Vec<u32>>,
    /// Whether the last is the union of several, because of the cap.
    pub(super) is_capped: bool,
}

/// Takes one scan of the sets for each cluster, and makes at most `cap`, which is at least 1.
pub(super) fn bimax_naive(sets: &KeySets, cap: usize) -> Naive {
    let mut rest: Vec<_> = sets.iter().collect();
    rest.sort_by_key(|set| Reverse(set.keys.len()));
    let (mut entities, mut disjoint) = (Vec::new(), Vec::new());
    let mut k_max = Maximal::new(sets);
    while let Some(&first) = rest.first() {
        k_max.set(first.keys);
        if entities.len() + 1 == cap && !rest.iter().all(|&set| k_max.contains(set)) {
            entities.push(union(rest.iter().map(|set| set.keys)));
            return Naive { entities, is_capped: true };
        }
        entities.push(first.keys.to_vec());
        // The subsets are the cluster. Of the others, those that overlap it come first.
        rest.retain(|&set| {
            if k_max.contains(set) {
                return false;
            }
            let overlaps = k_max.overlaps(set);
            if !overlaps {
                disjoint.push(set);
            }
            overlaps
        });
        rest.append(&mut disjoint);
    }
    Naive { entities, is_capped: false }
}
