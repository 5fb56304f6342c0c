//! Recursion that cannot overflow the stack.

/// Runs `work`, on a fresh stack segment if the current one is nearly used up.
///
/// Call it once in each cycle of a recursion whose depth follows the input. Deep documents are
/// then safe on any thread, however small its stack.
#[inline]
pub fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    const RESERVE: usize = 128 << 10;
    const SEGMENT: usize = 2 << 20;
    stacker::maybe_grow(RESERVE, SEGMENT, work)
}
