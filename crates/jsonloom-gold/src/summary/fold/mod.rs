//! [`Fold`]: the learner's one pass over the documents (Algorithms 1 to 3 of the thesis).

mod lanes;
mod parts;
mod places;
mod walk;

use jsonloom_json::{LongArray, Node};

use super::place::{Counts, PlaceId};
use super::{Summary, room};
use crate::Plan;
use lanes::Lanes;
pub use parts::NeedsWholeDocument;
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
