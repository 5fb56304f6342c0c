//! [`Keys`]: a quick test that an object repeats no key.

use std::hash::{BuildHasher, Hasher};

use foldhash::fast::RandomState;

use crate::node::Object;

/// Slots in the table: several times the keys that it is used for, so that few collide.
const TABLE: usize = 1024;

/// Up to this many keys, comparing every pair of hashes beats the table.
const FEW: usize = 8;

/// The buffers of the test.
#[derive(Debug, Default)]
pub(super) struct Keys {
    hasher: RandomState,
    hashes: Vec<u64>,
    /// Part of a hash, and the round that it was entered in. Older rounds count as empty.
    table: Vec<(u32, u32)>,
    round: u32,
}

impl Keys {
    /// If it returns false, the keys are all different.
    pub(super) fn may_repeat(&mut self, object: Object<'_>) -> bool {
        let hash = |key: &[u8]| {
            let mut hasher = self.hasher.build_hasher();
            hasher.write(key);
            hasher.finish()
        };
        let mut hashes = object.entries().map(|(key, _)| hash(key.as_bytes().unwrap_or_default()));
        if object.len() <= FEW {
            let mut earlier = [0; FEW];
            return hashes.zip(0..FEW).any(|(hash, index)| {
                earlier[index] = hash;
                earlier[..index].contains(&hash)
            });
        }
        if object.len() > TABLE / 4 {
            self.hashes.clear();
            self.hashes.extend(hashes);
            self.hashes.sort_unstable();
            return self.hashes.windows(2).any(|pair| pair[0] == pair[1]);
        }
        if self.round == u32::MAX || self.table.is_empty() {
            (self.table, self.round) = (vec![(0, 0); TABLE], 0);
        }
        self.round += 1;
        let (table, round) = (&mut self.table[..TABLE], self.round);
        hashes.any(|hash| {
            let (mut index, rest) = (hash as usize % TABLE, (hash >> 32) as u32);
            while table[index].1 == round {
                if table[index].0 == rest {
                    return true;
                }
                index = (index + 1) % TABLE;
            }
            table[index] = (rest, round);
            false
        })
    }
}
