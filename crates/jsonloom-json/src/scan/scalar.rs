//! Scanning numbers, `true`, `false` and `null`.

use wide::u8x16;

use super::{Fault, Scanned, VALUE, ahead};
use crate::error::ErrorKind;
use crate::number;
use crate::tape::{Slot, Tag, Tape};

/// Appends the scalar at `at`, which is no string.
#[inline(always)]
pub(super) fn scan(text: &[u8], at: usize, lenient: bool, tape: &mut Tape<'_>) -> Scanned {
    let (tag, len) = match ahead(text, at).and_then(common) {
        Some(found) => found,
        None => any(text, at, lenient)?,
    };
    tape.slots.push(Slot::new(tag, at, len, at));
    Ok(at + len)
}

#[inline(always)]
fn word(text: &[u8]) -> Option<(Tag, usize)> {
    match text.first_chunk::<4>()? {
        b"null" => Some((Tag::Null, 4)),
        b"true" => Some((Tag::True, 4)),
        _ => text.starts_with(b"false").then_some((Tag::False, 5)),
    }
}

/// A word, or a valid number that has no exponent and ends within these bytes.
#[inline(always)]
fn common(text: &[u8; 32]) -> Option<(Tag, usize)> {
    if text[0] > b'9' {
        return word(text);
    }
    let digits = text.as_chunks::<16>().0.iter().rev().fold(0, |bits, &lane| {
        let value = u8x16::from_array(lane) - u8x16::splat(b'0');
        bits << 16 | value.simd_eq(value.min(u8x16::splat(9))).to_bitmask()
    });
    let run = |from: usize| (!(u64::from(digits) >> from)).trailing_zeros() as usize;
    let sign = usize::from(text[0] == b'-');
    let whole = run(sign);
    if whole == 0 || (whole > 1 && text[sign] == b'0') {
        return None;
    }
    let point = sign + whole;
    let (tag, len) = match text.get(point)? {
        b'.' => (Tag::Decimal, point + 1 + Some(run(point + 1)).filter(|&len| len > 0)?),
        _ => (Tag::Integer, point),
    };
    (text.get(len)? | 0x20 != b'e').then_some((tag, len))
}

#[inline(never)]
fn any(text: &[u8], at: usize, lenient: bool) -> Result<(Tag, usize), Box<Fault>> {
    let rest = text.get(at..).unwrap_or_default();
    let (len, kind) = match (word(rest), rest.first()) {
        (Some(word), _) => return Ok(word),
        (None, Some(b'-' | b'0'..=b'9')) => match number::measure(rest) {
            Ok((len, whole)) => return Ok((if whole { Tag::Integer } else { Tag::Decimal }, len)),
            Err(fault) => fault,
        },
        (None, _) => {
            let cut =
                ["null", "true", "false"].iter().any(|word| word.as_bytes().starts_with(rest));
            (if cut { rest.len() } else { 0 }, ErrorKind::Expected(VALUE))
        }
    };
    number::NON_FINITE
        .iter()
        .find(|word| lenient && rest.starts_with(word.as_bytes()))
        .map(|word| (Tag::Decimal, word.len()))
        .ok_or_else(|| Fault::new(text, at + len, kind))
}
