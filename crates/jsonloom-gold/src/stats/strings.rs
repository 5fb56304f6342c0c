//! [`Strings`]: what the strings at a position have in common.

use super::{Format, Measures, Values};
use crate::StringClass;

/// The format that all strings so far have.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Formats {
    #[default]
    Unseen,
    All(Format),
    Mixed,
}

/// Statistics of strings.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Strings {
    pub(crate) formats: Formats,
    pub(crate) values: Values,
    /// The characters in the shortest.
    pub(crate) min_length: Option<u64>,
}

impl Strings {
    #[expect(clippy::inline_always, reason = "most strings are past every measure")]
    #[inline(always)]
    pub(crate) fn add(&mut self, text: &str, document: u64, measures: &Measures) {
        self.values.add(text, document, measures);
        match &measures.class {
            None if self.formats != Formats::Mixed => self.add_format(text),
            Some(class) if class.strings == StringClass::MinLength => {
                self.shorten(Some(text.chars().count() as u64));
            }
            _ => {}
        }
    }

    fn add_format(&mut self, text: &str) {
        let format = match self.formats {
            Formats::All(format) => Some(format).filter(|format| format.matches(text)),
            _ => Format::of(text),
        };
        self.formats = format.map_or(Formats::Mixed, Formats::All);
    }

    pub(crate) fn merge(&mut self, other: &Self, pooled: bool, measures: &Measures) {
        self.values.merge(&other.values, pooled, measures);
        self.shorten(other.min_length);
        self.formats = match (self.formats, other.formats) {
            (Formats::Unseen, formats) | (formats, Formats::Unseen) => formats,
            (a, b) if a == b => a,
            _ => Formats::Mixed,
        };
    }

    fn shorten(&mut self, length: Option<u64>) {
        self.min_length = self.min_length.into_iter().chain(length).min();
    }

    /// The format that every string has.
    pub(crate) fn format(&self) -> Option<Format> {
        if let Formats::All(format) = self.formats { Some(format) } else { None }
    }
}
