//! [`Node`]: a view of one value on a tape.

use std::fmt;

use crate::number::Number;
use crate::tape::{LayoutId, Slot, Tag, Tape};

/// The six kinds of JSON value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Kind {
    /// `null`.
    Null,
    /// `true` or `false`.
    Boolean,
    /// A number, whole or not.
    Number,
    /// A string.
    String,
    /// An array.
    Array,
    /// An object.
    Object,
}

impl Kind {
    /// Every kind, in order.
    pub const ALL: [Self; 6] =
        [Self::Null, Self::Boolean, Self::Number, Self::String, Self::Array, Self::Object];

    /// The kind's name in JSON Schema.
    pub fn name(self) -> &'static str {
        match self {
            Self::Null => "null",
            Self::Boolean => "boolean",
            Self::Number => "number",
            Self::String => "string",
            Self::Array => "array",
            Self::Object => "object",
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// One JSON value, borrowed from its document.
///
/// Nodes are equal and hash as JSON values: `1.0` equals `1`, and key order does not count.
/// `{}` prints one on a line and `{:#}` indents it.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    tape: &'a Tape<'a>,
    /// One of the tape's slots.
    slot: &'a Slot,
}

/// What a [`Node`] holds.
#[derive(Clone, Copy, Debug)]
pub enum Value<'a> {
    /// `null`.
    Null,
    /// `true` or `false`.
    Boolean(bool),
    /// A number, exactly as written.
    Number(Number<'a>),
    /// A string, its escapes decoded. A lone surrogate reads as U+FFFD.
    String(&'a str),
    /// An array.
    Array(Array<'a>),
    /// An object.
    Object(Object<'a>),
}

impl<'a> Node<'a> {
    #[inline]
    pub(crate) fn new(tape: &'a Tape<'a>, index: usize) -> Self {
        Self { tape, slot: &tape.slots[index] }
    }

    #[inline]
    pub(crate) fn slot(self) -> Slot {
        *self.slot
    }

    /// A tape that holds a copy of this value alone, and has no offsets.
    pub(crate) fn to_tape(self) -> Tape<'static> {
        let mut slots = self.tape.slots[self.id()..][..self.size()].to_vec();
        let scalars = slots.iter().filter(|slot| !matches!(slot.tag, Tag::Array | Tag::Object));
        let mut text = String::with_capacity(scalars.map(|slot| slot.len as usize).sum());
        for slot in &mut slots {
            let (tag, content) = match slot.tag {
                Tag::Integer | Tag::Decimal => (slot.tag, self.tape.number(*slot)),
                Tag::Plain | Tag::Decoded => (Tag::Plain, self.tape.content(*slot)),
                _ => {
                    slot.at = 0;
                    continue;
                }
            };
            *slot = Slot::new(tag, 0, content.len(), text.len());
            text.push_str(content);
        }
        Tape { text: text.into(), slots, layouts: self.tape.layouts, ..Tape::default() }
    }

    /// The kind of value.
    #[inline]
    pub fn kind(self) -> Kind {
        match self.slot().tag {
            Tag::Null => Kind::Null,
            Tag::False | Tag::True => Kind::Boolean,
            Tag::Integer | Tag::Decimal => Kind::Number,
            Tag::Plain | Tag::Decoded => Kind::String,
            Tag::Array => Kind::Array,
            Tag::Object => Kind::Object,
        }
    }

    /// The value, to match on.
    #[expect(clippy::inline_always, reason = "the caller's match then merges with this one")]
    #[inline(always)]
    pub fn value(self) -> Value<'a> {
        let slot = self.slot();
        match slot.tag {
            Tag::Null => Value::Null,
            Tag::False => Value::Boolean(false),
            Tag::True => Value::Boolean(true),
            Tag::Integer | Tag::Decimal => {
                Value::Number(Number::new(self.tape.number(slot), slot.tag == Tag::Integer))
            }
            Tag::Plain | Tag::Decoded => Value::String(self.tape.content(slot)),
            Tag::Array => Value::Array(Array(self)),
            Tag::Object => Value::Object(Object(self)),
        }
    }

    /// The boolean, if this is one.
    #[inline]
    pub fn as_bool(self) -> Option<bool> {
        (self.kind() == Kind::Boolean).then_some(self.slot.tag == Tag::True)
    }

    /// The number, if this is one.
    #[inline]
    pub fn as_number(self) -> Option<Number<'a>> {
        let slot = self.slot();
        matches!(slot.tag, Tag::Integer | Tag::Decimal)
            .then(|| Number::new(self.tape.number(slot), slot.tag == Tag::Integer))
    }

    /// The string, if this is one.
    #[inline]
    pub fn as_str(self) -> Option<&'a str> {
        (self.kind() == Kind::String).then(|| self.tape.content(self.slot()))
    }

    /// The string's UTF-8, if this is one. That is quicker to get than [`Self::as_str`].
    #[inline]
    pub fn as_bytes(self) -> Option<&'a [u8]> {
        (self.kind() == Kind::String).then(|| self.tape.bytes(self.slot()))
    }

    /// The array, if this is one.
    #[inline]
    pub fn as_array(self) -> Option<Array<'a>> {
        (self.slot().tag == Tag::Array).then_some(Array(self))
    }

    /// The object, if this is one.
    #[inline]
    pub fn as_object(self) -> Option<Object<'a>> {
        (self.slot().tag == Tag::Object).then_some(Object(self))
    }

    /// The value under `key`, if this is an object that has one. It takes linear time.
    #[inline]
    pub fn get(self, key: &str) -> Option<Node<'a>> {
        self.as_object()?.get(key)
    }

    /// A number that no other value of the same document has, to remember results by.
    #[inline]
    pub fn id(self) -> usize {
        (std::ptr::from_ref(self.slot).addr() - self.tape.slots.as_ptr().addr()) / size_of::<Slot>()
    }

    /// How many values and keys this value is made of, itself included.
    #[inline]
    pub fn size(self) -> usize {
        self.slot().span()
    }

    /// The value or key that has this [`id`](Self::id), if it is this one or lies inside it.
    pub fn descendant(self, id: usize) -> Option<Self> {
        (self.id()..self.id() + self.size()).contains(&id).then(|| Self::new(self.tape, id))
    }

    /// The byte offset of this value in the text that it was parsed from; 0 if it was built.
    #[inline]
    pub fn offset(self) -> usize {
        self.slot().at as usize
    }

    #[inline]
    fn children(self) -> Elements<'a> {
        let after = self.tape.slots.get(self.id() + 1..).unwrap_or_default();
        let inside = after.get(..self.slot.link as usize).unwrap_or_default();
        Elements { tape: self.tape, rest: inside, left: self.slot.len as usize }
    }
}

/// A JSON array.
#[derive(Clone, Copy, Debug)]
pub struct Array<'a>(Node<'a>);

impl<'a> Array<'a> {
    /// How many elements it has.
    #[inline]
    pub fn len(self) -> usize {
        self.0.slot().len as usize
    }

    /// Whether it has no elements.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// Its elements, in order.
    #[inline]
    pub fn iter(self) -> Elements<'a> {
        self.0.children()
    }

    /// The array as a node.
    #[inline]
    pub fn node(self) -> Node<'a> {
        self.0
    }
}

impl<'a> IntoIterator for Array<'a> {
    type Item = Node<'a>;
    type IntoIter = Elements<'a>;

    #[inline]
    fn into_iter(self) -> Elements<'a> {
        self.iter()
    }
}

/// The elements of an [`Array`].
#[derive(Clone, Debug)]
pub struct Elements<'a> {
    tape: &'a Tape<'a>,
    /// The slots of the elements to come.
    rest: &'a [Slot],
    left: usize,
}

impl<'a> Iterator for Elements<'a> {
    type Item = Node<'a>;

    #[inline]
    fn next(&mut self) -> Option<Node<'a>> {
        let slot = self.rest.first()?;
        (self.rest, self.left) = (self.rest.get(slot.span()..)?, self.left - 1);
        Some(Node { tape: self.tape, slot })
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left, Some(self.left))
    }
}

impl ExactSizeIterator for Elements<'_> {}

/// A JSON object. Its keys are distinct: of a repeated key, only the last is kept.
#[derive(Clone, Copy, Debug)]
pub struct Object<'a>(Node<'a>);

impl<'a> Object<'a> {
    /// How many members it has.
    #[inline]
    pub fn len(self) -> usize {
        self.0.slot().len as usize
    }

    /// Whether it has no members.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// Its keys and values, in order.
    #[inline]
    pub fn iter(self) -> Members<'a> {
        Members(self.0.children())
    }

    /// Its keys, in order.
    #[inline]
    pub fn keys(self) -> impl ExactSizeIterator<Item = &'a str> + Clone {
        self.iter().map(|(key, _)| key)
    }

    /// Its members with each key as a string node, for the key's own offset or to validate it.
    #[inline]
    pub fn entries(self) -> impl Iterator<Item = (Node<'a>, Node<'a>)> + Clone {
        let mut members = self.iter();
        std::iter::from_fn(move || members.next_entry())
    }

    /// The value under `key`. It takes linear time.
    #[inline]
    pub fn get(self, key: &str) -> Option<Node<'a>> {
        let is_key = |slot: Slot| {
            slot.len as usize == key.len() && self.0.tape.bytes(slot) == key.as_bytes()
        };
        self.entries().find(|(name, _)| is_key(name.slot())).map(|(_, value)| value)
    }

    /// A number that only objects with the same keys in the same order have, to remember by it what
    /// follows from those keys. A [`Reader`](crate::Reader) gives one to the orders that it meets often.
    ///
    /// The same keys may have several numbers, which differ from run to run.
    #[inline]
    pub fn layout(self) -> Option<u64> {
        let (table, layout) = (self.0.tape.layouts, self.0.slot.layout);
        (layout != 0).then(|| table << LayoutId::BITS | u64::from(layout))
    }

    /// The object as a node.
    #[inline]
    pub fn node(self) -> Node<'a> {
        self.0
    }
}

impl<'a> IntoIterator for Object<'a> {
    type Item = (&'a str, Node<'a>);
    type IntoIter = Members<'a>;

    #[inline]
    fn into_iter(self) -> Members<'a> {
        self.iter()
    }
}

/// The members of an [`Object`].
#[derive(Clone, Debug)]
pub struct Members<'a>(Elements<'a>);

impl<'a> Members<'a> {
    #[inline]
    fn next_entry(&mut self) -> Option<(Node<'a>, Node<'a>)> {
        let slot = self.0.rest.split_off_first()?;
        Some((Node { tape: self.0.tape, slot }, self.0.next()?))
    }
}

impl<'a> Iterator for Members<'a> {
    type Item = (&'a str, Node<'a>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.next_entry().map(|(key, value)| (key.tape.content(key.slot()), value))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl ExactSizeIterator for Members<'_> {}
