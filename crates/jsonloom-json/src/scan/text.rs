//! What can be told about JSON text without parsing it.

use std::borrow::Cow;

/// The byte-order mark in UTF-8.
pub(crate) const BOM: &[u8] = "\u{feff}".as_bytes();
/// The record separator that starts each document of a JSON text sequence (RFC 7464).
const RS: u8 = 0x1e;

/// The bytes as text of the same length. Each byte that is not UTF-8 becomes a control character,
/// so the scanner stops there, unless an earlier fault stops it first.
pub(crate) fn scannable(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = simdutf8::basic::from_utf8(bytes) {
        return text.into();
    }
    let mut text = String::with_capacity(bytes.len());
    for run in bytes.utf8_chunks() {
        text.push_str(run.valid());
        text.extend(run.invalid().iter().map(|_| '\u{1a}'));
    }
    text.into()
}

/// The offset of the first byte at or after `at` that is not white space.
#[inline]
pub(crate) fn skip_space(text: &[u8], mut at: usize) -> usize {
    while let Some(b' ' | b'\n' | b'\r' | b'\t') = text.get(at) {
        at += 1;
        // An indent is passed in one step.
        if let Some(&word) = text[at..].first_chunk() {
            let differences = u128::from_le_bytes(word) ^ u128::from_le_bytes([b' '; 16]);
            at += differences.trailing_zeros() as usize / 8;
        }
    }
    at
}

/// Skips what may stand between documents: white space, byte-order marks and record separators.
#[inline]
pub(crate) fn skip_gap(text: &[u8], mut at: usize) -> usize {
    loop {
        at = skip_space(text, at);
        match text.get(at) {
            Some(&RS) => at += 1,
            Some(0xef) if text[at..].starts_with(BOM) => at += BOM.len(),
            _ => return at,
        }
    }
}

/// The text without the white space at its end.
pub(crate) fn trim_space_end(mut text: &[u8]) -> &[u8] {
    while let [rest @ .., b' ' | b'\n' | b'\r' | b'\t'] = text {
        text = rest;
    }
    text
}

/// Whether the last token of `text` is one that a value or key may follow.
pub(crate) fn awaits_value(text: &[u8]) -> bool {
    matches!(trim_space_end(text).last(), Some(b',' | b':' | b'[' | b'{'))
}

/// Whether a line starts at `at` with an array or object that cannot lie inside another.
///
/// No string holds a line break, and inside a document no value follows another without a comma
/// or colon. So in valid text a document starts here, whatever came before.
pub(crate) fn starts_line_document(text: &[u8], at: usize) -> bool {
    matches!(text.get(at), Some(b'{' | b'[' | &RS))
        && matches!(text[..at].last(), Some(b'\n' | b'\r'))
        && !awaits_value(&text[..at])
}
