//! What the scanning of every token shares: its result, and its view of the bytes ahead.

use crate::error::ErrorKind;

/// Two things that the scanner may have expected.
pub(super) const KEY: &str = "a key in double quotes";
pub(super) const VALUE: &str = "a value";

/// What stopped the scanner, and at which byte.
#[derive(Debug)]
pub(crate) struct Fault {
    pub(crate) kind: ErrorKind,
    pub(crate) at: usize,
}

/// The offset after a token. The fault is boxed so that this fits in two registers.
pub(super) type Scanned = Result<usize, Box<Fault>>;

impl Fault {
    /// A fault at `at`, or a cut-off if the text ends there.
    #[cold]
    #[inline(never)]
    #[expect(clippy::unnecessary_box_returns, reason = "see `Scanned`")]
    pub(super) fn new(text: &[u8], at: usize, kind: ErrorKind) -> Box<Self> {
        let kind = if at >= text.len() { ErrorKind::CutOff } else { kind };
        Box::new(Self { kind, at: at.min(text.len()) })
    }
}

/// The `N` bytes from `at` on, if there are as many. One bounds check then covers a whole token.
#[inline(always)]
pub(super) fn ahead<const N: usize>(text: &[u8], at: usize) -> Option<&[u8; N]> {
    // Offsets fit a `u32`. Saying so spares a check for overflow.
    let at = at as u32 as usize;
    text.get(at..at.checked_add(N)?)?.first_chunk()
}
