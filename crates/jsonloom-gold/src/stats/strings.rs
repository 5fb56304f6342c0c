//! [`Strings`]: what the strings at a position have in common.

use super::{Format, Measures, Values};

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
    /// The characters in the shortest and the longest, if those are measured.
    pub(crate) min_length: Option<u64>,
    pub(crate) max_length: Option<u64>,
    /// Whether any missed the planned pattern.
    pub(crate) misses_pattern: bool,
}

impl Strings {
    #[expect(clippy::inline_always, reason = "most strings are past every measure")]
    #[inline(always)]
    pub(crate) fn add(&mut self, text: &str, document: u64, measures: &Measures) {
        self.values.add(text, document, measures);
        if measures.class.is_none() && self.formats != Formats::Mixed {
            self.add_format(text);
        }
        if measures.lengths {
            let length = Some(text.chars().count() as u64);
            self.extend(length, length.filter(|_| measures.class.is_none()));
        }
    }

    /// Whether no string can change it any more.
    #[inline]
    pub(crate) fn is_final(&self, measures: &Measures) -> bool {
        self.values.0.is_none()
            && (self.formats == Formats::Mixed || measures.class.is_some())
            && !measures.lengths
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
        self.extend(other.min_length, other.max_length);
        self.misses_pattern |= other.misses_pattern;
        self.formats = match (self.formats, other.formats) {
            (Formats::Unseen, formats) | (formats, Formats::Unseen) => formats,
            (a, b) if a == b => a,
            _ => Formats::Mixed,
        };
    }

    fn extend(&mut self, min: Option<u64>, max: Option<u64>) {
        self.min_length = self.min_length.into_iter().chain(min).min();
        self.max_length = self.max_length.max(max);
    }

    /// The format that every string has.
    pub(crate) fn format(&self) -> Option<Format> {
        if let Formats::All(format) = self.formats { Some(format) } else { None }
    }
}
