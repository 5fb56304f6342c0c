//! [`Tree`]: the sampled documents as numbered values with numbered keys.

use std::hash::BuildHasher;
use std::ops::Range;

use foldhash::HashMap;
use foldhash::fast::{FixedState, RandomState};
use indexmap::IndexSet;
use jsonloom_gold::Meaning;
use jsonloom_json::{Kind, Node, Object, Value};

/// The index of a value in a [`Tree`].
pub(crate) type Id = u32;

/// The index of a key's text in a [`Tree`].
pub(crate) type Key = u32;

/// The key of an element, or of a document.
pub(crate) const NO_KEY: Key = Key::MAX;

/// How many children of one container are looked at, if the first is a container or is not.
const MAX_CHILDREN: [usize; 2] = [2_000, 64];

/// How many members of one object are looked at.
const MAX_MEMBERS: usize = 20_000;

/// With fewer documents than the root of this, the values in one document count as several.
const FEW_DOCUMENTS_SQUARED: f32 = 200.0;

/// One value of the sample.
#[derive(Clone, Copy)]
pub(crate) struct Item<'a> {
    pub(crate) node: Node<'a>,
    pub(crate) kind: Kind,
    /// A hash of a scalar as it is written, to compare it without going back to its document.
    pub(crate) spelling: u64,
    pub(crate) key: Key,
    /// The document that it is in.
    pub(crate) document: Id,
    first_child: Id,
    children: u32,
}

/// The values of the sample. The documents come first, and each value's children stand together.
pub(crate) struct Tree<'a> {
    items: Vec<Item<'a>>,
    keys: IndexSet<&'a str, RandomState>,
    documents: Id,
    /// Where the members start of the first object of each layout.
    layouts: HashMap<u64, usize>,
}

impl<'a> Tree<'a> {
    /// If `thin`, only evenly spaced children of a very long container are taken.
    pub(crate) fn new(documents: &[Node<'a>], thin: bool) -> Self {
        let size = documents.iter().map(|document| document.size() / 2).sum::<usize>();
        let items = Vec::with_capacity(size.min(1 << 20) + documents.len());
        let (keys, layouts) = Default::default();
        let mut tree = Self { items, keys, documents: documents.len() as Id, layouts };
        for (&node, document) in documents.iter().zip(0..) {
            tree.push(node, NO_KEY, document);
        }
        for document in 0..documents.len() {
            let mut next = tree.items.len();
            tree.expand(document, thin);
            while next < tree.items.len() {
                tree.expand(next, thin);
                next += 1;
            }
        }
        tree
    }

    fn push(&mut self, node: Node<'a>, key: Key, document: Id) {
        self.items.push(Item {
            node,
            kind: node.kind(),
            spelling: FixedState::default().hash_one((node.kind(), node.as_bool(), text_of(node))),
            key,
            document,
            first_child: 0,
            children: 0,
        });
    }

    fn expand(&mut self, index: usize, thin: bool) {
        let Item { node, document, kind: Kind::Array | Kind::Object, .. } = self.items[index]
        else {
            return;
        };
        let first = self.items.len();
        let step = |len: usize, max| if thin { len.div_ceil(max).max(1) } else { 1 };
        match node.value() {
            Value::Array(array) => {
                let is_flat = node.size() == array.len() + 1;
                for element in
                    array.iter().step_by(step(array.len(), MAX_CHILDREN[usize::from(is_flat)]))
                {
                    self.push(element, NO_KEY, document);
                }
            }
            Value::Object(object) if let Some(like) = self.like(object, first) => {
                for ((_, value), known) in object.entries().zip(like..) {
                    self.push(value, self.items[known].key, document);
                }
            }
            Value::Object(object) => {
                for (key, value) in object.iter().step_by(step(object.len(), MAX_MEMBERS)) {
                    let key = self.keys.insert_full(key).0 as Key;
                    self.push(value, key, document);
                }
            }
            _ => {}
        }
        let children = (self.items.len() - first) as u32;
        self.items[index] = Item { first_child: first as Id, children, ..self.items[index] };
    }

    /// Where the members start of an earlier object that is known to have the same keys. If there is
    /// none, this one, whose members start at `first`, will be it.
    fn like(&mut self, object: Object<'_>, first: usize) -> Option<usize> {
        let layout = object.layout().filter(|_| object.len() <= MAX_MEMBERS)?;
        Some(*self.layouts.entry(layout).or_insert(first)).filter(|&known| known != first)
    }

    pub(crate) fn documents(&self) -> Range<Id> {
        0..self.documents
    }

    pub(crate) fn len(&self) -> usize {
        self.items.len()
    }

    /// The elements or member values of a container.
    #[inline]
    pub(crate) fn children(&self, id: Id) -> Range<Id> {
        self[id].first_child..self[id].first_child + self[id].children
    }

    /// The value under `key` in an object.
    pub(crate) fn member(&self, id: Id, key: Key) -> Option<Id> {
        self.children(id).find(|&child| self[child].key == key)
    }

    pub(crate) fn text(&self, key: Key) -> &'a str {
        self.keys.get_index(key as usize).copied().unwrap_or_default()
    }

    /// What `key` says about its values, in an object that stands under `outer`.
    pub(crate) fn meaning(&self, outer: Key, key: Key) -> Meaning {
        Meaning::of_key(self.text(outer), self.text(key))
    }

    /// The member values of some objects by key, in order of first appearance.
    pub(crate) fn fields(&self, objects: &[Id]) -> Groups<Key> {
        let mut fields = Groups::<Key>::default();
        for &object in objects {
            // Keys tend to come in the order that they first did.
            let mut index = 0;
            for child in self.children(object) {
                let key = self[child].key;
                if fields.get_index(index).is_none_or(|(&expected, _)| expected != key) {
                    let entry = fields.entry(key);
                    index = entry.index();
                    entry.or_default();
                }
                fields[index].push(child);
                index += 1;
            }
        }
        fields
    }

    /// How many independent observations these values are worth.
    ///
    /// Values in one document resemble each other, so each document counts for little more than
    /// one, unless a few documents are all that there is.
    pub(crate) fn weight(&self, values: &[Id]) -> f32 {
        let documents = values.chunk_by(|&a, &b| self[a].document == self[b].document).count();
        let each = (FEW_DOCUMENTS_SQUARED / (self.documents as f32).powi(2)).max(1.0);
        ((documents * values.len()) as f32)
            .sqrt()
            .max(documents as f32 * each)
            .min(values.len() as f32)
    }
}

impl<'a> std::ops::Index<Id> for Tree<'a> {
    type Output = Item<'a>;

    #[inline]
    fn index(&self, id: Id) -> &Item<'a> {
        &self.items[id as usize]
    }
}

/// Values grouped by something, in order of first appearance.
pub(crate) type Groups<K> = indexmap::IndexMap<K, Vec<Id>, RandomState>;

/// At most `max` of `values`, evenly spaced.
pub(crate) fn spread(values: &[Id], max: usize) -> impl ExactSizeIterator<Item = Id> + Clone {
    let taken = values.len().min(max);
    (0..taken).map(move |index| values[index * values.len() / taken])
}

/// The text of a string or a number, and nothing for any other value.
fn text_of(value: Node<'_>) -> &str {
    value.as_str().or_else(|| Some(value.as_number()?.as_str())).unwrap_or_default()
}
