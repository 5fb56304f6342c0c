//! [`Proposal`]: a key that one method takes for a tag.

/// A key directly in some objects that may be their tag.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Proposal {
    /// The key.
    pub key: String,
    /// How strongly the method proposes it, from 0 to 1. Each method has its own scale.
    pub score: f64,
    /// The reason, as a line for people to read.
    pub evidence: String,
}
