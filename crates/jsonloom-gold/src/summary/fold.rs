//! [`Fold`]: the learner's one pass over the documents (Algorithms 1 to 3 of the thesis).

use std::collections::BTreeMap;

use jsonloom_json::{
    Array, Item, LongArray, Node, Object, Part, Pointer, Segment, Value, with_stack,
};

use super::Summary;
use super::place::{Member, Place, PlaceId};
use crate::plan::{Router, tag};
use crate::stats::Measures;
use crate::{ArrayClass, Arrays, Objects, Plan, Position, PositionId, Tagged};

/// A value of this many parts is too shallow to need a look at the stack.
const SHALLOW: usize = 48;

/// Reads documents one by one, as a [`Plan`] says, into a [`Summary`].
#[derive(Debug)]
pub struct Fold {
    plan: Plan,
    /// One for each planned place, and a last one for all unplanned places.
    guides: Vec<Guide>,
    documents: u64,
    state: State,
}

/// A part of a document that a [`Fold`] cannot place without the rest.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("under this plan, a document cannot be read in parts")]
#[non_exhaustive]
pub struct NeedsWholeDocument;

/// What the plan says about a place, in the form that is quickest to follow.
#[derive(Debug)]
struct Guide {
    measures: Measures,
    /// A bit for each kind that is foreseen.
    kinds: u8,
    /// How many keys are foreseen in every object.
    always: usize,
    objects: Option<Router>,
    arrays: Option<Router>,
}

#[derive(Debug, Default)]
struct State {
    places: Vec<Place>,
    /// For each place, how many of its members are unplanned.
    unplanned: Vec<usize>,
    /// The number of the document being read, for tallies.
    stamp: u64,
    foreseen: bool,
    tag: String,
    hits: Vec<u32>,
}

impl Fold {
    /// A fold that has seen nothing.
    pub fn new(plan: &Plan) -> Self {
        let mut state = State::default();
        let mut guides = Vec::with_capacity(plan.len() + 1);
        for (id, position) in plan.positions() {
            state.add_place(planned_place(position));
            guides.push(Guide::new(Measures::at(plan, id.0), position));
        }
        let unplanned = Guide::new(Measures::at(plan, plan.len()), &Position::default());
        guides.push(Guide { kinds: 0, ..unplanned });
        Self { plan: plan.clone(), guides, documents: 0, state }
    }

    /// Reads a document, and says whether the plan foresaw all of it.
    ///
    /// It did not if the document has a key, tag or kind that the plan does not name, or lacks a
    /// key that it expects. That depends on the plan alone, never on earlier documents.
    pub fn add(&mut self, document: Node<'_>) -> bool {
        self.documents += 1;
        self.read(0, document, &[])
    }

    /// Reads a document or a [`Part`] of one, and says whether the plan foresaw all of it.
    ///
    /// The parts of one document may go to different folds, whose summaries are then merged. As
    /// evidence, each element of a long array counts as a document of its own.
    ///
    /// # Errors
    /// If the plan needs the whole document to place a part: it names a class, or has a union or
    /// a tuple on the way to the array.
    pub fn add_item(&mut self, item: Item<'_>) -> Result<bool, NeedsWholeDocument> {
        match item.part() {
            Part::Whole => Ok(self.add(item.node())),
            Part::Spine(long) => {
                self.documents += 1;
                Ok(self.read(0, item.node(), long))
            }
            Part::Element { path, .. } => {
                let place = self.elements_at(path).ok_or(NeedsWholeDocument)?;
                Ok(self.read(place, item.node(), &[]))
            }
        }
    }

    fn read(&mut self, place: PlaceId, value: Node<'_>, long: &[LongArray]) -> bool {
        self.state.stamp += 1;
        self.state.foreseen = true;
        let Self { plan, guides, state, .. } = self;
        Walk { plan, guides, long, state }.value(place, value);
        self.state.foreseen
    }

    /// The place of the elements of the list at `path`. Nothing on the way is counted.
    fn elements_at(&mut self, path: &Pointer) -> Option<PlaceId> {
        let position = |id| self.plan.get(PositionId(id));
        let mut id = 0;
        for segment in path.segments() {
            let Segment::Key(key) = segment else { return None };
            while let Some(target) = position(id).and_then(Position::shared) {
                id = target.0;
            }
            if position(id).is_some_and(|at| !matches!(at.objects, Objects::Record(_))) {
                return None;
            }
            let known = self.state.places[id].members.named.get(&**key).map(|member| member.place);
            id = known.unwrap_or_else(|| {
                self.state.admit(id, key, self.plan.caps().keys, Place::default)
            });
        }
        let is_list =
            position(id).is_none_or(|at| matches!(at.arrays, Arrays::List(_) | Arrays::Unplanned));
        (is_list && self.plan.class().is_none()).then(|| self.state.later_elements(id))
    }

    /// How many positions it has found beyond the plan's, which is what its memory follows.
    pub fn unplanned_positions(&self) -> usize {
        self.state.places.len() - self.plan.len()
    }

    /// What it has learned.
    pub fn finish(self) -> Summary {
        let places = super::join::join(&self.plan, &[&self.state.places]);
        Summary { plan: self.plan, documents: self.documents, places }
    }
}

impl Guide {
    fn new(measures: Measures, position: &Position) -> Self {
        let kinds = position.kinds.iter().fold(0, |kinds, &kind| kinds | 1 << kind as u8);
        let (always, objects) = match &position.objects {
            Objects::Record(record) => (record.always.len(), None),
            Objects::Entities(entities) => (0, Some(Router::new(entities))),
            Objects::Tagged(_) | Objects::Shared(_) => (0, None),
        };
        let arrays = match &position.arrays {
            Arrays::Entities(entities) => Some(Router::new(entities)),
            _ => None,
        };
        Self { measures, kinds: if kinds == 0 { u8::MAX } else { kinds }, always, objects, arrays }
    }
}

fn planned_place(position: &Position) -> Place {
    let mut place = Place::default();
    match &position.objects {
        Objects::Record(record) => {
            place = place_with(&record.fields);
            place.members.rest = record.rest.map(|rest| rest.0);
            for (key, member) in &mut place.members.named {
                member.always = record.always.contains(&**key);
            }
        }
        Objects::Tagged(union) => {
            let variants = union.variants.iter();
            place.members.named =
                variants.map(|(t, to)| (t.key().into(), Member::new(to.0))).collect();
        }
        Objects::Entities(_) | Objects::Shared(_) => {}
    }
    match &position.arrays {
        Arrays::List(items) => place.elements.rest = Some(items.0),
        Arrays::Tuple(tuple) => {
            place.elements.prefix = tuple.items.iter().map(|item| item.0).collect();
            place.elements.rest = tuple.rest.map(|rest| rest.0);
        }
        Arrays::Unplanned | Arrays::Entities(_) => {}
    }
    place
}

fn place_with(fields: &BTreeMap<String, PositionId>) -> Place {
    let mut place = Place::default();
    place.members.named =
        fields.iter().map(|(k, to)| (k.as_str().into(), Member::new(to.0))).collect();
    place
}

impl State {
    fn add_place(&mut self, place: Place) -> PlaceId {
        self.places.push(place);
        self.unplanned.push(0);
        self.places.len() - 1
    }

    /// Makes room for a key or tag that `id` has no member for, and says where it leads.
    ///
    /// Past the cap, new ones lead to the rest. Those from before follow when the fold finishes.
    fn admit(
        &mut self,
        id: PlaceId,
        key: &str,
        cap: usize,
        new: impl FnOnce() -> Place,
    ) -> PlaceId {
        let place = self.places[id].members.rest.unwrap_or_else(|| self.add_place(new()));
        let members = &mut self.places[id].members;
        if members.rest.is_none() && self.unplanned[id] < cap {
            self.unplanned[id] += 1;
            members.named.insert(key.into(), Member::new(place));
        } else {
            members.rest = Some(place);
        }
        place
    }

    /// [Admits](Self::admit) a key or tag, and counts it.
    fn newcomer(
        &mut self,
        id: PlaceId,
        key: &str,
        cap: usize,
        new: impl FnOnce() -> Place,
    ) -> PlaceId {
        let place = self.admit(id, key, cap, new);
        let members = &mut self.places[id].members;
        match members.named.last_mut() {
            Some((_, member)) if members.rest.is_none() => member.seen.add(self.stamp),
            _ => members.rest_count += 1,
        }
        place
    }

    /// The place of the elements at `id` that come after any tuple's.
    fn later_elements(&mut self, id: PlaceId) -> PlaceId {
        let rest =
            self.places[id].elements.rest.unwrap_or_else(|| self.add_place(Place::default()));
        *self.places[id].elements.rest.insert(rest)
    }
}

/// A fold at work on one document.
struct Walk<'f> {
    plan: &'f Plan,
    guides: &'f [Guide],
    /// The arrays that stand empty in the document, because their elements came apart from it.
    long: &'f [LongArray],
    state: &'f mut State,
}

impl<'f> Walk<'f> {
    #[inline]
    fn guide(&self, id: PlaceId) -> &'f Guide {
        &self.guides[id.min(self.guides.len() - 1)]
    }

    #[inline]
    fn value(&mut self, id: PlaceId, value: Node<'_>) {
        let (guide, kind, document) = (self.guide(id), value.kind(), self.state.stamp);
        self.state.foreseen &= guide.kinds >> kind as u8 & 1 == 1;
        let place = &mut self.state.places[id];
        place.seen.add(document);
        place.kinds[kind as usize] += 1;
        match value.value() {
            Value::Null | Value::Boolean(_) => {}
            Value::Number(number) => place.numbers.add(number, document, &guide.measures),
            Value::String(text) => place.strings.add(text, document, &guide.measures),
            Value::Array(array) if value.size() <= SHALLOW => self.array(id, array),
            Value::Object(object) if value.size() <= SHALLOW => self.object(id, object),
            Value::Array(array) => with_stack(|| self.array(id, array)),
            Value::Object(object) => with_stack(|| self.object(id, object)),
        }
    }

    /// Passes a value on whole. A plan may do that any number of times at one depth.
    #[inline(never)]
    fn hand_on(&mut self, id: PlaceId, value: Node<'_>) {
        with_stack(|| self.value(id, value));
    }

    #[inline(never)]
    fn object(&mut self, id: PlaceId, object: Object<'_>) {
        let objects = self.plan.get(PositionId(id)).map(|position| &position.objects);
        let variant = match (objects, &self.guide(id).objects) {
            (Some(Objects::Shared(target)), _) => target.0,
            (Some(Objects::Tagged(union)), _) => self.variant(id, union, object),
            (_, Some(router)) => router.route(object.node(), &mut self.state.hits).0,
            _ => return self.record(id, object),
        };
        self.hand_on(variant, object.node());
    }

    fn variant(&mut self, id: PlaceId, union: &Tagged, object: Object<'_>) -> PlaceId {
        let state = &mut *self.state;
        let tag = union.path.iter().try_fold(object.node(), |value, key| value.get(key));
        if !tag.is_some_and(|tag| tag::write_key(tag, &mut state.tag)) {
            return union.untagged.0;
        }
        if let Some(member) = state.places[id].members.named.get_mut(state.tag.as_str()) {
            member.seen.add(state.stamp);
            return member.place;
        }
        let tag = std::mem::take(&mut state.tag);
        state.newcomer(id, &tag, self.plan.caps().tags, || place_with(&union.common))
    }

    #[inline]
    fn record(&mut self, id: PlaceId, object: Object<'_>) {
        let mut always = 0;
        // Keys tend to come in the same order each time, so try last time's successor first.
        let (mut previous, mut guess) = (usize::MAX, usize::MAX);
        for (key, value) in object {
            let document = self.state.stamp;
            let named = &mut self.state.places[id].members.named;
            let index = if named.get_index(guess).is_some_and(|(name, _)| **name == *key) {
                Some(guess)
            } else {
                let found = named.get_index_of(key);
                if let Some((found, (_, member))) = found.zip(named.get_index_mut(previous)) {
                    member.next = found as u32;
                }
                found
            };
            let place = if let Some(index) = index {
                let member = &mut named[index];
                member.seen.add(document);
                always += usize::from(member.always);
                (previous, guess) = (index, member.next as usize);
                member.place
            } else {
                self.other_key(id, key)
            };
            self.value(place, value);
        }
        self.state.foreseen &= always == self.guide(id).always;
    }

    fn other_key(&mut self, id: PlaceId, key: &str) -> PlaceId {
        if let Some(Position { objects: Objects::Record(record), .. }) =
            self.plan.get(PositionId(id))
            && record.rest.is_some()
            && record.key_pattern.as_ref().is_some_and(|pattern| !pattern.matches(key))
        {
            self.state.places[id].members.misfits += 1;
            self.state.foreseen = false;
        }
        self.state.newcomer(id, key, self.plan.caps().keys, Place::default)
    }

    #[inline(never)]
    fn array(&mut self, id: PlaceId, array: Array<'_>) {
        let guide = self.guide(id);
        if let Some(router) = &guide.arrays {
            let entity = router.route(array.node(), &mut self.state.hits);
            return self.hand_on(entity.0, array.node());
        }
        let elements = &mut self.state.places[id].elements;
        let long = self.long.iter().find(|long| long.offset == array.node().offset());
        let len = long.map_or(array.len() as u64, |long| long.len);
        (elements.min_len, elements.max_len) =
            (elements.min_len.min(len), elements.max_len.max(len));
        let arrays = self.plan.get(PositionId(id)).map_or(&Arrays::Unplanned, |at| &at.arrays);
        if let Arrays::Tuple(tuple) = arrays {
            self.state.foreseen &= array.len() == tuple.items.len();
        }
        if let Some(class) = guide.measures.class {
            elements.repeats =
                elements.repeats || !class.structural && array.first_duplicate().is_some();
            if class.arrays != ArrayClass::List && matches!(arrays, Arrays::Unplanned) {
                for _ in elements.prefix.len()..array.len() {
                    let place = self.state.add_place(Place::default());
                    self.state.places[id].elements.prefix.push(place);
                }
            }
        }

        let mut values = array.iter();
        for index in 0..self.state.places[id].elements.prefix.len() {
            let Some(value) = values.next() else { return };
            self.value(self.state.places[id].elements.prefix[index], value);
        }
        if values.len() > 0 {
            let rest = self.state.later_elements(id);
            values.for_each(|value| self.value(rest, value));
        }
    }
}
