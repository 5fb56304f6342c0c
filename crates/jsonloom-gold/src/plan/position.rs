//! [`Position`]: what a plan says about the values at one place in the documents.

use std::collections::{BTreeMap, BTreeSet};

use jsonloom_json::{Kind, Pointer};
use jsonloom_schema::KeyOrder;

use super::{KeyPattern, Reason, Tag, ValuePattern};

/// Names a [`Position`] of one plan.
///
/// Places that name the same position pool their values and share a definition. A position that
/// is named from inside itself is recursive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct PositionId(pub(crate) usize);

impl PositionId {
    /// The position of the documents themselves.
    pub const ROOT: Self = Self(0);
}

/// How to read the values at a position. The default decides nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Position {
    /// What to call its definition, if it gets one. Without it, the nearest key or tag serves.
    pub name: Option<String>,
    /// The reasons for the decisions below, a line for each, for people to read.
    pub evidence: Vec<String>,
    /// The same as data, if a planner made it. A plan's file keeps only the lines.
    pub reasons: Vec<Reason>,
    /// The kinds of value that are foreseen here. If it is empty, all are.
    pub kinds: BTreeSet<Kind>,
    /// How to read objects.
    pub objects: Objects,
    /// How to read arrays.
    pub arrays: Arrays,
    /// Whether to list the strings and numbers in an `enum`, whatever the evidence.
    pub enumerate: Option<bool>,
    /// What its strings look like. It is printed if they all do.
    pub pattern: Option<ValuePattern>,
    /// How many documents in a row are worth one observation of it. Without it, that of the
    /// position above serves, and at the root each document counts.
    pub burst: Option<u32>,
    /// Whether new strings or tags were still arriving late in the sample, so that no list of them
    /// is complete.
    pub is_arriving: bool,
    /// Whether its numbers or lengths grow with time, so that they get no bounds.
    pub grows: bool,
}

/// How to read the objects at a position.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Objects {
    /// As a record, a map, or fixed keys beside a map's.
    Record(Record),
    /// As a union told apart by the value of a tag.
    Tagged(Tagged),
    /// As a union told apart by key set.
    Entities(Vec<Entity>),
    /// As the objects of another position, whose definition they share. That position takes
    /// objects only.
    Shared(PositionId),
}

impl Default for Objects {
    fn default() -> Self {
        Self::Record(Record::default())
    }
}

/// How to read the arrays at a position.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Arrays {
    /// As the plan's [`Class`](crate::Class) says, or else as lists.
    #[default]
    Unplanned,
    /// As lists, whose elements are all at this position.
    List(PositionId),
    /// As tuples.
    Tuple(Tuple),
    /// As a union told apart by the paths inside them.
    Entities(Vec<Entity>),
}

/// Where the members of an object go.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Record {
    /// The position of each planned key's value.
    pub fields: BTreeMap<String, PositionId>,
    /// The planned keys that every object is foreseen to have.
    pub always: BTreeSet<String>,
    /// The position of all other keys' values, which makes this a map. Without it, each other key
    /// becomes a field as it turns up.
    pub rest: Option<PositionId>,
    /// What a map's keys look like. It is printed if they all do.
    pub key_pattern: Option<KeyPattern>,
    /// Pairs of planned keys that are foreseen never to stand together. Each is printed if it never
    /// did. Only the first 64 pairs count, and only those among the first 16 keys that they name.
    pub rivals: Vec<[String; 2]>,
    /// The order in which the fields are printed. It does not make plans differ.
    pub order: KeyOrder,
}

impl Record {
    /// The bit of each key that has a rival.
    pub(crate) fn rival_bits(&self) -> BTreeMap<&str, u16> {
        let mut bits = BTreeMap::new();
        for key in self.rivals.iter().flatten().filter(|&key| self.fields.contains_key(key)) {
            if let Some(bit) = 1_u16.checked_shl(bits.len() as u32) {
                bits.entry(key.as_str()).or_insert(bit);
            }
        }
        bits
    }

    /// The pairs of rivals that count, each with its own bit and those of its keys.
    pub(crate) fn rival_pairs(&self) -> impl Iterator<Item = (&[String; 2], u64, u16)> {
        let bits = self.rival_bits();
        self.rivals.iter().zip(0..u64::BITS).filter_map(move |(pair, index)| {
            let keys = bits.get(&*pair[0])? | bits.get(&*pair[1])?;
            (pair[0] != pair[1]).then_some((pair, 1 << index, keys))
        })
    }
}

/// Where the elements of a tuple go.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tuple {
    /// The position of each element.
    pub items: Vec<PositionId>,
    /// The position of any later elements. Without it, they are read as an unplanned list.
    pub rest: Option<PositionId>,
}

/// A union whose variants are told apart by a tag.
///
/// A variant is a position of its own that takes objects only, and may be a union again. Nothing
/// but its union may name it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tagged {
    /// The keys that lead from the object to its tag; usually one.
    pub path: Vec<String>,
    /// The variant of each planned value. Values may share one. Any other opens a new variant.
    pub variants: BTreeMap<Tag, PositionId>,
    /// The variant of the objects that have no [`Tag`] at the path.
    pub untagged: PositionId,
    /// The fields that new variants share with the planned ones.
    pub common: BTreeMap<String, PositionId>,
}

impl Tagged {
    /// A union on the tag at `path`, with no planned values yet.
    pub fn new(path: impl IntoIterator<Item = impl Into<String>>, untagged: PositionId) -> Self {
        let path = path.into_iter().map(Into::into).collect();
        Self { path, variants: BTreeMap::new(), untagged, common: BTreeMap::new() }
    }
}

/// One variant of a union that has no tag.
///
/// A value goes to the entity that lists most of its paths, and among those to the first. So an
/// entity should come before any that lists all that it does.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entity {
    /// The paths inside its values, such as `/user` and `/user/id`, or `/0` in an array.
    pub paths: BTreeSet<Pointer>,
    /// Where its values go. Nothing else may name this position.
    pub position: PositionId,
}

impl Entity {
    /// The entity with these paths.
    pub fn new(paths: impl IntoIterator<Item = Pointer>, position: PositionId) -> Self {
        Self { paths: paths.into_iter().collect(), position }
    }
}

impl Position {
    /// Notes the reason for a decision, and its line of evidence.
    pub fn add_reason(&mut self, reason: Reason) {
        self.evidence.push(reason.to_string());
        self.reasons.push(reason);
    }

    /// The pattern of its keys, if it is a map that has one.
    pub fn key_pattern(&self) -> Option<&KeyPattern> {
        let record = self.record()?;
        record.rest.and(record.key_pattern.as_ref())
    }

    /// How it reads objects, unless it hands them on.
    pub(crate) fn record(&self) -> Option<&Record> {
        if let Objects::Record(record) = &self.objects { Some(record) } else { None }
    }

    /// The variants of its unions, each once.
    pub(crate) fn variants(&self) -> Vec<PositionId> {
        let mut variants = match &self.objects {
            Objects::Tagged(union) => {
                let planned: BTreeSet<_> = union.variants.values().copied().collect();
                planned.into_iter().chain([union.untagged]).collect()
            }
            Objects::Entities(entities) => entities.iter().map(|entity| entity.position).collect(),
            Objects::Record(_) | Objects::Shared(_) => Vec::new(),
        };
        if let Arrays::Entities(entities) = &self.arrays {
            variants.extend(entities.iter().map(|entity| entity.position));
        }
        variants
    }

    /// The positions of the values inside its objects and arrays.
    pub(crate) fn children(&self) -> Vec<PositionId> {
        let mut children: Vec<_> = match &self.objects {
            Objects::Record(record) => record.fields.values().copied().chain(record.rest).collect(),
            Objects::Tagged(union) => union.common.values().copied().collect(),
            Objects::Entities(_) | Objects::Shared(_) => Vec::new(),
        };
        match &self.arrays {
            Arrays::List(items) => children.push(*items),
            Arrays::Tuple(tuple) => children.extend(tuple.items.iter().copied().chain(tuple.rest)),
            Arrays::Unplanned | Arrays::Entities(_) => {}
        }
        children
    }

    /// The position whose objects it shares.
    pub(crate) fn shared(&self) -> Option<PositionId> {
        if let Objects::Shared(target) = self.objects { Some(target) } else { None }
    }
}
