//! Turns a [`Summary`]'s counts into keywords.

mod arrays;
mod definitions;
mod judge;
mod names;
mod records;
mod scalars;
mod strictness;
mod unions;

use jsonloom_json::{Document, Kind, with_stack};
use jsonloom_schema::{Keywords, Schema, Type};

use crate::summary::{Place, PlaceId};
use crate::{Class, Objects, Position, PositionId, Summary};
use definitions::Definitions;
use judge::Judge;
pub use strictness::{Closure, Strictness};
use unions::Pin;

impl Summary {
    /// A schema that accepts every document seen, at the default [`Strictness`].
    pub fn schema(&self) -> Schema {
        self.settle(Strictness::new())
    }

    /// A schema that accepts every document seen.
    ///
    /// If the plan names a [`Class`], it is the tightest of that class, whatever the strictness.
    pub fn settle(&self, strictness: Strictness) -> Schema {
        let class = self.plan().class();
        let strictness = if class.is_some() { Strictness::new() } else { strictness };
        let mut settler = Settler {
            summary: self,
            class,
            judge: Judge::new(self, strictness),
            definitions: Definitions::new(self),
        };
        let mut root = settler.body(0, "");
        while let Some((id, name)) = settler.definitions.next_pending() {
            let body = settler.body(id, &name);
            settler.definitions.define(name, body);
        }
        if let Some(root) = root.keywords_mut() {
            root.defs = settler.definitions.finish();
        }
        root
    }
}

/// The state of one settling. Its methods are spread over this module's files, by kind of value.
///
/// They pass down a `name`: the nearest key, which definitions are named after.
struct Settler<'s> {
    summary: &'s Summary,
    class: Option<Class>,
    judge: Judge,
    definitions: Definitions,
}

impl<'s> Settler<'s> {
    fn place(&self, id: PlaceId) -> &'s Place {
        &self.summary.places[id]
    }

    fn position(&self, id: PlaceId) -> Option<&'s Position> {
        self.summary.plan().get(PositionId(id))
    }

    /// What the plan calls a place, if that may be printed.
    fn planned_name(&self, id: PlaceId) -> Option<&'s str> {
        self.position(id)?.name.as_deref()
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
        let is_settled = self.judge.settles_kinds(place);
        if !is_settled && !has(Kind::Object) && !has(Kind::Array) {
            return Keywords::default().into();
        }
        let scalar = |kind, schema: &dyn Fn() -> Schema| {
            if is_settled { has(kind).then(schema) } else { Some(Type::from(kind).into()) }
        };
        let scalars = [
            scalar(Kind::String, &|| self.strings(id)),
            scalar(Kind::Number, &|| self.numbers(id)),
            scalar(Kind::Boolean, &|| Type::Boolean.into()),
            has(Kind::Null).then(|| Type::Null.into()),
        ];
        let containers = with_stack(|| {
            [
                has(Kind::Object).then(|| self.objects(id, name, &[])),
                has(Kind::Array).then(|| self.arrays(id, name)),
            ]
        });
        let parts = containers.into_iter().chain(scalars).flatten();
        if self.class.is_some() { Schema::any_of(parts) } else { Schema::any_of(combine(parts)) }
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
