//! Bounds that a person would write: 0 to 1,000, where the data had 3 to 742.

use jsonloom_json::NumberBuf;

/// How far a bound stays from what was seen, at least. A largest value of 990 says little for 1,000.
const MARGIN: f64 = 1.25;

/// Beyond ten to this power, numbers are mostly times and ids, which grow.
const MAX_POWER: u32 = 9;

/// The least power of ten that is well above `size`.
fn power_above(size: f64) -> Option<u64> {
    (0..=MAX_POWER).map(|power| 10_u64.pow(power)).find(|&bound| bound as f64 >= size * MARGIN)
}

/// The bounds of numbers from `min` to `max`. Numbers of both signs get bounds that mirror each other.
pub(super) fn of_numbers(min: &NumberBuf, max: &NumberBuf) -> Option<(NumberBuf, NumberBuf)> {
    let (min, max) = (min.as_number(), max.as_number());
    let bound = power_above(min.to_f64().abs().max(max.to_f64().abs()))?;
    // What was always 0 says nothing of its scale.
    let bound = i64::try_from(bound).ok().filter(|_| !min.is_zero() || !max.is_zero())?;
    Some((NumberBuf::from(if min.is_negative() { -bound } else { 0 }), NumberBuf::from(bound)))
}

/// The bounds of lengths from `min` to `max`: 1 if none was 0, and 10 or more.
pub(super) fn of_lengths(min: u64, max: u64) -> (Option<u64>, Option<u64>) {
    ((min > 0).then_some(1), power_above(max as f64).filter(|_| max > 0).map(|bound| bound.max(10)))
}
