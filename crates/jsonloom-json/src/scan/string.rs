//! Scanning and decoding strings, 32 bytes at a time.

use wide::u8x16;

use super::json5;
use super::token::{Fault, Scanned, ahead};
use crate::error::ErrorKind;
use crate::tape::{Slot, Tag, Tape};

/// Appends the string whose opening quote is at `quote`, and returns the offset after it.
#[inline(always)]
pub(super) fn scan(text: &str, quote: usize, lenient: bool, tape: &mut Tape<'_>) -> Scanned {
    let start = quote + 1;
    let end = next_special(text.as_bytes(), start);
    if text.as_bytes().get(end) == Some(&b'"') {
        tape.slots.push(Slot::new(Tag::Plain, quote, end - start, start));
        Ok(end + 1)
    } else {
        decode_any(text, quote, lenient, tape)
    }
}

#[inline(never)]
fn decode_any(text: &str, quote: usize, lenient: bool, tape: &mut Tape<'_>) -> Scanned {
    decode(text.as_bytes(), quote, tape)
        .or_else(|fault| if lenient { json5::string(text, quote, tape) } else { Err(fault) })
}

/// The offset of the first quote, backslash or control character, if it is among the first 32.
#[inline(always)]
pub(super) fn short_len(text: &[u8]) -> Option<usize> {
    let special =
        text.first_chunk::<32>()?.as_chunks::<16>().0.iter().rev().fold(0, |bits, &lane| {
            let lane = u8x16::from_array(lane);
            // Flipping this bit makes the quote 0x20, and leaves the control characters below it.
            let flipped = lane ^ u8x16::splat(2);
            let special = flipped.simd_eq(flipped.min(u8x16::splat(0x20)))
                | lane.simd_eq(u8x16::splat(b'\\'));
            bits << 16 | special.to_bitmask()
        });
    (special != 0).then(|| special.trailing_zeros() as usize)
}

/// The offset of the next quote, backslash or control character, or the text's length.
#[inline(always)]
fn next_special(text: &[u8], mut at: usize) -> usize {
    while let Some(block) = ahead::<32>(text, at) {
        match short_len(block) {
            Some(len) => return at + len,
            None => at += 32,
        }
    }
    while text.get(at).is_some_and(|byte| !matches!(byte, b'"' | b'\\' | ..=0x1f)) {
        at += 1;
    }
    at
}

/// Appends a string that has escapes, or a fault.
#[inline(always)]
fn decode(text: &[u8], quote: usize, tape: &mut Tape<'_>) -> Scanned {
    let (out, mut at) = (&mut tape.decoded, quote + 1);
    let start = out.len();
    loop {
        // Copying more than is needed and dropping the rest is quicker than copying a length.
        if let Some(block) = ahead::<32>(text, at) {
            let end = out.len();
            out.extend_from_slice(block);
            let Some(len) = short_len(block) else {
                at += block.len();
                continue;
            };
            out.truncate(end + len);
            at += len;
        } else {
            let special = next_special(text, at);
            out.extend_from_slice(&text[at..special]);
            at = special;
        }
        while text.get(at) == Some(&b'\\') {
            let (character, len) = escape(&text[at..]).map_err(|cut_off| {
                Fault::new(text, if cut_off { text.len() } else { at }, ErrorKind::BadEscape)
            })?;
            push_character(out, character);
            at += len;
        }
        match text.get(at) {
            Some(b'"') => {
                tape.slots.push(Slot::new(Tag::Decoded, quote, out.len() - start, start));
                return Ok(at + 1);
            }
            Some(0x20..) => {}
            _ => return Err(Fault::new(text, at, ErrorKind::ControlCharacter)),
        }
    }
}

#[inline(always)]
pub(super) fn push_character(out: &mut Vec<u8>, character: char) {
    let mut bytes = [0; 4];
    match character.encode_utf8(&mut bytes).len() {
        1 => out.push(bytes[0]),
        2 => out.extend_from_slice(&bytes[..2]),
        3 => out.extend_from_slice(&bytes[..3]),
        _ => out.extend_from_slice(&bytes),
    }
}

/// The character and length of the escape that `text` starts with. The error says whether more
/// text could have completed it.
#[inline(always)]
pub(super) fn escape(text: &[u8]) -> Result<(char, usize), bool> {
    /// What each letter after a backslash stands for, or 0.
    const SIMPLE: [u8; 256] = {
        let (letters, meanings) = (b"\"\\/bfnrt", b"\"\\/\x08\x0c\n\r\t");
        let (mut table, mut index) = ([0; 256], 0);
        while index < letters.len() {
            table[letters[index] as usize] = meanings[index];
            index += 1;
        }
        table
    };
    let letter = *text.get(1).ok_or(true)?;
    if letter != b'u' {
        let simple = SIMPLE[usize::from(letter)] & 0x7f;
        return if simple == 0 { Err(false) } else { Ok((simple.into(), 2)) };
    }
    let cut_off = || text[2..].iter().all(u8::is_ascii_hexdigit);
    let first = code_unit(text).ok_or_else(cut_off)?;
    if let Some(character) = char::from_u32(first.into()) {
        return Ok((character, 6));
    }
    let units = [first].into_iter().chain(code_unit(&text[6..]));
    Ok(match char::decode_utf16(units).next() {
        Some(Ok(character)) => (character, 6 * character.len_utf16()),
        _ => (char::REPLACEMENT_CHARACTER, 6),
    })
}

/// The value of a leading `\uXXXX`.
#[inline(always)]
fn code_unit(text: &[u8]) -> Option<u16> {
    /// Each digit's value. Any other byte has bits set that no `u16` has.
    const HEX: [u32; 256] = {
        let mut table = [u32::MAX; 256];
        let mut byte = 0;
        while byte < table.len() {
            if let Some(value) = (byte as u8 as char).to_digit(16) {
                table[byte] = value;
            }
            byte += 1;
        }
        table
    };
    let [b'\\', b'u', digits @ ..] = text.first_chunk::<6>()? else { return None };
    digits.iter().fold(0, |unit, &digit| unit << 4 | HEX[usize::from(digit)]).try_into().ok()
}
