//! [`Stencil`]: the commonest kind of pattern, matched without an engine.
//!
//! Patterns for keys, ids and dates are short, so an engine takes longer to start than to match.

use regex_syntax::hir::{Class, Hir, HirKind, Look};

/// The most characters that a stencil spells out.
const MAX_LEN: usize = 64;

/// An anchored row of sets of ASCII characters, of which the last may repeat: `^P[0-9]+$`.
#[derive(Debug)]
pub(super) struct Stencil {
    start: Vec<Set>,
    /// What all later characters are in; without it, they may be any.
    rest: Option<Set>,
}

/// A bit for each ASCII character.
#[derive(Clone, Copy, Debug, Default)]
struct Set([u64; 2]);

impl Stencil {
    /// The stencil for a pattern in the syntax of `regex`, if it is that simple.
    pub(super) fn new(pattern: &str) -> Option<Self> {
        let hir = regex_syntax::parse(pattern).ok()?;
        let HirKind::Concat(parts) = hir.kind() else { return None };
        let (first, parts) = parts.split_first()?;
        let is = |part: &Hir, look| *part.kind() == HirKind::Look(look);
        let closed = parts.split_last().filter(|(last, _)| is(last, Look::End));
        let parts = closed.map_or(parts, |(_, parts)| parts);
        let mut stencil = Self { start: Vec::new(), rest: closed.map(|_| Set::default()) };
        for (part, left) in parts.iter().zip((0..parts.len()).rev()) {
            match part.kind() {
                HirKind::Literal(literal) => {
                    for &byte in &literal.0 {
                        stencil.start.push(Set::new([char::from(byte)..=char::from(byte)])?);
                    }
                }
                HirKind::Repetition(repeat) if (repeat.min as usize) <= MAX_LEN => {
                    let set = Set::of(&repeat.sub)?;
                    stencil.start.extend(std::iter::repeat_n(set, repeat.min as usize));
                    match repeat.max {
                        Some(max) if max == repeat.min => {}
                        None if left == 0 => stencil.rest = closed.map(|_| set),
                        _ => return None,
                    }
                }
                _ => stencil.start.push(Set::of(part)?),
            }
        }
        (is(first, Look::Start) && stencil.start.len() <= MAX_LEN).then_some(stencil)
    }

    #[inline]
    pub(super) fn is_match(&self, text: &str) -> bool {
        text.as_bytes().split_at_checked(self.start.len()).is_some_and(|(start, rest)| {
            self.start.iter().zip(start).all(|(set, &byte)| set.has(byte))
                && self.rest.as_ref().is_none_or(|set| rest.iter().all(|&byte| set.has(byte)))
        })
    }
}

impl Set {
    fn new(ranges: impl IntoIterator<Item = std::ops::RangeInclusive<char>>) -> Option<Self> {
        let mut set = Self::default();
        for code in ranges.into_iter().flatten().map(|character| character as usize) {
            *set.0.get_mut(code / 64)? |= 1 << (code % 64);
        }
        Some(set)
    }

    fn of(part: &Hir) -> Option<Self> {
        match part.kind() {
            HirKind::Class(Class::Unicode(class)) => {
                Self::new(class.iter().map(|range| range.start()..=range.end()))
            }
            HirKind::Literal(literal) => match *literal.0 {
                [byte] => Self::new([char::from(byte)..=char::from(byte)]),
                _ => None,
            },
            _ => None,
        }
    }

    #[inline]
    fn has(&self, byte: u8) -> bool {
        self.0.get(usize::from(byte / 64)).is_some_and(|bits| bits >> (byte % 64) & 1 == 1)
    }
}
