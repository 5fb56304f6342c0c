//! [`Table`]: a map keyed by text from the data, and the look-up that runs for each key read.

use std::hash::{Hash, Hasher};

use indexmap::{Equivalent, IndexMap};

/// A map that keeps its order.
pub(crate) type Table<V> = IndexMap<Box<str>, V, foldhash::fast::RandomState>;

/// The index of `text`.
#[inline]
pub(crate) fn find<V>(table: &Table<V>, text: &str) -> Option<usize> {
    /// Up to this many entries, comparing with each beats hashing.
    const FEW: usize = 4;
    if table.len() <= FEW {
        table.keys().position(|known| same(known.as_bytes(), text.as_bytes()))
    } else {
        table.get_index_of(&Sought(text))
    }
}

/// Compares short texts by a word from each end, for less than the call to `memcmp` costs.
#[expect(clippy::inline_always, reason = "it runs for every key of every object")]
#[inline(always)]
pub(crate) fn same(a: &[u8], b: &[u8]) -> bool {
    #[inline(always)]
    fn ends<const N: usize>(a: &[u8], b: &[u8]) -> bool {
        (a.first_chunk::<N>() == b.first_chunk()) & (a.last_chunk::<N>() == b.last_chunk())
    }
    a.len() == b.len()
        && match a.len() {
            4..8 => ends::<4>(a, b),
            8..16 => ends::<8>(a, b),
            2..4 => ends::<2>(a, b),
            16..=32 => ends::<16>(a, b),
            _ => a == b,
        }
}

/// A text that is compared by [`same`].
struct Sought<'t>(&'t str);

impl Hash for Sought<'_> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl Equivalent<Box<str>> for Sought<'_> {
    #[inline]
    fn equivalent(&self, known: &Box<str>) -> bool {
        same(self.0.as_bytes(), known.as_bytes())
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn texts_that_differ_in_any_one_byte_are_not_the_same() {
        let text = |len, odd| (0..len).map(|at| u8::from(at == odd)).collect::<Vec<_>>();
        let texts: Vec<_> =
            (0..40).flat_map(|len| (0..=len).map(move |odd| text(len, odd))).collect();
        for a in &texts {
            assert!(texts.iter().all(|b| super::same(a, b) == (a == b)), "{a:?}");
        }
    }
}
