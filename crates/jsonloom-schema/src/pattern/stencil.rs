//! [`Stencil`]: the commonest kind of pattern, matched without an engine.
//!
//! Patterns for keys, ids and dates are short, so an engine takes longer to start than to match.

use regex_syntax::hir::{Class, Hir, HirKind, Look};

/// An anchored row of runs of characters, such as `^P[0-9]+-[a-z]{2}$`, in which a run of
/// varying length ends where a character is not its own. So nothing need be tried twice.
#[derive(Debug)]
pub(super) struct Stencil {
    runs: Vec<Run>,
    /// For each byte, the bit of each run that may have it.
    takers: Box<[u64; 256]>,
    /// Whether the text must end with the last run.
    is_closed: bool,
    /// Whether it has left out characters that are not ASCII.
    is_partial: bool,
}

#[derive(Debug)]
struct Run {
    bit: u64,
    min: usize,
    max: usize,
}

impl Stencil {
    /// The stencil for a pattern in the syntax of `regex`, if it is that simple.
    pub(super) fn new(pattern: &str) -> Option<Self> {
        let hir = regex_syntax::parse(pattern).ok()?;
        let HirKind::Concat(parts) = hir.kind() else { return None };
        let is = |part: &Hir, look| *part.kind() == HirKind::Look(look);
        let (_, parts) = parts.split_first().filter(|(first, _)| is(first, Look::Start))?;
        let closed = parts.split_last().filter(|(last, _)| is(last, Look::End));
        let mut stencil = Self {
            runs: Vec::new(),
            takers: Box::new([0; 256]),
            is_closed: closed.is_some(),
            is_partial: false,
        };
        for part in closed.map_or(parts, |(_, parts)| parts) {
            match part.kind() {
                HirKind::Literal(literal) => {
                    literal.0.iter().try_for_each(|&byte| stencil.push(&[byte], 1, 1))?;
                }
                HirKind::Repetition(repeat) => {
                    let max = repeat.max.map_or(usize::MAX, |max| max as usize);
                    let characters = stencil.characters(&repeat.sub)?;
                    stencil.push(&characters, repeat.min as usize, max)?;
                }
                _ => stencil.characters(part).and_then(|it| stencil.push(&it, 1, 1))?,
            }
        }
        Some(stencil)
    }

    /// Adds a run, unless a stencil cannot have it there.
    fn push(&mut self, characters: &[u8], min: usize, max: usize) -> Option<()> {
        let bit = 1_u64.checked_shl(self.runs.len() as u32).filter(|_| characters.is_ascii())?;
        let takers = |byte: &u8| self.takers[usize::from(*byte)];
        if let Some(before) = self.runs.last().filter(|before| before.min < before.max)
            && (min == 0 || characters.iter().any(|byte| takers(byte) & before.bit != 0))
        {
            return None;
        }
        characters.iter().for_each(|&byte| self.takers[usize::from(byte)] |= bit);
        self.runs.push(Run { bit, min, max });
        Some(())
    }

    /// The ASCII characters that a part stands for, if it is one character long.
    fn characters(&mut self, part: &Hir) -> Option<Vec<u8>> {
        match part.kind() {
            HirKind::Class(Class::Unicode(class)) => {
                self.is_partial |= !class.is_ascii();
                let has = |c| class.iter().any(|range| (range.start()..=range.end()).contains(&c));
                Some((0..128).filter(|&byte| has(char::from(byte))).collect())
            }
            HirKind::Literal(literal) if literal.0.len() == 1 => Some(literal.0.to_vec()),
            _ => None,
        }
    }

    /// Whether its answer holds for `text`.
    #[inline]
    pub(super) fn can_judge(&self, text: &str) -> bool {
        !self.is_partial || text.is_ascii()
    }

    #[inline]
    pub(super) fn is_match(&self, text: &str) -> bool {
        let (mut rest, takers) = (text.as_bytes(), |byte: &u8| self.takers[usize::from(*byte)]);
        for run in &self.runs {
            let Some((least, more)) = rest.split_at_checked(run.min) else { return false };
            if least.iter().fold(run.bit, |bit, byte| bit & takers(byte)) == 0 {
                return false;
            }
            let optional = more.iter().take(run.max - run.min);
            rest = &more[optional.take_while(|byte| takers(byte) & run.bit != 0).count()..];
        }
        rest.is_empty() || !self.is_closed
    }
}
