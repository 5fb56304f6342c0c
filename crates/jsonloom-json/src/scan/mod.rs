//! [`Scanner`]: JSON text to tape, in one pass and without recursion.

mod blank;
mod keys;
mod string;
mod text;

use crate::document::Syntax;
use crate::error::ErrorKind;
use crate::number;
use crate::tape::{Slot, Tag, Tape};
pub(crate) use blank::Blanker;
use keys::Keys;
pub(crate) use text::{
    BOM, awaits_value, scannable, skip_gap, skip_space, starts_line_document, trim_space_end,
};

/// What stopped the scanner, and at which byte.
#[derive(Debug)]
pub(crate) struct Fault {
    pub(crate) kind: ErrorKind,
    pub(crate) at: usize,
}

impl Fault {
    /// A fault at `at`, or a cut-off if the text ends there.
    #[cold]
    fn new(text: &[u8], at: usize, kind: ErrorKind) -> Self {
        let kind = if at >= text.len() { ErrorKind::CutOff } else { kind };
        Self { kind, at: at.min(text.len()) }
    }
}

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
        };
        self.outer.clear();
        self.keys.clear();
        let end = self.scan(&text, &mut out, at);
        (tape.decoded, tape.slots) = (out.decoded, out.slots);
        tape.text = text;
        end
    }

    fn scan(&mut self, text: &str, tape: &mut Tape<'_>, mut at: usize) -> Result<usize, Fault> {
        const TOP: u8 = 0;
        let bytes = text.as_bytes();
        let mut open = Open { slot: 0, len: 0, closer: TOP };
        loop {
            // A value starts here.
            match next_token(bytes, &mut at) {
                b'"' => at = string::scan(text, at, tape)?,
                opener @ (b'{' | b'[') => {
                    if self.outer.len() >= self.syntax.max_depth {
                        return Err(Fault { kind: ErrorKind::TooDeep(self.syntax.max_depth), at });
                    }
                    let (tag, closer) =
                        if opener == b'{' { (Tag::Object, b'}') } else { (Tag::Array, b']') };
                    let slot = tape.slots.len() as u32;
                    tape.slots.push(Slot::new(tag, at, 0, 0));
                    at += 1;
                    if next_token(bytes, &mut at) == closer {
                        at += 1;
                    } else {
                        self.outer.push(open);
                        open = Open { slot, len: 0, closer };
                        if tag == Tag::Object {
                            at = self.key(text, at, tape)?;
                        }
                        continue;
                    }
                }
                first => at = self.scalar(bytes, at, first, tape)?,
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
                        return Err(Fault { kind: ErrorKind::TrailingComma, at: comma });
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
            if open.closer == b'}' {
                at = self.key(text, at, tape)?;
            }
        }
    }

    /// Scans a key and its colon.
    #[inline]
    fn key(&mut self, text: &str, at: usize, tape: &mut Tape<'_>) -> Result<usize, Fault> {
        let bytes = text.as_bytes();
        if bytes.get(at) != Some(&b'"') {
            return Err(Fault::new(bytes, at, ErrorKind::Expected("a key in double quotes")));
        }
        let mut end = string::scan(text, at, tape)?;
        self.keys.push(tape.bytes(tape.slots[tape.slots.len() - 1]));
        if next_token(bytes, &mut end) == b':' {
            Ok(end + 1)
        } else {
            Err(Fault::new(bytes, end, ErrorKind::Expected("`:`")))
        }
    }

    /// Scans a number, `true`, `false` or `null`.
    #[inline]
    fn scalar(
        &self,
        text: &[u8],
        at: usize,
        first: u8,
        tape: &mut Tape<'_>,
    ) -> Result<usize, Fault> {
        let rest = text.get(at..).unwrap_or_default();
        let (tag, len) = match first {
            b'n' if rest.starts_with(b"null") => (Tag::Null, 4),
            b't' if rest.starts_with(b"true") => (Tag::True, 4),
            b'f' if rest.starts_with(b"false") => (Tag::False, 5),
            b'-' | b'0'..=b'9' => match number::measure(rest) {
                Ok((len, true)) => (Tag::Integer, len),
                Ok((len, false)) => (Tag::Decimal, len),
                Err((len, kind)) => self.non_finite(rest, || Fault::new(text, at + len, kind))?,
            },
            _ => self.non_finite(rest, || {
                let cut = ["null", "true", "false"].iter().any(|w| w.as_bytes().starts_with(rest));
                Fault::new(text, if cut { text.len() } else { at }, ErrorKind::Expected("a value"))
            })?,
        };
        tape.slots.push(Slot::new(tag, at, len, at));
        Ok(at + len)
    }

    #[cold]
    fn non_finite(
        &self,
        rest: &[u8],
        fault: impl FnOnce() -> Fault,
    ) -> Result<(Tag, usize), Fault> {
        number::NON_FINITE
            .iter()
            .find(|word| self.syntax.lenient && rest.starts_with(word.as_bytes()))
            .map(|word| (Tag::Decimal, word.len()))
            .ok_or_else(fault)
    }
}

/// Moves `at` past white space and returns the byte there, or 0 at the end of the text.
#[inline]
fn next_token(text: &[u8], at: &mut usize) -> u8 {
    match text.get(*at) {
        Some(&byte) if byte > b' ' => byte,
        _ => {
            *at = skip_space(text, *at);
            text.get(*at).copied().unwrap_or(0)
        }
    }
}
