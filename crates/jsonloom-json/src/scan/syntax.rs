//! [`Syntax`]: the options of the scanner.

/// What the parser accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Syntax {
    pub(crate) max_depth: usize,
    pub(crate) lenient: bool,
}

impl Syntax {
    /// The deepest nesting accepted by default.
    pub const MAX_DEPTH: usize = 1_000;

    /// Strict JSON, nested at most [`Self::MAX_DEPTH`] deep.
    pub fn new() -> Self {
        Self { max_depth: Self::MAX_DEPTH, lenient: false }
    }

    /// Sets how many arrays and objects may lie inside one another.
    #[must_use]
    pub fn max_depth(self, max_depth: usize) -> Self {
        Self { max_depth, ..self }
    }

    /// Also accepts comments, Markdown code fences, trailing commas, `NaN` and `Infinity`.
    #[must_use]
    pub fn lenient(self, lenient: bool) -> Self {
        Self { lenient, ..self }
    }
}

impl Default for Syntax {
    fn default() -> Self {
        Self::new()
    }
}
