//! [`Syntax`]: the options of the scanner.

use std::path::Path;

use crate::endings;

/// A language that documents are written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// JSON, and JSON5 if reading is lenient.
    #[default]
    Json,
    /// YAML 1.2 under its core schema, with merge keys. It needs the feature `yaml`.
    Yaml,
}

impl Format {
    /// The format that a file's name stands for, whether or not the file is compressed.
    pub fn of_name(path: impl AsRef<Path>) -> Option<Self> {
        let ending = endings::of_content(path.as_ref());
        let is_in = |endings: &[&str]| endings.contains(&ending.as_str());
        (is_in(&endings::JSON) || ending == "json5")
            .then_some(Self::Json)
            .or(is_in(&endings::YAML).then_some(Self::Yaml))
    }
}

/// What the parser accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Syntax {
    pub(crate) max_depth: usize,
    pub(crate) lenient: bool,
    pub(crate) format: Option<Format>,
}

impl Syntax {
    /// The deepest nesting accepted by default.
    pub const MAX_DEPTH: usize = 1_000;

    /// Strict JSON, nested at most [`Self::MAX_DEPTH`] deep.
    pub fn new() -> Self {
        Self { max_depth: Self::MAX_DEPTH, lenient: false, format: None }
    }

    /// Sets how many arrays and objects may lie inside one another.
    #[must_use]
    pub fn max_depth(self, max_depth: usize) -> Self {
        Self { max_depth, ..self }
    }

    /// Also accepts JSON5, `#` comments and Markdown code fences, and YAML's `.nan` and `.inf`.
    #[must_use]
    pub fn lenient(self, lenient: bool) -> Self {
        Self { lenient, ..self }
    }

    /// Sets the format. By default a file's name [decides](Format::of_name), and all else is JSON.
    #[must_use]
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }
}

impl Default for Syntax {
    fn default() -> Self {
        Self::new()
    }
}
