//! [`Chunk`]: what one thread scans at a time.

use crate::error::ErrorKind;
use crate::location::Anchor;
use crate::pointer::Pointer;
use crate::read::options::{Framing, Kept};
use crate::read::{LongArray, LongObject, Position};

/// Text that can be scanned by itself.
#[derive(Debug, Default)]
pub(crate) struct Chunk {
    pub(crate) text: Vec<u8>,
    /// How many bytes at its start and at its end were added, and are not the input's.
    pub(crate) prefix: usize,
    pub(crate) suffix: usize,
    /// For each container that the prefix opens, the true index of its first child.
    pub(crate) indices: Vec<u64>,
    /// The position of the first byte after the prefix.
    pub(crate) position: Position,
    pub(crate) anchors: Vec<Anchor>,
    pub(crate) role: Role,
    pub(crate) framing: Framing,
    /// Whether it starts its text.
    pub(crate) is_first: bool,
    /// The last byte before it that is no blank, or 0.
    pub(crate) follows: u8,
    /// How the stream ends, if this is its last chunk.
    pub(crate) end: Option<Result<(), ErrorKind>>,
}

impl Chunk {
    /// Whether its stream ends with an error here.
    pub(crate) fn is_broken(&self) -> bool {
        matches!(self.end, Some(Err(_)))
    }

    /// Whether the document at `start` is an object or array that follows another kind of document
    /// on its line.
    #[inline]
    pub(crate) fn has_prefix_at(&self, start: usize) -> bool {
        let before = last_unblank(&self.text[..start]).unwrap_or(self.follows);
        let is_scalar = before.is_ascii_alphanumeric() || before == b'"';
        match self.text[start] {
            b'{' => self.prefix == 0 && (is_scalar || before == b']'),
            b'[' => self.prefix == 0 && is_scalar,
            _ => false,
        }
    }
}

pub(super) fn last_unblank(text: &[u8]) -> Option<u8> {
    text.iter().rev().copied().find(|byte| !matches!(byte, b' ' | b'\t'))
}

/// What a chunk's text is.
#[derive(Debug, Default)]
pub(crate) enum Role {
    /// Whole documents, or under `Reader::at` a piece of one.
    #[default]
    Documents,
    /// A piece of a spine, to be checked now so that errors come in order.
    Check,
    /// A piece of the long array at this path, in the document at this position.
    Elements(Pointer, Position),
    /// A piece of this long object, in which the members of these keys are for the spine.
    Members(LongObject, Kept),
    /// Each object comes with an offset that lies inside it.
    Spine(Vec<LongArray>, Vec<(LongObject, usize)>),
}
