//! [`Log`]: the changes so far, each kept once however many places it is at.

use std::collections::BTreeMap;
use std::collections::hash_map::Entry;
use std::ops::Range;

use foldhash::HashMap;

use super::{Pair, Signature};
use crate::change::{Change, Effect, Place};
use crate::logic::Formula;

/// The most further places of one change.
const MAX_ALSO: usize = 100;

/// The most steps in all further places together.
const MAX_ALSO_STEPS: usize = 2_000_000;

/// What is compared once, however often it comes up.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Subject {
    Definitions(Pair<Formula>),
    Views(Pair<Signature>),
}

/// The first comparison of a subject, and where it was met again.
struct Visit {
    /// The length of its path, and the number of variants that it is in.
    depth: (usize, usize),
    changes: Range<usize>,
    repeats: Vec<Place>,
}

#[derive(Default)]
pub(super) struct Log {
    changes: Vec<Change>,
    visits: Vec<Visit>,
    numbers: HashMap<(Subject, Effect), usize>,
}

impl Log {
    pub(super) fn push(&mut self, change: Change) {
        self.changes.push(change);
    }

    pub(super) fn effect(&self) -> Effect {
        self.changes.iter().fold(Effect::NONE, |all, change| all.or(change.effect))
    }

    /// Starts a visit and gives its number, unless the same comparison has been started before.
    pub(super) fn enter(&mut self, subject: Subject, effect: Effect, at: &Place) -> Option<usize> {
        match self.numbers.entry((subject, effect)) {
            Entry::Occupied(known) => {
                let repeats = &mut self.visits[*known.get()].repeats;
                repeats.extend((repeats.len() < MAX_ALSO).then(|| at.clone()));
                None
            }
            Entry::Vacant(new) => {
                let (depth, start) =
                    ((at.path.segments().len(), at.variant.len()), self.changes.len());
                self.visits.push(Visit { depth, changes: start..start, repeats: Vec::new() });
                Some(*new.insert(self.visits.len() - 1))
            }
        }
    }

    pub(super) fn leave(&mut self, visit: usize) {
        self.visits[visit].changes.end = self.changes.len();
    }

    /// The changes in order, each at its shortest place.
    pub(super) fn finish(mut self) -> Vec<Change> {
        let mut room = MAX_ALSO_STEPS;
        for Visit { depth: (steps, variants), changes, repeats } in self.visits.into_iter().rev() {
            for Change { place, also, .. } in &mut self.changes[changes] {
                for repeat in repeats.iter().take(MAX_ALSO.saturating_sub(also.len()).min(room)) {
                    let path = [repeat.path.segments(), &place.path.segments()[steps..]].concat();
                    let variant = [&repeat.variant, &place.variant[variants..]].concat();
                    room = room.saturating_sub(path.len() + variant.len());
                    also.push(Place { path: path.into_iter().collect(), variant });
                }
            }
        }

        let mut alike = BTreeMap::<_, Change>::new();
        for mut change in self.changes {
            change.settle();
            let Change { place, kind, message, effect, .. } = &change;
            // What is undecided in both directions for one reason is one change.
            let undecided = effect.narrower.max(effect.wider) == crate::Answer::Undecided;
            let sides = if undecided {
                Err(place.variant.clone())
            } else {
                Ok((effect.narrower, effect.wider))
            };
            let key = (place.path.clone(), *kind, message.clone(), sides);
            if let Some(first) = alike.get_mut(&key) {
                first.effect = first.effect.or(change.effect);
                first.also.extend(change.also.into_iter().chain([change.place]));
            } else {
                alike.insert(key, change);
            }
        }
        let mut changes: Vec<_> = alike.into_values().collect();
        changes.iter_mut().for_each(Change::settle);
        changes.sort_by(|a, b| a.place.cmp(&b.place));
        changes
    }
}

impl Change {
    /// Orders its places, the shortest first.
    fn settle(&mut self) {
        let mut places = std::mem::take(&mut self.also);
        places.push(std::mem::take(&mut self.place));
        places.sort_by(|a, b| (a.path.segments().len(), a).cmp(&(b.path.segments().len(), b)));
        places.dedup();
        self.place = places.remove(0);
        places.truncate(MAX_ALSO);
        self.also = places;
    }
}
