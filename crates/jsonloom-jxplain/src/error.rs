//! [`ParameterError`]: why a setting is refused.

/// A parameter that is out of range.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ParameterError {
    /// The entropy threshold is negative or not a number.
    #[error("the entropy threshold must be 0 or more, not {0}")]
    EntropyThreshold(f64),
    /// The cap on entities is 0.
    #[error("the cap on entities must be at least 1")]
    MaxEntities,
    /// The sample is empty.
    #[error("the sample must hold at least one document")]
    SampleSize,
}
