//! [`Window`]: the bytes of a stream that have been read and not yet handed on.

use std::io::{self, Read};

use crate::location::Location;

/// A stretch of a stream. All offsets count from the stream's start.
#[derive(Debug)]
pub(super) struct Window {
    /// Holds the stretch at `head..tail`. What lies beyond is room to read into.
    buffer: Vec<u8>,
    head: usize,
    tail: usize,
    /// The offset and the place of the stretch's first byte.
    pub(super) start: u64,
    pub(super) location: Location,
    /// Whether the last stretch that was taken took the buffer with it.
    swapped: bool,
}

impl Window {
    /// A stretch shorter than this is copied out, and a longer one takes the buffer with it.
    const WORTH_SWAPPING: usize = 32 << 10;

    pub(super) fn new(buffer: Vec<u8>) -> Self {
        Self { buffer, head: 0, tail: 0, start: 0, location: Location::START, swapped: false }
    }

    pub(super) fn into_buffer(self) -> Vec<u8> {
        self.buffer
    }

    #[inline]
    pub(super) fn bytes(&self) -> &[u8] {
        &self.buffer[self.head..self.tail]
    }

    pub(super) fn end(&self) -> u64 {
        self.start + self.bytes().len() as u64
    }

    #[inline]
    pub(super) fn from(&self, offset: u64) -> &[u8] {
        &self.bytes()[(offset - self.start) as usize..]
    }

    #[inline]
    pub(super) fn before(&self, offset: u64) -> &[u8] {
        &self.bytes()[..(offset - self.start) as usize]
    }

    /// Reads once, at most `most` bytes, and returns how many came.
    pub(super) fn fill(&mut self, stream: &mut impl Read, most: usize) -> io::Result<usize> {
        if self.head > 0 {
            self.buffer.copy_within(self.head..self.tail, 0);
            (self.head, self.tail) = (0, self.tail - self.head);
        }
        if self.buffer.len() < self.tail + most {
            self.buffer.resize(self.tail + most, 0);
        }
        let len = stream.read(&mut self.buffer[self.tail..][..most])?;
        self.tail += len;
        Ok(len)
    }

    /// Moves into `own` if the last stretch took the buffer with it, as the next then likely will.
    ///
    /// So each thread reads into the same memory every time, which its core still has in cache.
    pub(super) fn prefer(&mut self, own: &mut Vec<u8>) {
        if std::mem::take(&mut self.swapped) {
            self.swap(own, self.head);
        }
    }

    /// Trades buffers with `other`, and keeps the bytes from index `from` on.
    fn swap(&mut self, other: &mut Vec<u8>, from: usize) {
        let kept = &self.buffer[from..self.tail];
        other.resize(other.len().max(kept.len()), 0);
        other[..kept.len()].copy_from_slice(kept);
        (self.head, self.tail) = (0, kept.len());
        std::mem::swap(other, &mut self.buffer);
    }

    /// Gives up the bytes before `offset`. They replace what `out` held, after `prefix`.
    pub(super) fn take(&mut self, offset: u64, prefix: &[u8], out: &mut Vec<u8>) {
        let (taken, rest) = self.bytes().split_at((offset - self.start) as usize);
        let (len, left, location) = (taken.len(), rest.len(), self.location.after(taken));
        if prefix.is_empty() && self.head == 0 && len >= left.max(Self::WORTH_SWAPPING) {
            self.swap(out, len);
            out.truncate(len);
            self.swapped = true;
        } else {
            out.clear();
            out.extend_from_slice(prefix);
            out.extend_from_slice(taken);
            self.head += len;
        }
        (self.start, self.location) = (offset, location);
    }
}
