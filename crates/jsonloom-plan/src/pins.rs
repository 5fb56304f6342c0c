//! [`Pins`]: the user's hints, attached to the sampled values that they match.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};
use jsonloom_gold::Tag;
use jsonloom_json::{Kind, Node, Pointer, Segment};

use crate::tree::{Id, Key, NO_KEY, Tree};

/// What a hint says about the values at its path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Choice {
    /// The objects are maps.
    Map,
    /// The objects are records.
    Record,
    /// The arrays are tuples.
    Tuple,
    /// The arrays are lists.
    List,
    /// The value is the tag of the object that holds it.
    Tag,
    /// It is not.
    NoTag,
    /// The strings and numbers are listed in an `enum`.
    Enum,
    /// They are not, nor are they a tag.
    NoEnum,
}

impl Choice {
    /// Whether it says anything about `value`, which `is_member` of an object or not.
    pub fn applies_to(self, value: Node<'_>, is_member: bool) -> bool {
        match self {
            Self::Map | Self::Record => value.kind() == Kind::Object,
            Self::Tuple | Self::List => value.kind() == Kind::Array,
            Self::Tag | Self::NoTag => is_member && Tag::of(value).is_some(),
            Self::Enum | Self::NoEnum => matches!(value.kind(), Kind::String | Kind::Number),
        }
    }
}

/// Which decisions are pinned for which values.
#[derive(Default)]
pub(crate) struct Pins {
    /// For each matched value, its decisions; for a tag, the object has it, with the tag's key.
    decisions: HashMap<Id, Vec<(usize, Choice, Key)>>,
    /// The matched values and all that hold them.
    on_path: HashSet<Id>,
}

impl Pins {
    pub(crate) fn new(tree: &Tree<'_>, hints: &[(Choice, Pointer)]) -> Self {
        let mut pins = Self::default();
        for (order, &(choice, ref path)) in hints.iter().enumerate() {
            let levels = descend(tree, path);
            let Some(matched) = levels.last() else { continue };
            for (index, &(id, _)) in matched.iter().enumerate() {
                if !choice.applies_to(tree[id].node, tree[id].key != NO_KEY) {
                    continue;
                }
                let mut trail = Vec::with_capacity(levels.len());
                levels.iter().rfold(index, |index, level| {
                    trail.push(level[index].0);
                    level[index].1
                });
                if let Some(&owner) = trail.get(usize::from(choice == Choice::Tag)) {
                    pins.decisions.entry(owner).or_default().push((order, choice, tree[id].key));
                }
                pins.on_path.extend(trail);
            }
        }
        pins
    }

    fn of<'p>(&'p self, values: &'p [Id]) -> impl Iterator<Item = (usize, Choice, Key)> {
        let values = if self.decisions.is_empty() { &[] } else { values };
        values.iter().filter_map(|id| self.decisions.get(id)).flatten().copied()
    }

    /// Whether `yes` or `no` is pinned for any of `values`. The later hint wins.
    pub(crate) fn choice(&self, values: &[Id], yes: Choice, no: Choice) -> Option<bool> {
        let relevant =
            self.of(values).filter(|&(_, decision, _)| decision == yes || decision == no);
        relevant.max_by_key(|&(order, ..)| order).map(|(_, decision, _)| decision == yes)
    }

    /// The first key that is pinned as the tag of any of `objects` and is not `used` yet.
    pub(crate) fn tag(&self, tree: &Tree<'_>, objects: &[Id], used: &[Key]) -> Option<Key> {
        let tags = self
            .of(objects)
            .filter(|(_, decision, key)| *decision == Choice::Tag && !used.contains(key));
        let last_ban = |key| {
            let values = objects.iter().filter_map(|&object| tree.member(object, key));
            self.last_ban(&values.collect::<Vec<_>>())
        };
        let tags: BTreeSet<_> = tags.map(|(order, _, key)| (order, key)).collect();
        let mut allowed = tags.into_iter().filter(|&(order, key)| last_ban(key) < Some(order));
        allowed.next().map(|(_, key)| key)
    }

    /// The last hint that forbids these values to be a tag, which closes them as an enum does.
    pub(crate) fn last_ban(&self, values: &[Id]) -> Option<usize> {
        let bans = self.of(values).filter(|it| matches!(it.1, Choice::NoTag | Choice::NoEnum));
        bans.map(|(order, ..)| order).max()
    }

    /// Whether a hint is about any of `values` or anything inside them.
    pub(crate) fn touch(&self, values: &[Id]) -> bool {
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
