//! [`Keys`]: a quick test that an object repeats no key.

/// Slots in the table: several times the keys that it is used for, so that few collide.
const TABLE: usize = 1024;

/// Hashes of the keys of all open objects, innermost last.
#[derive(Debug)]
pub(super) struct Keys {
    hashes: Vec<u32>,
    /// A hash and the round that it was entered in. Older rounds count as empty.
    table: Box<[(u32, u32); TABLE]>,
    round: u32,
}

impl Default for Keys {
    fn default() -> Self {
        Self { hashes: Vec::new(), table: Box::new([(0, 0); TABLE]), round: 0 }
    }
}

impl Keys {
    pub(super) fn clear(&mut self) {
        self.hashes.clear();
    }

    /// Notes a key, by its length and both its ends.
    pub(super) fn push(&mut self, key: &[u8]) {
        let mut padded = [0; 8];
        let text = if key.len() < padded.len() {
            padded[..key.len()].copy_from_slice(key);
            &padded
        } else {
            key
        };
        self.push_short(text, key.len());
    }

    /// Notes the key that is the first `len` bytes of `text`, which has at least eight.
    #[inline(always)]
    pub(super) fn push_short(&mut self, text: &[u8], len: usize) {
        /// The bits of a word's first bytes.
        const FIRST: [u64; 9] = {
            let (mut masks, mut len) = ([0; 9], 1);
            while len < masks.len() {
                masks[len] = masks[len - 1] << 8 | 0xff;
                len += 1;
            }
            masks
        };
        let word = |at: usize| text[at..].first_chunk().map_or(0, |&word| u64::from_le_bytes(word));
        let width = len.min(8);
        let (head, tail) = (word(0) & FIRST[width], word(len - width) & FIRST[width]);
        let product = u128::from(head ^ 0x9e37_79b9_7f4a_7c15)
            * u128::from(tail.wrapping_add(len as u64) ^ 0xc2b2_ae3d_27d4_eb4f);
        self.hashes.push((product >> 64) as u32 ^ (product >> 32) as u32);
    }

    /// Forgets the last `count` keys. If it returns false, they were all different.
    #[inline]
    pub(super) fn pop_may_repeat(&mut self, count: usize) -> bool {
        let start = self.hashes.len() - count;
        let repeats = match self.hashes[start..] {
            [] | [_] => false,
            [a, b] => a == b,
            _ => self.any_equal(start),
        };
        self.hashes.truncate(start);
        repeats
    }

    fn any_equal(&mut self, start: usize) -> bool {
        let hashes = &mut self.hashes[start..];
        if hashes.len() > TABLE / 4 {
            hashes.sort_unstable();
            return hashes.windows(2).any(|pair| pair[0] == pair[1]);
        }
        if self.round == u32::MAX {
            self.table.fill((0, 0));
            self.round = 0;
        }
        self.round += 1;
        hashes.iter().any(|&hash| {
            let mut index = hash as usize % TABLE;
            while self.table[index].1 == self.round {
                if self.table[index].0 == hash {
                    return true;
                }
                index = (index + 1) % TABLE;
            }
            self.table[index] = (hash, self.round);
            false
        })
    }
}
