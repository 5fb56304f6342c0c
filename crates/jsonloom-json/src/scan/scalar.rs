//! Scanning numbers, `true`, `false` and `null`.

use std::num::NonZero;
use std::str::FromStr;

use wide::u8x16;

use super::json5::{self, NON_FINITE};
use super::token::{Fault, Scanned, VALUE, ahead};
use crate::error::{Error, ErrorKind};
use crate::number::{MAX_EXPONENT_DIGITS, Number, NumberBuf};
use crate::tape::{Slot, Tag, Tape};

/// Appends the scalar at `at`, which is no string in double quotes.
#[inline(always)]
pub(super) fn scan(text: &str, at: usize, lenient: bool, tape: &mut Tape<'_>) -> Scanned {
    let Some((tag, len)) = ahead(text.as_bytes(), at).and_then(common) else {
        return any(text, at, lenient, tape);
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

/// A word, or a valid number that has no exponent and ends within 32 bytes.
#[inline(always)]
pub(super) fn common(text: &[u8; 40]) -> Option<(Tag, usize)> {
    if text[0] > b'9' {
        return word(text);
    }
    let digits = text.as_chunks::<16>().0.iter().rev().fold(0, |bits, &lane| {
        let value = u8x16::from_array(lane) - u8x16::splat(b'0');
        bits << 16 | value.simd_eq(value.min(u8x16::splat(9))).to_bitmask()
    });
    let mut others = !digits;
    if !matches!(text[0], b'1'..=b'9') {
        others = match *text {
            [b'-', b'1'..=b'9', ..] => others & !1,
            [b'0', second, ..] if !second.is_ascii_digit() => others,
            [b'-', b'0', third, ..] if !third.is_ascii_digit() => others & !1,
            _ => return None,
        };
    }
    let point = NonZero::new(others)?.trailing_zeros() as usize;
    let (tag, len) = match text[point] {
        b',' => return Some((Tag::Integer, point)),
        b'.' => (Tag::Decimal, NonZero::new(others & (others - 1))?.trailing_zeros() as usize),
        _ => (Tag::Integer, point),
    };
    // A comma or white space, or either closing bracket.
    let ends = text[len] <= b',' || text[len] | 0x20 == b'}';
    (ends && len != point + 1).then_some((tag, len))
}

#[inline(never)]
fn any(text: &str, at: usize, lenient: bool, tape: &mut Tape<'_>) -> Scanned {
    let rest = text.as_bytes().get(at..).unwrap_or_default();
    if lenient && rest.starts_with(b"'") {
        return json5::string(text, at, tape);
    } else if lenient && let Some(scanned) = json5::number(text, at, tape) {
        return scanned;
    }
    let found = match (word(rest), rest.first()) {
        (Some(word), _) => Ok(word),
        (None, Some(b'-' | b'0'..=b'9')) => {
            measure(rest).map(|(len, whole)| (if whole { Tag::Integer } else { Tag::Decimal }, len))
        }
        (None, _) => {
            let cut =
                ["null", "true", "false"].iter().any(|word| word.as_bytes().starts_with(rest));
            Err((if cut { rest.len() } else { 0 }, ErrorKind::Expected(VALUE)))
        }
    };
    let (tag, len) = found.map_err(|(len, kind)| Fault::new(text.as_bytes(), at + len, kind))?;
    tape.slots.push(Slot::new(tag, at, len, at));
    Ok(at + len)
}

/// The length of the number that `text` starts with and whether it is written as an integer, or
/// the offset and cause of its fault.
#[inline]
fn measure(text: &[u8]) -> Result<(usize, bool), (usize, ErrorKind)> {
    let digits = |from: usize| {
        let mut end = from;
        while text.get(end).is_some_and(u8::is_ascii_digit) {
            end += 1;
        }
        if end == from { Err((end, ErrorKind::BadNumber)) } else { Ok(end) }
    };
    let start = usize::from(text.first() == Some(&b'-'));
    let whole = digits(start)?;
    if text[start] == b'0' && whole > start + 1 {
        return Err((start, ErrorKind::BadNumber));
    }
    let mut end = whole;
    if text.get(end) == Some(&b'.') {
        end = digits(end + 1)?;
    }
    if let Some(b'e' | b'E') = text.get(end) {
        let exponent = end + 1 + usize::from(matches!(text.get(end + 1), Some(b'+' | b'-')));
        end = digits(exponent)?;
        let significant = text[exponent..end].iter().skip_while(|&&digit| digit == b'0');
        if significant.count() > MAX_EXPONENT_DIGITS {
            return Err((exponent, ErrorKind::HugeExponent));
        }
    }
    Ok((end, end == whole))
}

impl FromStr for NumberBuf {
    type Err = Error;

    /// Reads a JSON number, `NaN` or an infinity.
    fn from_str(text: &str) -> Result<Self, Error> {
        match measure(text.as_bytes()) {
            _ if NON_FINITE.contains(&text) => Ok(Number::classify(text).into()),
            Ok((len, _)) if len == text.len() => Ok(Number::classify(text).into()),
            Ok((len, _)) => Err(Error::in_text(ErrorKind::BadNumber, text.as_bytes(), len)),
            Err((len, kind)) => Err(Error::in_text(kind, text.as_bytes(), len)),
        }
    }
}
