//! [`Fold`]: the learner's one pass over the documents (Algorithms 1 to 3 of the thesis).

mod lanes;
mod places;
mod walk;

use jsonloom_json::{Item, LongArray, Node, Part, Pointer, Segment};

use super::place::{Counts, PlaceId};
use super::{Summary, room};
use crate::{Arrays, Objects, Plan, Position, PositionId};
use lanes::Lanes;
use places::Places;
use walk::{Counter, Scratch};

/// Reads documents one by one, as a [`Plan`] says, into a [`Summary`].
#[derive(Debug)]
pub struct Fold {
    plan: Plan,
    documents: u64,
    /// The number of the document being read, for tallies.
    stamp: u64,
    places: Places,
    lanes: Lanes,
    /// How many unplanned `places` it holds before it applies the caps.
    room: usize,
    /// What was put aside, with the caps applied, each time that `places` grew too large.
    earlier: Option<Vec<Counts>>,
    scratch: Scratch,
}

/// A part of a document that a [`Fold`] cannot place without the rest.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("under this plan, a document cannot be read in parts")]
#[non_exhaustive]
pub struct NeedsWholeDocument;

impl Fold {
    /// A fold that has seen nothing.
    pub fn new(plan: &Plan) -> Self {
        let (places, scratch) = (Places::new(plan), Scratch::default());
        Self {
            plan: plan.clone(),
            documents: 0,
            stamp: 0,
            places,
            lanes: Lanes::default(),
            room: room::of(plan),
            earlier: None,
            scratch,
        }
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
            _ => Err(NeedsWholeDocument),
        }
    }

    fn read(&mut self, place: PlaceId, value: Node<'_>, long: &[LongArray]) -> bool {
        self.stamp += 1;
        let Self { plan, places, lanes, scratch, stamp, .. } = self;
        let mut walk =
            Counter { plan, places, lanes, scratch, long, stamp: *stamp, foreseen: true, depth: 0 };
        walk.value(place, value);
        let foreseen = walk.foreseen;
        if self.places.len() - self.plan.len() > self.room {
            let earlier = self.take_places();
            // Where the caps leave much, waiting longer keeps the cost of applying them linear.
            self.room = room::of(&self.plan).max(earlier.len());
            self.earlier = Some(earlier);
        } else if self.lanes.is_full() {
            self.lanes.settle(&mut self.places);
        }
        foreseen
    }

    /// All that it has learned, in canonical form. It is left with nothing.
    #[cold]
    fn take_places(&mut self) -> Vec<Counts> {
        self.lanes.settle(&mut self.places);
        let recent = std::mem::replace(&mut self.places, Places::new(&self.plan)).finish();
        match self.earlier.take() {
            Some(earlier) => room::join_within(&self.plan, &[&earlier, &recent]),
            None => room::join_within(&self.plan, &[&recent]),
        }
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
            let known = self.places[id].place.members.named.get(&**key).map(|member| member.place);
            id = known.unwrap_or_else(|| {
                self.places.admit(id, key, self.plan.caps().keys, Counts::default)
            });
        }
        let is_list =
            position(id).is_none_or(|at| matches!(at.arrays, Arrays::List(_) | Arrays::Unplanned));
        (is_list && self.plan.class().is_none()).then(|| self.places.later_elements(id))
    }

    /// How many positions it has found beyond the plan's, which is what its memory follows.
    pub fn unplanned_positions(&self) -> usize {
        let earlier = self.earlier.as_ref().map_or(0, |earlier| earlier.len() - self.plan.len());
        earlier + self.places.len() - self.plan.len()
    }

    /// What it has learned.
    pub fn finish(mut self) -> Summary {
        Summary {
            places: self.take_places(),
            plan: self.plan,
            documents: self.documents,
            settings: Default::default(),
        }
    }
}
