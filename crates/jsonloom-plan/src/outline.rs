//! [`Outline`]: the first pass, which sorts the sample's objects into families.
//!
//! A family is the objects that are one kind of thing, wherever they stand. Going down from the
//! documents, the objects at each path either found a family or join one that they resemble, and
//! their members then go where that family's do. Joining an ancestor is recursion. This pass pools
//! readily; the second sets apart again what the evidence shows to differ.

use std::collections::VecDeque;

use foldhash::{HashMap, HashSet};
use jsonloom_json::Kind;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::likeness::{Kinship, Portrait};
use crate::maps::{self, MAP};
use crate::pins::Choice;
use crate::pins::Pins;
use crate::tree::{Id, Key, NO_KEY, Tree};

/// How many families with some one key are tried as a match.
const MAX_CANDIDATES: usize = 32;

/// The objects that are one kind of thing.
pub(crate) struct Family {
    pub(crate) objects: Vec<Id>,
    /// If they are maps, the keys that stand beside the map's.
    pub(crate) fixed: Option<Vec<Key>>,
    /// Whether its objects can hold others of the family.
    pub(crate) is_recursive: bool,
    portrait: Portrait,
    /// The slot that it was founded at.
    home: usize,
    /// The keys that its objects stand under.
    names: HashSet<Key>,
    /// The slot of each field, and under `NO_KEY` of a map's values.
    slots: HashMap<Key, usize>,
}

impl Family {
    /// The field that a member with this key belongs to: `NO_KEY` for an entry of a map.
    #[inline]
    pub(crate) fn field(&self, key: Key) -> Key {
        if self.fixed.as_ref().is_none_or(|fixed| fixed.contains(&key)) { key } else { NO_KEY }
    }
}

/// One field of a family, with the elements of any arrays in it.
struct Slot {
    /// The family and field that it is, unless it is the documents.
    owner: Option<(usize, Key)>,
    /// The nearest key that is no map's.
    name: Key,
    family: Option<usize>,
    /// Its objects, until it has a family.
    waiting: Vec<Id>,
}

/// The families of a sample.
pub(crate) struct Outline {
    pub(crate) families: Vec<Family>,
    /// The families in an order where each comes after all that hold it, recursion aside.
    pub(crate) order: Vec<usize>,
    family_of: Vec<u32>,
}

impl Outline {
    pub(crate) fn new(tree: &Tree<'_>, pins: &Pins) -> Self {
        let mut pass = Sorter {
            tree,
            outline: Self {
                families: Vec::new(),
                order: Vec::new(),
                family_of: vec![0; tree.len()],
            },
            slots: vec![Slot { owner: None, name: NO_KEY, family: None, waiting: Vec::new() }],
            queue: VecDeque::new(),
            by_key: HashMap::default(),
        };
        pass.route(0, tree.documents());
        while let Some(slot) = pass.queue.pop_front() {
            let mut objects = std::mem::take(&mut pass.slots[slot].waiting);
            objects.sort_unstable();
            let family = pass.place(slot, &objects, pins);
            pass.slots[slot].family = Some(family);
            pass.route(slot, objects.into_iter());
        }
        pass.finish()
    }

    /// The index of the family that an object is in.
    #[inline]
    pub(crate) fn index_of(&self, object: Id) -> usize {
        self.family_of[object as usize] as usize
    }

    #[inline]
    pub(crate) fn family_of(&self, object: Id) -> &Family {
        &self.families[self.index_of(object)]
    }
}

struct Sorter<'t> {
    tree: &'t Tree<'t>,
    outline: Outline,
    slots: Vec<Slot>,
    /// The slots that have objects waiting.
    queue: VecDeque<usize>,
    /// The records founded with each key, and the maps founded under each name.
    by_key: HashMap<(Key, bool), Vec<usize>>,
}

impl Sorter<'_> {
    /// Takes values down from `slot` as far as families are known.
    fn route(&mut self, slot: usize, values: impl DoubleEndedIterator<Item = Id>) {
        let tree = self.tree;
        let holds_objects = |&id: &Id| matches!(tree[id].kind, Kind::Object | Kind::Array);
        let mut pending: Vec<_> = values.rev().filter(holds_objects).map(|id| (slot, id)).collect();
        while let Some((slot, id)) = pending.pop() {
            let children = tree.children(id).rev().filter(holds_objects);
            if tree[id].kind == Kind::Array {
                pending.extend(children.map(|child| (slot, child)));
            } else if let Some(family) = self.slots[slot].family {
                self.outline.family_of[id as usize] = family as u32;
                self.outline.families[family].objects.push(id);
                pending
                    .extend(children.map(|child| (self.slot_of(family, tree[child].key), child)));
            } else {
                if self.slots[slot].waiting.is_empty() {
                    self.queue.push_back(slot);
                }
                self.slots[slot].waiting.push(id);
            }
        }
    }

    fn slot_of(&mut self, index: usize, key: Key) -> usize {
        let family = &mut self.outline.families[index];
        let field = family.field(key);
        *family.slots.entry(field).or_insert_with(|| {
            let name = if field == NO_KEY { self.slots[family.home].name } else { field };
            self.slots.push(Slot {
                owner: Some((index, field)),
                name,
                family: None,
                waiting: Vec::new(),
            });
            self.slots.len() - 1
        })
    }

    /// The family for the objects of a slot.
    fn place(&mut self, slot: usize, objects: &[Id], pins: &Pins) -> usize {
        let fields = self.tree.fields(objects);
        let vote = maps::weigh(self.tree, objects, &fields);
        let is_map = pins.choice(objects, Choice::Map, Choice::Record).unwrap_or(vote.votes > MAP);
        let portrait = Portrait::new(self.tree, objects, &fields);
        let name = self.slots[slot].name;
        let known = (!pins.touch(objects)).then(|| {
            let record = (!is_map).then(|| self.similar_record(slot, &portrait)).flatten();
            record.or_else(|| self.namesake_map(slot, &portrait).filter(|_| vote.votes > -MAP))
        });
        let families = &mut self.outline.families;
        if let Some(index) = known.flatten() {
            families[index].portrait.absorb(&portrait);
            families[index].names.insert(name);
            return index;
        }
        for key in if is_map { vec![name] } else { fields.into_keys().collect() } {
            self.by_key.entry((key, is_map)).or_default().push(families.len());
        }
        families.push(Family {
            objects: Vec::new(),
            fixed: is_map.then_some(vote.fixed),
            is_recursive: false,
            portrait,
            home: slot,
            names: [name].into_iter().collect(),
            slots: HashMap::default(),
        });
        families.len() - 1
    }

    /// The families that hold `slot`, the nearest first, each with the field that leads down.
    fn ancestors(&self, slot: usize) -> impl Iterator<Item = (usize, Key)> {
        let owner =
            |&(family, _): &(usize, Key)| self.slots[self.outline.families[family].home].owner;
        std::iter::successors(self.slots[slot].owner, owner)
    }

    fn similar_record(&self, slot: usize, portrait: &Portrait) -> Option<usize> {
        let with_key =
            |key| self.by_key.get(&(key, false)).into_iter().flatten().take(MAX_CANDIDATES);
        let mut candidates: Vec<_> = portrait.keys().flat_map(with_key).copied().collect();
        candidates.sort_unstable();
        candidates.dedup();
        let ancestors: HashMap<_, _> = self.ancestors(slot).collect();
        let likeness = |index: usize| {
            let family = &self.outline.families[index];
            let kinship = match ancestors.get(&index) {
                Some(&field) => Kinship::Ancestor(field),
                None if family.names.contains(&self.slots[slot].name) => Kinship::Namesake,
                None => Kinship::Stranger,
            };
            Some((index, portrait.likeness(&family.portrait, kinship)?))
        };
        let alike = candidates.into_iter().rev().filter_map(likeness);
        alike.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(index, _)| index)
    }

    /// A map under the same key whose values are of the same kinds.
    fn namesake_map(&self, slot: usize, portrait: &Portrait) -> Option<usize> {
        let (_, name) = self.slots[slot].owner.filter(|&(_, field)| field != NO_KEY)?;
        let mut maps = self.by_key.get(&(name, true))?.iter().copied().take(MAX_CANDIDATES);
        maps.find(|&index| self.outline.families[index].portrait.has_all_kinds_of(portrait))
    }

    fn finish(mut self) -> Outline {
        let mut graph = DiGraph::<(), ()>::new();
        for family in &mut self.outline.families {
            family.objects.sort_unstable();
            graph.add_node(());
        }
        for slot in &self.slots {
            if let (Some((owner, _)), Some(family)) = (slot.owner, slot.family) {
                graph.add_edge(NodeIndex::new(owner), NodeIndex::new(family), ());
            }
        }
        for cycle in petgraph::algo::kosaraju_scc(&graph).into_iter().rev() {
            for &node in &cycle {
                let family = &mut self.outline.families[node.index()];
                family.is_recursive = cycle.len() > 1 || graph.contains_edge(node, node);
                self.outline.order.push(node.index());
            }
        }
        self.outline
    }
}
