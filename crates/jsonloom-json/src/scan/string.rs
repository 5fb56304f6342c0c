//! Scanning and decoding strings, sixteen bytes at a time.

use wide::u8x16;

use super::Fault;
use crate::error::ErrorKind;
use crate::tape::{Slot, Tag, Tape};

/// Appends the string whose opening quote is at `quote`, and returns the offset after it.
#[inline]
pub(super) fn scan(text: &str, quote: usize, tape: &mut Tape<'_>) -> Result<usize, Fault> {
    let start = quote + 1;
    let end = next_special(text.as_bytes(), start);
    if text.as_bytes().get(end) == Some(&b'"') {
        tape.slots.push(Slot::new(Tag::Plain, quote, end - start, start));
        Ok(end + 1)
    } else {
        decode(text, quote, tape)
    }
}

/// The offset of the next quote, backslash or control character, or the text's length.
#[inline]
fn next_special(text: &[u8], mut at: usize) -> usize {
    while let Some(&block) = text.get(at..).and_then(<[u8]>::first_chunk) {
        let block = u8x16::from_array(block);
        let special = block.simd_eq(u8x16::splat(b'"'))
            | block.simd_eq(u8x16::splat(b'\\'))
            | block.simd_eq(block.min(u8x16::splat(0x1f)));
        match special.to_bitmask() {
            0 => at += 16,
            found => return at + found.trailing_zeros() as usize,
        }
    }
    while text.get(at).is_some_and(|byte| !matches!(byte, b'"' | b'\\' | ..=0x1f)) {
        at += 1;
    }
    at
}

#[inline(never)]
fn decode(text: &str, quote: usize, tape: &mut Tape<'_>) -> Result<usize, Fault> {
    let bytes = text.as_bytes();
    let start = tape.decoded.len();
    let mut at = quote + 1;
    loop {
        let special = next_special(bytes, at);
        tape.decoded.push_str(&text[at..special]);
        match bytes.get(special) {
            Some(b'"') => {
                tape.slots.push(Slot::new(Tag::Decoded, quote, tape.decoded.len() - start, start));
                return Ok(special + 1);
            }
            Some(b'\\') => {
                let (character, len) = escape(&bytes[special..]).map_err(|cut_off| {
                    let at = if cut_off { bytes.len() } else { special };
                    Fault::new(bytes, at, ErrorKind::BadEscape)
                })?;
                tape.decoded.push(character);
                at = special + len;
            }
            _ => return Err(Fault::new(bytes, special, ErrorKind::ControlCharacter)),
        }
    }
}

/// The character and length of the escape that `text` starts with. The error says whether more
/// text could have completed it.
fn escape(text: &[u8]) -> Result<(char, usize), bool> {
    let simple = match text.get(1).ok_or(true)? {
        b'"' => '"',
        b'\\' => '\\',
        b'/' => '/',
        b'b' => '\u{8}',
        b'f' => '\u{c}',
        b'n' => '\n',
        b'r' => '\r',
        b't' => '\t',
        b'u' => {
            let cut_off = || text[2..].iter().all(u8::is_ascii_hexdigit);
            let first = code_unit(text).ok_or_else(cut_off)?;
            let units = [first].into_iter().chain(code_unit(&text[6..]));
            return Ok(match char::decode_utf16(units).next() {
                Some(Ok(character)) => (character, 6 * character.len_utf16()),
                _ => (char::REPLACEMENT_CHARACTER, 6),
            });
        }
        _ => return Err(false),
    };
    Ok((simple, 2))
}

/// The value of a leading `\uXXXX`.
fn code_unit(text: &[u8]) -> Option<u16> {
    let digits = text.strip_prefix(b"\\u")?.first_chunk::<4>()?;
    digits
        .iter()
        .try_fold(0, |unit, &digit| Some(unit << 4 | char::from(digit).to_digit(16)? as u16))
}
