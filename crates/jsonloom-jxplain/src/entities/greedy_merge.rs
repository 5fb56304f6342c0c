//! [`greedy_merge`]: joins each entity with others that together have all its keys (Algorithm 8).

use std::cmp::Reverse;
use std::mem;

use super::key_sets::union;

/// Merges the maximal elements from Bimax-Naive, whose keys are all below `keys`.
///
/// An entity that has had its turn may still be part of a later cover.
pub(super) fn greedy_merge(naive: Vec<Vec<u32>>, keys: usize) -> Vec<Vec<u32>> {
    let mut merger = Merger::new(naive, keys);
    for candidate in (0..merger.entities.len()).rev() {
        while let Some(cover) = merger.minimal_cover(candidate) {
            merger.absorb(candidate, &cover);
        }
    }
    let kept = merger.entities.into_iter().zip(merger.is_absorbed);
    kept.filter_map(|(keys, is_absorbed)| (!is_absorbed).then_some(keys)).collect()
}

struct Merger {
    /// The keys of each entity; none once it is absorbed.
    entities: Vec<Vec<u32>>,
    is_absorbed: Vec<bool>,
    /// For each key, the entities that have it.
    holders: Vec<Vec<u32>>,
    /// For each key of the candidate, how many entities of the cover have it.
    covered: Vec<Option<u32>>,
}

impl Merger {
    fn new(entities: Vec<Vec<u32>>, keys: usize) -> Self {
        let mut holders = vec![Vec::new(); keys];
        for (entity, keys) in (0..).zip(&entities) {
            keys.iter().for_each(|&key| holders[key as usize].push(entity));
        }
        let is_absorbed = vec![false; entities.len()];
        Self { entities, is_absorbed, holders, covered: vec![None; keys] }
    }

    /// Other entities that together have the candidate's keys, and of which none can be spared.
    fn minimal_cover(&mut self, candidate: usize) -> Option<Vec<usize>> {
        let keys = &self.entities[candidate];
        if keys.is_empty() || keys.iter().any(|&key| self.holders[key as usize].len() == 1) {
            return None;
        }
        let mut cover = self.greedy_cover(candidate);
        cover.retain(|&entity| {
            let keys = || self.entities[entity].iter().map(|&key| key as usize);
            let is_needed = keys().any(|key| self.covered[key] == Some(1));
            if !is_needed {
                keys().for_each(|key| self.covered[key] = self.covered[key].map(|n| n - 1));
            }
            is_needed
        });
        self.entities[candidate].iter().for_each(|&key| self.covered[key as usize] = None);
        Some(cover)
    }

    /// Keeps taking the entity with most of the missing keys; of equals, the nearest in the order.
    fn greedy_cover(&mut self, candidate: usize) -> Vec<usize> {
        let mut gains = vec![0_u32; self.entities.len()];
        for &key in &self.entities[candidate] {
            self.covered[key as usize] = Some(0);
            self.holders[key as usize].iter().for_each(|&entity| gains[entity as usize] += 1);
        }
        let mut cover = Vec::new();
        while let Some(best) = (0..gains.len())
            .filter(|&entity| gains[entity] > 0 && entity != candidate)
            .max_by_key(|&entity| (gains[entity], Reverse(entity.abs_diff(candidate))))
        {
            cover.push(best);
            for &key in &self.entities[best] {
                let Some(times) = &mut self.covered[key as usize] else { continue };
                *times += 1;
                if *times == 1 {
                    self.holders[key as usize].iter().for_each(|&e| gains[e as usize] -= 1);
                }
            }
        }
        cover
    }

    fn absorb(&mut self, candidate: usize, cover: &[usize]) {
        let absorbed: Vec<_> = cover.iter().map(|&e| mem::take(&mut self.entities[e])).collect();
        cover.iter().for_each(|&entity| self.is_absorbed[entity] = true);
        // The cover has all of the candidate's keys.
        self.entities[candidate] = union(absorbed.iter().map(Vec::as_slice));
        for &key in &self.entities[candidate] {
            let holders = &mut self.holders[key as usize];
            holders.retain(|&e| e as usize != candidate && !self.is_absorbed[e as usize]);
            holders.push(candidate as u32);
        }
    }
}
