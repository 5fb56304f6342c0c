//! [`Count`]: a number of types, kept as its logarithm because it may have a million digits.

use std::ops::{Add, Mul};

/// A whole number, as its logarithm to base 2. It saturates where even that would overflow.
#[derive(Clone, Copy, Debug)]
pub(super) struct Count(f64);

impl Count {
    pub(super) const ZERO: Self = Self(f64::NEG_INFINITY);
    pub(super) const ONE: Self = Self(0.0);

    pub(super) fn of(number: usize) -> Self {
        Self((number as f64).log2())
    }

    pub(super) fn log2(self) -> f64 {
        self.0
    }

    pub(super) fn min(self, other: Self) -> Self {
        Self(self.0.min(other.0))
    }

    /// The sum of its powers from `low` to `high`: how many sequences have a length between them.
    pub(super) fn powers(self, low: u64, high: u64) -> Self {
        if low > high {
            return Self::ZERO;
        } else if self.0 < 0.0 {
            return Self::of(usize::from(low == 0));
        }
        let terms = (high - low) as f64 + 1.0;
        // The geometric series, as a multiple of its largest term.
        let multiple = if self.0 > 0.0 {
            (1.0 - (-self.0 * terms).exp2()) / (1.0 - (-self.0).exp2())
        } else {
            terms
        };
        Self((self.0 * high as f64 + multiple.log2()).min(f64::MAX))
    }
}

impl Add for Count {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (small, large) = (self.0.min(other.0), self.0.max(other.0));
        Self(if small < 0.0 { large } else { large + (1.0 + (small - large).exp2()).log2() })
    }
}

impl Mul for Count {
    type Output = Self;

    #[expect(clippy::suspicious_arithmetic_impl, reason = "logarithms add")]
    fn mul(self, other: Self) -> Self {
        Self((self.0 + other.0).min(f64::MAX))
    }
}
