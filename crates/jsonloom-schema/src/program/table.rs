//! [`Table`]: a fixed map from short strings, built for the look-up of each key of each object.

/// A map from strings that keeps their order.
///
/// A key of up to 16 bytes is hashed and compared as two machine words, so a look-up costs about
/// as much as comparing with a predicted key would, in whatever order the keys come.
#[derive(Debug)]
pub(crate) struct Table<T> {
    entries: Vec<Entry<T>>,
    /// Open addressing; a power of two long, and at most a quarter full. Holds entry indices.
    slots: Box<[u32]>,
}

#[derive(Debug)]
struct Entry<T> {
    ends: [u64; 2],
    key: Box<str>,
    value: T,
}

const EMPTY: u32 = u32::MAX;

/// The first and the last bytes of `key`: all of them, if it has no more than 16.
#[inline]
fn ends(key: &[u8]) -> [u64; 2] {
    if let (Some(&first), Some(&last)) = (key.first_chunk::<8>(), key.last_chunk()) {
        [u64::from_le_bytes(first), u64::from_le_bytes(last)]
    } else if let (Some(&first), Some(&last)) = (key.first_chunk::<4>(), key.last_chunk()) {
        [u32::from_le_bytes(first).into(), u32::from_le_bytes(last).into()]
    } else if let (Some(&first), Some(&last)) = (key.first(), key.last()) {
        [u16::from_le_bytes([first, key[key.len() / 2]]).into(), last.into()]
    } else {
        [0, 0]
    }
}

#[inline]
fn hash(key: &[u8], [first, last]: [u64; 2]) -> usize {
    let mix = |a: u64, b: u64| {
        let product = u128::from(a ^ 0x243f_6a88_85a3_08d3) * u128::from(b ^ 0x9e37_79b9_7f4a_7c15);
        product as u64 ^ (product >> 64) as u64
    };
    let mut hash = mix(first, last.wrapping_add(key.len() as u64));
    if key.len() > 16 {
        let (words, _) = key[8..].as_chunks();
        hash = words.iter().fold(hash, |hash, &word| mix(hash, u64::from_le_bytes(word)));
    }
    (hash ^ (hash >> 32)) as usize
}

impl<T> Table<T> {
    #[expect(clippy::inline_always, reason = "it runs for every key of every object")]
    #[inline(always)]
    pub(crate) fn get(&self, key: impl AsRef<[u8]>) -> Option<&T> {
        let key = key.as_ref();
        let ends = ends(key);
        let mut slot = hash(key, ends);
        loop {
            let entry = self.entries.get(self.slots[slot & (self.slots.len() - 1)] as usize)?;
            let known = entry.key.as_bytes();
            if entry.ends == ends && known.len() == key.len() && (key.len() <= 16 || known == key) {
                return Some(&entry.value);
            }
            slot = slot.wrapping_add(1);
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&str, &T)> {
        self.entries.iter().map(|entry| (&*entry.key, &entry.value))
    }

    pub(crate) fn values_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.entries.iter_mut().map(|entry| &mut entry.value)
    }
}

/// The keys must be distinct.
impl<'a, T> FromIterator<(&'a str, T)> for Table<T> {
    fn from_iter<I: IntoIterator<Item = (&'a str, T)>>(pairs: I) -> Self {
        let entry =
            |(key, value): (&str, T)| Entry { ends: ends(key.as_bytes()), key: key.into(), value };
        let entries: Vec<_> = pairs.into_iter().map(entry).collect();
        let mut slots: Box<[_]> = vec![EMPTY; (entries.len() * 4).next_power_of_two()].into();
        let mask = slots.len() - 1;
        for (index, entry) in entries.iter().enumerate() {
            let mut slot = hash(entry.key.as_bytes(), entry.ends) & mask;
            while slots[slot] != EMPTY {
                slot = (slot + 1) & mask;
            }
            slots[slot] = index as u32;
        }
        Self { entries, slots }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tells_apart_keys_that_differ_in_any_one_byte() {
        let key = |len, odd| (0..len).map(|at| if at == odd { 'b' } else { 'a' }).collect();
        let keys: Vec<String> =
            (0..40).flat_map(|len| (0..=len).map(move |odd| key(len, odd))).collect();
        let table: Table<_> = keys.iter().map(String::as_str).zip(0..).step_by(2).collect();
        for (index, key) in keys.iter().enumerate() {
            assert_eq!(table.get(key), (index % 2 == 0).then_some(&index), "{key}");
        }
    }
}
