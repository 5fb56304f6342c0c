//! [`Error`]: why a parameter or a schema was refused.

/// Why a parameter or a schema was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A setter was given a value outside its range.
    #[error("{name} must be {range}, not {value}")]
    #[non_exhaustive]
    Parameter {
        /// The setter's name.
        name: &'static str,
        /// The values that it takes, in words.
        range: String,
        /// The value that it was given.
        value: String,
    },
    /// The document is neither an object nor a boolean.
    #[error("a schema is an object or a boolean")]
    NotASchema,
    /// The document's `$schema`, given here as JSON, names no known draft, so its keywords could
    /// mean anything.
    #[error("the $schema {0} names none of the drafts 2020-12, 2019-09, 7, 6 and 4")]
    UnknownDialect(String),
}
