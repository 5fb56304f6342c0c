//! [`Layouts`]: the orders of keys that a scanner has met, by which it foresees the next key.
//!
//! Most objects repeat the keys of an earlier one. A foreseen key costs one comparison, with its
//! comma and colon, and an object whose layout is known needs no search for repeated keys. The layout
//! is also noted on the tape, so that a reader can remember what it worked out for those keys.

use std::hash::BuildHasher;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use foldhash::HashMap;
use wide::u8x16;

use super::token::ahead;
use crate::tape::{LayoutId, Slot};

/// The layout of no keys, which every object starts with.
pub(super) const EMPTY: LayoutId = 1;
/// Stands for all that are not learned.
pub(super) const UNKNOWN: LayoutId = 0;

/// The most layouts that are held. Every start of one counts.
const MAX_LAYOUTS: usize = 8192;

/// The longest key, in bytes, that a layout may have.
const MAX_KEY: usize = 256;

/// How many objects of unknown layout come before learning starts, so that a small text pays
/// nothing for it, and before a full table is given up for a new one.
const BEFORE_START: u32 = 32;
const BEFORE_RESTART: u32 = 100_000;

/// How many layouts are kept by a glance at their text, for when the guess is wrong.
const GLANCES: usize = 4 * MAX_LAYOUTS;

/// The bytes that one comparison covers.
const WIDTH: usize = 32;

/// Distinct keys in order: those of another layout, and one more.
#[derive(Debug)]
#[repr(align(16))]
pub(super) struct Layout {
    /// How its last key was last written, with all between the values around it, as in `, "id": `.
    text: [u8; WIDTH],
    /// A bit for each byte of `text` that lies beyond that.
    padding: u32,
    /// The length of that text, where the key's first quote is in it, and the key's length.
    pub(super) len: u8,
    pub(super) key_at: u8,
    pub(super) key_len: u8,
    /// The layout that last came of it with one more key.
    pub(super) next: LayoutId,
    /// The layout without its last key.
    before: LayoutId,
    /// The layout of the first key of the object that was last met under its last key.
    inner: LayoutId,
}

impl Layout {
    /// One that no text matches, since UTF-8 has no such bytes.
    const UNSPELLED: Self = Self {
        text: [0xff; WIDTH],
        padding: 0,
        len: 0,
        key_at: 0,
        key_len: 0,
        next: UNKNOWN,
        before: UNKNOWN,
        inner: UNKNOWN,
    };

    #[inline(always)]
    fn starts(&self, text: &[u8; WIDTH]) -> bool {
        equal_bytes(text, &self.text) | self.padding == u32::MAX
    }
}

/// A bit for each byte that is the same in both.
#[inline(always)]
fn equal_bytes(a: &[u8; WIDTH], b: &[u8; WIDTH]) -> u32 {
    let lanes = a.as_chunks::<16>().0.iter().zip(b.as_chunks::<16>().0);
    lanes.rev().fold(0, |bits, (&a, &b)| {
        bits << 16 | u8x16::from_array(a).simd_eq(u8x16::from_array(b)).to_bitmask()
    })
}

/// A hash of a layout, and of the length and the end of the key that `text` goes on with.
#[inline(always)]
fn glance(before: LayoutId, text: &[u8; WIDTH]) -> usize {
    let quotes = equal_bytes(text, &[b'"'; WIDTH]);
    let end = (quotes & quotes.wrapping_sub(1)).trailing_zeros() as usize;
    let word = text[end.saturating_sub(4)..].first_chunk().map_or(0, |&it| u32::from_le_bytes(it));
    let all = u64::from(word) << 32 | u64::from(before) << 8 | end as u64;
    (all.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (u64::BITS - GLANCES.ilog2())) as usize
}

#[derive(Debug, Default)]
pub(super) struct Layouts {
    all: Vec<Layout>,
    /// What each is made of: the layout before its last key, and that key.
    parts: Vec<(LayoutId, Box<[u8]>)>,
    /// By the hash of those.
    index: HashMap<u64, LayoutId>,
    /// The last that was spelled of each [`glance`].
    glanced: Vec<LayoutId>,
    /// A number that no other table of this process has had, or 0 before learning starts.
    pub(super) table: u64,
    /// How many objects have had no known layout since the table was started.
    pub(super) unknown: u32,
}

impl Layouts {
    /// Starts a new table if it is time. The ids of the old one must no longer be in use.
    #[inline]
    pub(super) fn renew_if_due(&mut self) {
        let is_full = self.all.len() == MAX_LAYOUTS;
        if self.unknown >= BEFORE_START
            && (self.table == 0 || is_full && self.unknown >= BEFORE_RESTART)
        {
            self.renew();
        }
    }

    #[cold]
    fn renew(&mut self) {
        static TABLES: AtomicU64 = AtomicU64::new(1);
        *self = Self { table: TABLES.fetch_add(1, Ordering::Relaxed), ..Self::default() };
        self.all.extend([Layout::UNSPELLED; 2]);
        self.parts.resize(2, Default::default());
        self.glanced.resize(GLANCES, UNKNOWN);
    }

    /// The guess at the layout of an object's first key, by that of the keys that lead to it.
    #[inline(always)]
    pub(super) fn first_under(&self, outer: LayoutId) -> LayoutId {
        self.all.get(usize::from(outer)).map_or(UNKNOWN, |outer| outer.inner)
    }

    /// The guess at what comes of `layout` with one more key.
    #[inline]
    pub(super) fn after(&self, layout: LayoutId) -> LayoutId {
        self.all.get(usize::from(layout)).map_or(UNKNOWN, |layout| layout.next)
    }

    /// The layout `guess`, or another that comes of `before`, if its last key is written as before
    /// at `at`. It is from now on the guess there.
    #[inline(always)]
    pub(super) fn confirm(
        &mut self,
        (outer, guess): (LayoutId, LayoutId),
        before: LayoutId,
        text: &[u8],
        at: usize,
    ) -> Option<(LayoutId, &Layout)> {
        let (mut id, text) = (guess, ahead(text, at)?);
        if !self.all.get(usize::from(guess))?.starts(text) {
            id = *self.glanced.get(glance(before, text))?;
            self.all.get(usize::from(id)).filter(|it| it.before == before && it.starts(text))?;
            self.foresee(outer, before, id);
        }
        Some((id, self.all.get(usize::from(id))?))
    }

    #[inline(always)]
    fn foresee(&mut self, outer: LayoutId, before: LayoutId, id: LayoutId) {
        match before {
            EMPTY => self.all[usize::from(outer)].inner = id,
            _ => self.all[usize::from(before)].next = id,
        }
    }

    /// What comes of the known layout `before` with `key`, which is from now on the guess there.
    ///
    /// A layout is still unknown for the object that it is learned from. So an object adds at most
    /// one, and maps fill the table slowly.
    #[inline]
    pub(super) fn extend(
        &mut self,
        (outer, guess): (LayoutId, LayoutId),
        before: LayoutId,
        key: &[u8],
    ) -> LayoutId {
        let is_it = |parts: &(LayoutId, Box<[u8]>)| (parts.0, &*parts.1) == (before, key);
        match self.parts.get(usize::from(guess)) {
            None => return UNKNOWN,
            Some(parts) if is_it(parts) => return guess,
            Some(_) => {}
        }
        let hash = self.index.hasher().hash_one((before, key));
        let Some(&id) = self.index.get(&hash) else {
            self.learn(hash, before, key);
            return UNKNOWN;
        };
        if !is_it(&self.parts[usize::from(id)]) {
            return UNKNOWN;
        }
        self.foresee(outer, before, id);
        id
    }

    /// Notes that the last `key` of a layout, which has no escapes, is now written as `text[way]`.
    #[inline]
    pub(super) fn spell(&mut self, id: LayoutId, text: &[u8], way: Range<usize>, key: Slot) {
        if let Some(text) = ahead(text, way.start).filter(|_| id != UNKNOWN && way.len() <= WIDTH) {
            let layout = &mut self.all[usize::from(id)];
            (layout.text, layout.padding) = (*text, u32::MAX.unbounded_shl(way.len() as u32));
            (layout.len, layout.key_len) = (way.len() as u8, key.len as u8);
            layout.key_at = (key.at as usize - way.start) as u8;
            self.glanced[glance(layout.before, text)] = id;
        }
    }

    #[inline(never)]
    fn learn(&mut self, hash: u64, before: LayoutId, key: &[u8]) {
        let parts = |id: LayoutId| (id != EMPTY).then(|| &self.parts[usize::from(id)]);
        let mut earlier = std::iter::successors(parts(before), |(before, _)| parts(*before));
        if self.all.len() < MAX_LAYOUTS && key.len() <= MAX_KEY && !earlier.any(|it| *it.1 == *key)
        {
            self.index.insert(hash, self.all.len() as LayoutId);
            self.all.push(Layout { before, ..Layout::UNSPELLED });
            self.parts.push((before, key.into()));
        }
    }
}
