//! [`Kinds`]: a set of the six kinds of value.

use std::ops::{BitAnd, BitOr, Not};

use jsonloom_json::Kind;

/// Every kind, each at the index of its discriminant.
pub(crate) const KINDS: [Kind; 6] = Kind::ALL;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Kinds(u8);

impl Kinds {
    pub(crate) const NONE: Self = Self(0);
    pub(crate) const ALL: Self = Self((1 << KINDS.len()) - 1);

    pub(crate) fn matching(test: impl Fn(Kind) -> bool) -> Self {
        KINDS.into_iter().filter(|&kind| test(kind)).collect()
    }

    #[inline]
    pub(crate) fn contains(self, kind: Kind) -> bool {
        self.0 & (1 << kind as u8) != 0
    }
}

impl FromIterator<Kind> for Kinds {
    fn from_iter<I: IntoIterator<Item = Kind>>(kinds: I) -> Self {
        Self(kinds.into_iter().fold(0, |bits, kind| bits | (1 << kind as u8)))
    }
}

impl BitAnd for Kinds {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Kinds {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Not for Kinds {
    type Output = Self;

    fn not(self) -> Self {
        Self(!self.0 & Self::ALL.0)
    }
}
