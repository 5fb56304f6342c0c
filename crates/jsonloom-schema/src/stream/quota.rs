//! [`Quota`]: how much of a stream is explained.

/// How much [`Validator::explain_within`](crate::Validator::explain_within) explains.
///
/// By default it is everything.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Quota {
    violations: usize,
    documents: usize,
}

impl Default for Quota {
    fn default() -> Self {
        Self { violations: usize::MAX, documents: usize::MAX }
    }
}

impl Quota {
    /// Lists only the first `violations` violations of all documents together.
    #[must_use]
    pub fn violations(self, violations: usize) -> Self {
        Self { violations, ..self }
    }

    /// Explains only the first `documents` invalid documents.
    #[must_use]
    pub fn documents(self, documents: usize) -> Self {
        Self { documents, ..self }
    }

    /// How many violations the next invalid document may list.
    pub(super) fn room(self) -> usize {
        if self.documents == 0 { 0 } else { self.violations }
    }

    /// Takes off one invalid document, which lists this many violations.
    pub(super) fn spend(&mut self, violations: usize) {
        self.violations = self.violations.saturating_sub(violations);
        self.documents = self.documents.saturating_sub(1);
    }
}
