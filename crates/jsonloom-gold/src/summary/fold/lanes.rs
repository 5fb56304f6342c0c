//! [`Lanes`]: for a place and a layout of keys, where each value goes.
//!
//! An object that has a lane is read without a look at its keys. Its keys are not counted one by one
//! either: the lane counts its objects, and owes the members their counts until the fold finishes.
#![expect(clippy::inline_always, reason = "it runs for every object")]

use foldhash::HashMap;
use jsonloom_json::Object;

use super::places::Places;
use crate::summary::PlaceId;
use crate::{KeyPattern, table};

/// The most values that all lanes together lead, beyond which they are given up for new ones.
const MAX_TARGETS: usize = 1 << 18;

/// The index of a [`Lane`].
pub(super) type LaneId = u32;

#[derive(Debug)]
pub(super) struct Lane {
    record: PlaceId,
    /// The place of each value.
    pub(super) targets: std::ops::Range<usize>,
    /// The indices of the members that its keys are.
    members: Box<[u32]>,
    /// How many other keys it has, and how many of those miss the planned pattern.
    others: u64,
    misfits: u64,
    /// Whether the plan foresees these keys.
    pub(super) is_foreseen: bool,
    /// The sightings and the documents that it owes each member.
    objects: u64,
    documents: u64,
    /// The last document that it had an object in.
    last: u64,
}

/// What a place remembers of its lanes.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Recent {
    /// The layout of the last object that had a lane, and that lane.
    layout: u64,
    lane: LaneId,
    /// The last document that had an object here, and the lane that owes that document, if any.
    document: u64,
    owing: Option<LaneId>,
}

#[derive(Debug, Default)]
pub(super) struct Lanes {
    all: Vec<Lane>,
    pub(super) targets: Vec<PlaceId>,
    by_layout: HashMap<(PlaceId, u64), LaneId>,
    /// The entity of each layout, for the unions that keys alone decide.
    pub(super) entities: HashMap<(PlaceId, u64), PlaceId>,
}

impl Lanes {
    /// Counts an object of this layout at `id` in `document`, if it has a lane.
    #[inline(always)]
    pub(super) fn enter(
        &mut self,
        places: &mut Places,
        (id, layout): (PlaceId, u64),
        document: u64,
    ) -> Option<&Lane> {
        let recent = &mut places.tick(id).recent;
        if recent.layout != layout {
            (recent.lane, recent.layout) = (*self.by_layout.get(&(id, layout))?, layout);
        }
        let index = recent.lane;
        let lane = &mut self.all[index as usize];
        lane.objects += 1;
        if recent.document != document {
            (recent.document, recent.owing, lane.last) = (document, Some(index), document);
            lane.documents += 1;
        } else if lane.last != document {
            lane.last = document;
            self.pass_by(places, id, document);
            self.all[index as usize].count_document(places, document);
        }
        Some(&self.all[index as usize])
    }

    /// Prepares for members of `id` being counted in `document` one by one. Two layouts may share
    /// keys, so no lane may then owe that document.
    #[inline(never)]
    pub(super) fn pass_by(&mut self, places: &mut Places, id: PlaceId, document: u64) {
        let recent = &mut places.tick(id).recent;
        let is_same = std::mem::replace(&mut recent.document, document) == document;
        if let Some(owing) = recent.owing.take().filter(|_| is_same) {
            let lane = &mut self.all[owing as usize];
            lane.documents -= 1;
            lane.count_document(places, document);
        }
    }

    /// Makes the lane for objects like this one, whose keys have all been admitted at `id`.
    #[cold]
    pub(super) fn add(
        &mut self,
        places: &Places,
        (id, layout): (PlaceId, u64),
        object: Object<'_>,
        pattern: Option<&KeyPattern>,
    ) {
        if self.is_full() || self.by_layout.contains_key(&(id, layout)) {
            return;
        }
        let (known, start) = (&places[id].place.members, self.targets.len());
        let (mut members, mut always, mut misfits) = (Vec::new(), 0, 0);
        for key in object.keys() {
            if let Some(index) = table::find(&known.named, key) {
                members.push(index as u32);
                always += usize::from(known.named[index].always);
                self.targets.push(known.named[index].place);
            } else {
                misfits += u64::from(pattern.is_some_and(|pattern| !pattern.matches(key)));
                self.targets.extend(known.rest);
            }
        }
        debug_assert!(self.targets.len() - start == object.len(), "each key has a place");
        self.by_layout.insert((id, layout), self.all.len() as LaneId);
        self.all.push(Lane {
            record: id,
            targets: start..self.targets.len(),
            others: (object.len() - members.len()) as u64,
            members: members.into(),
            misfits,
            is_foreseen: misfits == 0 && always == places[id].always,
            objects: 0,
            documents: 0,
            last: 0,
        });
    }

    pub(super) fn is_full(&self) -> bool {
        self.targets.len() + self.entities.len() > MAX_TARGETS
    }

    /// Gives the members what they are owed, and forgets all lanes. No document may be half read.
    #[cold]
    pub(super) fn settle(&mut self, places: &mut Places) {
        for lane in std::mem::take(self).all {
            places.tick(lane.record).recent = Recent::default();
            let members = &mut places[lane.record].place.members;
            members.rest_count += lane.objects * lane.others;
            members.misfits += lane.objects * lane.misfits;
            for &index in &lane.members {
                let seen = &mut members.named[index as usize].seen;
                seen.count += lane.objects;
                seen.documents += lane.documents;
            }
        }
    }
}

impl Lane {
    fn count_document(&self, places: &mut Places, document: u64) {
        let named = &mut places[self.record].place.members.named;
        self.members.iter().for_each(|&index| named[index as usize].seen.add_document(document));
    }
}
