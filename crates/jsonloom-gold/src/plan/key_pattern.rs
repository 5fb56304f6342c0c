//! [`KeyPattern`]: the look of a map's keys.

use std::fmt::{self, Write};

/// A fixed prefix, then one or more characters from a set. It prints as a regular expression.
///
/// ```
/// let ids = jsonloom_gold::KeyPattern::new("P", '0'..='9');
/// assert!(ids.matches("P31") && !ids.matches("Q42"));
/// assert_eq!(ids.to_string(), "^P[0-9]+$");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct KeyPattern {
    prefix: String,
    /// A bit for each ASCII character.
    characters: u128,
}

impl KeyPattern {
    /// The pattern of `prefix` and `characters`, of which only the printable ASCII ones count.
    pub fn new(prefix: &str, characters: impl IntoIterator<Item = char>) -> Self {
        let printable = characters.into_iter().filter(|c| (' '..='~').contains(c));
        let characters = printable.fold(0, |set, c| set | 1 << u32::from(c));
        Self { prefix: prefix.to_owned(), characters }
    }

    /// Whether `key` has this look.
    #[inline]
    pub fn matches(&self, key: &str) -> bool {
        key.strip_prefix(&self.prefix)
            .is_some_and(|rest| !rest.is_empty() && rest.bytes().all(|byte| self.has(byte)))
    }

    pub(crate) fn prefix(&self) -> &str {
        &self.prefix
    }

    pub(crate) fn characters(&self) -> impl Iterator<Item = char> {
        (0..128).filter(|&byte| self.has(byte)).map(char::from)
    }

    #[inline]
    fn has(&self, byte: u8) -> bool {
        byte < 128 && self.characters >> byte & 1 == 1
    }
}

impl fmt::Display for KeyPattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let literal = |f: &mut fmt::Formatter<'_>, c: char, special: &str| {
            if special.contains(c) { write!(f, "\\{c}") } else { f.write_char(c) }
        };
        f.write_char('^')?;
        self.prefix.chars().try_for_each(|c| literal(f, c, r"^$\.*+?()[]{}|"))?;
        f.write_char('[')?;
        let members: Vec<_> = (0..128).filter(|&byte| byte != b'-' && self.has(byte)).collect();
        let follows =
            |a: &u8, b: &u8| a + 1 == *b && [a, b].iter().all(|c| c.is_ascii_alphanumeric());
        for run in members.chunk_by(follows) {
            match *run {
                [first, _, .., last] => write!(f, "{}-{}", char::from(first), char::from(last))?,
                _ => run.iter().try_for_each(|&byte| literal(f, byte.into(), r"^\[]"))?,
            }
        }
        f.write_str(if self.has(b'-') { "-]+$" } else { "]+$" })
    }
}
