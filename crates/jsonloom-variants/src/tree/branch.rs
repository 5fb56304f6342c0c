//! [`Branch`]: the decision tree of a grouping (section 6.5), with the objects of each group.

use jsonloom_json::{Node, Pointer};

use super::nodes::Nodes;
use super::search::Grouping;
use super::{Group, Split, held_out};

/// A group's objects, and how they are split.
pub(super) struct Branch<'a> {
    pub(super) objects: Vec<Node<'a>>,
    pub(super) similarity: f64,
    pub(super) keys: Vec<&'a str>,
    /// Empty for a leaf.
    pub(super) branches: Vec<(Node<'a>, Branch<'a>)>,
}

impl<'a> Branch<'a> {
    pub(super) fn of(grouping: &Grouping, nodes: &Nodes<'a>, objects: &[Node<'a>]) -> Self {
        let group = &nodes.groups[grouping.group];
        let (mut keys, mut branches) = (Vec::new(), Vec::new());
        if let Some((split, parts)) = &grouping.split {
            let key = nodes.splits[*split].key;
            keys = nodes.notation.keys(key);
            branches.extend(parts.iter().filter_map(|part| {
                let value = nodes.notation.value(nodes.groups[part.group].rows[0], key)?;
                Some((value, Self::of(part, nodes, objects)))
            }));
            branches.sort_by_cached_key(|(value, _)| value.to_string());
        }
        let objects = group.rows.iter().map(|&row| objects[row]).collect();
        Self { objects, similarity: group.similarity, keys, branches }
    }

    fn key(&self) -> Pointer {
        self.keys.iter().copied().collect()
    }

    pub(super) fn report(&self) -> Group {
        let branches = self.branches.iter().map(|(value, inner)| ((*value).into(), inner.report()));
        let split = Split { key: self.key(), branches: branches.collect() };
        let split = Some(split).filter(|split| !split.branches.is_empty());
        Group { objects: self.objects.len(), similarity: self.similarity, split }
    }

    /// The first key whose values do not recur as a tag's do.
    pub(super) fn doubtful_key(&self) -> Option<Pointer> {
        if held_out::recurs(self.branches.iter().map(|(_, inner)| inner.objects.len())) {
            self.branches.iter().find_map(|(_, inner)| inner.doubtful_key())
        } else {
            Some(self.key())
        }
    }
}
