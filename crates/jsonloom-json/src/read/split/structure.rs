//! [`Structure`]: finds brackets, commas and colons outside strings, 64 bytes at a time.
//!
//! It checks nothing. On invalid text it may go astray, but only after the first error.

use wide::u8x16;

use super::window::Window;

const BLOCK: usize = 64;

/// A place in a stream that is known to be inside or outside a string.
#[derive(Debug, Default)]
pub(super) struct Structure {
    /// Where the current block starts and ends in the stream.
    start: u64,
    end: u64,
    /// A bit for each of its marks that has not been visited.
    marks: u64,
    /// A bit for each of its brackets.
    openers: u64,
    closers: u64,
    /// The quote of the string that the next block starts in, and whether its first byte is escaped.
    quote: Option<u8>,
    escaped: bool,
    /// Whether strings may be in single quotes.
    lenient: bool,
    /// How many brackets deep it is in a value that is being passed over.
    hidden: u64,
}

impl Structure {
    /// Starts at an offset that is outside any string.
    pub(super) fn at(offset: u64, lenient: bool) -> Self {
        Self { start: offset, end: offset, lenient, ..Self::default() }
    }

    /// Passes over all that is inside the bracket just returned. Its closer comes next.
    pub(super) fn pass_over(&mut self) {
        self.hidden = 1;
        self.hide();
    }

    /// The offset of the next bracket, comma, colon or white space, and that byte.
    pub(super) fn next(&mut self, window: &Window) -> Option<(u64, u8)> {
        while self.marks == 0 {
            self.load(window)?;
        }
        let at = self.start + u64::from(self.marks.trailing_zeros());
        self.marks &= self.marks - 1;
        Some((at, window.from(at)[0]))
    }

    /// Drops the block's marks that lie inside the value being passed over.
    #[inline]
    fn hide(&mut self) {
        let mut brackets = (self.openers | self.closers) & self.marks;
        while brackets != 0 {
            let first = brackets & brackets.wrapping_neg();
            self.hidden = self.hidden + 2 * u64::from(self.openers & first != 0) - 1;
            if self.hidden == 0 {
                self.marks &= !(first - 1);
                return;
            }
            brackets ^= first;
        }
        self.marks = 0;
    }

    /// Moves to the next block that may have a mark to return.
    fn load(&mut self, window: &Window) -> Option<()> {
        let (blocks, rest) = window.from(self.end).as_chunks::<BLOCK>();
        for block in blocks {
            if self.classify(block, BLOCK) {
                return Some(());
            }
        }
        let mut padded = [b'0'; BLOCK];
        padded[..rest.len()].copy_from_slice(rest);
        (!rest.is_empty() && self.classify(&padded, rest.len())).then_some(())
    }

    /// Takes in the first `len` bytes of a block, and returns false if it passed over them all.
    #[inline]
    fn classify(&mut self, block: &[u8; BLOCK], len: usize) -> bool {
        (self.start, self.end) = (self.end, self.end + len as u64);
        let is = |bytes: u8x16, byte| bytes.simd_eq(u8x16::splat(byte));
        let escaped = self.escapes(mask(block, |bytes| is(bytes, b'\\')), len);
        let quotes = mask(block, |bytes| is(bytes, b'"')) & !escaped;
        let apostrophes =
            if self.lenient { mask(block, |bytes| is(bytes, b'\'')) & !escaped } else { 0 };
        let strings = self.strings(block, quotes, apostrophes);
        // A square bracket is a curly one with one bit cleared.
        self.openers = mask(block, |bytes| is(bytes | u8x16::splat(0x20), b'{')) & !strings;
        self.closers = mask(block, |bytes| is(bytes | u8x16::splat(0x20), b'}')) & !strings;
        self.marks = u64::MAX;
        if self.hidden > 0 {
            self.hide();
            if self.marks == 0 {
                return false;
            }
        }
        let others = mask(block, |bytes| {
            is(bytes, b',') | is(bytes, b':') | is(bytes.max(u8x16::splat(b' ')), b' ')
        });
        self.marks &= self.openers | self.closers | (others & !strings);
        true
    }

    /// The bytes from each opening quote up to its closing one.
    #[inline]
    fn strings(&mut self, block: &[u8; BLOCK], mut quotes: u64, apostrophes: u64) -> u64 {
        let within = if self.quote.is_some() { u64::MAX } else { 0 };
        if apostrophes == 0 && self.quote != Some(b'\'') {
            let strings = prefix_parity(quotes) ^ within;
            self.quote = (strings >> 63 == 1).then_some(b'"');
            return strings;
        }
        let mut left = std::mem::take(&mut quotes) | apostrophes;
        while left != 0 {
            let byte = block[left.trailing_zeros() as usize];
            if self.quote.is_none_or(|quote| quote == byte) {
                self.quote = self.quote.xor(Some(byte));
                quotes |= left & left.wrapping_neg();
            }
            left &= left - 1;
        }
        prefix_parity(quotes) ^ within
    }

    /// The bytes that a backslash escapes.
    #[inline]
    fn escapes(&mut self, backslashes: u64, len: usize) -> u64 {
        let mut escaped = u64::from(std::mem::take(&mut self.escaped));
        let mut left = backslashes & !escaped;
        while left != 0 {
            let first = left & left.wrapping_neg();
            escaped |= first << 1;
            left &= !(first | first << 1);
            self.escaped = first == 1 << (len - 1);
        }
        escaped
    }
}

/// A bit for each byte that passes the test.
#[inline]
fn mask(block: &[u8; BLOCK], test: impl Fn(u8x16) -> u8x16) -> u64 {
    let lanes = block.as_chunks::<16>().0.iter().rev();
    lanes.fold(0, |bits, &lane| bits << 16 | u64::from(test(u8x16::from_array(lane)).to_bitmask()))
}

/// Sets each bit to the parity of the bits up to it.
#[inline]
fn prefix_parity(bits: u64) -> u64 {
    [1, 2, 4, 8, 16, 32].iter().fold(bits, |bits, shift| bits ^ bits << shift)
}
