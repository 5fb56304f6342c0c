//! [`Shapes`]: schemas of the thesis's class, each stored once.
//!
//! Equal schemas have one [`Id`], so comparing them takes no time, and the keys of a cluster are
//! those that share an id.

use std::hash::Hash;
use std::ops::{Index, Range};
use std::rc::Rc;

use foldhash::HashMap;
use jsonloom_json::NumberBuf;
use jsonloom_schema::{Keywords, Schema, Type};

use crate::Compactor;
use crate::place::PlaceLimits;

/// The number of a value in an [`Interner`]. They count up from 0 in order of arrival.
pub(crate) type Id = usize;

/// Values, each stored once.
pub(crate) struct Interner<T> {
    values: Vec<Rc<T>>,
    ids: HashMap<Rc<T>, Id>,
}

impl<T: Eq + Hash> Interner<T> {
    pub(crate) fn new() -> Self {
        Self { values: Vec::new(), ids: HashMap::default() }
    }

    pub(crate) fn intern(&mut self, value: T) -> Id {
        *self.ids.entry(Rc::new(value)).or_insert_with_key(|value| {
            self.values.push(Rc::clone(value));
            self.values.len() - 1
        })
    }
}

impl<T> Index<Id> for Interner<T> {
    type Output = Rc<T>;

    fn index(&self, id: Id) -> &Rc<T> {
        &self.values[id]
    }
}

/// One level of a schema.
#[derive(PartialEq, Eq, Hash)]
pub(crate) enum Shape {
    /// A null, boolean, string, integer or number, with its `minimum`.
    Scalar(Type, Option<NumberBuf>),
    Array(Array),
    Object(Object),
    /// Two or more shapes that are no unions, in the order of their distinct [`Sort`]s.
    /// It is `listed` if it was written as a list under `type`.
    Union {
        branches: Vec<Id>,
        listed: bool,
    },
    Foreign(Foreign),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Array {
    /// `None` if the array is always empty.
    pub(crate) items: Option<Id>,
    pub(crate) min_items: Option<u64>,
    pub(crate) unique_items: bool,
    /// Whether it is only assumed to be empty.
    pub(crate) open: bool,
}

#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Object {
    /// In the order of their keys' ids.
    pub(crate) members: Vec<Member>,
    /// Whether it is only assumed to have no other keys.
    pub(crate) open: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Member {
    pub(crate) key: Id,
    pub(crate) shape: Id,
    pub(crate) required: bool,
}

/// A schema outside the class. It is similar only to itself, and is never joined with another.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Foreign {
    pub(crate) frame: Frame,
    pub(crate) grouping: Grouping,
    pub(crate) place: PlaceLimits,
}

/// What may be done with the `properties` of an object.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Grouping {
    /// Nothing.
    Keep,
    /// Equal schemas go under an exact list of their keys.
    List,
    /// Similar schemas are joined, and go under a learned pattern.
    Learn,
}

/// A schema whose subschemas were taken out and numbered.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Frame {
    /// The schema, with `true` in place of each subschema.
    pub(crate) shell: Schema,
    /// In the order of [`Keywords::subschemas`].
    pub(crate) children: Vec<Id>,
}

impl Frame {
    pub(crate) fn new(mut shell: Schema, mut number: impl FnMut(Schema) -> Id) -> Self {
        let slots = shell.keywords_mut().into_iter().flat_map(Keywords::subschemas_mut);
        let children = slots.map(|slot| number(std::mem::replace(slot, true.into()))).collect();
        Self { shell, children }
    }

    /// Which of the children are the `properties`.
    pub(crate) fn properties(&self) -> Range<usize> {
        self.shell.keywords().map_or(0..0, |keywords| {
            let start = keywords.prefix_items.len() + usize::from(keywords.items.is_some());
            start..start + keywords.properties.len()
        })
    }

    /// The schema again, given a subschema for each index and id among the children.
    pub(crate) fn fill(&self, mut child: impl FnMut(usize, Id) -> Schema) -> Schema {
        let mut schema = self.shell.clone();
        let slots = schema.keywords_mut().into_iter().flat_map(Keywords::subschemas_mut);
        for (index, (slot, &id)) in slots.zip(&self.children).enumerate() {
            *slot = child(index, id);
        }
        schema
    }
}

/// What the branches of a union differ in.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Sort {
    Typed(Type),
    Foreign(Id),
}

/// The shapes of one run.
pub(crate) struct Shapes<'c> {
    pub(crate) settings: &'c Compactor,
    pub(crate) keys: Interner<String>,
    /// The joins worked out so far, by their sorted operands.
    pub(crate) joins: HashMap<Vec<Id>, Id>,
    table: Interner<Shape>,
    outlines: Vec<Id>,
}

impl<'c> Shapes<'c> {
    pub(crate) fn new(settings: &'c Compactor) -> Self {
        Self {
            settings,
            keys: Interner::new(),
            joins: HashMap::default(),
            table: Interner::new(),
            outlines: Vec::new(),
        }
    }

    pub(crate) fn add(&mut self, shape: Shape) -> Id {
        let id = self.table.intern(shape);
        if id == self.outlines.len() {
            self.outlines.push(id);
            if let Some(outline) = self.strip(id) {
                self.outlines[id] = self.table.intern(outline);
                // An outline is its own outline.
                self.outlines.resize(self.outlines.len().max(self.outlines[id] + 1), id + 1);
            }
        }
        id
    }

    /// The shape without what the similarity score ignores: `minimum`, `minItems`, `uniqueItems`.
    pub(crate) fn outline(&self, id: Id) -> Id {
        self.outlines[id]
    }

    fn strip(&self, id: Id) -> Option<Shape> {
        Some(match &*self[id] {
            Shape::Scalar(name, _) => Shape::Scalar(*name, None),
            Shape::Array(array) => {
                let items = array.items.map(|items| self.outline(items));
                Shape::Array(Array { items, min_items: None, unique_items: false, open: false })
            }
            Shape::Object(object) => {
                let strip =
                    |member: &Member| Member { shape: self.outline(member.shape), ..*member };
                Shape::Object(Object {
                    members: object.members.iter().map(strip).collect(),
                    open: false,
                })
            }
            Shape::Union { branches, .. } => {
                let branches = branches.iter().map(|&branch| self.outline(branch)).collect();
                Shape::Union { branches, listed: false }
            }
            Shape::Foreign(_) => return None,
        })
    }

    /// The branches of a union. Any other shape is a union of one.
    pub(crate) fn branches<'s>(&'s self, id: &'s Id) -> &'s [Id] {
        match &*self[*id] {
            Shape::Union { branches, .. } => branches,
            _ => std::slice::from_ref(id),
        }
    }

    /// The union of `branches`, which have distinct sorts in order.
    pub(crate) fn union(&mut self, branches: Vec<Id>, listed: bool) -> Id {
        if let [only] = branches[..] { only } else { self.add(Shape::Union { branches, listed }) }
    }

    pub(crate) fn sort(&self, branch: Id) -> Sort {
        match *self[branch] {
            Shape::Scalar(name, _) => Sort::Typed(name),
            Shape::Array(_) => Sort::Typed(Type::Array),
            Shape::Object(_) => Sort::Typed(Type::Object),
            Shape::Union { .. } | Shape::Foreign(_) => Sort::Foreign(branch),
        }
    }

    pub(crate) fn is_listed(&self, id: Id) -> bool {
        matches!(*self[id], Shape::Union { listed: true, .. })
    }

    pub(crate) fn is_pinned(&self, id: Id) -> bool {
        matches!(*self[id], Shape::Foreign(Foreign { place: PlaceLimits { pinned: true, .. }, .. }))
    }
}

impl Index<Id> for Shapes<'_> {
    type Output = Rc<Shape>;

    fn index(&self, id: Id) -> &Rc<Shape> {
        &self.table[id]
    }
}
