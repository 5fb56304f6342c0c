//! Turns a [`Summary`]'s counts into keywords.

mod arrays;
mod bounds;
mod context;
mod definitions;
mod hearing;
mod names;
mod records;
mod scalars;
mod unions;
mod verdicts;

use jsonloom_json::{Document, Kind, with_stack};
use jsonloom_judge::Verdict;
use jsonloom_schema::{KeyOrder, Keywords, Schema, Type};

use crate::summary::{Counts, PlaceId};
use crate::{Class, Objects, Position, PositionId, Strictness, Summary, view};
use definitions::{DefId, Definitions};
use names::Way;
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
            sort_keys: strictness.sort_keys,
            named: Vec::new(),
        };
        let mut root = settler.body(0, &Way::default());
        while let Some((id, def, way)) = settler.definitions.next_pending() {
            let body = settler.body(id, &way);
            settler.definitions.fill(def, body);
            settler.named.push((id, |it| &mut it.definition, def));
        }
        let names = settler.definitions.finish(&mut root);
        for (id, slot, def) in settler.named {
            *slot(&mut settler.verdicts[id]) = Some(names[def].clone());
        }
        Settled { schema: root, verdicts: settler.verdicts, none: Verdicts::default() }
    }
}

/// The state of one settling. Its methods are spread over this module's files, by kind of value.
///
/// They pass down the `way` from the root, which definitions are named after.
struct Settler<'s> {
    summary: &'s Summary,
    class: Option<Class>,
    allows_values: bool,
    verdicts: Vec<Verdicts>,
    definitions: Definitions,
    sort_keys: bool,
    /// Where the names of definitions go among the verdicts.
    named: Vec<(PlaceId, NameSlot, DefId)>,
}

type NameSlot = fn(&mut Verdicts) -> &mut Option<String>;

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

    /// Enters `body` as a definition that belongs to a place, and refers to it.
    fn define(&mut self, id: PlaceId, slot: NameSlot, way: Way, body: Schema) -> Schema {
        let (def, reference) = self.definitions.define(way, body);
        self.named.push((id, slot, def));
        reference
    }

    /// The schema of a place where it is used: a reference if it has a definition.
    fn schema(&mut self, id: PlaceId, way: &Way) -> Schema {
        let planned = self.planned_name(id).map(|name| way.key(name));
        let way = planned.as_ref().unwrap_or(way);
        self.definitions.refer(id, way).unwrap_or_else(|| self.body(id, way))
    }

    /// The order in which the keys of a record are printed.
    fn key_order(&self, id: PlaceId) -> KeyOrder {
        let record = self.position(id).and_then(Position::record).filter(|_| !self.sort_keys);
        record.into_iter().flat_map(|it| it.order.arrange(it.fields.keys(), |key| key)).collect()
    }

    /// The schema of a place, written out.
    fn body(&mut self, id: PlaceId, way: &Way) -> Schema {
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
                has(Kind::Object).then(|| self.objects(id, way, &[])),
                has(Kind::Array).then(|| self.arrays(id, way)),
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
        // A list of all types says nothing, but beside other keywords Ajv and readers look for it.
        if let [only] = &mut combined[..]
            && let Some(only) = only.keywords_mut().filter(|_| is_loose)
        {
            let types = std::mem::take(&mut only.types);
            if *only != Keywords::default() {
                only.types = types;
            }
        }
        Schema::any_of(combined)
    }

    /// The schema of a place's objects, which all have the tags in `pins`.
    fn objects(&mut self, id: PlaceId, way: &Way, pins: &[Pin<'s>]) -> Schema {
        match self.position(id).map(|position| &position.objects) {
            Some(Objects::Tagged(union)) => self.tagged(id, union, way, pins),
            Some(Objects::Entities(entities)) => self.entities(entities, way, pins),
            Some(Objects::Shared(target)) => {
                let shared = self.schema(target.0, way);
                self.pin(shared, pins)
            }
            Some(Objects::Record(_)) | None => {
                let record = self.record(id, way);
                self.pin(record, pins)
            }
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
