//! [`Pins`]: the user's hints, attached to the sampled values that they match.

use foldhash::{HashMap, HashSet};
use jsonloom_json::{Kind, Pointer, Segment};

use super::tree::{Id, Key, NO_KEY, Tree};
use crate::hint::{Decision, Hint};

/// Which decisions are pinned for which values.
#[derive(Default)]
pub(super) struct Pins {
    /// For each matched value, its decisions; for a tag, the object has it, with the tag's key.
    decisions: HashMap<Id, Vec<(usize, Decision, Key)>>,
    /// The matched values and all that hold them.
    on_path: HashSet<Id>,
}

impl Pins {
    pub(super) fn new(tree: &Tree<'_>, hints: &[Hint]) -> Self {
        let mut pins = Self::default();
        for (order, hint) in hints.iter().enumerate() {
            let levels = descend(tree, hint.path());
            let Some(matched) = levels.last() else { continue };
            for (index, &(id, _)) in matched.iter().enumerate() {
                if !hint.applies_to(tree[id].node, tree[id].key != NO_KEY) {
                    continue;
                }
                let mut trail = Vec::with_capacity(levels.len());
                levels.iter().rfold(index, |index, level| {
                    trail.push(level[index].0);
                    level[index].1
                });
                if let Some(&owner) = trail.get(usize::from(hint.decision() == Decision::Tag)) {
                    pins.decisions.entry(owner).or_default().push((
                        order,
                        hint.decision(),
                        tree[id].key,
                    ));
                }
                pins.on_path.extend(trail);
            }
        }
        pins
    }

    fn of<'p>(&'p self, values: &'p [Id]) -> impl Iterator<Item = (usize, Decision, Key)> {
        let values = if self.decisions.is_empty() { &[] } else { values };
        values.iter().filter_map(|id| self.decisions.get(id)).flatten().copied()
    }

    /// Whether `yes` or `no` is pinned for any of `values`. The later hint wins.
    pub(super) fn choice(&self, values: &[Id], yes: Decision, no: Decision) -> Option<bool> {
        let relevant =
            self.of(values).filter(|&(_, decision, _)| decision == yes || decision == no);
        relevant.max_by_key(|&(order, ..)| order).map(|(_, decision, _)| decision == yes)
    }

    /// The first key that is pinned as the tag of any of `objects` and is not `used` yet.
    pub(super) fn tag(&self, objects: &[Id], used: &[Key]) -> Option<Key> {
        let tags = self
            .of(objects)
            .filter(|(_, decision, key)| *decision == Decision::Tag && !used.contains(key));
        tags.min_by_key(|&(order, ..)| order).map(|(.., key)| key)
    }

    /// Whether a hint is about any of `values` or anything inside them.
    pub(super) fn touch(&self, values: &[Id]) -> bool {
        !self.on_path.is_empty() && values.iter().any(|id| self.on_path.contains(id))
    }
}

/// The values that each prefix of `path` matches, each with its parent's index a level up.
fn descend(tree: &Tree<'_>, path: &Pointer) -> Vec<Vec<(Id, usize)>> {
    let mut levels = vec![tree.documents().map(|id| (id, 0)).collect::<Vec<_>>()];
    for segment in path.segments() {
        let mut level = Vec::new();
        for (parent, &(id, _)) in levels.last().into_iter().flatten().enumerate() {
            let matches = |&(index, child): &(usize, Id)| match segment {
                Segment::Key(key) if tree[id].kind == Kind::Object => {
                    tree.text(tree[child].key) == key
                }
                Segment::Key(key) => key.parse() == Ok(index),
                _ => true,
            };
            level.extend(
                tree.children(id).enumerate().filter(matches).map(|(_, child)| (child, parent)),
            );
        }
        levels.push(level);
    }
    levels
}
