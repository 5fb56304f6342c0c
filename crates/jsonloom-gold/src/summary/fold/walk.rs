//! [`Counter`]: a fold at work on one document.
//!
//! A scalar is counted inside its container's loop. Only containers and surprises cost a call.
#![expect(clippy::inline_always, reason = "a call for each value costs more than the value")]

use jsonloom_json::{Array, Kind, LongArray, Node, Object, with_stack};

use super::lanes::Lanes;
use super::places::{Guided, Places, Route, Tick, place_with};
use crate::plan::tag;
use crate::summary::{Counts, PlaceId};
use crate::{ArrayClass, Arrays, Class, KeyPattern, Objects, Plan, PositionId, table};

/// The stack is checked once in this many levels of containers.
const STACK_CHECK_INTERVAL: usize = 8;

/// Buffers that are kept from one document to the next.
#[derive(Debug, Default)]
pub(super) struct Scratch {
    tag: String,
    hits: Vec<u32>,
}

pub(super) struct Counter<'f> {
    pub(super) plan: &'f Plan,
    pub(super) places: &'f mut Places,
    pub(super) lanes: &'f mut Lanes,
    pub(super) scratch: &'f mut Scratch,
    /// The arrays that stand empty in the document, because their elements came apart from it.
    pub(super) long: &'f [LongArray],
    /// The document's number.
    pub(super) stamp: u64,
    pub(super) foreseen: bool,
    /// How many containers are open.
    pub(super) depth: usize,
}

impl Counter<'_> {
    #[inline(always)]
    pub(super) fn value(&mut self, id: PlaceId, value: Node<'_>) {
        let kind = value.kind();
        let tick = self.count(id, kind);
        tick.fractions +=
            u64::from(value.as_number().is_some_and(|it| !it.is_written_as_integer()));
        let is_plain = tick.is_plain(kind);
        if let Some(object) = value.as_object() {
            self.object(id, object, is_plain);
        } else if !is_plain {
            match (value.as_str(), value.as_array()) {
                (Some(text), _) => self.string(id, text),
                (_, Some(array)) => self.array(id, array),
                _ => self.other_scalar(id, value),
            }
        }
    }

    #[inline(always)]
    fn count(&mut self, id: PlaceId, kind: Kind) -> &mut Tick {
        let tick = self.places.tick(id);
        tick.documents += u64::from(tick.last != self.stamp);
        tick.last = self.stamp;
        tick.kinds[kind as usize] += 1;
        tick
    }

    /// Notes whether a value of this kind is foreseen at `id`.
    #[inline(always)]
    fn check(&mut self, id: PlaceId, kind: Kind) -> &mut Guided {
        let at = &mut self.places[id];
        self.foreseen &= at.kinds & 1 << kind as u8 != 0;
        at
    }

    #[inline(never)]
    fn string(&mut self, id: PlaceId, text: &str) {
        let stamp = self.stamp;
        let at = self.check(id, Kind::String);
        at.place.strings.add(text, stamp, &at.measures);
        if at.pattern.as_ref().is_some_and(|pattern| !pattern.matches(text)) {
            (at.pattern, at.place.strings.misses_pattern) = (None, true);
        }
        if at.place.strings.is_final(&at.measures) && at.pattern.is_none() {
            let bit = at.kinds & 1 << Kind::String as u8;
            self.places.tick(id).plain |= bit;
        }
    }

    #[inline(never)]
    fn other_scalar(&mut self, id: PlaceId, value: Node<'_>) {
        let stamp = self.stamp;
        let at = self.check(id, value.kind());
        if let Some(number) = value.as_number().filter(|_| at.measures.number_detail) {
            at.place.numbers.add_detail(number, stamp, &at.measures);
        }
    }

    /// Runs `read` one level further in.
    #[inline(always)]
    fn inside(&mut self, read: impl Fn(&mut Self) + Copy) {
        #[inline(never)]
        fn checked<'f>(counter: &mut Counter<'f>, read: impl Fn(&mut Counter<'f>)) {
            with_stack(|| read(counter));
        }
        self.depth += 1;
        if self.depth.is_multiple_of(STACK_CHECK_INTERVAL) {
            checked(self, read)
        } else {
            read(self)
        }
        self.depth -= 1;
    }

    #[inline(never)]
    fn object(&mut self, mut id: PlaceId, object: Object<'_>, mut is_plain: bool) {
        if !is_plain && let Some(target) = self.places.tick(id).shared {
            id = target.get() as PlaceId;
            is_plain = self.count(id, Kind::Object).is_plain(Kind::Object);
        }
        let id = if is_plain { id } else { self.route(id, object) };
        self.inside(
            #[inline(always)]
            move |this| this.record(id, object),
        );
    }

    /// Passes an object on, place by place, to the record that reads it.
    #[inline(never)]
    fn route(&mut self, mut id: PlaceId, object: Object<'_>) -> PlaceId {
        loop {
            self.check(id, Kind::Object);
            id = match &self.places[id].objects {
                Route::Here => return id,
                Route::Shared(target) => *target,
                Route::ByKeys(router) => {
                    let mut route = || router.route(object.node(), &mut self.scratch.hits).0;
                    match object.layout().filter(|_| router.is_flat() && !self.lanes.is_full()) {
                        Some(layout) => {
                            *self.lanes.entities.entry((id, layout)).or_insert_with(route)
                        }
                        None => route(),
                    }
                }
                Route::ByTag => match self.variant(id, object) {
                    Some(variant) => variant,
                    None => return id,
                },
            };
            if self.count(id, Kind::Object).is_plain(Kind::Object) {
                return id;
            }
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
        let lane = match object.layout() {
            Some(layout) => self.lanes.enter(self.places, (id, layout), self.stamp),
            None => None,
        };
        let Some(lane) = lane else { return self.record_by_keys(id, object) };
        self.foreseen &= lane.is_foreseen;
        for ((_, value), target) in object.entries().zip(lane.targets.start..) {
            self.value(self.lanes.targets[target], value);
        }
    }

    #[inline(never)]
    fn record_by_keys(&mut self, id: PlaceId, object: Object<'_>) {
        self.lanes.pass_by(self.places, id, self.stamp);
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
        if let Some(layout) = object.layout() {
            self.lanes.add(self.places, (id, layout), object, key_pattern(self.plan, id));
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
        if key_pattern(self.plan, id).is_some_and(|pattern| !pattern.matches(key)) {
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
        self.check(id, Kind::Array);
        while let Some(router) = &self.places[id].arrays {
            id = router.route(array.node(), &mut self.scratch.hits).0;
            self.count(id, Kind::Array);
            self.check(id, Kind::Array);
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
        if !array.is_empty() {
            self.inside(
                #[inline(always)]
                move |this| this.elements(id, array),
            );
        }
    }

    #[inline(always)]
    fn elements(&mut self, id: PlaceId, array: Array<'_>) {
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

/// The pattern of the keys at `id`, if it is planned as a map that has one.
#[inline]
pub(super) fn key_pattern(plan: &Plan, id: PlaceId) -> Option<&KeyPattern> {
    let record = plan.get(PositionId(id))?.record()?;
    record.key_pattern.as_ref().filter(|_| record.rest.is_some())
}
