//! [`Blanker`]: turns comments and code fences into spaces, so that lines and columns hold.

use crate::location::starts_character;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum State {
    #[default]
    Json,
    /// In a string that this quote ends, and after a backslash in one.
    String(u8),
    Escape(u8),
    /// After an escaped CR, which an LF may belong to.
    Continued(u8),
    /// After a `/`, which is held back until the next byte shows what it is.
    Slash,
    LineComment,
    BlockComment,
    /// After a `*` in a block comment.
    Star,
    /// After this many backticks, fewer than a fence has, which are held back.
    Ticks(usize),
    /// In a fence's backticks or the name of its language.
    Fence,
}

/// A filter for lenient reading. It takes a text in pieces of any size.
#[derive(Debug, Default)]
pub(crate) struct Blanker(State);

impl Blanker {
    /// Appends the filtered form of the next piece to `out`.
    pub(crate) fn push(&mut self, mut text: &[u8], out: &mut Vec<u8>) {
        loop {
            let kept = match self.0 {
                State::Json => text.iter().position(|byte| b"\"'/#`\x0b\x0c".contains(byte)),
                State::String(quote) => {
                    text.iter().position(|&b| b == quote || matches!(b, b'\\' | b'\n' | b'\r'))
                }
                _ => Some(0),
            };
            let (kept, rest) = text.split_at(kept.unwrap_or(text.len()));
            out.extend_from_slice(kept);
            let Some((&byte, rest)) = rest.split_first() else { return };
            self.0 = step(self.0, byte, out);
            text = rest;
        }
    }

    /// Ends the text. It returns false if a block comment is still open.
    pub(crate) fn finish(&mut self, out: &mut Vec<u8>) -> bool {
        release(self.0, out);
        !matches!(std::mem::take(&mut self.0), State::BlockComment | State::Star)
    }
}

/// Writes the bytes that `state` holds back.
fn release(state: State, out: &mut Vec<u8>) {
    match state {
        State::Slash => out.push(b'/'),
        State::Ticks(count) => out.extend(std::iter::repeat_n(b'`', count)),
        _ => {}
    }
}

fn step(state: State, byte: u8, out: &mut Vec<u8>) -> State {
    let line_ends = matches!(byte, b'\n' | b'\r');
    let blank: &[u8] = if starts_character(byte) { b" " } else { b"" };
    let same: &[u8] = &[byte];
    let (next, written): (State, &[u8]) = match (state, byte) {
        (State::Escape(quote), b'\r') => (State::Continued(quote), same),
        (State::Escape(quote), _) | (State::Continued(quote), b'\n') => {
            (State::String(quote), same)
        }
        (State::Continued(quote), _) => return step(State::String(quote), byte, out),
        (State::String(_) | State::LineComment, _) if line_ends => (State::Json, same),
        (State::Json, b'"' | b'\'') => (State::String(byte), same),
        (State::Json, b'/') => (State::Slash, b""),
        (State::Json, b'#') | (State::LineComment, _) => (State::LineComment, blank),
        (State::Json, b'`') => (State::Ticks(1), b""),
        (State::Star, b'/') | (State::Json, 0x0b | 0x0c) => (State::Json, blank),
        (State::String(quote), _) if byte == quote => (State::Json, same),
        (State::String(quote), b'\\') => (State::Escape(quote), same),
        (State::Json | State::String(_), _) => (state, same),
        (State::Slash, b'/') => (State::LineComment, b"  "),
        (State::Slash, b'*') => (State::BlockComment, b"  "),
        (State::BlockComment | State::Star, b'*') => (State::Star, blank),
        (State::BlockComment | State::Star, _) => {
            (State::BlockComment, if line_ends { same } else { blank })
        }
        (State::Ticks(2), b'`') => (State::Fence, b"   "),
        (State::Ticks(count), b'`') => (State::Ticks(count + 1), b""),
        (State::Fence, _) if byte == b'`' || byte.is_ascii_alphanumeric() => (State::Fence, blank),
        (State::Slash | State::Ticks(_) | State::Fence, _) => {
            release(state, out);
            return step(State::Json, byte, out);
        }
    };
    out.extend_from_slice(written);
    next
}
