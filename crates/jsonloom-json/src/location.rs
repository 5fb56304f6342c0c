//! [`Locator`]: from a byte offset to a line and column, in constant time.

use std::cell::OnceCell;
use std::fmt;

use crate::node::Node;

/// A place in a text. Both count from 1, and columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Location {
    /// The line. Lines end with LF, CRLF or CR.
    pub line: u64,
    /// The column.
    pub column: u64,
}

impl Location {
    pub(crate) const START: Self = Self { line: 1, column: 1 };

    /// The place after `text`, which starts here and does not end inside a CRLF.
    pub(crate) fn after(self, text: &[u8]) -> Self {
        let Some(last) = memchr::memrchr2(b'\n', b'\r', text) else {
            return Self { column: self.column + characters(text), ..self };
        };
        let feeds = memchr::memchr_iter(b'\n', text).count();
        let returns =
            memchr::memchr_iter(b'\r', text).filter(|at| text.get(at + 1) != Some(&b'\n'));
        let line = self.line + (feeds + returns.count()) as u64;
        Self { line, column: 1 + characters(&text[last + 1..]) }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// Whether a byte of UTF-8 is the first of its character.
pub(crate) fn starts_character(byte: u8) -> bool {
    byte & 0xc0 != 0x80
}

fn characters(text: &[u8]) -> u64 {
    // Sums that fit a byte are added a whole vector at a time.
    let count = |run: &[u8]| run.iter().map(|&byte| u8::from(starts_character(byte))).sum::<u8>();
    text.chunks(192).map(|run| u64::from(count(run))).sum()
}

/// An offset whose place is known.
pub(crate) type Anchor = (usize, Location);

/// Finds the line and column of the nodes of one text.
///
/// The first look-up indexes the text. Each further one takes constant time.
#[derive(Debug)]
pub struct Locator<'a> {
    text: &'a [u8],
    /// Where each unbroken stretch of the input starts in `text`. Built documents have none.
    anchors: &'a [Anchor],
    index: OnceCell<Vec<Anchor>>,
    /// Whether a line break counts as any other character.
    is_one_line: bool,
}

impl<'a> Locator<'a> {
    const STRIDE: usize = 512;

    pub(crate) fn new(text: &'a [u8], anchors: &'a [Anchor]) -> Self {
        Self { text, anchors, index: OnceCell::new(), is_one_line: false }
    }

    pub(crate) fn on_one_line(text: &'a [u8], anchors: &'a [Anchor]) -> Self {
        Self { is_one_line: true, ..Self::new(text, anchors) }
    }

    fn advance(&self, from: Location, text: &[u8]) -> Location {
        if self.is_one_line {
            Location { column: from.column + characters(text), ..from }
        } else {
            from.after(text)
        }
    }

    /// Where a node of this text starts, or `None` if its document was built and not parsed.
    pub fn locate(&self, node: Node<'_>) -> Option<Location> {
        self.at(node.offset())
    }

    pub(crate) fn at(&self, offset: usize) -> Option<Location> {
        let index = self.index.get_or_init(|| self.build_index());
        let (start, location) = *index[..index.partition_point(|&(at, _)| at <= offset)].last()?;
        Some(self.advance(location, self.text.get(start..offset)?))
    }

    fn build_index(&self) -> Vec<Anchor> {
        let mut index = Vec::new();
        let ends = self.anchors.iter().skip(1).map(|&(at, _)| at).chain([self.text.len()]);
        for (&(mut at, mut location), end) in self.anchors.iter().zip(ends) {
            index.push((at, location));
            while at + Self::STRIDE < end {
                let next = at + Self::STRIDE;
                let next = next + usize::from(&self.text[next - 1..=next] == b"\r\n");
                (at, location) = (next, self.advance(location, &self.text[at..next]));
                index.push((at, location));
            }
        }
        index
    }
}
