//! The tokens of JSON5 that JSON lacks. Only lenient syntax gets here, once JSON's rules have failed.

use super::string::{escape, push_character};
use super::token::{Fault, Scanned};
use crate::error::ErrorKind;
use crate::number::respell;
use crate::tape::{Slot, Tag, Tape};

/// The numbers that have no digits.
pub(super) const NON_FINITE: [&str; 3] = ["NaN", "Infinity", "-Infinity"];

/// Appends the string, in either kind of quotes, that starts at `quote`.
#[cold]
pub(super) fn string(text: &str, quote: usize, tape: &mut Tape<'_>) -> Scanned {
    let (bytes, start, mut at) = (text.as_bytes(), tape.decoded.len(), quote + 1);
    loop {
        // Bytes that are not UTF-8 have become control characters, so only the tab is let in.
        let is_special = |&b: &u8| b == bytes[quote] || b == b'\\' || (b < b' ' && b != b'\t');
        let end = bytes[at..].iter().position(is_special).map_or(bytes.len(), |len| at + len);
        tape.decoded.extend_from_slice(&bytes[at..end]);
        match bytes.get(end) {
            Some(b'\\') => {
                let (character, len) = any_escape(&text[end..]).map_err(|cut_off| {
                    Fault::new(bytes, if cut_off { bytes.len() } else { end }, ErrorKind::BadEscape)
                })?;
                character.into_iter().for_each(|it| push_character(&mut tape.decoded, it));
                at = end + len;
            }
            Some(b'"' | b'\'') => {
                tape.slots.push(Slot::new(Tag::Decoded, quote, tape.decoded.len() - start, start));
                return Ok(end + 1);
            }
            _ => return Err(Fault::new(bytes, end, ErrorKind::ControlCharacter)),
        }
    }
}

/// As [`escape`]. A line break that is escaped stands for nothing.
fn any_escape(text: &str) -> Result<(Option<char>, usize), bool> {
    let rest = &text[1..];
    let character = rest.chars().next().ok_or(true)?;
    let len = 1 + character.len_utf8();
    match character {
        '\r' if rest.starts_with("\r\n") => Ok((None, 3)),
        '\n' | '\r' | '\u{2028}' | '\u{2029}' => Ok((None, len)),
        'v' => Ok((Some('\u{b}'), len)),
        '0' if !rest[1..].starts_with(|c: char| c.is_ascii_digit()) => Ok((Some('\0'), len)),
        'x' => {
            let digits = rest.get(1..3).ok_or(rest.len() < 3)?;
            let code = u8::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'));
            Ok((Some(code.ok_or(false)?.into()), 4))
        }
        'b' | 'f' | 'n' | 'r' | 't' | 'u' | '0'..='9' | ..' ' => {
            escape(text.as_bytes()).map(|(character, len)| (Some(character), len))
        }
        _ => Ok((Some(character), len)),
    }
}

/// The length of the key without quotes that `text` starts with.
pub(super) fn bare_len(text: &str) -> usize {
    let len = text.find(|c: char| !c.is_alphanumeric() && !matches!(c, '_' | '$'));
    if text.starts_with(char::is_numeric) { 0 } else { len.unwrap_or(text.len()) }
}

/// Appends the number at `at`, if there is one.
#[cold]
pub(super) fn number(text: &str, at: usize, tape: &mut Tape<'_>) -> Option<Scanned> {
    let token = word(text.get(at..)?);
    let digits = token.strip_prefix(['-', '+']).unwrap_or(token);
    let spelled = match digits.as_bytes() {
        b"NaN" => Ok("NaN".to_owned()),
        b"Infinity" => Ok(token.trim_start_matches('+').to_owned()),
        // JavaScript would read these as octal.
        [b'0', b'0'..=b'9' | b'o', ..] => return None,
        _ => respell(token)?,
    };
    let slot = spelled.and_then(|spelled| tape.respelled(at, &spelled).ok_or(ErrorKind::TooLarge));
    let pushed = slot.map(|slot| tape.slots.push(slot));
    Some(pushed.map(|()| at + token.len()).map_err(|kind| Fault::new(text.as_bytes(), at, kind)))
}

/// As much of the start of `text` as a number could be made of.
pub(super) fn word(text: &str) -> &str {
    let len = text.find(|c: char| !c.is_ascii_alphanumeric() && !matches!(c, '+' | '-' | '.'));
    &text[..len.unwrap_or(text.len())]
}
