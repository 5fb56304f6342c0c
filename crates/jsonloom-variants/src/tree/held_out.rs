//! [`Check`]: whether a key is a tag, judged on held-out records (section 8.1.1).
//!
//! Each record is held out in turn. The others of its group predict, for each path, the chance that
//! it has the path, and the error is the squared difference. This has a closed form, so it needs no
//! random split and wastes no record.

use foldhash::{HashMap, HashSet};
use jsonloom_gold::Tag;
use jsonloom_json::{Kind, Node};

use super::notation::{Notation, PathId};
use crate::budget::Budget;

/// The greatest share of held-out records whose value no other record has.
const MAX_UNSEEN: f64 = 0.2;

/// A key decides a path if it leaves at most this share of the error on it.
const MAX_ERROR_LEFT: f64 = 0.1;

/// The chance, for a whole group, that some key decides some path by luck.
const SIGNIFICANCE: f64 = 0.05;

/// How many values a tag may have for each structure that it tells apart. With more, it is an id or
/// a quantity that happens to go with a path, as a count of replies goes with the latest reply.
const MAX_WORDS_PER_STRUCTURE: usize = 8;
const MAX_NUMBERS_PER_STRUCTURE: usize = 2;

/// From this length, hexadecimal digits are a digest or a UUID.
const MIN_DIGEST_LEN: usize = 16;

/// Whether a value may name a variant.
pub(super) fn is_name(value: Node<'_>) -> bool {
    let is_digest = |text: &str| {
        text.len() >= MIN_DIGEST_LEN && text.bytes().all(|b| b.is_ascii_hexdigit() || b == b'-')
    };
    !value.as_str().is_some_and(is_digest) && Tag::of(value).is_some()
}

/// The most values that a tag of `rows` objects has. Ids that repeat have more.
pub(super) fn max_values(rows: usize) -> usize {
    (4 * rows).isqrt()
}

/// Whether a split into groups of these sizes has the few, recurring values of a tag.
pub(super) fn recurs(sizes: impl Iterator<Item = usize>) -> bool {
    let (mut values, mut rows, mut unseen) = (0, 0, 0);
    for size in sizes {
        values += 1;
        rows += size;
        unseen += usize::from(size == 1);
    }
    values <= max_values(rows) && unseen as f64 <= MAX_UNSEEN * rows as f64
}

/// The error on a path that `count` of `rows` objects have, each predicted from the others.
pub(super) fn error(count: usize, rows: usize) -> f64 {
    let (count, rows) = (count as f64, rows as f64);
    if rows < 2.0 { 0.0 } else { count * (rows - count) * rows / ((rows - 1.0) * (rows - 1.0)) }
}

/// Checks the keys of one group.
pub(super) struct Check {
    rows: usize,
    /// How many objects have each path that some lack.
    optional: Vec<usize>,
    index: HashMap<PathId, usize>,
    ln_factorials: Vec<f64>,
    /// The evidence, in nats, that rules luck out.
    needed: f64,
}

/// What the groups of a split say about one path.
#[derive(Clone, Copy, Default)]
struct Tally {
    /// The error in the groups of two or more.
    error: f64,
    /// How many groups of one have the path.
    alone: usize,
    /// How many groups have it at all.
    groups: usize,
    /// The nats that it takes to say which objects have it, in the groups where only some do.
    mixed: f64,
}

impl Check {
    /// For a group of `rows` objects with these path `counts`, in which `keys` keys are tried.
    pub(super) fn new(counts: &[(PathId, usize)], rows: usize, keys: usize) -> Self {
        let (paths, optional): (Vec<_>, Vec<_>) =
            counts.iter().copied().filter(|&(_, count)| count < rows).unzip();
        let mut ln_factorials = vec![0.0; rows + 1];
        (2..=rows).for_each(|n| ln_factorials[n] = ln_factorials[n - 1] + (n as f64).ln());
        let needed = (keys as f64 * optional.len() as f64 / SIGNIFICANCE).ln();
        Self { rows, optional, index: paths.into_iter().zip(0..).collect(), ln_factorials, needed }
    }

    /// How much error a split on `key` into `groups` removes, or 0 if the key does not pass.
    pub(super) fn gain(
        &self,
        key: PathId,
        groups: &[Vec<usize>],
        notation: &mut Notation<'_>,
        budget: &mut Budget,
    ) -> f64 {
        if !recurs(groups.iter().map(Vec::len)) {
            return 0.0;
        }
        let mut tallies = vec![Tally::default(); self.optional.len()];
        // For each group, the paths that most of its objects have.
        let mut usual = vec![Vec::new(); groups.len()];
        for (rows, usual) in groups.iter().zip(&mut usual) {
            let (counts, work) = notation.count(rows);
            budget.spend(work + 4 * counts.len());
            for (path, count) in counts {
                let Some(&index) = self.index.get(&path) else { continue };
                let tally = &mut tallies[index];
                usual.extend((2 * count > rows.len()).then_some(index));
                tally.groups += 1;
                tally.alone += usize::from(rows.len() == 1);
                if count < rows.len() {
                    tally.error += error(count, rows.len());
                    tally.mixed += self.ln_choose(rows.len(), count) + (rows.len() as f64).ln();
                }
            }
        }
        let alone = groups.iter().filter(|rows| rows.len() == 1).count();
        let (mut gain, mut decided) = (0.0, Vec::new());
        for (&count, tally) in self.optional.iter().zip(tallies) {
            // A record with a value of its own is predicted from the whole group.
            let miss = |records: usize, wrong: usize| {
                records as f64 * (wrong as f64 / (self.rows - 1) as f64).powi(2)
            };
            let before = error(count, self.rows);
            let after = tally.error
                + miss(tally.alone, self.rows - count)
                + miss(alone - tally.alone, count);
            let evidence = self.ln_choose(self.rows, count)
                - self.ln_choose(groups.len(), tally.groups)
                - tally.mixed;
            decided.push(after <= MAX_ERROR_LEFT * before && evidence >= self.needed);
            gain += before - after;
        }
        for paths in &mut usual {
            paths.retain(|&index| decided[index]);
            paths.sort_unstable();
        }
        let structures = usual.iter().collect::<HashSet<_>>().len();
        let mut values = groups.iter().filter_map(|rows| notation.value(rows[0], key));
        let is_numeric = values.all(|value| value.kind() == Kind::Number);
        let most = if is_numeric { MAX_NUMBERS_PER_STRUCTURE } else { MAX_WORDS_PER_STRUCTURE };
        if structures > 1 && groups.len() <= most * structures { gain.max(0.0) } else { 0.0 }
    }

    fn ln_choose(&self, n: usize, k: usize) -> f64 {
        self.ln_factorials[n] - self.ln_factorials[k] - self.ln_factorials[n - k]
    }
}

#[cfg(test)]
mod tests {
    use super::error;

    #[test]
    fn the_closed_form_is_the_error_of_holding_each_record_out() {
        for (count, rows) in [(0, 5), (1, 2), (3, 10), (7, 7)] {
            let held_out = (0..rows).map(|row| {
                let has = usize::from(row < count);
                (has as f64 - (count - has) as f64 / (rows - 1) as f64).powi(2)
            });
            assert!((held_out.sum::<f64>() - error(count, rows)).abs() < 1e-9);
        }
    }
}
