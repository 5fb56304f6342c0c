//! Finds a number for facts that leave no choice, in exact arithmetic.

use jsonloom_json::NumberBuf;
use num_bigint::BigInt;
use num_integer::Integer;

use super::{Facts, Outcome, Solver};
use crate::logic::{Scalar, Test};

/// The most digits, and the greatest exponent, that are computed with.
const MAX_DIGITS: usize = 2_000;

/// The multiples that are tried beyond one for each excluded value.
const MAX_TRIES: usize = 1_000;

/// The decimal places added to those of the limits, so that there is room between any two.
const SPARE_PLACES: u32 = 9;

const TOO_LARGE: Outcome = Outcome::Unknown("a number with thousands of digits");

/// What is asked of a number, in whole units of the last decimal place.
#[derive(Default)]
struct Range {
    low: Option<BigInt>,
    high: Option<BigInt>,
    /// It is a multiple of this.
    step: Option<BigInt>,
    /// It is a multiple of none of these.
    avoided: Vec<BigInt>,
}

impl Solver {
    pub(super) fn number(&mut self, facts: &Facts) -> Outcome {
        let terms: Vec<_> = facts.tests.iter().map(|&test| (self.graph.term(test), test)).collect();
        let (mut limits, mut excluded, mut goal) = (Vec::new(), 0, Vec::new());
        for (term, test) in &terms {
            match &term.test {
                Test::Minimum { limit, .. }
                | Test::Maximum { limit, .. }
                | Test::MultipleOf(limit) => {
                    let Some(limit) = decimal(limit) else { return TOO_LARGE };
                    limits.push((&term.test, test.is_positive(), limit));
                }
                Test::Among(values) => excluded += values.len(),
                _ => continue,
            }
            goal.push(*test);
        }
        let places =
            limits.iter().map(|(.., (_, places))| *places).max().unwrap_or(0) + SPARE_PLACES;
        let mut range = Range::default();
        for (test, positive, (digits, own)) in limits {
            range.restrict(test, positive, digits * ten_to(places - own));
        }

        let steps = match &range.step {
            Some(step) => vec![step.clone()],
            None => vec![ten_to(places), ten_to(places - 1), BigInt::from(1)],
        };
        let mut outcome = Outcome::Empty;
        // The last step is the finest, so its outcome is the one that counts.
        for step in steps {
            if range.avoided.iter().any(|unit| step.is_multiple_of(unit)) {
                continue;
            }
            let mut multiples = range.multiples(&step);
            let tried = multiples.by_ref().take(excluded + MAX_TRIES);
            outcome = self.pick(&goal, tried.filter_map(|units| number(&units, places)));
            match outcome {
                Outcome::Found(_) => break,
                _ if multiples.next().is_some() => outcome = Outcome::Unknown("multipleOf"),
                _ => {}
            }
        }
        outcome
    }
}

impl Range {
    fn restrict(&mut self, test: &Test, positive: bool, limit: BigInt) {
        let (is_low, exclusive) = match test {
            Test::Minimum { exclusive, .. } => (positive, *exclusive == positive),
            Test::Maximum { exclusive, .. } => (!positive, *exclusive == positive),
            _ if positive => {
                self.step =
                    Some(self.step.as_ref().map_or_else(|| limit.clone(), |s| s.lcm(&limit)));
                return;
            }
            _ => return self.avoided.push(limit),
        };
        if is_low {
            self.low = self.low.take().max(Some(limit + u8::from(exclusive)));
        } else {
            self.high = self.high.take().into_iter().chain([limit - u8::from(exclusive)]).min();
        }
    }

    /// The multiples of `step` in the range, those nearest to zero first.
    fn multiples<'r>(&self, step: &'r BigInt) -> impl Iterator<Item = BigInt> + use<'r> {
        let low = self.low.as_ref().map(|low| Integer::div_ceil(low, step));
        let high = self.high.as_ref().map(|high| high.div_floor(step));
        let mut up = low.clone().unwrap_or_default().max(BigInt::default());
        let mut down = high.iter().cloned().fold(BigInt::from(-1), BigInt::min);
        std::iter::from_fn(move || {
            let can_rise = high.as_ref().is_none_or(|high| up <= *high);
            let can_fall = low.as_ref().is_none_or(|low| down >= *low);
            if can_rise && (!can_fall || up.magnitude() <= down.magnitude()) {
                up += 1;
                Some((&up - 1) * step)
            } else {
                down -= 1;
                can_fall.then(|| (&down + 1) * step)
            }
        })
    }
}

fn ten_to(power: u32) -> BigInt {
    BigInt::from(10).pow(power)
}

/// The digits of `number`, and how many of them are decimal places.
fn decimal(number: &NumberBuf) -> Option<(BigInt, u32)> {
    let text = number.as_number().as_str();
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exponent = exponent.parse::<i32>().ok()?;
    (text.len().max(exponent.unsigned_abs() as usize) <= MAX_DIGITS).then_some(())?;
    let digits: BigInt = format!("{whole}{fraction}").parse().ok()?;
    let places = i32::try_from(fraction.len()).ok()? - exponent;
    Some((digits * ten_to(places.min(0).unsigned_abs()), places.max(0).unsigned_abs()))
}

fn number(units: &BigInt, places: u32) -> Option<Scalar> {
    let digits = format!("{:0>1$}", units.magnitude().to_string(), places as usize + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places as usize);
    let sign = if *units < BigInt::default() { "-" } else { "" };
    let text = format!("{sign}{whole}.{}", fraction.trim_end_matches('0'));
    text.trim_end_matches('.').parse().ok().map(Scalar::Number)
}
