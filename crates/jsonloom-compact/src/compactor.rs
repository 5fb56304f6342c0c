//! [`Compactor`]: the parameters of cluster-and-join.

use std::fmt::Display;
use std::ops::RangeInclusive;

use jsonloom_schema::Draft;

use crate::Error;

/// Shrinks schemas. The defaults are the thesis's.
#[derive(Clone, Debug, PartialEq)]
pub struct Compactor {
    pub(crate) omega: f64,
    pub(crate) epsilon: f64,
    pub(crate) min_points: usize,
    pub(crate) max_points: usize,
    pub(crate) branching_threshold: f64,
    pub(crate) max_branches: usize,
    pub(crate) p_value: f64,
    pub(crate) capture_threshold: f64,
    pub(crate) tau: f64,
    pub(crate) assume_closed: bool,
    pub(crate) share_definitions: bool,
    pub(crate) default_draft: Draft,
}

impl Default for Compactor {
    fn default() -> Self {
        Self::new()
    }
}

impl Compactor {
    /// A compactor with the thesis's parameters.
    pub fn new() -> Self {
        Self {
            omega: 0.5,
            epsilon: 0.3,
            min_points: 5,
            max_points: 2048,
            branching_threshold: 0.5,
            max_branches: 7,
            p_value: 0.05,
            capture_threshold: 1.0,
            tau: 0.8,
            assume_closed: false,
            share_definitions: false,
            default_draft: Draft::default(),
        }
    }

    /// Sets ω, the weight in the similarity score of a key that just one of two objects requires.
    /// The default is 0.5.
    ///
    /// # Errors
    /// Unless it is from 0 to 1.
    pub fn omega(self, omega: f64) -> Result<Self, Error> {
        Ok(Self { omega: within("omega", omega, 0.0..=1.0)?, ..self })
    }

    /// Sets ε, the greatest distance at which two schemas are neighbours. The default is 0.3.
    ///
    /// # Errors
    /// Unless it is from 0 to 1.
    pub fn epsilon(self, epsilon: f64) -> Result<Self, Error> {
        Ok(Self { epsilon: within("epsilon", epsilon, 0.0..=1.0)?, ..self })
    }

    /// Sets how many neighbouring properties start a cluster, the one in the middle included.
    /// The default is 5.
    ///
    /// # Errors
    /// Unless it is from 2 to 1,000.
    pub fn min_points(self, min_points: usize) -> Result<Self, Error> {
        Ok(Self { min_points: within("min_points", min_points, 2..=1000)?, ..self })
    }

    /// Sets how many points of one object DBSCAN takes, which bounds the distance matrix. Each
    /// further schema joins a cluster if it is near one of a few core points. The default is 2,048.
    ///
    /// # Errors
    /// Unless it is from 2 to 16,384.
    pub fn max_points(self, max_points: usize) -> Result<Self, Error> {
        Ok(Self { max_points: within("max_points", max_points, 2..=16_384)?, ..self })
    }

    /// Sets the score from which a key starts a new branch of its pattern. The default is 0.5.
    ///
    /// # Errors
    /// Unless it is from 0 to 1.
    pub fn branching_threshold(self, threshold: f64) -> Result<Self, Error> {
        let branching_threshold = within("branching_threshold", threshold, 0.0..=1.0)?;
        Ok(Self { branching_threshold, ..self })
    }

    /// Sets how many branches a pattern may have before the closest two merge. The default is 7.
    ///
    /// # Errors
    /// Unless it is from 1 to 32.
    pub fn max_branches(self, max_branches: usize) -> Result<Self, Error> {
        Ok(Self { max_branches: within("max_branches", max_branches, 1..=32)?, ..self })
    }

    /// Sets the level of the chi-squared test by which a position of a pattern takes all digits
    /// or all letters. A higher level generalises less. The default is 0.05.
    ///
    /// # Errors
    /// Unless it is from 0 to 1.
    pub fn p_value(self, p_value: f64) -> Result<Self, Error> {
        Ok(Self { p_value: within("p_value", p_value, 0.0..=1.0)?, ..self })
    }

    /// Sets the share of the characters seen at a position that a pattern must cover, the most
    /// common first. A key that is left out is listed beside the pattern. The default is 1.
    ///
    /// # Errors
    /// Unless it is from 0 to 1.
    pub fn capture_threshold(self, threshold: f64) -> Result<Self, Error> {
        Ok(Self { capture_threshold: within("capture_threshold", threshold, 0.0..=1.0)?, ..self })
    }

    /// Sets τ: if two branches further apart than this would have to merge, the keys are listed
    /// and not generalised. The default is 0.8.
    ///
    /// # Errors
    /// Unless it is from 0 to 1.
    pub fn tau(self, tau: f64) -> Result<Self, Error> {
        Ok(Self { tau: within("tau", tau, 0.0..=1.0)?, ..self })
    }

    /// Assumes that an object without `additionalProperties` has only the keys that it lists, and
    /// that an array without `items` is empty, as in the data behind a schema from GenSON.
    ///
    /// They stay open in the result, which may reject a document that breaks the assumption.
    #[must_use]
    pub fn assume_closed(self, assume_closed: bool) -> Self {
        Self { assume_closed, ..self }
    }

    /// Also moves repeated subschemas to `$defs`, named after their keys.
    #[must_use]
    pub fn share_definitions(self, share_definitions: bool) -> Self {
        Self { share_definitions, ..self }
    }

    /// Sets the draft of a document whose `$schema` names none. The default is 2020-12.
    #[must_use]
    pub fn default_draft(self, default_draft: Draft) -> Self {
        Self { default_draft, ..self }
    }
}

fn within<T: PartialOrd + Display>(
    name: &'static str,
    value: T,
    range: RangeInclusive<T>,
) -> Result<T, Error> {
    if range.contains(&value) {
        return Ok(value);
    }
    let range = format!("from {} to {}", range.start(), range.end());
    Err(Error::Parameter { name, range, value: value.to_string() })
}
