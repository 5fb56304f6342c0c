//! [`Cfd`]: the settings of the method.

use jsonloom_schema::Schema;

use crate::{Amount, Unions};

/// Finds rules of the form "where this key has this value, that sibling has that type".
///
/// ```
/// use jsonloom_variants::{Amount, Cfd, Unions};
///
/// let cfd = Cfd::new().min_support(Amount::share(0.35)?).unions(Unions::AnyOf).presence(true);
/// # Ok::<(), jsonloom_variants::SettingError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Cfd {
    pub(super) min_support: Amount,
    pub(super) heuristics: bool,
    pub(super) presence: bool,
    pub(super) max_outliers: Amount,
    pub(super) unions: Unions,
    pub(super) base: Option<Schema>,
    pub(super) budget: Option<u64>,
}

impl Cfd {
    /// The paper's method, at 15% support.
    pub fn new() -> Self {
        Self {
            min_support: Amount::DEFAULT_SUPPORT,
            heuristics: true,
            presence: false,
            max_outliers: Amount::count(0),
            unions: Unions::default(),
            base: None,
            budget: None,
        }
    }

    /// Sets how many of the objects at a path must have a tag value for it to give rules.
    #[must_use]
    pub fn min_support(self, min_support: Amount) -> Self {
        Self { min_support, ..self }
    }

    /// Sets whether the default heuristics apply (section 4.2.1): constant attributes and values
    /// seen once are ignored, and the rules of one tag value are written as one.
    #[must_use]
    pub fn heuristics(self, heuristics: bool) -> Self {
        Self { heuristics, ..self }
    }

    /// Sets whether to find rules that a sibling is present, too (section 4.3).
    #[must_use]
    pub fn presence(self, presence: bool) -> Self {
        Self { presence, ..self }
    }

    /// Sets how many of the objects with a tag value may break a rule that is still reported, as
    /// a [`NearRule`](crate::Notice::NearRule). They are always fewer than half. The default is none.
    #[must_use]
    pub fn max_outliers(self, max_outliers: Amount) -> Self {
        Self { max_outliers, ..self }
    }

    /// Sets how the rules are written.
    #[must_use]
    pub fn unions(self, unions: Unions) -> Self {
        Self { unions, ..self }
    }

    /// Sets the schema that the rules are laid over, in place of one of kinds and keys.
    ///
    /// Its references keep their targets. It is not checked against the documents: what it
    /// rejects, the result rejects. Print the result in the draft that it was read in.
    #[must_use]
    pub fn base(self, base: Schema) -> Self {
        Self { base: Some(base), ..self }
    }

    /// Sets how many steps discovery may take. The default is 200 million, and 100 more for each
    /// key and value of the input.
    #[must_use]
    pub fn budget(self, steps: u64) -> Self {
        Self { budget: Some(steps), ..self }
    }
}

impl Default for Cfd {
    fn default() -> Self {
        Self::new()
    }
}
