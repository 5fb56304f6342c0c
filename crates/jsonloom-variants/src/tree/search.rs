//! [`best_grouping`]: the branch-and-bound search (Algorithms 1, 3 and 5), and the choice of its
//! threshold (section 8.1.2).

use super::nodes::{Keys, Nodes, ROOT};

/// `auto` tries this many thresholds, evenly spaced up to 1.
const THRESHOLDS: u8 = 20;

/// It takes the lowest whose tree predicts this share of what the best tree does.
const ENOUGH: f64 = 0.9;

/// Sums of similarities that differ by less are equal but for rounding.
const EPSILON: f64 = 1e-9;

/// A group, and how it is split into the groups of a grouping.
pub(super) struct Grouping {
    pub(super) group: usize,
    pub(super) split: Option<(usize, Vec<Grouping>)>,
    score: Score,
    /// How much less error held-out records have with all its splits.
    gain: f64,
}

/// What the scoring criteria (section 5.4) look at.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Score {
    /// Whether every group is a proper leaf. Only a spent budget leaves one that is not.
    is_valid: bool,
    groups: usize,
    /// The sum over the groups. Among as many groups, it orders as their mean does.
    similarity: f64,
}

impl Score {
    /// The three criteria: valid, then the fewest groups, then the highest similarity.
    fn beats(self, other: Self) -> bool {
        if self.is_valid != other.is_valid {
            self.is_valid
        } else if self.groups == other.groups {
            self.similarity > other.similarity + EPSILON
        } else {
            self.groups < other.groups
        }
    }
}

/// The best grouping at a threshold. If there is none, it is the root alone.
pub(super) fn best_grouping(nodes: &mut Nodes<'_>, threshold: f64) -> Grouping {
    let mut search = Search { nodes, threshold };
    search.group(ROOT, usize::MAX).unwrap_or_else(|| search.leaf(ROOT, false))
}

/// The lowest threshold whose best grouping predicts held-out records nearly as well as any.
pub(super) fn pick_threshold(nodes: &mut Nodes<'_>) -> (f64, Grouping) {
    let error = nodes.error(ROOT);
    let mut tried = Vec::new();
    for step in 1..=THRESHOLDS {
        let threshold = f64::from(step) / f64::from(THRESHOLDS);
        let grouping = best_grouping(nodes, threshold);
        // No tree can remove more error than there is.
        let is_enough = grouping.gain > 0.0 && grouping.gain >= ENOUGH * error;
        tried.push((threshold, grouping));
        if is_enough || nodes.budget.is_spent() {
            break;
        }
    }
    let best = tried.iter().map(|(_, grouping)| grouping.gain).fold(0.0, f64::max);
    let first = tried.iter().position(|(_, grouping)| grouping.gain >= ENOUGH * best);
    tried.swap_remove(first.unwrap_or_default())
}

struct Search<'n, 'a> {
    nodes: &'n mut Nodes<'a>,
    threshold: f64,
}

impl Search<'_, '_> {
    fn is_similar(&self, group: usize) -> bool {
        self.nodes.groups[group].similarity >= self.threshold
    }

    fn leaf(&self, group: usize, is_valid: bool) -> Grouping {
        let score = Score { is_valid, groups: 1, similarity: self.nodes.groups[group].similarity };
        Grouping { group, split: None, score, gain: 0.0 }
    }

    /// Algorithm 3: the best grouping of a group into at most `upper_bound` groups.
    fn group(&mut self, group: usize, mut upper_bound: usize) -> Option<Grouping> {
        self.nodes.budget.spend(1);
        if self.is_similar(group) || self.nodes.budget.is_spent() {
            return Some(self.leaf(group, self.is_similar(group)));
        }
        let is_checked = self.nodes.keys != Keys::All;
        if upper_bound < 2 && !is_checked {
            return None;
        }
        let splits = self.nodes.splits(group);
        if splits.is_empty() && is_checked {
            return Some(self.leaf(group, !self.nodes.budget.is_spent()));
        }
        // Lines 9 to 13: the first split that needs no other sets the bound.
        let mut best = None;
        for split in splits.clone() {
            if self.nodes.splits[split].num_groups > upper_bound || self.nodes.budget.is_spent() {
                break;
            } else if self.nodes.groups(split).all(|group| self.is_similar(group)) {
                upper_bound = self.nodes.splits[split].num_groups;
                best = self.split(group, split, upper_bound);
                break;
            }
        }
        for split in splits {
            let is_over = self.nodes.budget.is_spent() && best.is_some();
            if self.nodes.splits[split].num_groups > upper_bound || is_over {
                break;
            }
            if let Some(found) = self.split(group, split, upper_bound)
                && best.as_ref().is_none_or(|best: &Grouping| found.score.beats(best.score))
            {
                upper_bound = found.score.groups;
                best = Some(found);
            }
        }
        best
    }

    /// Algorithm 5: the best grouping that starts with a split of `group`.
    fn split(&mut self, group: usize, split: usize, upper_bound: usize) -> Option<Grouping> {
        let groups = self.nodes.groups(split);
        // Without the check on keys, a group below the threshold is sure to need two.
        let extra = |search: &Self, group| {
            usize::from(search.nodes.keys == Keys::All && !search.is_similar(group))
        };
        self.nodes.budget.spend(groups.len());
        let mut accounted: usize = groups.clone().map(|group| 1 + extra(self, group)).sum();
        let mut score = Score { is_valid: true, groups: 0, similarity: 0.0 };
        let (mut parts, mut gain) = (Vec::new(), self.nodes.splits[split].gain);
        for group in groups {
            let spare = upper_bound.checked_sub(accounted)?;
            let own = 1 + extra(self, group);
            let part = self.group(group, spare + own)?;
            accounted = accounted - own + part.score.groups;
            score.is_valid &= part.score.is_valid;
            score.groups += part.score.groups;
            score.similarity += part.score.similarity;
            gain += part.gain;
            parts.push(part);
        }
        Some(Grouping { group, split: Some((split, parts)), score, gain })
    }
}

#[cfg(test)]
mod tests {
    use super::Score;

    #[test]
    fn table_5_1() {
        let table = [
            (1, 0.2),
            (5, 0.6),
            (7, 0.72),
            (8, 0.87),
            (8, 0.90),
            (9, 0.86),
            (15, 0.92),
            (32, 0.98),
            (44, 0.99),
        ];
        let scores = table.map(|(groups, mean)| Score {
            is_valid: mean >= 0.85,
            groups,
            similarity: mean * groups as f64,
        });
        let unbeaten = scores.iter().filter(|&&score| !scores.iter().any(|s| s.beats(score)));
        assert_eq!(unbeaten.collect::<Vec<_>>(), [&scores[4]]);
    }
}
