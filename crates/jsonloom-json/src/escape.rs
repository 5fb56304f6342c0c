//! [`Escaped`]: a user's text as a terminal can show it.

use std::fmt::{self, Write};

/// A text that displays with each [hidden](Self::hides) character as its JSON escape, so that it
/// cannot move a terminal's cursor, reorder a line or pass for another text.
///
/// Quotes and backslashes stay as they are, so escaping twice changes nothing.
///
/// ```
/// use jsonloom_json::Escaped;
///
/// assert_eq!(Escaped("café\n\u{202e}gpj.exe").to_string(), r"café\n\u202egpj.exe");
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Escaped<'t>(pub &'t str);

impl Escaped<'_> {
    /// Whether `character` is a control, breaks a line, or is one that Unicode says to show as
    /// nothing (`Default_Ignorable_Code_Point`), as those that set the direction of text are.
    pub fn hides(character: char) -> bool {
        character.is_control()
            || matches!(
                u32::from(character),
                0xad | 0x34f
                    | 0x61c
                    | 0x115f..=0x1160
                    | 0x17b4..=0x17b5
                    | 0x180b..=0x180f
                    | 0x200b..=0x200f
                    | 0x2028..=0x202e
                    | 0x2060..=0x206f
                    | 0x3164
                    | 0xfe00..=0xfe0f
                    | 0xfeff
                    | 0xffa0
                    | 0xfff0..=0xfffb
                    | 0x1_bca0..=0x1_bca3
                    | 0x1_d173..=0x1_d17a
                    | 0xe_0000..=0xe_0fff
            )
    }
}

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_escaped(f, self.0, Self::hides)
    }
}

/// Writes `text` with JSON's escape for each character that `is_special`.
pub(crate) fn write_escaped(
    out: &mut dyn Write,
    text: &str,
    is_special: impl Fn(char) -> bool,
) -> fmt::Result {
    let mut written = 0;
    for (at, special) in text.char_indices().filter(|&(_, character)| is_special(character)) {
        out.write_str(&text[written..at])?;
        written = at + special.len_utf8();
        match special {
            '"' | '\\' | '\n' | '\r' | '\t' => write!(out, "{}", special.escape_default())?,
            _ => {
                for unit in special.encode_utf16(&mut [0; 2]) {
                    write!(out, "\\u{unit:04x}")?;
                }
            }
        }
    }
    out.write_str(&text[written..])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Document;

    #[test]
    fn hides_what_unicode_ignores_and_nothing_that_it_shows() {
        let class = r"[\p{Default_Ignorable_Code_Point}\p{Cc}\p{Zl}\p{Zp}\x{fff9}-\x{fffb}]";
        let all: String = ('\0'..=char::MAX).collect();
        let class = regex::Regex::new(class).unwrap();
        let expected: String = class.find_iter(&all).map(|found| found.as_str()).collect();
        assert_eq!(all.chars().filter(|&c| Escaped::hides(c)).collect::<String>(), expected);
    }

    #[test]
    fn printed_json_hides_nothing_and_reads_back() {
        let text = "a\u{2060}\u{e0041}\"é";
        let printed = Document::build(|value| value.string(text)).to_string();
        assert_eq!(printed, r#""a\u2060\udb40\udc41\"é""#);
        assert_eq!(Document::parse(printed).unwrap().root().as_str(), Some(text));
    }
}
