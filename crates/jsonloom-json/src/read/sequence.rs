//! [`next_document`] and [`resume`]: where the documents of a text start and end, valid or not.

use super::Options;
use crate::error::ErrorKind;
use crate::scan::{
    Fault, Scanner, awaits_value, scannable, skip_gap, skip_space, starts_line_document,
};
use crate::tape::Tape;

/// Scans the document at `start` onto the tape, and returns the offset after it.
///
/// With `skip_invalid`, a value that junk follows on its line is the start of that junk: neither
/// `200 OK` nor `{"a": 1}, "b": 2}` holds a document.
#[inline]
pub(super) fn next_document(
    scanner: &mut Scanner,
    tape: &mut Tape<'_>,
    start: usize,
    skip_invalid: bool,
) -> Result<usize, Fault> {
    let result = scanner.value(tape, start);
    let text = tape.text.as_bytes();
    let junk = |at: usize| match text[at] {
        b',' => Fault { kind: ErrorKind::StrayComma, at },
        _ => Fault { kind: ErrorKind::Expected("the end of the document"), at },
    };
    let end = result.map_err(|fault| if text[start] == b',' { junk(start) } else { fault })?;
    let next = skip_gap(text, end);
    if next == text.len() {
        return Ok(end);
    }
    let runs_on = next == end && !matches!(text[start], b'{' | b'[' | b'"' | b'\'');
    let is_junk = || !text[end..next].iter().any(is_line_end) && !starts_value(&text[next..]);
    if runs_on || (skip_invalid && is_junk()) { Err(junk(next)) } else { Ok(end) }
}

fn starts_value(text: &[u8]) -> bool {
    matches!(text.first(), Some(b'{' | b'[' | b'"' | b'-' | b'0'..=b'9'))
        || ["true", "false", "null"].iter().any(|word| text.starts_with(word.as_bytes()))
}

#[expect(clippy::trivially_copy_pass_by_ref, reason = "it is a predicate for iterators")]
fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// The offset of the first token on a line after the one that holds `at`.
fn next_line(text: &[u8], at: usize) -> usize {
    memchr::memchr2(b'\n', b'\r', &text[at..]).map_or(text.len(), |end| skip_space(text, at + end))
}

/// How far the token at `at` is indented, or 0 if it is not the first on its line.
fn indent(text: &[u8], at: usize) -> usize {
    let len = text[..at].iter().rev().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
    if text[..at - len].last().is_none_or(is_line_end) { len } else { 0 }
}

/// Where to go on after the invalid document at `start`: at the next line that is not part of it.
pub(super) fn resume(text: &[u8], start: usize, fault: &Fault) -> usize {
    let is_opener = |at: usize| matches!(text.get(at), Some(b'{' | b'['));
    let second = next_line(text, start);
    if !is_opener(start) || second == text.len() {
        return second;
    }
    let margin = indent(text, start);
    if indent(text, second) <= margin && is_one_line(text, start, second, fault) {
        return second;
    }
    let starts_document = |at| {
        starts_line_document(text, at)
            || (is_opener(at) && indent(text, at) <= margin && !awaits_value(&text[..at]))
    };
    let mut line = second;
    while line < text.len() && !starts_document(line) {
        line = next_line(text, line);
    }
    line
}

/// Whether the invalid container at `start` is a line by itself, as in JSON Lines, and not the
/// first line of several.
fn is_one_line(text: &[u8], start: usize, second: usize, fault: &Fault) -> bool {
    if fault.kind == ErrorKind::StrayComma {
        return false;
    }
    match text[second] {
        b'"' | b']' | b'}' | b',' => false,
        // The first line was cut off where a value was due, and the scanner took this for it.
        b'{' | b'['
            if fault.at > second
                || matches!(text[..second].trim_ascii_end(), [.., b'[' | b'{']) =>
        {
            let third = next_line(text, second);
            !awaits_value(&text[..third]) && !matches!(text.get(third), Some(b']' | b'}' | b','))
        }
        b'{' | b'[' => true,
        _ if text[start..second].trim_ascii_end().len() == 1 => false,
        // A line break in a string leaves the rest of that string on the next line.
        _ => fault.at <= second && !text.get(fault.at).is_some_and(is_line_end),
    }
}

/// How much of the start of a stream reads the same under `skip_invalid` whatever follows.
pub(super) fn settled_len(bytes: &[u8], options: &Options) -> usize {
    let mut tape = Tape { text: scannable(bytes), ..Tape::default() };
    let mut scanner = Scanner::new(options.syntax);
    let last_line = memchr::memrchr2(b'\n', b'\r', bytes).unwrap_or(0);
    let (mut settled, mut start) = (0, skip_gap(bytes, 0));
    while start < bytes.len() {
        let (end, next) = match next_document(&mut scanner, &mut tape, start, true) {
            Ok(end) => (end, skip_gap(bytes, end)),
            Err(fault) if fault.kind == ErrorKind::CutOff => break,
            Err(fault) => {
                let next = resume(bytes, start, &fault);
                // The choice may rest on the line after that one.
                if next_line(bytes, next) >= last_line {
                    break;
                }
                (next - indent(bytes, next), skip_gap(bytes, next))
            }
        };
        if next == bytes.len() && end > last_line {
            break;
        }
        // Blanks at the start of a chunk must be a line's indent, and a CRLF must not be parted.
        let blanks = bytes[end..].iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        settled = if indent(bytes, end + blanks) == 0 { end + blanks } else { end };
        start = next;
    }
    settled
}

/// Whether the start of a stream has an error that no text after it can mend.
pub(super) fn is_hopeless(bytes: &[u8], options: &Options) -> bool {
    /// A fault this near the end may be a character or a word that is not all there.
    const MARGIN: usize = 16;
    let mut tape = Tape { text: scannable(bytes), ..Tape::default() };
    let mut scanner = Scanner::new(options.syntax);
    let mut start = skip_gap(bytes, 0);
    while start < bytes.len() {
        match next_document(&mut scanner, &mut tape, start, false) {
            Ok(end) => start = skip_gap(bytes, end),
            Err(fault) => return fault.at + MARGIN < bytes.len(),
        }
    }
    false
}
