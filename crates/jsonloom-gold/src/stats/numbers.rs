//! [`Numbers`]: what the numbers at a position have in common.

use std::cmp::Ordering;

use jsonloom_json::{Number, NumberBuf};

use super::{Measures, Values};
use crate::NumberClass;

/// Statistics of numbers.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Numbers {
    /// How many were written with a fraction or an exponent.
    pub(crate) fractions: u64,
    /// What only some classes and hints ask for.
    pub(crate) detail: Option<Box<Detail>>,
}

/// The bounds, divisor and values of numbers.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Detail {
    pub(crate) min: Option<NumberBuf>,
    pub(crate) max: Option<NumberBuf>,
    pub(crate) gcd: Option<NumberBuf>,
    /// Whether `NaN` or an infinity was seen, which no keyword can describe.
    pub(crate) non_finite: bool,
    pub(crate) values: Values,
}

impl Numbers {
    /// Adds a number to the detail, for measures that ask for any. The fold counts the fractions.
    #[inline(never)]
    pub(crate) fn add_detail(&mut self, number: Number<'_>, document: u64, measures: &Measures) {
        let (bounds, divisor) = (measures.bounds, measures.class.is_some_and(|it| it.multiple_of));
        let detail = self.detail.get_or_insert_default();
        if !number.is_finite() {
            detail.non_finite = true;
            return;
        }
        if !matches!(bounds, NumberClass::None | NumberClass::Max) {
            extend(&mut detail.min, number, Ordering::Less);
        }
        if !matches!(bounds, NumberClass::None | NumberClass::Min) {
            extend(&mut detail.max, number, Ordering::Greater);
        }
        if divisor {
            divide(&mut detail.gcd, number);
        }
        if measures.number_values {
            detail.values.add(number.as_str(), document, measures);
        }
    }

    pub(crate) fn merge(&mut self, other: &Self, pooled: bool, measures: &Measures) {
        self.fractions = self.fractions.saturating_add(other.fractions);
        let Some(other) = &other.detail else { return };
        let detail = self.detail.get_or_insert_default();
        other.min.iter().for_each(|min| extend(&mut detail.min, min.as_number(), Ordering::Less));
        other
            .max
            .iter()
            .for_each(|max| extend(&mut detail.max, max.as_number(), Ordering::Greater));
        other.gcd.iter().for_each(|gcd| divide(&mut detail.gcd, gcd.as_number()));
        detail.non_finite |= other.non_finite;
        detail.values.merge(&other.values, pooled, measures);
    }
}

/// Moves `bound` to `number` if that lies `outward` of it. Of two ways to write one value the
/// shorter is kept, so that the order of arrival does not show.
#[inline]
fn extend(bound: &mut Option<NumberBuf>, number: Number<'_>, outward: Ordering) {
    let replaces = |old: Number<'_>| match number.cmp(&old) {
        Ordering::Equal => {
            let (new, old) = (number.as_str(), old.as_str());
            (new.len(), new) < (old.len(), old)
        }
        order => order == outward,
    };
    if bound.as_ref().is_none_or(|old| replaces(old.as_number())) {
        *bound = Some(number.into());
    }
}

fn divide(gcd: &mut Option<NumberBuf>, number: Number<'_>) {
    let old = gcd.as_ref().map(NumberBuf::as_number);
    if !number.is_zero() && old.is_none_or(|old| !number.is_multiple_of(old)) {
        *gcd = number.gcd(old.unwrap_or(number));
    }
}
