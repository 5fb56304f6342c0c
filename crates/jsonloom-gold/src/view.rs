//! [`View`]: the counts in a [`Summary`], to read.
//!
//! ```
//! use jsonloom_gold::{Plan, Summary, view::View};
//! use jsonloom_json::{Document, Kind};
//!
//! let summary = Summary::of(&Plan::default(), [&Document::parse(r#"[1, "two", 3]"#)?]);
//! let view = View::new(&summary);
//! assert_eq!(view.root().other_elements().map(|at| at.count(Kind::Number)), Some(2));
//! # Ok::<(), jsonloom_json::Error>(())
//! ```

use std::fmt;

use foldhash::HashMap;
use indexmap::IndexMap;
use jsonloom_json::{Kind, Node};

use crate::plan::{Router, tag};
use crate::stats::{Format, Tally};
use crate::summary::{self, PlaceId};
use crate::{Arrays, Entity, Objects, Position, PositionId, Summary, Tag};

/// A summary as a graph of [`Place`]s. It has cycles where the plan is recursive.
#[derive(Debug)]
pub struct View<'s> {
    summary: &'s Summary,
    routers: HashMap<(PlaceId, Kind), Router>,
}

/// The values that a summary counts together: those at one position, planned or not.
#[derive(Clone, Copy)]
pub struct Place<'v> {
    view: &'v View<'v>,
    id: PlaceId,
}

/// How often something was seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Seen {
    /// How many times.
    pub times: u64,
    /// In how many documents.
    pub documents: u64,
}

/// One variant of a union.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Variant<'v> {
    /// Its tags, in order. An entity has none, nor have the variants of other and of missing tags.
    pub tags: Vec<(Tag, Seen)>,
    /// Whether it takes the objects that lack the union's tag.
    pub is_untagged: bool,
    /// Its values.
    pub place: Place<'v>,
}

/// The format that a summary takes `text` to have: a value of the `format` keyword, or
/// `local-date-time`. Only the plain cases count, on which all validators agree.
pub fn format_of(text: &str) -> Option<&'static str> {
    Format::of(text).map(Format::name)
}

impl<'s> View<'s> {
    /// The view of `summary`.
    pub fn new(summary: &'s Summary) -> Self {
        let mut routers = HashMap::default();
        for (id, position) in summary.plan().positions() {
            for kind in [Kind::Object, Kind::Array] {
                routers
                    .extend(entities(position, kind).map(|all| ((id.0, kind), Router::new(all))));
            }
        }
        Self { summary, routers }
    }

    /// The place of the documents themselves.
    pub fn root(&self) -> Place<'_> {
        Place { view: self, id: 0 }
    }

    /// All places, by their [index](Place::index). A planned one may have no values.
    pub fn places(&self) -> impl ExactSizeIterator<Item = Place<'_>> {
        (0..self.summary.places.len()).map(|id| Place { view: self, id })
    }
}

impl<'v> Place<'v> {
    #[inline]
    fn stats(self) -> &'v summary::Counts {
        &self.view.summary.places[self.id]
    }

    #[inline]
    fn at(self, id: PlaceId) -> Self {
        Self { id, ..self }
    }

    /// The place of this id, if anything was seen there.
    #[inline]
    fn visited(self, id: PlaceId) -> Option<Self> {
        Some(self.at(id)).filter(|place| place.total() > 0)
    }

    #[inline]
    fn is_tagged(self) -> bool {
        self.position().is_some_and(|at| matches!(at.objects, Objects::Tagged(_)))
    }

    /// A small number that no other place of its view has.
    #[inline]
    pub fn index(self) -> usize {
        self.id
    }

    /// What the plan says about it, if it is planned.
    #[inline]
    pub fn position(self) -> Option<&'v Position> {
        self.view.summary.plan().get(PositionId(self.id))
    }

    /// How many values it has.
    #[inline]
    pub fn total(self) -> u64 {
        self.stats().seen.count
    }

    /// How many documents have one of them.
    pub fn documents(self) -> u64 {
        self.stats().seen.documents
    }

    /// How many of its values are of this kind.
    pub fn count(self, kind: Kind) -> u64 {
        self.stats().count(kind)
    }

    /// How many are numbers that were written with a fraction or an exponent.
    pub fn fractions(self) -> u64 {
        self.stats().numbers.fractions
    }

    /// Its distinct strings in order, unless they were too many or too long to keep.
    pub fn strings(self) -> Option<Vec<(&'v str, Seen)>> {
        let all = self.stats().strings.values.all()?;
        Some(all.into_iter().map(|(text, tally)| (text, seen(tally))).collect())
    }

    /// The [format](format_of) that all its strings have.
    pub fn format(self) -> Option<&'static str> {
        self.stats().strings.format().map(Format::name)
    }

    /// The keys of its record, in order, and where their values are.
    pub fn fields(self) -> impl Iterator<Item = (&'v str, Seen, Self)> {
        let named = (!self.is_tagged()).then_some(&self.stats().members.named);
        named.into_iter().flatten().map(move |(key, to)| (&**key, seen(to.seen), self.at(to.place)))
    }

    /// The values of all other keys, if it is a map.
    #[inline]
    pub fn other_fields(self) -> Option<Self> {
        self.visited(self.stats().members.rest.filter(|_| !self.is_tagged())?)
    }

    /// Where the value of `key` goes.
    pub fn field(self, key: &str) -> Option<Self> {
        let member = self.stats().members.named.get(key).filter(|_| !self.is_tagged());
        member.map(|member| self.at(member.place)).or_else(|| self.other_fields())
    }

    /// The lengths of its shortest and its longest array. A union of arrays leaves them to its
    /// variants.
    pub fn lengths(self) -> Option<(u64, u64)> {
        let elements = &self.stats().elements;
        Some((elements.min_len, elements.max_len)).filter(|(min, max)| min <= max)
    }

    /// The elements of its tuple, by index.
    #[inline]
    pub fn elements(self) -> impl Iterator<Item = Self> {
        self.stats().elements.prefix.iter().map(move |&id| self.at(id))
    }

    /// All other elements: for a list, every one.
    #[inline]
    pub fn other_elements(self) -> Option<Self> {
        self.visited(self.stats().elements.rest?)
    }

    /// The place that holds its objects, if it shares them.
    pub fn shared(self) -> Option<Self> {
        self.visited(self.position()?.shared()?.0)
    }

    /// The variants of its objects or its arrays, in the order of the schema's branches.
    pub fn variants(self, kind: Kind) -> Vec<Variant<'v>> {
        let bare = |id, is_untagged| {
            self.visited(id).map(|place| Variant { tags: Vec::new(), is_untagged, place })
        };
        let Some(position) = self.position() else { return Vec::new() };
        let (Objects::Tagged(union), Kind::Object) = (&position.objects, kind) else {
            let all = entities(position, kind).into_iter().flatten();
            return all.filter_map(|entity| bare(entity.position.0, false)).collect();
        };
        let members = &self.stats().members;
        let mut groups = IndexMap::<PlaceId, Vec<_>>::new();
        for (key, member) in &members.named {
            let tag = Tag::from_key(key).map(|tag| (tag, seen(member.seen)));
            groups.entry(member.place).or_default().extend(tag);
        }
        let tagged = groups.into_iter().map(|(id, mut tags)| {
            tags.sort_by(|a, b| a.0.cmp(&b.0));
            Variant { tags, is_untagged: false, place: self.at(id) }
        });
        let others = members.rest.and_then(|rest| bare(rest, false));
        tagged.chain(others).chain(bare(union.untagged.0, true)).collect()
    }

    /// The variant or shared place that it hands `value` on to, if it does.
    #[inline]
    pub fn route(self, value: Node<'_>) -> Option<Self> {
        match (&self.position()?.objects, value.kind()) {
            (Objects::Shared(target), Kind::Object) => Some(self.at(target.0)),
            _ => self.variant_of(value),
        }
    }

    fn variant_of(self, value: Node<'_>) -> Option<Self> {
        let id = match (&self.position()?.objects, value.kind()) {
            (Objects::Tagged(union), Kind::Object) => {
                let (members, mut key) = (&self.stats().members, String::new());
                let tag = union.path.iter().try_fold(value, |value, key| value.get(key));
                if tag.is_some_and(|tag| tag::write_key(tag, &mut key)) {
                    members.named.get(key.as_str()).map(|member| member.place).or(members.rest)?
                } else {
                    union.untagged.0
                }
            }
            (Objects::Entities(_), Kind::Object) | (_, Kind::Array) => {
                self.view.routers.get(&(self.id, value.kind()))?.route(value, &mut Vec::new()).0
            }
            _ => return None,
        };
        Some(self.at(id))
    }
}

impl fmt::Debug for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Place").field(&self.id).finish()
    }
}

fn entities(position: &Position, kind: Kind) -> Option<&[Entity]> {
    match (kind, &position.objects, &position.arrays) {
        (Kind::Object, Objects::Entities(all), _) | (Kind::Array, _, Arrays::Entities(all)) => {
            Some(all)
        }
        _ => None,
    }
}

fn seen(tally: Tally) -> Seen {
    Seen { times: tally.count, documents: tally.documents }
}
