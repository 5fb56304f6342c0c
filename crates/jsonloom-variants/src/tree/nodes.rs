//! [`Nodes`]: the thesis's `GroupNode`s and `SplitNode`s (Algorithms 2 and 4).
//!
//! They are made when first asked for and do not depend on the threshold, so searches at several
//! thresholds share them.

use std::ops::Range;

use jsonloom_json::{Node, Value};
use jsonloom_schema::is_quotable;

use super::held_out::{self, Check};
use super::notation::{Notation, PathId, similarity};
use crate::budget::Budget;

/// The group of all the objects.
pub(super) const ROOT: usize = 0;

/// The most splits above a leaf.
const MAX_DEPTH: usize = 64;

/// What it costs to look up and place one object, and to keep one node.
const OBJECT_STEPS: usize = 8;
const NODE_STEPS: usize = 100;

/// A key is dropped if it predicts less than this share of what the group's best key does.
const RIVAL_SHARE: f64 = 0.5;

/// The keys that a group may be split on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Keys {
    /// All that its objects have in common, as in the thesis.
    All,
    /// Those that pass the check on held-out records.
    Checked,
    /// Those that pass it and are directly in the objects.
    CheckedDirect,
}

pub(super) struct GroupNode {
    pub(super) rows: Vec<usize>,
    pub(super) similarity: f64,
    depth: usize,
    splits: Option<Range<usize>>,
}

pub(super) struct SplitNode {
    parent: usize,
    pub(super) key: PathId,
    pub(super) num_groups: usize,
    /// How much less error held-out records have with it; 0 if keys are not checked.
    pub(super) gain: f64,
    groups: Option<Range<usize>>,
}

pub(super) struct Nodes<'a> {
    pub(super) notation: Notation<'a>,
    pub(super) keys: Keys,
    pub(super) groups: Vec<GroupNode>,
    pub(super) splits: Vec<SplitNode>,
    pub(super) budget: Budget,
}

impl<'a> Nodes<'a> {
    pub(super) fn new(objects: &[Node<'a>], keys: Keys, budget: Budget) -> Self {
        let notation = Notation::of(objects);
        let mut nodes = Self { notation, keys, groups: Vec::new(), splits: Vec::new(), budget };
        nodes.add_group((0..objects.len()).collect(), 0);
        nodes
    }

    fn add_group(&mut self, rows: Vec<usize>, depth: usize) {
        let (counts, work) = self.notation.count(&rows);
        self.budget.spend(work + NODE_STEPS);
        let similarity = similarity(&counts, rows.len());
        self.groups.push(GroupNode { rows, similarity, depth, splits: None });
    }

    /// The error of predicting each object of a group from the others.
    pub(super) fn error(&mut self, group: usize) -> f64 {
        let rows = &self.groups[group].rows;
        let (counts, _) = self.notation.count(rows);
        counts.iter().map(|&(_, count)| held_out::error(count, rows.len())).sum()
    }

    /// The splits of a group into two or more, the fewest groups first (Algorithm 3, lines 5 to 8
    /// and 19). A key that was split on has one value, so it needs no list of `splitKeys`.
    pub(super) fn splits(&mut self, group: usize) -> Range<usize> {
        if let Some(known) = &self.groups[group].splits {
            return known.clone();
        }
        let mut splits = self.candidates(group);
        let strongest = splits.iter().map(|split| split.gain).fold(0.0, f64::max);
        splits.retain(|split| split.gain >= RIVAL_SHARE * strongest);
        splits.sort_by_cached_key(|split| {
            let keys = self.notation.keys(split.key);
            self.budget.spend(NODE_STEPS + keys.len() * OBJECT_STEPS);
            (split.num_groups, keys.len(), keys)
        });
        let range = self.splits.len()..self.splits.len() + splits.len();
        self.splits.extend(splits);
        self.groups[group].splits = Some(range.clone());
        range
    }

    fn candidates(&mut self, parent: usize) -> Vec<SplitNode> {
        let GroupNode { rows, depth, similarity, .. } = &self.groups[parent];
        if *depth == MAX_DEPTH || *similarity >= 1.0 {
            return Vec::new();
        }
        let (counts, work) = self.notation.count(rows);
        self.budget.spend(work);
        let (fit, limit): (fn(Node<'_>) -> bool, _) = match self.keys {
            Keys::All => (is_basic, usize::MAX),
            _ => (held_out::is_name, held_out::max_values(rows.len())),
        };
        let mut splits = Vec::new();
        let mut partitions = Vec::new();
        for &(key, count) in &counts {
            let is_allowed = self.keys != Keys::CheckedDirect || self.notation.is_direct(key);
            if count < rows.len() || !is_allowed || self.budget.is_spent() {
                continue;
            }
            self.budget.spend(rows.len() * OBJECT_STEPS);
            if let Some((labels, num_groups @ 2..)) = self.notation.partition(rows, key, fit, limit)
            {
                splits.push(SplitNode { parent, key, num_groups, gain: 0.0, groups: None });
                partitions.extend((self.keys != Keys::All).then_some(labels));
            }
        }
        if self.keys != Keys::All && !splits.is_empty() {
            let check = Check::new(&counts, rows.len(), splits.len());
            for (split, labels) in splits.iter_mut().zip(partitions) {
                if !self.budget.is_spent() {
                    let groups = gather(rows, &labels, split.num_groups);
                    split.gain =
                        check.gain(split.key, &groups, &mut self.notation, &mut self.budget);
                }
            }
            splits.retain(|split| split.gain > 0.0);
        }
        splits
    }

    /// The groups of a split (Algorithm 4).
    pub(super) fn groups(&mut self, split: usize) -> Range<usize> {
        let SplitNode { parent, key, ref groups, .. } = self.splits[split];
        if let Some(known) = groups {
            return known.clone();
        }
        let GroupNode { ref rows, depth, .. } = self.groups[parent];
        self.budget.spend(rows.len() * OBJECT_STEPS);
        let (labels, count) =
            self.notation.partition(rows, key, |_| true, usize::MAX).unwrap_or_default();
        let range = self.groups.len()..self.groups.len() + count;
        gather(rows, &labels, count).into_iter().for_each(|rows| self.add_group(rows, depth + 1));
        self.splits[split].groups = Some(range.clone());
        range
    }
}

/// Whether a value is no container, and a schema can quote it.
fn is_basic(value: Node<'_>) -> bool {
    match value.value() {
        Value::Object(_) | Value::Array(_) => false,
        Value::String(text) => is_quotable(text),
        Value::Number(number) => number.is_finite(),
        Value::Null | Value::Boolean(_) => true,
    }
}

/// The rows of each of `count` labels.
fn gather(rows: &[usize], labels: &[usize], count: usize) -> Vec<Vec<usize>> {
    let mut groups = vec![Vec::new(); count];
    rows.iter().zip(labels).for_each(|(&row, &label)| groups[label].push(row));
    groups
}
