//! The values of the methods' settings. Each is checked when it is made, and parses from text.

use std::fmt;
use std::str::FromStr;

/// A value that a setting cannot take.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SettingError {
    /// It is no [`Similarity`].
    #[error("`{0}` is no similarity: give `auto`, or a number from 0 to 1")]
    Similarity(String),
    /// It is no [`Amount`].
    #[error("`{0}` is neither a share from 0 to 1 (`0.15`, `15%`) nor a count (`20`)")]
    Amount(String),
    /// It is none of the [`Unions`].
    #[error("`{0}` is no way to write unions: give `if-then` or `any-of`")]
    Unions(String),
}

/// The similarity that a group of objects needs to stay whole.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Similarity(pub(crate) Option<f64>);

impl Similarity {
    /// A threshold that is picked for each tree, with keys checked on held-out records.
    pub const AUTO: Self = Self(None);

    /// The thesis's algorithm, with this threshold. The thesis uses 0.7.
    ///
    /// # Errors
    /// Unless it is from 0 to 1.
    pub fn fixed(threshold: f64) -> Result<Self, SettingError> {
        let checked = (0.0..=1.0).contains(&threshold).then_some(Self(Some(threshold)));
        checked.ok_or_else(|| SettingError::Similarity(threshold.to_string()))
    }
}

impl FromStr for Similarity {
    type Err = SettingError;

    fn from_str(text: &str) -> Result<Self, SettingError> {
        let fixed = || Self::fixed(text.parse().ok()?).ok();
        let parsed = if text == "auto" { Some(Self::AUTO) } else { fixed() };
        parsed.ok_or_else(|| SettingError::Similarity(text.to_owned()))
    }
}

impl fmt::Display for Similarity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Some(threshold) => threshold.fmt(f),
            None => f.write_str("auto"),
        }
    }
}

/// A number of objects, as a share of some total or as a count.
///
/// In text, `0.15` and `15%` are shares and `15` is a count. So `1` is one object and `1.0` is all.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Amount(Measure);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Measure {
    Share(f64),
    Count(usize),
}

impl Amount {
    pub(crate) const DEFAULT_SUPPORT: Self = Self(Measure::Share(0.15));

    /// A share of the total, rounded to the nearest count.
    ///
    /// # Errors
    /// Unless it is from 0 to 1.
    pub fn share(share: f64) -> Result<Self, SettingError> {
        let checked = (0.0..=1.0).contains(&share).then_some(Self(Measure::Share(share)));
        checked.ok_or_else(|| SettingError::Amount(share.to_string()))
    }

    /// A count, whatever the total.
    pub const fn count(count: usize) -> Self {
        Self(Measure::Count(count))
    }

    #[expect(clippy::cast_sign_loss, reason = "a share is not negative")]
    pub(crate) fn of(self, total: usize) -> usize {
        match self.0 {
            Measure::Share(share) => (share * total as f64).round_ties_even() as usize,
            Measure::Count(count) => count,
        }
    }
}

impl FromStr for Amount {
    type Err = SettingError;

    fn from_str(text: &str) -> Result<Self, SettingError> {
        let (digits, whole) = text.strip_suffix('%').map_or((text, 1.0), |digits| (digits, 100.0));
        let share = || Self::share(digits.parse::<f64>().ok()? / whole).ok();
        let parsed = text.parse().ok().map(Self::count).or_else(share);
        parsed.ok_or_else(|| SettingError::Amount(text.to_owned()))
    }
}

impl fmt::Display for Amount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Measure::Share(share) => write!(f, "{share:?}"),
            Measure::Count(count) => count.fmt(f),
        }
    }
}

/// How rules are written as a schema.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unions {
    /// As `if` and `then` (Figure 2 of the paper). Unknown tag values are allowed.
    #[default]
    IfThen,
    /// As `anyOf` (Figure 3b). Unknown tag values are refused, if the rules cover all the input.
    AnyOf,
}

impl FromStr for Unions {
    type Err = SettingError;

    fn from_str(text: &str) -> Result<Self, SettingError> {
        let known = [Self::IfThen, Self::AnyOf].into_iter().find(|form| form.to_string() == text);
        known.ok_or_else(|| SettingError::Unions(text.to_owned()))
    }
}

impl fmt::Display for Unions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::IfThen => "if-then",
            Self::AnyOf => "any-of",
        })
    }
}
