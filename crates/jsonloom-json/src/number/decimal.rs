//! [`Decimal`]: exact arithmetic on a number's digits, whose cost never follows its exponent.

use std::cmp::Ordering;

use num_bigint::BigUint;
use num_integer::Integer;

/// A finite number as `digits × 10^exponent`, with no zero at either end of the digits.
#[derive(Clone, Copy, Debug)]
pub(super) struct Decimal<'a> {
    negative: bool,
    /// The digits before and after the point. Both are empty for zero.
    parts: [&'a str; 2],
    exponent: i128,
}

impl<'a> Decimal<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let split = |text: &'a str, at: Option<usize>| {
            at.map_or((text, ""), |at| (&text[..at], &text[at + 1..]))
        };
        let unsigned = text.strip_prefix('-').unwrap_or(text);
        let (mantissa, power) = split(unsigned, unsigned.bytes().position(|byte| byte > b'9'));
        let (mut whole, fraction) = split(mantissa, mantissa.bytes().position(|byte| byte == b'.'));
        let mut fraction = fraction.trim_end_matches('0');
        let mut exponent = if power.is_empty() { 0 } else { power.parse().unwrap_or(0) };
        exponent -= fraction.len() as i128;
        if whole == "0" {
            (whole, fraction) = ("", fraction.trim_start_matches('0'));
        } else if fraction.is_empty() {
            let trimmed = whole.trim_end_matches('0');
            exponent += (whole.len() - trimmed.len()) as i128;
            whole = trimmed;
        }
        if whole.is_empty() && fraction.is_empty() {
            return Self { negative: false, parts: ["", ""], exponent: 0 };
        }
        Self { negative: unsigned.len() < text.len(), parts: [whole, fraction], exponent }
    }

    fn digits(&self) -> impl Iterator<Item = u8> {
        self.parts[0].bytes().chain(self.parts[1].bytes()).map(|digit| digit - b'0')
    }

    fn len(&self) -> usize {
        self.parts[0].len() + self.parts[1].len()
    }

    pub(super) fn is_zero(&self) -> bool {
        self.len() == 0
    }

    pub(super) fn is_integer(&self) -> bool {
        self.exponent >= 0
    }

    pub(super) fn compare(&self, other: &Self) -> Ordering {
        let sign = |d: &Self| if d.negative { -1 } else { i8::from(!d.is_zero()) };
        let magnitude = |d: &Self| d.exponent + d.len() as i128;
        sign(self).cmp(&sign(other)).then_with(|| {
            let order = magnitude(self).cmp(&magnitude(other));
            let order = order.then_with(|| self.digits().cmp(other.digits()));
            if self.negative { order.reverse() } else { order }
        })
    }

    pub(super) fn fingerprint(&self) -> u64 {
        let seed = (self.exponent as i64).cast_unsigned() << 8;
        self.digits().fold(seed | u64::from(self.negative), |hash, digit| {
            (hash.rotate_left(23) ^ u64::from(digit + 1)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        })
    }

    pub(super) fn to_i128(self) -> Option<i128> {
        let scale = 10_i128.checked_pow(self.exponent.try_into().ok()?)?;
        let value = i128::from(self.small()?).checked_mul(scale)?;
        Some(if self.negative { -value } else { value })
    }

    fn small(&self) -> Option<u64> {
        self.digits().try_fold(0_u64, |sum, digit| sum.checked_mul(10)?.checked_add(digit.into()))
    }

    fn big(&self) -> BigUint {
        BigUint::from_radix_be(&self.digits().collect::<Vec<_>>(), 10).unwrap_or_default()
    }

    /// `digits × 10^shift` modulo `modulus`, which is not zero.
    fn shifted_modulo(&self, shift: u128, modulus: &BigUint) -> BigUint {
        let digits: Vec<_> = self.digits().collect();
        let rest = digits.chunks(19).fold(BigUint::ZERO, |rest, chunk| {
            let value = chunk.iter().fold(0, |sum, &digit| sum * 10 + u64::from(digit));
            (rest * 10_u64.pow(chunk.len() as u32) + value) % modulus
        });
        rest * BigUint::from(10_u8).modpow(&shift.into(), modulus) % modulus
    }

    pub(super) fn is_multiple_of(&self, divisor: &Self) -> bool {
        if self.is_zero() || divisor.is_zero() {
            return self.is_zero();
        }
        // The digits end in no zero, so no power of ten can be divided out of them.
        let Ok(shift) = u128::try_from(self.exponent - divisor.exponent) else { return false };
        match (self.small(), divisor.small()) {
            (Some(a), Some(b)) if shift <= 19 => {
                (u128::from(a) * 10_u128.pow(shift as u32)).is_multiple_of(b.into())
            }
            _ => self.shifted_modulo(shift, &divisor.big()) == BigUint::ZERO,
        }
    }

    /// The greatest common divisor, as the text of a JSON number.
    pub(super) fn gcd(&self, other: &Self) -> String {
        let mut pair = [self, other];
        pair.sort_by_key(|decimal| (decimal.is_zero(), decimal.exponent));
        let [fine, coarse] = pair;
        let mut digits = fine.big();
        if !coarse.is_zero() {
            let shift = coarse.exponent.abs_diff(fine.exponent);
            digits = digits.gcd(&coarse.shifted_modulo(shift, &digits));
        }
        let digits = digits.to_string();
        let places = fine.exponent.unsigned_abs() as usize;
        match fine.exponent {
            0..=20 => digits + &"0".repeat(places),
            -20..0 => {
                let mut text = format!("{digits:0>0$}", places + 1);
                text.insert(text.len() - places, '.');
                text
            }
            exponent => format!("{digits}e{exponent}"),
        }
    }
}
