//! [`Error`]: why a schema cannot be exported.

/// Why a schema cannot be exported.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// No target has this name.
    #[error("no target is called {0:?}")]
    UnknownTarget(String),
    /// The target does not take the name that was asked for.
    #[error("the name {name:?} will not do: {rule}")]
    #[non_exhaustive]
    BadName {
        /// The name.
        name: String,
        /// What the target asks of one.
        rule: &'static str,
    },
    /// The schema accepts no value, which the target cannot say.
    #[error("the schema accepts nothing")]
    AcceptsNothing,
    /// The result would be past one of the target's limits.
    #[error("the result would have {found} {what}, and the target takes at most {limit}")]
    #[non_exhaustive]
    Limit {
        /// What is counted, such as `enum values`.
        what: &'static str,
        /// How many there would be, or at least be.
        found: usize,
        /// How many there may be.
        limit: usize,
    },
}

impl Error {
    /// Fails if `found` is past the limit.
    pub(crate) fn check(what: &'static str, found: usize, limit: usize) -> Result<(), Self> {
        if found > limit { Err(Self::Limit { what, found, limit }) } else { Ok(()) }
    }
}
