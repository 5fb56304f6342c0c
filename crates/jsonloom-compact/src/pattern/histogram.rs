//! [`Histogram`]: the ASCII characters seen at one position of a token.

use std::cmp::Reverse;
use std::f64::consts::PI;

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use crate::Compactor;

/// A set of ASCII characters, a bit for each.
type Set = u128;

const DIGITS: Set = ((1 << 10) - 1) << b'0';
const UPPER: Set = ((1 << 26) - 1) << b'A';
const LOWER: Set = ((1 << 26) - 1) << b'a';
const DELIMITERS: Set = !(DIGITS | UPPER | LOWER);

#[derive(Clone, Default)]
pub(super) struct Histogram {
    /// How often each character in `seen` was, in their order.
    counts: Vec<usize>,
    seen: Set,
    total: usize,
}

impl Histogram {
    pub(super) fn add(&mut self, character: u8, count: usize) {
        let index = (self.seen & ((1 << character) - 1)).count_ones() as usize;
        if self.seen & (1 << character) == 0 {
            self.seen |= 1 << character;
            self.counts.insert(index, 0);
        }
        self.counts[index] += count;
        self.total += count;
    }

    pub(super) fn merge(&mut self, other: &Self) {
        other.entries().for_each(|(character, count)| self.add(character, count));
    }

    pub(super) fn total(&self) -> usize {
        self.total
    }

    /// The mean cost here of the distinct characters of `other`: 0 for one that was seen, 0.5 for
    /// another of a class that was seen, and otherwise 1.
    pub(super) fn cost(&self, other: &Self) -> f64 {
        let classes = [DIGITS, UPPER, LOWER, DELIMITERS].into_iter();
        let familiar = classes.filter(|class| class & self.seen != 0).fold(0, |all, one| all | one);
        let halves = (other.seen & !self.seen).count_ones() + (other.seen & !familiar).count_ones();
        f64::from(halves) / f64::from(2 * other.seen.count_ones())
    }

    /// The characters that this position accepts.
    pub(super) fn class(&self, settings: &Compactor) -> ClassUnicode {
        let whole = [DIGITS, UPPER, LOWER].into_iter().filter(|&class| {
            self.uniformity(class).is_some_and(|p_value| p_value > settings.p_value)
        });
        let set = whole.fold(self.most_common(settings.capture_threshold), |all, one| all | one);
        ClassUnicode::new(members(set).map(|c| ClassUnicodeRange::new(c.into(), c.into())))
    }

    fn entries(&self) -> impl Iterator<Item = (u8, usize)> {
        members(self.seen).zip(self.counts.iter().copied())
    }

    /// The fewest characters, one at least, that make up `share` of all that were seen.
    fn most_common(&self, share: f64) -> Set {
        let mut entries: Vec<_> = self.entries().collect();
        entries.sort_by_key(|&(_, count)| Reverse(count));
        let (mut set, mut covered) = (0, 0);
        for (character, count) in entries {
            set |= 1 << character;
            covered += count;
            if covered as f64 >= share * self.total as f64 {
                break;
            }
        }
        set
    }

    /// The p-value of a chi-squared test that the characters of `class` are equally likely.
    ///
    /// There is none with fewer observations than characters: the test could then reject next to
    /// nothing, and one key would stand for all of its length.
    fn uniformity(&self, class: Set) -> Option<f64> {
        let counts =
            || self.entries().filter(|(c, _)| class & (1 << c) != 0).map(|(_, n)| n as f64);
        let (size, observed) = (class.count_ones(), counts().sum::<f64>());
        let expected = observed / f64::from(size);
        let statistic = || counts().map(|count| count * count / expected).sum::<f64>() - observed;
        (expected >= 1.0).then(|| chi_squared_tail(statistic(), size - 1))
    }
}

fn members(set: Set) -> impl Iterator<Item = u8> {
    let rests = std::iter::successors(Some(set), |rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as u8)
}

/// The chance that a chi-squared variable with an odd number of degrees of freedom, as every class
/// gives, passes `statistic`: the power series of the incomplete gamma function, less its first terms.
fn chi_squared_tail(statistic: f64, degrees: u32) -> f64 {
    const TERMS: u32 = 300;
    /// Past this the chance is below rounding error, and the series needs more terms.
    const FAR: f64 = 100.0;
    let x = statistic.max(0.0) / 2.0;
    if x > FAR {
        return 0.0;
    }
    let mut term = (-x).exp() / (PI * x.max(f64::MIN_POSITIVE)).sqrt();
    let terms = (0..TERMS).map(|n| {
        term *= x / (f64::from(n) + 0.5);
        term
    });
    (1.0 - terms.skip(degrees as usize / 2).sum::<f64>()).max(0.0)
}

#[cfg(test)]
mod tests {
    use super::chi_squared_tail;

    #[test]
    fn the_tail_agrees_with_the_tables() {
        for (statistic, degrees, tail) in [
            (0.0, 9, 1.0),
            (16.919, 9, 0.05),
            (37.652, 25, 0.05),
            (44.314, 25, 0.01),
            (199.0, 25, 0.0),
        ] {
            assert!((chi_squared_tail(statistic, degrees) - tail).abs() < 1e-4, "{statistic}");
        }
    }
}
