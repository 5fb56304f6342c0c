//! [`Counter`]: a fold at work on one document.
//!
//! A scalar is counted inside its container's loop. Only containers and surprises cost a call.
#![expect(clippy::inline_always, reason = "a call for each value costs more than the value")]

use jsonloom_json::{Array, Kind, LongArray, Node, Object, Value, with_stack};

use super::places::{Guided, Places, Route, place_with};
use crate::plan::tag;
use crate::summary::{Counts, PlaceId};
use crate::{ArrayClass, Arrays, Class, Objects, Plan, Position, PositionId, table};

/// A value of this many parts is too shallow to need a look at the stack.
const SHALLOW: usize = 48;

/// Buffers that are kept from one document to the next.
#[derive(Debug, Default)]
pub(super) struct Scratch {
    tag: String,
    hits: Vec<u32>,
}

pub(super) struct Counter<'f> {
    pub(super) plan: &'f Plan,
    pub(super) places: &'f mut Places,
    pub(super) scratch: &'f mut Scratch,
    /// The arrays that stand empty in the document, because their elements came apart from it.
    pub(super) long: &'f [LongArray],
    /// The document's number.
    pub(super) stamp: u64,
    pub(super) foreseen: bool,
}

impl Counter<'_> {
    #[inline(always)]
    pub(super) fn value(&mut self, id: PlaceId, value: Node<'_>) {
        let stamp = self.stamp;
        match value.value() {
            Value::Null => _ = self.count(id, Kind::Null),
            Value::Boolean(_) => _ = self.count(id, Kind::Boolean),
            Value::Number(number) => {
                let at = self.count(id, Kind::Number);
                at.place.numbers.add(number, stamp, &at.measures);
            }
            Value::String(text) => {
                let at = self.count(id, Kind::String);
                at.place.strings.add(text, stamp, &at.measures);
                if at.pattern.as_ref().is_some_and(|pattern| !pattern.matches(text)) {
                    (at.pattern, at.place.strings.misses_pattern) = (None, true);
                }
            }
            Value::Array(array) if value.size() <= SHALLOW => self.array(id, array),
            Value::Object(object) if value.size() <= SHALLOW => self.object(id, object),
            Value::Array(array) => with_stack(|| self.array(id, array)),
            Value::Object(object) => with_stack(|| self.object(id, object)),
        }
    }

    #[inline(always)]
    fn count(&mut self, id: PlaceId, kind: Kind) -> &mut Guided {
        let at = &mut self.places[id];
        if at.kinds & 1 << kind as u8 == 0 {
            self.foreseen = false;
        }
        at.place.seen.add(self.stamp);
        at.place.kinds[kind as usize] += 1;
        at
    }

    /// Passes an object on, place by place, to the record that reads it.
    #[inline(never)]
    fn object(&mut self, mut id: PlaceId, object: Object<'_>) {
        loop {
            self.count(id, Kind::Object);
            id = match &self.places[id].objects {
                Route::Here => return self.record(id, object),
                Route::Shared(target) => *target,
                Route::ByKeys(router) => router.route(object.node(), &mut self.scratch.hits).0,
                Route::ByTag => match self.variant(id, object) {
                    Some(variant) => variant,
                    None => return,
                },
            };
        }
    }

    /// The variant of an object, if `id` is a tagged union.
    #[inline(never)]
    fn variant(&mut self, id: PlaceId, object: Object<'_>) -> Option<PlaceId> {
        let Objects::Tagged(union) = &self.plan.get(PositionId(id))?.objects else { return None };
        let tag = union.path.iter().try_fold(object.node(), |value, key| value.get(key));
        if !tag.is_some_and(|tag| tag::write_key(tag, &mut self.scratch.tag)) {
            return Some(union.untagged.0);
        }
        let named = &mut self.places[id].place.members.named;
        if let Some(index) = table::find(named, &self.scratch.tag) {
            named[index].seen.add(self.stamp);
            return Some(named[index].place);
        }
        let (tag, cap) = (&self.scratch.tag, self.plan.caps().tags);
        let variant = self.places.admit(id, tag, cap, || place_with(&union.common));
        self.count_newcomer(id);
        Some(variant)
    }

    #[inline(always)]
    fn record(&mut self, id: PlaceId, object: Object<'_>) {
        let (mut always, mut rivals) = (0, 0_u16);
        // Keys tend to come in the same order each time, so try last time's successor first.
        let (mut previous, mut guess) = (usize::MAX, self.places[id].first as usize);
        for (key, value) in object.entries() {
            let named = &mut self.places[id].place.members.named;
            let member = match named.get_index_mut(guess).zip(key.as_bytes()) {
                Some(((name, member), key)) if table::same(name.as_bytes(), key) => member,
                _ => match self.find(id, key.as_str().unwrap_or_default(), previous) {
                    Ok(index) => {
                        guess = index;
                        &mut self.places[id].place.members.named[index]
                    }
                    Err(place) => {
                        self.other_value(place, value);
                        continue;
                    }
                },
            };
            member.seen.add(self.stamp);
            always += usize::from(member.always);
            rivals |= member.rival;
            let place = member.place;
            (previous, guess) = (guess, member.next as usize);
            self.value(place, value);
        }
        self.foreseen &= always == self.places[id].always;
        if rivals & rivals.wrapping_sub(1) != 0 {
            self.meet(id, rivals);
        }
    }

    /// Notes which pairs of rivals are among the keys that an object had.
    #[inline(never)]
    fn meet(&mut self, id: PlaceId, present: u16) {
        let Guided { place, rivals, .. } = &mut self.places[id];
        for (pair, _) in rivals.iter().filter(|&&(_, keys)| present & keys == keys) {
            place.members.together |= pair;
        }
    }

    /// The index of the member for `key`, noted as the successor of `previous`. If there is none,
    /// the key is counted, and the error is the place of its value.
    #[inline(never)]
    fn find(&mut self, id: PlaceId, key: &str, previous: usize) -> Result<usize, PlaceId> {
        let Guided { place: Counts { members, .. }, first, .. } = &mut self.places[id];
        if let Some(index) = table::find(&members.named, key) {
            let before = members.named.get_index_mut(previous);
            *before.map_or(first, |(_, member)| &mut member.next) = index as u32;
            return Ok(index);
        }
        if let Some(Position { objects: Objects::Record(record), .. }) =
            self.plan.get(PositionId(id))
            && record.rest.is_some()
            && record.key_pattern.as_ref().is_some_and(|pattern| !pattern.matches(key))
        {
            members.misfits += 1;
            self.foreseen = false;
        }
        let place = self.places.admit(id, key, self.plan.caps().keys, Counts::default);
        self.count_newcomer(id);
        Err(place)
    }

    /// Counts the key or tag that was just admitted at `id`.
    #[inline]
    fn count_newcomer(&mut self, id: PlaceId) {
        let members = &mut self.places[id].place.members;
        match members.named.last_mut() {
            Some((_, member)) if members.rest.is_none() => member.seen.add(self.stamp),
            _ => members.rest_count += 1,
        }
    }

    /// [`Self::value`], kept out of the loops where it is seldom needed.
    #[inline(never)]
    fn other_value(&mut self, id: PlaceId, value: Node<'_>) {
        self.value(id, value);
    }

    #[inline(never)]
    fn array(&mut self, mut id: PlaceId, array: Array<'_>) {
        self.count(id, Kind::Array);
        while let Some(router) = &self.places[id].arrays {
            id = router.route(array.node(), &mut self.scratch.hits).0;
            self.count(id, Kind::Array);
        }
        let Guided { place: Counts { elements, .. }, tuple, measures, .. } = &mut self.places[id];
        let long = self.long.iter().find(|long| long.offset == array.node().offset());
        let len = long.map_or(array.len() as u64, |long| long.len);
        (elements.min_len, elements.max_len) =
            (elements.min_len.min(len), elements.max_len.max(len));
        self.foreseen &= tuple.is_none_or(|len| len == array.len());
        if let Some(class) = measures.class {
            self.array_of_class(id, array, class);
        }

        let mut values = array.iter();
        for index in 0..self.places[id].place.elements.prefix.len() {
            let Some(value) = values.next() else { return };
            self.other_value(self.places[id].place.elements.prefix[index], value);
        }
        if values.len() > 0 {
            let rest = self.places.later_elements(id);
            for value in values {
                self.value(rest, value);
            }
        }
    }

    /// Looks for repeated elements, and gives each index a place if the class is positional.
    fn array_of_class(&mut self, id: PlaceId, array: Array<'_>, class: Class) {
        let elements = &mut self.places[id].place.elements;
        elements.repeats =
            elements.repeats || !class.structural && array.first_duplicate().is_some();
        let is_unplanned =
            self.plan.get(PositionId(id)).is_none_or(|at| matches!(at.arrays, Arrays::Unplanned));
        if class.arrays != ArrayClass::List && is_unplanned {
            for _ in elements.prefix.len()..array.len() {
                let place = self.places.add(Counts::default());
                self.places[id].place.elements.prefix.push(place);
            }
        }
    }
}
