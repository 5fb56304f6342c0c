//! [`Item`]: a document as a [`Reader`](super::Reader) hands it over.

use crate::location::{Location, Locator};
use crate::node::Node;
use crate::pointer::Pointer;

/// A document, or a [`Part`] of one, and where it came from.
#[derive(Clone, Copy, Debug)]
pub struct Item<'a> {
    pub(super) node: Node<'a>,
    pub(super) input: &'a str,
    pub(super) position: Position,
    pub(super) locator: &'a Locator<'a>,
    pub(super) part: Part<'a>,
    pub(super) objects: &'a [LongObject],
}

impl<'a> Item<'a> {
    /// The value.
    #[inline]
    pub fn node(&self) -> Node<'a> {
        self.node
    }

    /// The name of its input, such as a file's path.
    #[inline]
    pub fn input(&self) -> &'a str {
        self.input
    }

    /// Its place in the order of the input. A spine has its document's.
    #[inline]
    pub fn position(&self) -> Position {
        self.position
    }

    /// The line and column of a node in it, or `None` if the input is not text.
    pub fn locate(&self, node: Node<'_>) -> Option<Location> {
        self.locator.locate(node)
    }

    /// How much of a document it is.
    #[inline]
    pub fn part(&self) -> Part<'a> {
        self.part
    }

    /// If it is a spine, the objects in it that lack the members which were handed over apart.
    #[inline]
    pub fn long_objects(&self) -> &'a [LongObject] {
        self.objects
    }
}

/// Orders items as the input does. An item has the same position in every pass of one reader.
///
/// Only the order means anything: another layout of the same documents gives other positions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Position {
    input: u32,
    offset: u64,
    /// Orders what a YAML alias stands for, which is all at one offset.
    rank: u32,
}

impl Position {
    /// A position at most a hundredth of its input's text before this one. An input has only a few
    /// thousand of these, so they can mark out a stream of any length.
    #[must_use]
    #[inline]
    pub fn rounded(self) -> Self {
        let dropped = (u64::BITS - self.offset.leading_zeros()).saturating_sub(8);
        Self { offset: self.offset >> dropped << dropped, rank: 0, ..self }
    }

    pub(super) fn start_of(input: usize) -> Self {
        Self { input: input as u32, ..Self::default() }
    }

    pub(super) fn input(self) -> usize {
        self.input as usize
    }

    pub(super) fn ranked(self, rank: usize) -> Self {
        Self { rank: rank as u32, ..self }
    }

    pub(super) fn plus(self, bytes: u64) -> Self {
        Self { offset: self.offset + bytes, ..self }
    }
}

/// How much of a document an [`Item`] is. See [`Reader::set_parts`](super::Reader::set_parts).
///
/// A reader hands over only the kinds of part that it was asked for.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Part<'a> {
    /// All of it.
    Whole,
    /// One element of a long array.
    #[non_exhaustive]
    Element {
        /// The keys that lead from the document's root to the array.
        path: &'a Pointer,
        /// Its index in the array.
        index: u64,
        /// The position of the document, which its spine has too.
        document: Position,
    },
    /// The document with these long arrays left empty, and with only the kept members of its
    /// [long objects](Item::long_objects). It comes after their elements and members.
    Spine(&'a [LongArray]),
    /// The value of one member of a long object.
    #[non_exhaustive]
    Member {
        /// The keys that lead from the document's root to the object.
        path: &'a Pointer,
        /// Its key, as a string that can be [located](Item::locate).
        key: Node<'a>,
        /// The object's [`LongObject::position`].
        object: Position,
    },
}

/// An array whose elements were handed over one by one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LongArray {
    /// The keys that lead to it from the document's root.
    pub path: Pointer,
    /// How many elements it has.
    pub len: u64,
    /// The [`Node::offset`] of the empty array that stands for it in the spine.
    pub offset: usize,
}

/// An object whose members, but for those it keeps, were handed over one by one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LongObject {
    /// The keys that lead to it from the document's root.
    pub path: Pointer,
    /// How many members were handed over.
    pub len: u64,
    /// What tells it from every other long object of the pass.
    pub position: Position,
}
