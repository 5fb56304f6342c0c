//! [`Forest`] and [`DecisionTree`]: the results of the searches, as data (section 6.5).

use std::fmt;

use jsonloom_gold::Plan;
use jsonloom_json::{Document, Pointer};
use jsonloom_schema::Schema;

use crate::Notice;
use crate::rule::At;

/// The schema decision tree of the objects at one path. It prints as an outline.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DecisionTree {
    /// Where the objects are, with `*` for any element. Each leaf of an outer tree may have a tree
    /// of its own at the same path.
    pub path: Pointer,
    /// The similarity threshold, as given or as picked.
    pub threshold: f64,
    /// All the objects.
    pub root: Group,
    /// How many split operations the search did: the *s* of section 7.3.
    pub splits_tried: usize,
    /// How many steps of the budget it took.
    pub steps: u64,
}

/// Some objects: a leaf of a tree, or a decision.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Group {
    /// How many objects it has.
    pub objects: usize,
    /// The paths that all of them have, over those that any has (equation 5.6).
    pub similarity: f64,
    /// How it is split, unless it is a leaf.
    pub split: Option<Split>,
}

/// A split of a group by the value of a key.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Split {
    /// The identification key, from the objects down.
    pub key: Pointer,
    /// Each value and its objects, in the order of the values' JSON texts.
    pub branches: Vec<(Document, Group)>,
}

impl Group {
    /// The leaves, which are the groups of the grouping.
    pub fn leaves(&self) -> Vec<&Self> {
        match &self.split {
            Some(split) => split.branches.iter().flat_map(|(_, group)| group.leaves()).collect(),
            None => vec![self],
        }
    }

    /// How many leaves it has.
    pub fn groups(&self) -> usize {
        self.leaves().len()
    }

    /// The mean similarity of the leaves (equation 5.8).
    pub fn mean_similarity(&self) -> f64 {
        self.leaves().iter().map(|leaf| leaf.similarity).sum::<f64>() / self.groups() as f64
    }

    fn outline(&self, depth: usize, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} of similarity {:.2}", self.objects, self.similarity)?;
        let Some(Split { key, branches }) = &self.split else { return Ok(()) };
        branches.iter().try_for_each(|(value, group)| {
            write!(f, "\n{:indent$}{key} = {value}: ", "", indent = 2 * depth)?;
            group.outline(depth + 1, f)
        })
    }
}

impl fmt::Display for DecisionTree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, threshold {}: ", At(&self.path), self.threshold)?;
        self.root.outline(1, f)
    }
}

/// What [`Tree::infer`](crate::Tree::infer) found.
#[derive(Clone, Debug)]
pub struct Forest {
    pub(super) schema: Schema,
    pub(super) plan: Plan,
    pub(super) trees: Vec<DecisionTree>,
    pub(super) notices: Vec<Notice>,
    pub(super) steps: u64,
}

impl Forest {
    /// The schema, with each tree written as in section 6.6 of the thesis.
    pub fn schema(&self) -> &Schema {
        &self.schema
    }

    /// A plan with a union for each split. Values that are no [`Tag`](jsonloom_gold::Tag), such as
    /// prices under a fixed threshold, are left to its untagged variant.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// The trees, outer before inner. Those of the outermost objects are here even if they are a
    /// single leaf; the others only if they split.
    pub fn trees(&self) -> &[DecisionTree] {
        &self.trees
    }

    /// What to tell the user.
    pub fn notices(&self) -> &[Notice] {
        &self.notices
    }

    /// How many steps of the budget it took.
    pub fn steps(&self) -> u64 {
        self.steps
    }
}
