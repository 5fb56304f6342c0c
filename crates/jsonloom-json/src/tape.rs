//! [`Tape`]: parsed JSON as one flat run of fixed-size slots, in document order.
//!
//! A container's slot is followed by its children, and an object's children alternate key and
//! value. Nothing is boxed, so building and dropping a tape never recurse.

use std::borrow::Cow;

use foldhash::{HashMap, HashMapExt};

use crate::number::Number;

/// What a slot holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u16)]
pub(crate) enum Tag {
    Null,
    False,
    True,
    /// A number written without fraction or exponent.
    Integer,
    /// Any other number.
    Decimal,
    /// A string that stands in the text as it is.
    Plain,
    /// A string that had escapes, and stands in `Tape::decoded`.
    Decoded,
    Array,
    Object,
}

/// Stands for some keys in order, in one table of a scanner; 0 stands for any.
pub(crate) type LayoutId = u16;

/// One value or key.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slot {
    pub(crate) tag: Tag,
    /// The layout of an object's keys.
    pub(crate) layout: LayoutId,
    /// Where its first byte is in the text.
    pub(crate) at: u32,
    /// Bytes of a string or number; elements or members of a container.
    pub(crate) len: u32,
    /// Where a string's or number's content starts; how many slots lie inside a container.
    pub(crate) link: u32,
}

impl Slot {
    #[inline]
    pub(crate) fn new(tag: Tag, at: usize, len: usize, link: usize) -> Self {
        Self { tag, layout: 0, at: at as u32, len: len as u32, link: link as u32 }
    }

    /// The slots that this value takes up, its own included.
    #[inline]
    pub(crate) fn span(self) -> usize {
        if matches!(self.tag, Tag::Array | Tag::Object) { 1 + self.link as usize } else { 1 }
    }
}

/// A text and the values found in it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tape<'t> {
    pub(crate) text: Cow<'t, str>,
    /// UTF-8, which is proved only of what is asked for as text.
    pub(crate) decoded: Vec<u8>,
    pub(crate) respelled: String,
    pub(crate) slots: Vec<Slot>,
    pub(crate) repeats: Option<Repeats>,
    /// The number of the table that the layouts of its slots are in.
    pub(crate) layouts: u64,
}

/// The keys that an object had a second time: how many, and the offset of the first.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Repeats {
    pub(crate) count: u64,
    pub(crate) first: usize,
}

impl Repeats {
    pub(crate) fn note(all: &mut Option<Self>, key: Slot) {
        let at = key.at as usize;
        let all = all.get_or_insert(Self { count: 0, first: at });
        *all = Self { count: all.count + 1, first: all.first.min(at) };
    }
}

impl Tape<'_> {
    /// The longest text whose offsets fit a slot.
    pub(crate) const MAX_TEXT: usize = u32::MAX as usize;

    /// The content of a string.
    #[inline]
    pub(crate) fn content(&self, slot: Slot) -> &str {
        let (start, len) = (slot.link as usize, slot.len as usize);
        if slot.tag == Tag::Decoded {
            self.decoded_text(start, len)
        } else {
            self.text.get(start..start + len).unwrap_or_default()
        }
    }

    #[inline(never)]
    fn decoded_text(&self, start: usize, len: usize) -> &str {
        let bytes = self.decoded.get(start..start + len).unwrap_or_default();
        simdutf8::basic::from_utf8(bytes).unwrap_or_default()
    }

    /// [`Self::content`] without the proof that it is text.
    #[inline]
    pub(crate) fn bytes(&self, slot: Slot) -> &[u8] {
        let store = if slot.tag == Tag::Decoded { &self.decoded } else { self.text.as_bytes() };
        let start = slot.link as usize;
        store.get(start..start + slot.len as usize).unwrap_or_default()
    }

    /// The number of a slot. One that JSON spells otherwise stands in `respelled`, and its link counts
    /// on from the end of the text.
    #[inline]
    pub(crate) fn number(&self, slot: Slot) -> &str {
        let (start, len) = (slot.link as usize, slot.len as usize);
        match start.checked_sub(self.text.len()) {
            None => self.text.get(start..start + len),
            Some(start) => self.respelled.get(start..start + len),
        }
        .unwrap_or_default()
    }

    /// The slot of a number that starts at `at`, and that JSON spells as `number`.
    pub(crate) fn respelled(&mut self, at: usize, number: &str) -> Option<Slot> {
        let link = self.text.len() + self.respelled.len();
        self.respelled.push_str(number);
        let tag = if Number::classify(number).is_written_as_integer() {
            Tag::Integer
        } else {
            Tag::Decimal
        };
        (link <= Self::MAX_TEXT).then(|| Slot::new(tag, at, number.len(), link))
    }

    /// Forgets all values, and keeps the text.
    #[inline]
    pub(crate) fn clear(&mut self) {
        self.slots.clear();
        self.decoded.clear();
        self.respelled.clear();
        self.repeats = None;
    }

    /// Completes the container at `index`, whose `len` children run to the end of the tape.
    #[inline]
    pub(crate) fn close(&mut self, index: usize, len: usize) -> &mut Slot {
        let inside = self.slots.len() - index - 1;
        let slot = &mut self.slots[index];
        slot.len = len as u32;
        slot.link = inside as u32;
        slot
    }

    /// Keeps only the last of each key in the closed object at `index`, the last on the tape.
    #[cold]
    pub(crate) fn drop_repeated_keys(&mut self, index: usize) {
        let len = self.slots[index].len as usize;
        let mut last = HashMap::with_capacity(len);
        let (mut key, mut repeats) = (index + 1, self.repeats);
        while key < self.slots.len() {
            let end = key + 1 + self.slots[key + 1].span();
            if last.insert(self.bytes(self.slots[key]), key..end).is_some() {
                Repeats::note(&mut repeats, self.slots[key]);
            }
            key = end;
        }
        if last.len() == len {
            return;
        }
        let mut kept: Vec<_> = last.into_values().collect();
        kept.sort_unstable_by_key(|member| member.start);
        let mut end = index + 1;
        for member in &kept {
            self.slots.copy_within(member.clone(), end);
            end += member.len();
        }
        self.slots.truncate(end);
        self.repeats = repeats;
        self.close(index, kept.len());
    }
}
