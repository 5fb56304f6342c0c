//! [`Scanner`]: JSON text to tape, in one pass and without recursion.
//!
//! The common forms of each token are inlined into one loop. All else, faults included, is in
//! functions that are kept out of it.
#![expect(clippy::inline_always, reason = "a call for each token costs more than the token")]

mod blank;
mod diagnose;
mod json5;
mod keys;
mod scalar;
mod string;
mod syntax;
mod text;
mod token;

use crate::error::ErrorKind;
use crate::tape::{Slot, Tag, Tape};
pub(crate) use blank::Blanker;
pub(crate) use diagnose::diagnose;
use keys::Keys;
pub use syntax::{Format, Syntax};
pub(crate) use text::{
    BOM, awaits_value, scannable, skip_gap, skip_space, starts_line_document, trim_space_end,
};
pub(crate) use token::Fault;
use token::{KEY, Scanned, ahead};

/// An array or object whose end has not been reached.
#[derive(Clone, Copy, Debug)]
struct Open {
    slot: u32,
    len: u32,
    closer: u8,
}

/// The parser. One is reused for many values, to keep its buffers.
#[derive(Debug)]
pub(crate) struct Scanner {
    syntax: Syntax,
    outer: Vec<Open>,
    keys: Keys,
}

impl Scanner {
    pub(crate) fn new(syntax: Syntax) -> Self {
        Self { syntax, outer: Vec::new(), keys: Keys::default() }
    }

    /// Appends the value that starts at or after byte `at` of the tape's text, and returns the
    /// offset after it. After a fault, the slots that it added are meaningless.
    pub(crate) fn value(&mut self, tape: &mut Tape<'_>, at: usize) -> Result<usize, Fault> {
        let text = std::mem::take(&mut tape.text);
        let mut out = Tape {
            text: text.as_ref().into(),
            decoded: std::mem::take(&mut tape.decoded),
            slots: std::mem::take(&mut tape.slots),
            repeats: tape.repeats,
        };
        self.outer.clear();
        self.keys.clear();
        let end = self.scan(&text, &mut out, at);
        (tape.decoded, tape.slots, tape.repeats) = (out.decoded, out.slots, out.repeats);
        tape.text = text;
        end.map_err(|fault| *fault)
    }

    #[inline(never)]
    fn scan(&mut self, text: &str, tape: &mut Tape<'_>, mut at: usize) -> Scanned {
        const TOP: u8 = 0;
        let bytes = text.as_bytes();
        let mut open = Open { slot: 0, len: 0, closer: TOP };
        loop {
            // A member or a value starts here.
            if open.closer == b'}' {
                at = self.key(text, at, tape)?;
            }
            let first = next_token(bytes, &mut at);
            if first == b'"' {
                at = string::scan(text, at, self.syntax.lenient, tape)?;
            } else if matches!(first, b'{' | b'[') {
                if self.outer.len() >= self.syntax.max_depth {
                    return Err(Fault::new(bytes, at, ErrorKind::TooDeep(self.syntax.max_depth)));
                }
                let (tag, closer) =
                    if first == b'{' { (Tag::Object, b'}') } else { (Tag::Array, b']') };
                let slot = tape.slots.len() as u32;
                tape.slots.push(Slot::new(tag, at, 0, 0));
                at += 1;
                if next_token(bytes, &mut at) != closer {
                    self.outer.push(open);
                    open = Open { slot, len: 0, closer };
                    continue;
                }
                at += 1;
            } else {
                at = scalar::scan(text, at, self.syntax.lenient, tape)?;
            }
            // A value has ended: close containers until one goes on.
            loop {
                if open.closer == TOP {
                    return Ok(at);
                }
                open.len += 1;
                let token = next_token(bytes, &mut at);
                if token == b',' {
                    let comma = at;
                    at += 1;
                    if next_token(bytes, &mut at) != open.closer {
                        break;
                    } else if !self.syntax.lenient {
                        return Err(Fault::new(bytes, comma, ErrorKind::TrailingComma));
                    }
                } else if token != open.closer {
                    let expected = if open.closer == b'}' { "`,` or `}`" } else { "`,` or `]`" };
                    return Err(Fault::new(bytes, at, ErrorKind::Expected(expected)));
                }
                at += 1;
                tape.close(open.slot as usize, open.len as usize);
                if open.closer == b'}' && self.keys.pop_may_repeat(open.len as usize) {
                    tape.drop_repeated_keys(open.slot as usize);
                }
                open = self.outer.pop().unwrap_or(Open { closer: TOP, ..open });
            }
        }
    }

    /// Scans a key and its colon.
    #[inline(always)]
    fn key(&mut self, text: &str, at: usize, tape: &mut Tape<'_>) -> Scanned {
        let bytes = text.as_bytes();
        if let Some(window @ [b'"', rest @ ..]) = ahead::<40>(bytes, at)
            && let Some(len) = string::short_len(rest)
            && window[len + 1..len + 3] == *b"\":"
        {
            tape.slots.push(Slot::new(Tag::Plain, at, len, at + 1));
            self.keys.push_short(rest, len);
            return Ok(at + len + 3);
        }
        self.any_key(text, at, tape)
    }

    #[inline(never)]
    fn any_key(&mut self, text: &str, at: usize, tape: &mut Tape<'_>) -> Scanned {
        let bytes = text.as_bytes();
        let lenient = self.syntax.lenient;
        let mut end = match bytes.get(at) {
            Some(b'"') => string::scan(text, at, lenient, tape)?,
            Some(b'\'') if lenient => json5::string(text, at, tape)?,
            _ => match text.get(at..).filter(|_| lenient).map_or(0, json5::bare_len) {
                0 => return Err(Fault::new(bytes, at, ErrorKind::Expected(KEY))),
                len => {
                    tape.slots.push(Slot::new(Tag::Plain, at, len, at));
                    at + len
                }
            },
        };
        self.keys.push(tape.bytes(tape.slots[tape.slots.len() - 1]));
        if next_token(bytes, &mut end) == b':' {
            Ok(end + 1)
        } else {
            Err(Fault::new(bytes, end, ErrorKind::Expected("`:`")))
        }
    }
}

/// Moves `at` past white space and returns the byte there, or 0 at the end of the text.
#[inline(always)]
fn next_token(text: &[u8], at: &mut usize) -> u8 {
    match text.get(*at) {
        Some(&byte) if byte > b' ' => byte,
        _ => {
            *at = skip_space(text, *at);
            text.get(*at).copied().unwrap_or(0)
        }
    }
}
