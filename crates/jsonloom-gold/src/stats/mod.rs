//! Small statistics of the values at one position. Each merges associatively and commutatively.

mod format;
mod numbers;
mod strings;
mod tally;
mod values;

pub(crate) use format::Format;
pub(crate) use numbers::{Detail, Numbers};
pub(crate) use strings::{Formats, Strings};
pub(crate) use tally::Tally;
pub(crate) use values::Values;

use crate::{Class, NumberClass, Plan, PositionId, StringClass};

/// How many values a position keeps when its plan asks for an `enum`.
const MAX_PINNED_VALUES: usize = 10_000;

/// The longest string, in bytes, that is kept for an `enum` that nobody asked for.
const MAX_VALUE_LEN: usize = 64;

/// Which statistics a position keeps.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Measures {
    /// The class whose keywords to measure; without one, formats are.
    pub(crate) class: Option<Class>,
    /// How many distinct values to keep.
    pub(crate) values: usize,
    /// The longest value to keep.
    pub(crate) value_len: usize,
    /// Whether to keep numbers as well as strings.
    pub(crate) number_values: bool,
    /// Whether anything is asked of numbers but whether they are whole.
    pub(crate) number_detail: bool,
    /// Which bounds of numbers to keep.
    pub(crate) bounds: NumberClass,
    /// Whether to measure the lengths of strings.
    pub(crate) lengths: bool,
}

impl Measures {
    /// The measures of the place with this index, planned or not.
    pub(crate) fn at(plan: &Plan, place: usize) -> Self {
        let (class, cap) = (plan.class(), plan.caps().values);
        let pinned = plan.get(PositionId(place)).and_then(|position| position.enumerate);
        let (values, value_len) = match (pinned, class.map(|class| class.strings)) {
            (Some(true), _) => (cap.max(MAX_PINNED_VALUES), usize::MAX),
            (None, Some(StringClass::Finite)) => (cap, usize::MAX),
            (None, None) => (cap, MAX_VALUE_LEN),
            _ => (0, 0),
        };
        let number_values = pinned == Some(true);
        let (bounds, lengths) = match class {
            Some(class) => (class.numbers, class.strings == StringClass::MinLength),
            None if plan.measures_bounds() => (NumberClass::Range, true),
            None => (NumberClass::None, false),
        };
        let number_detail = number_values
            || bounds != NumberClass::None
            || class.is_some_and(|class| class.multiple_of);
        Self { class, values, value_len, number_values, number_detail, bounds, lengths }
    }
}
