//! Turns a [`Summary`]'s counts into keywords.

mod arrays;
mod bounds;
mod context;
mod definitions;
mod hearing;
mod names;
mod records;
mod scalars;
mod strictness;
mod unions;
mod verdicts;

use jsonloom_json::{Document, Kind, with_stack};
use jsonloom_judge::Verdict;
use jsonloom_schema::{Keywords, Schema, Type, Types};

use crate::summary::{Counts, PlaceId};
use crate::{Class, Objects, Position, PositionId, Summary, view};
use definitions::Definitions;
pub use strictness::{Closure, Strictness};
use unions::Pin;
pub use verdicts::Verdicts;
use verdicts::is_kept;

/// A schema, with the verdicts that it comes from.
#[derive(Clone, Debug)]
pub struct Settled {
    schema: Schema,
    verdicts: Vec<Verdicts>,
    none: Verdicts,
}

impl Settled {
    /// The schema.
    pub fn schema(&self) -> &Schema {
        &self.schema
    }

    /// What was decided about a place of the summary that was settled.
    pub fn verdicts(&self, place: view::Place<'_>) -> &Verdicts {
        self.verdicts.get(place.index()).unwrap_or(&self.none)
    }
}

impl Summary {
    /// A schema that accepts every document seen, at the default [`Strictness`].
    pub fn schema(&self) -> Schema {
        self.settle(Strictness::new())
    }

    /// A schema that accepts every document seen.
    ///
    /// If the plan names a [`Class`], it is the tightest of that class, whatever the strictness.
    pub fn settle(&self, strictness: Strictness) -> Schema {
        self.settle_with_verdicts(strictness).schema
    }

    /// [`Self::settle`], with why each constraint was kept or dropped.
    pub fn settle_with_verdicts(&self, strictness: Strictness) -> Settled {
        let class = self.plan().class();
        let strictness = if class.is_some() { Strictness::new() } else { strictness };
        let mut settler = Settler {
            summary: self,
            class,
            allows_values: strictness.values,
            verdicts: hearing::hear(self, strictness),
            definitions: Definitions::new(self),
        };
        let mut root = settler.body(0, "");
        while let Some((id, name)) = settler.definitions.next_pending() {
            let body = settler.body(id, &name);
            settler.define(id, name, body);
        }
        if let Some(root) = root.keywords_mut() {
            root.defs = settler.definitions.finish();
        }
        Settled { schema: root, verdicts: settler.verdicts, none: Verdicts::default() }
    }
}

/// The state of one settling. Its methods are spread over this module's files, by kind of value.
///
/// They pass down a `name`: the nearest key, which definitions are named after.
struct Settler<'s> {
    summary: &'s Summary,
    class: Option<Class>,
    allows_values: bool,
    verdicts: Vec<Verdicts>,
    definitions: Definitions,
}

impl<'s> Settler<'s> {
    fn place(&self, id: PlaceId) -> &'s Counts {
        &self.summary.places[id]
    }

    fn position(&self, id: PlaceId) -> Option<&'s Position> {
        self.summary.plan().get(PositionId(id))
    }

    /// What the plan calls a place, if that may be printed.
    fn planned_name(&self, id: PlaceId) -> Option<&'s str> {
        self.position(id)?.name.as_deref()
    }

    /// Enters `body` as the definition of a place, and refers to it.
    fn define(&mut self, id: PlaceId, name: String, body: Schema) -> Schema {
        self.verdicts[id].definition = Some(name.clone());
        self.definitions.define(name, body)
    }

    /// The schema of a place where it is used: a reference if it has a definition.
    fn schema(&mut self, id: PlaceId, name: &str) -> Schema {
        let name = self.planned_name(id).unwrap_or(name);
        self.definitions.refer(id, name).unwrap_or_else(|| self.body(id, name))
    }

    /// The schema of a place, written out.
    fn body(&mut self, id: PlaceId, name: &str) -> Schema {
        let place = self.place(id);
        let has = |kind| place.count(kind) > 0;
        let is_dropped = |verdict: Option<Verdict>| verdict.is_some_and(|it| !it.is_kept);
        let (is_loose, may_be_null) =
            (is_dropped(self.verdicts[id].kinds), is_dropped(self.verdicts[id].not_null));
        if is_loose && !has(Kind::Object) && !has(Kind::Array) {
            return Keywords::default().into();
        }
        let mut scalar = |kind, schema: fn(&mut Self, PlaceId) -> Schema| {
            if is_loose {
                Some(Type::from(kind).into())
            } else {
                has(kind).then(|| schema(self, id))
            }
        };
        let scalars = [
            scalar(Kind::String, Self::strings),
            scalar(Kind::Number, Self::numbers),
            scalar(Kind::Boolean, |_, _| Type::Boolean.into()),
            (has(Kind::Null) || is_loose || may_be_null).then(|| Type::Null.into()),
        ];
        let containers = with_stack(|| {
            [
                has(Kind::Object).then(|| self.objects(id, name, &[])),
                has(Kind::Array).then(|| self.arrays(id, name)),
            ]
        });
        let unseen = [Kind::Object, Kind::Array].into_iter().filter(|&kind| is_loose && !has(kind));
        let parts = containers
            .into_iter()
            .chain(scalars)
            .flatten()
            .chain(unseen.map(|kind| Type::from(kind).into()));
        if self.class.is_some() {
            return Schema::any_of(parts);
        }
        let mut combined = combine(parts);
        // A list of all types says nothing.
        if let [only] = &mut combined[..]
            && let Some(only) = only.keywords_mut().filter(|_| is_loose)
        {
            only.types = Types::default();
        }
        Schema::any_of(combined)
    }

    /// The schema of a place's objects, which all have the tags in `pins`.
    fn objects(&mut self, id: PlaceId, name: &str, pins: &[Pin<'s>]) -> Schema {
        match self.position(id).map(|position| &position.objects) {
            Some(Objects::Tagged(union)) => self.tagged(id, union, name, pins),
            Some(Objects::Entities(entities)) => self.entities(entities, name, pins),
            Some(Objects::Shared(target)) => unions::pin(self.schema(target.0, name), pins),
            Some(Objects::Record(_)) | None => unions::pin(self.record(id, name), pins),
        }
    }
}

/// Joins schemas of different kinds into as few as say the same, with lists for `type`.
fn combine(parts: impl Iterator<Item = Schema>) -> Vec<Schema> {
    let mut combined: Vec<Schema> = Vec::new();
    for part in parts {
        let last = combined.last_mut().and_then(Schema::keywords_mut);
        if !last.zip(part.keywords()).is_some_and(|(last, part)| absorb(last, part)) {
            combined.push(part);
        }
    }
    combined
}

/// Makes `host` accept the values of `part` as well, if a longer `type` can say that.
fn absorb(host: &mut Keywords, part: &Keywords) -> bool {
    let mut bare = Keywords::default();
    bare.types = part.types;
    if host.types.is_empty() || part.types.is_empty() || *part != bare {
        return false;
    }
    if !host.enumeration.is_empty() {
        if part.types != Type::Null.into() {
            return false;
        }
        host.enumeration.push(Document::build(|_| {}));
    }
    host.types = host.types.union(part.types);
    true
}
