//! [`respell`]: the numbers of YAML and JSON5, as JSON writes them.

use num_bigint::BigUint;

use super::MAX_EXPONENT_DIGITS;
use crate::error::ErrorKind;

/// The most digits of a hexadecimal or octal number. Converting takes time in their square.
pub(crate) const MAX_RADIX_DIGITS: usize = 10_000;

/// The same value in JSON's grammar, or `None` if `text` is no number.
///
/// It takes a plus sign, leading zeros, a point at either end, and `0x` or `0o`.
pub(crate) fn respell(text: &str) -> Option<Result<String, ErrorKind>> {
    let sign = if text.starts_with('-') { "-" } else { "" };
    let text = unsigned(text);
    let radix = match text.as_bytes() {
        [b'0', b'x' | b'X', _, ..] => 16,
        [b'0', b'o', _, ..] => 8,
        _ => return decimal(sign, text),
    };
    let digits = Some(&text[2..]).filter(|digits| digits.chars().all(|c| c.is_digit(radix)))?;
    if digits.len() > MAX_RADIX_DIGITS {
        return Some(Err(ErrorKind::HugeRadixNumber));
    }
    BigUint::parse_bytes(digits.as_bytes(), radix).map(|value| Ok(format!("{sign}{value}")))
}

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['-', '+']).unwrap_or(text)
}

fn decimal(sign: &str, text: &str) -> Option<Result<String, ErrorKind>> {
    let are_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let (mantissa, exponent) = text.split_at(text.find(['e', 'E']).unwrap_or(text.len()));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let power = exponent.get(1..).map_or("0", unsigned);
    if ![whole, fraction, power].into_iter().all(are_digits)
        || power.is_empty()
        || whole.len() + fraction.len() == 0
    {
        return None;
    }
    if power.trim_start_matches('0').len() > MAX_EXPONENT_DIGITS {
        return Some(Err(ErrorKind::HugeExponent));
    }
    let whole = Some(whole.trim_start_matches('0')).filter(|it| !it.is_empty()).unwrap_or("0");
    let point = match (mantissa.contains('.'), fraction) {
        (false, _) => "",
        (true, "") => ".0",
        (true, _) => ".",
    };
    Some(Ok([sign, whole, point, fraction, exponent].concat()))
}
