//! [`Scanner`]: JSON text to tape, in one pass.
//!
//! The common forms of each token are inlined into the loops over members and elements. All else,
//! faults included, is in functions that are kept out of them.
#![expect(clippy::inline_always, reason = "a call for each token costs more than the token")]

mod blank;
mod diagnose;
mod json5;
mod keys;
mod layouts;
mod scalar;
mod string;
mod syntax;
mod text;
mod token;

use std::borrow::Cow;
use std::ops::ControlFlow::{self, Break, Continue};

use crate::error::ErrorKind;
use crate::node::Node;
use crate::stack::with_stack;
use crate::tape::{LayoutId, Slot, Tag, Tape};
pub(crate) use blank::Blanker;
pub(crate) use diagnose::diagnose;
use keys::Keys;
use layouts::{EMPTY, Layouts, UNKNOWN};
pub use syntax::{Format, Syntax};
pub(crate) use text::{
    BOM, awaits_value, scannable, skip_gap, skip_space, starts_line_document, trim_space_end,
};
pub(crate) use token::Fault;
use token::{KEY, Scanned, ahead};

/// The stack is checked once in this many levels of containers.
const STACK_CHECK_INTERVAL: usize = 16;

/// Where a value stands.
#[derive(Clone, Copy)]
struct Context {
    /// How many containers are around it.
    depth: usize,
    /// The layout of the nearest object among them, up to the key that leads here.
    outer: LayoutId,
}

const TOP: Context = Context { depth: 0, outer: EMPTY };

/// The parser. One is reused for many values, to keep its buffers and what it has learned.
#[derive(Debug)]
pub(crate) struct Scanner {
    syntax: Syntax,
    /// The depth from which a container needs a look at the limit and the stack.
    checked: usize,
    keys: Keys,
    layouts: Layouts,
    /// The depth at which objects keep all members of a repeated key, as they do when they are cut.
    pub(crate) keeps_repeats_at: Option<usize>,
}

impl Scanner {
    pub(crate) fn new(syntax: Syntax) -> Self {
        let checked = syntax.max_depth.min(STACK_CHECK_INTERVAL);
        let (keys, layouts) = Default::default();
        Self { syntax, checked, keys, layouts, keeps_repeats_at: None }
    }

    /// Replaces what the tape holds with the value that starts at or after byte `at` of its text,
    /// and returns the offset after it. After a fault, the slots are meaningless.
    #[inline]
    pub(crate) fn value(&mut self, tape: &mut Tape<'_>, at: usize) -> Result<usize, Fault> {
        tape.clear();
        self.layouts.renew_if_due();
        tape.layouts = self.layouts.table;
        match tape.text {
            Cow::Borrowed(text) => self.any_value(text, tape, at, TOP),
            Cow::Owned(_) => self.scan_owned(tape, at),
        }
        .map_err(|fault| *fault)
    }

    /// Scans onto a tape that borrows the text, and moves the values from there.
    fn scan_owned(&mut self, tape: &mut Tape<'_>, at: usize) -> Scanned {
        let text: &str = &tape.text;
        let mut out = Tape { text: text.into(), ..Tape::default() };
        let end = self.any_value(text, &mut out, at, TOP);
        let Tape { decoded, respelled, slots, repeats, .. } = out;
        (tape.decoded, tape.respelled) = (decoded, respelled);
        (tape.slots, tape.repeats) = (slots, repeats);
        end
    }

    /// Appends the value that starts at or after `at`, and most likely at it.
    #[inline(always)]
    fn likely_value(
        &mut self,
        text: &str,
        tape: &mut Tape<'_>,
        at: usize,
        context: Context,
    ) -> Scanned {
        if let Some(window) = ahead(text.as_bytes(), at) {
            match window[0] {
                b'"' => return string::scan(text, at, self.syntax.lenient, tape),
                b'{' if context.depth < self.checked => {
                    return self.object(text, tape, at, context);
                }
                b'[' if context.depth < self.checked => return self.array(text, tape, at, context),
                _ => {}
            }
            if let Some((tag, len)) = scalar::common(window) {
                tape.slots.push(Slot::new(tag, at, len, at));
                return Ok(at + len);
            }
        }
        std::hint::cold_path();
        self.any_value(text, tape, at, context)
    }

    #[inline(never)]
    fn any_value(
        &mut self,
        text: &str,
        tape: &mut Tape<'_>,
        mut at: usize,
        context: Context,
    ) -> Scanned {
        match next_token(text.as_bytes(), &mut at) {
            b'"' => string::scan(text, at, self.syntax.lenient, tape),
            b'{' | b'[' if context.depth >= self.checked => {
                self.deep_value(text, tape, at, context)
            }
            b'{' => self.object(text, tape, at, context),
            b'[' => self.array(text, tape, at, context),
            _ => scalar::scan(text, at, self.syntax.lenient, tape),
        }
    }

    #[cold]
    fn deep_value(
        &mut self,
        text: &str,
        tape: &mut Tape<'_>,
        at: usize,
        context: Context,
    ) -> Scanned {
        let (checked, most) = (self.checked, self.syntax.max_depth);
        if context.depth >= most {
            return Err(Fault::new(text.as_bytes(), at, ErrorKind::TooDeep(most)));
        }
        self.checked = most.min(checked + STACK_CHECK_INTERVAL);
        let end = with_stack(|| self.any_value(text, tape, at, context));
        self.checked = checked;
        end
    }

    #[inline(never)]
    fn array(
        &mut self,
        text: &str,
        tape: &mut Tape<'_>,
        mut at: usize,
        context: Context,
    ) -> Scanned {
        let (bytes, slot, mut len) = (text.as_bytes(), tape.slots.len(), 0);
        tape.slots.push(Slot::new(Tag::Array, at, 0, 0));
        let inside = Context { depth: context.depth + 1, ..context };
        let mut next = first_child(bytes, at, b']');
        loop {
            at = match next {
                Continue(start) => self.likely_value(text, tape, start, inside)?,
                Break(end) => {
                    tape.close(slot, len);
                    return Ok(end);
                }
            };
            len += 1;
            next = self.next_child(bytes, at, b']')?;
        }
    }

    #[inline(never)]
    fn object(
        &mut self,
        text: &str,
        tape: &mut Tape<'_>,
        mut at: usize,
        context: Context,
    ) -> Scanned {
        let (bytes, slot, mut len) = (text.as_bytes(), tape.slots.len(), 0);
        tape.slots.push(Slot::new(Tag::Object, at, 0, 0));
        let (mut layout, mut guess) = (EMPTY, self.layouts.first_under(context.outer));
        // Here `at` is the opening brace, or the end of a value.
        while bytes.get(at) != Some(&b'}') {
            if let Some((id, next)) =
                self.layouts.confirm((context.outer, guess), layout, bytes, at)
            {
                let key = at + usize::from(next.key_at);
                tape.slots.push(Slot::new(Tag::Plain, key, next.key_len.into(), key + 1));
                (at, layout, guess) = (at + usize::from(next.len), id, next.next);
            } else {
                std::hint::cold_path();
                let mut next = layout;
                match self.unforeseen_key(text, tape, at, (context.outer, guess), &mut next)? {
                    Continue(start) if next == UNKNOWN => {
                        return self.unknown_object(text, tape, start, (slot, len), context.depth);
                    }
                    Continue(start) => {
                        (at, layout, guess) = (start, next, self.layouts.after(next))
                    }
                    Break(end) => {
                        at = end - 1;
                        break;
                    }
                }
            }
            len += 1;
            at = self.likely_value(
                text,
                tape,
                at,
                Context { depth: context.depth + 1, outer: layout },
            )?;
        }
        tape.close(slot, len).layout = layout;
        Ok(at + 1)
    }

    /// The rest of the object at `slot`, which has no known layout, from the value of its member
    /// number `len` on.
    #[inline(never)]
    fn unknown_object(
        &mut self,
        text: &str,
        tape: &mut Tape<'_>,
        mut at: usize,
        (slot, mut len): (usize, usize),
        depth: usize,
    ) -> Scanned {
        let end = loop {
            len += 1;
            at = self.likely_value(text, tape, at, Context { depth: depth + 1, outer: UNKNOWN })?;
            match self.next_child(text.as_bytes(), at, b'}')? {
                Continue(key) => at = self.key(text, tape, key)?,
                Break(end) => break end,
            }
        };
        tape.close(slot, len);
        self.layouts.unknown = self.layouts.unknown.saturating_add(1);
        let object =
            Node::new(tape, slot).as_object().filter(|_| self.keeps_repeats_at != Some(depth));
        if len > 1 && object.is_some_and(|object| self.keys.may_repeat(object)) {
            tape.drop_repeated_keys(slot);
        }
        Ok(end)
    }

    /// Goes from the end of a value to the start of the next child, or past the `closer`.
    #[inline(always)]
    fn next_child(&self, text: &[u8], mut at: usize, closer: u8) -> Result<Next, Box<Fault>> {
        let token = next_token(text, &mut at);
        if token == b',' {
            match first_child(text, at, closer) {
                Break(_) if !self.syntax.lenient => {
                    Err(Fault::new(text, at, ErrorKind::TrailingComma))
                }
                next => Ok(next),
            }
        } else if token == closer {
            Ok(Break(at + 1))
        } else {
            let expected = if closer == b'}' { "`,` or `}`" } else { "`,` or `]`" };
            Err(Fault::new(text, at, ErrorKind::Expected(expected)))
        }
    }

    /// Goes from an object's opening brace or the end of a value to the start of the next value, or
    /// past the end. It appends the key on the way, and adds it to `layout`.
    #[inline(never)]
    fn unforeseen_key(
        &mut self,
        text: &str,
        tape: &mut Tape<'_>,
        from: usize,
        (outer, guess): (LayoutId, LayoutId),
        layout: &mut LayoutId,
    ) -> Result<Next, Box<Fault>> {
        let bytes = text.as_bytes();
        let next = match *layout {
            EMPTY => first_child(bytes, from, b'}'),
            _ => self.next_child(bytes, from, b'}')?,
        };
        let Continue(at) = next else { return Ok(next) };
        let end = self.key(text, tape, at)?;
        let key = tape.slots[tape.slots.len() - 1];
        *layout = self.layouts.extend((outer, guess), *layout, tape.bytes(key));
        if key.tag == Tag::Plain && bytes[at] == b'"' {
            self.layouts.spell(*layout, bytes, from..end, key);
        }
        Ok(Continue(end))
    }

    /// Appends the key at `at`, and goes to the start of its value.
    #[inline(always)]
    fn key(&self, text: &str, tape: &mut Tape<'_>, at: usize) -> Scanned {
        let mut end = if let Some(window @ [b'"', rest @ ..]) = ahead::<40>(text.as_bytes(), at)
            && let Some(len) = string::short_len(rest)
            && window[len + 1..len + 3] == *b"\":"
        {
            tape.slots.push(Slot::new(Tag::Plain, at, len, at + 1));
            at + len + 3
        } else {
            self.any_key(text, at, tape)?
        };
        next_token(text.as_bytes(), &mut end);
        Ok(end)
    }

    #[inline(never)]
    fn any_key(&self, text: &str, at: usize, tape: &mut Tape<'_>) -> Scanned {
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
        if next_token(bytes, &mut end) == b':' {
            Ok(end + 1)
        } else {
            Err(Fault::new(bytes, end, ErrorKind::Expected("`:`")))
        }
    }
}

/// Where a container's next child starts, or else the offset after the container.
type Next = ControlFlow<usize, usize>;

/// What follows the opening bracket or the comma at `at`.
#[inline(always)]
fn first_child(text: &[u8], mut at: usize, closer: u8) -> Next {
    at += 1;
    if next_token(text, &mut at) == closer { Break(at + 1) } else { Continue(at) }
}

/// Moves `at` past white space and returns the byte there, or 0 at the end of the text.
#[inline(always)]
fn next_token(text: &[u8], at: &mut usize) -> u8 {
    match text.get(*at) {
        Some(&byte) if byte > b' ' => byte,
        Some(b' ') if let Some(&byte @ b'!'..) = text.get(*at + 1) => {
            *at += 1;
            byte
        }
        _ => {
            *at = skip_space(text, *at);
            text.get(*at).copied().unwrap_or(0)
        }
    }
}
