//! [`around`]: a short, printable piece of a line with a caret under one place.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use crate::escape::{Escaped, write_escaped};
use crate::location::starts_character;

/// The most bytes shown before the caret and from it on.
const BEFORE: usize = 48;
const AFTER: usize = 24;

/// The text around `at` on its line, and a line with a caret. `None` if that line is blank.
pub(super) fn around(text: &[u8], at: usize) -> Option<String> {
    let in_line = |byte: &&u8| !matches!(byte, b'\n' | b'\r');
    let mut start = at - text[..at].iter().rev().take(BEFORE).take_while(in_line).count();
    let mut end = at + text[at..].iter().take(AFTER).take_while(in_line).count();
    // A character that the limits cut in two is shown whole.
    for _ in 0..3 {
        let inside = |at: usize| text.get(at).is_some_and(|&byte| !starts_character(byte));
        start -= usize::from(start > 0 && inside(start) && !text[start - 1].is_ascii());
        end += usize::from(inside(end));
    }
    let dots = |next: Option<&u8>| if next.is_some_and(|byte| in_line(&byte)) { "..." } else { "" };
    let before =
        dots(text[..start].last()).to_owned() + &printable(text[start..at].trim_ascii_start());
    let after = printable(&text[at..end]) + dots(text.get(end));
    let indent = " ".repeat(before.width());
    (!text[start..end].trim_ascii().is_empty()).then(|| format!("{before}{after}\n{indent}^"))
}

/// The bytes with all escaped that a terminal would hide, act on, or show as JSON's own space.
fn printable(text: &[u8]) -> String {
    let mut out = String::new();
    for run in text.utf8_chunks() {
        let is_special = |c: char| Escaped::hides(c) || (c.is_whitespace() && c != ' ');
        let _ = write_escaped(&mut out, run.valid(), is_special);
        for byte in run.invalid() {
            let _ = write!(out, "\\x{byte:02X}");
        }
    }
    out
}
