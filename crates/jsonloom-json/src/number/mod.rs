//! [`Number`]: a JSON number kept as its text, so that nothing is rounded.

mod decimal;
mod spelling;

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

pub(crate) use spelling::{MAX_RADIX_DIGITS, respell};

use decimal::Decimal;

/// Exponents up to this long fit an `i128` with room for any mantissa's length.
pub(crate) const MAX_EXPONENT_DIGITS: usize = 36;

/// A JSON number of any size, borrowed.
///
/// Numbers compare and hash by value: `1`, `1.0` and `10e-1` are equal. Those of lenient syntax
/// are ordered `-Infinity`, every finite number, `Infinity`, `NaN`.
#[derive(Clone, Copy)]
pub struct Number<'a> {
    text: &'a str,
    written_as_integer: bool,
}

impl<'a> Number<'a> {
    #[inline]
    pub(crate) fn new(text: &'a str, written_as_integer: bool) -> Self {
        Self { text, written_as_integer }
    }

    /// Wraps a text that is known to be a number.
    pub(crate) fn classify(text: &'a str) -> Self {
        Self::new(text, text.bytes().all(|byte| byte == b'-' || byte.is_ascii_digit()))
    }

    /// The number as it was written.
    #[inline]
    pub fn as_str(self) -> &'a str {
        self.text
    }

    /// Whether it was written without fraction or exponent, which is draft 4's `integer`.
    #[inline]
    pub fn is_written_as_integer(self) -> bool {
        self.written_as_integer
    }

    /// Whether its value is whole, however it was written.
    #[inline]
    pub fn is_integer(self) -> bool {
        self.written_as_integer || self.decimal().is_some_and(|decimal| decimal.is_integer())
    }

    /// Whether it is neither `NaN` nor an infinity.
    #[inline]
    pub fn is_finite(self) -> bool {
        self.text.as_bytes().last().is_some_and(u8::is_ascii_digit)
    }

    /// Whether its value is zero.
    pub fn is_zero(self) -> bool {
        self.decimal().is_some_and(|decimal| decimal.is_zero())
    }

    /// Whether it is less than zero.
    pub fn is_negative(self) -> bool {
        self.text.starts_with('-') && !self.is_zero()
    }

    /// The number without its sign.
    #[must_use]
    pub fn abs(self) -> Self {
        Self { text: self.text.strip_prefix('-').unwrap_or(self.text), ..self }
    }

    /// The value, if it is whole and fits.
    #[inline]
    pub fn as_i64(self) -> Option<i64> {
        if self.written_as_integer { self.text.parse().ok() } else { self.whole()?.try_into().ok() }
    }

    /// The value, if it is whole and fits.
    pub fn as_u64(self) -> Option<u64> {
        self.whole()?.try_into().ok()
    }

    /// The nearest `f64`.
    pub fn to_f64(self) -> f64 {
        self.text.parse().unwrap_or(f64::NAN)
    }

    /// Whether it is a whole multiple of `divisor`, exactly. Only zero is a multiple of zero.
    pub fn is_multiple_of(self, divisor: Number<'_>) -> bool {
        self.decimal().zip(divisor.decimal()).is_some_and(|(a, b)| a.is_multiple_of(&b))
    }

    /// The greatest number that both are whole multiples of, or `None` if one is not finite.
    pub fn gcd(self, other: Number<'_>) -> Option<NumberBuf> {
        Some(NumberBuf(self.decimal()?.gcd(&other.decimal()?).into()))
    }

    pub(crate) fn fingerprint(self) -> u64 {
        self.decimal().map_or(self.text.len() as u64, |decimal| decimal.fingerprint())
    }

    fn whole(self) -> Option<i128> {
        self.decimal()?.to_i128()
    }

    fn decimal(self) -> Option<Decimal<'a>> {
        self.is_finite().then(|| Decimal::new(self.text))
    }

    fn rank(self) -> u8 {
        match self.text {
            "-Infinity" => 0,
            "Infinity" => 2,
            "NaN" => 3,
            _ => 1,
        }
    }
}

impl Ord for Number<'_> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let (a, b) = (self.text, other.text);
        let both_whole = self.written_as_integer && other.written_as_integer;
        if both_whole && !a.starts_with('-') && !b.starts_with('-') {
            return a.len().cmp(&b.len()).then_with(|| a.cmp(b));
        }
        match (self.decimal(), other.decimal()) {
            (Some(a), Some(b)) => a.compare(&b),
            _ => self.rank().cmp(&other.rank()),
        }
    }
}

impl PartialOrd for Number<'_> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Number<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Number<'_> {}

impl Hash for Number<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.fingerprint());
    }
}

impl fmt::Display for Number<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.text)
    }
}

impl fmt::Debug for Number<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.text)
    }
}

/// An owned [`Number`].
#[derive(Clone, Debug)]
pub struct NumberBuf(Box<str>);

impl NumberBuf {
    /// The number, borrowed.
    #[inline]
    pub fn as_number(&self) -> Number<'_> {
        Number::classify(&self.0)
    }
}

impl From<Number<'_>> for NumberBuf {
    fn from(number: Number<'_>) -> Self {
        Self(number.text.into())
    }
}

impl From<u64> for NumberBuf {
    fn from(integer: u64) -> Self {
        Self(integer.to_string().into())
    }
}

impl From<i64> for NumberBuf {
    fn from(integer: i64) -> Self {
        Self(integer.to_string().into())
    }
}

impl Ord for NumberBuf {
    fn cmp(&self, other: &Self) -> Ordering {
        self.as_number().cmp(&other.as_number())
    }
}

impl PartialOrd for NumberBuf {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for NumberBuf {
    fn eq(&self, other: &Self) -> bool {
        self.as_number() == other.as_number()
    }
}

impl Eq for NumberBuf {}

impl Hash for NumberBuf {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.as_number().hash(state);
    }
}

impl fmt::Display for NumberBuf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}
