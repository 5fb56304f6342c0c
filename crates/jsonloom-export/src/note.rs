//! [`Note`]: where the result differs from the schema.

use std::fmt;

use indexmap::IndexSet;
use jsonloom_json::{Escaped, Pointer, Segment};

/// How the result differs from the schema.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Effect {
    /// It takes or keeps less than the schema accepts.
    Stricter,
    /// It holds the same in another form.
    Reshaped,
    /// It takes more.
    Looser,
}

impl Effect {
    /// Its name, such as `looser`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Stricter => "stricter",
            Self::Reshaped => "reshaped",
            Self::Looser => "looser",
        }
    }
}

/// Something that the target cannot say, and what was put in its place.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Note {
    /// Where. For OpenAPI it is a place in the schema, such as `#/properties/id`. For the other
    /// targets it is a path into the documents, such as `/items/*/id`, or empty for a whole one.
    pub path: String,
    /// How the result differs there.
    pub effect: Effect,
    /// What was done.
    pub message: String,
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let path = if self.path.is_empty() { "(document)" } else { &self.path };
        write!(f, "{}: {}: {}", Escaped(path), self.effect.name(), self.message)
    }
}

/// The notes so far, each once.
#[derive(Default)]
pub(crate) struct Notes(IndexSet<Note>);

impl Notes {
    pub(crate) fn add(&mut self, path: &str, effect: Effect, message: impl Into<String>) {
        self.0.insert(Note { path: path.to_owned(), effect, message: message.into() });
    }

    pub(crate) fn left_out(&mut self, path: &str, keyword: &str) {
        self.add(path, Effect::Looser, format!("`{keyword}` is left out"));
    }

    pub(crate) fn into_vec(self) -> Vec<Note> {
        self.0.into_iter().collect()
    }
}

/// `path` and one more key. A key that is `*` is told from any element as elsewhere in jsonloom.
pub(crate) fn below(path: &str, key: &str) -> String {
    let step: Pointer = [Segment::Key(key.to_owned())].into_iter().collect();
    format!("{path}{step}")
}
