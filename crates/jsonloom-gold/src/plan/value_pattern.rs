//! [`ValuePattern`]: the look of the strings at a position.

use std::sync::Arc;

use jsonloom_schema::Pattern;

/// A regular expression that the strings at a position are foreseen to match.
#[derive(Clone, Debug)]
pub struct ValuePattern(Arc<Pattern>);

impl ValuePattern {
    /// The pattern that `text` is in a schema, unless it is no regular expression.
    pub fn new(text: &str) -> Option<Self> {
        Pattern::new(text).ok().map(|pattern| Self(Arc::new(pattern)))
    }

    /// The regular expression.
    pub fn as_str(&self) -> &str {
        self.0.as_str()
    }

    /// Whether `text` has this look.
    #[inline]
    pub fn matches(&self, text: &str) -> bool {
        self.0.is_match(text) == Some(true)
    }

    /// Whether it spells out a part of the data: a letter or digit outside brackets and braces.
    pub(crate) fn quotes_data(&self) -> bool {
        let (mut is_inside, mut characters) = (false, self.as_str().chars());
        while let Some(character) = characters.next() {
            match character {
                '\\' => _ = characters.next(),
                '[' | '{' => is_inside = true,
                ']' | '}' => is_inside = false,
                _ if character.is_alphanumeric() && !is_inside => return true,
                _ => {}
            }
        }
        false
    }
}

impl PartialEq for ValuePattern {
    fn eq(&self, other: &Self) -> bool {
        self.as_str() == other.as_str()
    }
}

impl Eq for ValuePattern {}
