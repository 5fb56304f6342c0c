//! [`Error`]: why bytes are not JSON, and where.

mod clue;
mod excerpt;
mod kind;

use std::fmt;

use crate::escape::Escaped;
use crate::location::{Location, Locator};
pub use clue::Clue;
pub(crate) use clue::list_kinds;
pub use kind::ErrorKind;

/// Why an input could not be read as JSON.
///
/// `{}` prints one line, `file:line:column: cause`. `{:#}` adds the excerpt and the advice.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    input: Option<String>,
    location: Option<Location>,
    excerpt: Option<String>,
    clue: Option<Clue>,
}

impl Error {
    pub(crate) fn in_text(kind: ErrorKind, text: &[u8], at: usize) -> Self {
        let anchors = [(0, Location::START)];
        Self::from(kind).at(at, &Locator::new(text, &anchors), text, 0)
    }

    /// Places it in `text`, of which the bytes before `first` are not the input's.
    pub(crate) fn at(
        mut self,
        at: usize,
        locator: &Locator<'_>,
        text: &[u8],
        first: usize,
    ) -> Self {
        let at = at.max(first).min(text.len());
        self.0.location = locator.at(at);
        self.0.excerpt = text.get(first..).and_then(|text| excerpt::around(text, at - first));
        self
    }

    pub(crate) fn named(mut self, input: &str) -> Self {
        self.0.input = Some(input.to_owned());
        self
    }

    pub(crate) fn with_clue(mut self, clue: Option<Clue>) -> Self {
        self.0.clue = clue;
        self
    }

    /// A guess at what the input is instead, or at why there was none.
    pub fn clue(&self) -> Option<&Clue> {
        self.0.clue.as_ref()
    }

    /// The cause.
    pub fn kind(&self) -> &ErrorKind {
        &self.0.kind
    }

    /// The name of the input, if the cause lies in one.
    pub fn input(&self) -> Option<&str> {
        self.0.input.as_deref()
    }

    /// Where it is, if the cause has a place.
    pub fn location(&self) -> Option<Location> {
        self.0.location
    }

    /// Two short lines: the text around the place, safe to print, and a caret under it.
    pub fn excerpt(&self) -> Option<&str> {
        self.0.excerpt.as_deref()
    }
}

impl From<ErrorKind> for Error {
    fn from(kind: ErrorKind) -> Self {
        Self(Box::new(Details { kind, input: None, location: None, excerpt: None, clue: None }))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.input().map(Escaped), self.location()) {
            (Some(input), Some(location)) => write!(f, "{input}:{location}: ")?,
            (Some(input), None) => write!(f, "{input}: ")?,
            (None, Some(location)) => write!(f, "{location}: ")?,
            (None, None) => {}
        }
        write!(f, "{}", self.kind())?;
        if f.alternate() {
            for line in self.excerpt().unwrap_or_default().lines() {
                write!(f, "\n    {line}")?;
            }
            if let Some(clue) = self.clue() {
                write!(f, "\nhelp: {clue}")?;
            } else if let Some(advice) = self.kind().advice() {
                write!(f, "\nhelp: {advice}")?;
            }
        }
        Ok(())
    }
}

impl std::error::Error for Error {}
