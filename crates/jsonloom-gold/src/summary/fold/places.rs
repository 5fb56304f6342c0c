//! [`Places`]: the places of a fold at work, which grow as the data shows what no plan foresaw.

use std::collections::BTreeMap;
use std::num::NonZero;
use std::ops::{Index, IndexMut};

use jsonloom_json::Kind;

use super::lanes::Recent;
use crate::plan::Router;
use crate::stats::{Measures, Tally};
use crate::summary::{Counts, Member, PlaceId};
use crate::{Arrays, Objects, Plan, Position, PositionId, Record, ValuePattern};

/// The counts of a place that every value adds to, kept close together. Most values touch no more.
#[derive(Debug, Default)]
#[repr(C, align(64))]
pub(super) struct Tick {
    /// A bit for each kind that is foreseen, and of which no more is asked than these counts.
    pub(super) plain: u8,
    /// The place that it shares its objects with, if it does and they are foreseen.
    pub(super) shared: Option<NonZero<u32>>,
    /// How many documents have a value here, and the last of them.
    pub(super) documents: u64,
    pub(super) last: u64,
    pub(super) fractions: u64,
    pub(super) kinds: [u64; 6],
    pub(super) recent: Recent,
}

impl Tick {
    #[inline]
    pub(super) fn is_plain(&self, kind: Kind) -> bool {
        self.plain & 1 << kind as u8 != 0
    }
}

/// The rest of a place, and what the plan says about it in the form that is quickest to follow.
#[derive(Debug)]
pub(super) struct Guided {
    pub(super) place: Counts,
    pub(super) measures: Measures,
    /// The planned pattern, until a string has missed it.
    pub(super) pattern: Option<ValuePattern>,
    /// A bit for each kind that is foreseen.
    pub(super) kinds: u8,
    /// How many keys are foreseen in every object.
    pub(super) always: usize,
    /// The bit of each pair of rivals, and those of its keys.
    pub(super) rivals: Box<[(u64, u16)]>,
    /// The length that is foreseen for every array.
    pub(super) tuple: Option<usize>,
    pub(super) objects: Route,
    pub(super) arrays: Option<Box<Router>>,
    /// The member that came first in the last object.
    pub(super) first: u32,
    /// How many of its members are unplanned.
    unplanned: usize,
}

/// Where the objects at a place are read.
#[derive(Debug)]
pub(super) enum Route {
    Here,
    Shared(PlaceId),
    ByTag,
    ByKeys(Box<Router>),
}

#[derive(Debug)]
pub(super) struct Places {
    all: Vec<Guided>,
    ticks: Vec<Tick>,
    /// The measures of every unplanned place.
    unplanned: Measures,
}

impl Places {
    pub(super) fn new(plan: &Plan) -> Self {
        let planned = |(id, position): (PositionId, _)| {
            Guided::new(planned_place(position), Measures::at(plan, id.0), position)
        };
        let all: Vec<_> = plan.positions().map(planned).collect();
        Self {
            ticks: all.iter().map(Guided::tick).collect(),
            all,
            unplanned: Measures::at(plan, plan.len()),
        }
    }

    #[inline]
    pub(super) fn tick(&mut self, id: PlaceId) -> &mut Tick {
        &mut self.ticks[id]
    }

    pub(super) fn len(&self) -> usize {
        self.all.len()
    }

    pub(super) fn finish(self) -> Vec<Counts> {
        let whole = |(Guided { mut place, .. }, tick): (Guided, Tick)| {
            place.seen = Tally::new(tick.kinds.iter().sum(), tick.documents);
            (place.kinds, place.numbers.fractions) = (tick.kinds, tick.fractions);
            place
        };
        self.all.into_iter().zip(self.ticks).map(whole).collect()
    }

    /// Adds a place that the plan lacks, so that nothing at it is foreseen.
    #[cold]
    pub(super) fn add(&mut self, place: Counts) -> PlaceId {
        let guided = Guided::new(place, self.unplanned, &Position::default());
        self.all.push(Guided { kinds: 0, ..guided });
        self.ticks.push(Tick::default());
        self.all.len() - 1
    }

    /// Makes room for a key or tag that `id` has no member for, and says where it leads.
    ///
    /// Past the cap, new ones lead to the rest. Those from before follow when the fold finishes.
    #[inline]
    pub(super) fn admit(
        &mut self,
        id: PlaceId,
        key: &str,
        cap: usize,
        new: impl FnOnce() -> Counts,
    ) -> PlaceId {
        if let Some(rest) = self[id].place.members.rest {
            return rest;
        }
        let place = self.add(new());
        let Guided { place: Counts { members, .. }, unplanned, .. } = &mut self[id];
        if *unplanned < cap {
            *unplanned += 1;
            members.named.insert(key.into(), Member::new(place));
        } else {
            members.rest = Some(place);
        }
        place
    }

    /// The place of the elements at `id` that come after any tuple's.
    #[inline]
    pub(super) fn later_elements(&mut self, id: PlaceId) -> PlaceId {
        self[id].place.elements.rest.unwrap_or_else(|| {
            let rest = self.add(Counts::default());
            *self[id].place.elements.rest.insert(rest)
        })
    }
}

impl Index<PlaceId> for Places {
    type Output = Guided;

    #[inline]
    fn index(&self, id: PlaceId) -> &Guided {
        &self.all[id]
    }
}

impl IndexMut<PlaceId> for Places {
    #[inline]
    fn index_mut(&mut self, id: PlaceId) -> &mut Guided {
        &mut self.all[id]
    }
}

impl Guided {
    fn tick(&self) -> Tick {
        let bit = |kind: Kind, is_plain: bool| u8::from(is_plain) << kind as u8;
        let plain = bit(Kind::Null, true)
            | bit(Kind::Boolean, true)
            | bit(Kind::Number, !self.measures.number_detail)
            | bit(Kind::Object, matches!(self.objects, Route::Here));
        let shared = match self.objects {
            Route::Shared(target) if self.kinds & bit(Kind::Object, true) != 0 => {
                u32::try_from(target).ok().and_then(NonZero::new)
            }
            _ => None,
        };
        Tick { plain: plain & self.kinds, shared, ..Tick::default() }
    }

    fn new(place: Counts, measures: Measures, position: &Position) -> Self {
        let kinds = position.kinds.iter().fold(0, |kinds, &kind| kinds | 1 << kind as u8);
        let (always, objects) = match &position.objects {
            Objects::Record(record) => (record.always.len(), Route::Here),
            Objects::Shared(target) => (0, Route::Shared(target.0)),
            Objects::Tagged(_) => (0, Route::ByTag),
            Objects::Entities(entities) => (0, Route::ByKeys(Router::new(entities).into())),
        };
        let (tuple, arrays) = match &position.arrays {
            Arrays::Tuple(tuple) => (Some(tuple.items.len()), None),
            Arrays::Entities(entities) => (None, Some(Router::new(entities).into())),
            Arrays::List(_) | Arrays::Unplanned => (None, None),
        };
        let kinds = if kinds == 0 { u8::MAX } else { kinds };
        let pattern = position.pattern.clone();
        let pairs = position.record().into_iter().flat_map(Record::rival_pairs);
        let rivals = pairs.map(|(_, pair, keys)| (pair, keys)).collect();
        Self {
            place,
            measures,
            pattern,
            kinds,
            always,
            rivals,
            tuple,
            objects,
            arrays,
            first: 0,
            unplanned: 0,
        }
    }
}

fn planned_place(position: &Position) -> Counts {
    let mut place = Counts::default();
    match &position.objects {
        Objects::Record(record) => {
            place = place_with(&record.fields);
            place.members.rest = record.rest.map(|rest| rest.0);
            let rivals = record.rival_bits();
            for (key, member) in &mut place.members.named {
                member.rival = rivals.get(&**key).copied().unwrap_or(0);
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

pub(super) fn place_with(fields: &BTreeMap<String, PositionId>) -> Counts {
    let mut place = Counts::default();
    place.members.named =
        fields.iter().map(|(k, to)| (k.as_str().into(), Member::new(to.0))).collect();
    place
}
