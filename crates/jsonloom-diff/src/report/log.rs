//! [`Log`]: the changes so far, each kept once however many places it is at.

use std::collections::BTreeMap;
use std::collections::hash_map::Entry;

use foldhash::HashMap;
use jsonloom_json::{Kind, Segment};

use crate::change::{Change, Effect, Place};
use crate::logic::Formula;
use crate::solve::{Clause, ENTRY};

/// The most further places of one change.
const MAX_ALSO: usize = 100;

/// The most bytes in all further places together.
const MAX_ALSO_BYTES: usize = 32 << 20;

/// The old and the new of something.
pub(super) type Pair<T> = [T; 2];

/// What a view asks for, apart from how that is wrapped.
pub(super) type Signature = (Kind, Vec<Formula>, Vec<Clause>);

/// What is compared once, however often it comes up.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Subject {
    Definitions(Pair<Formula>),
    Views(Pair<Signature>),
}

impl Subject {
    pub(super) fn bytes(&self) -> usize {
        let Self::Views(views) = self else { return 2 * ENTRY };
        let bytes = |(_, tests, clauses): &Signature| {
            2 * ENTRY + size_of_val(&tests[..]) + clauses.iter().map(Clause::bytes).sum::<usize>()
        };
        views.iter().map(bytes).sum()
    }
}

/// A point of the walk: how many steps the log had once it was reached. The default is the root.
#[derive(Clone, Copy, Default)]
pub(super) struct Position(usize);

/// What leads from one [`Position`] to the next.
pub(super) enum Step {
    Segment(Segment),
    /// A variant, with its label and its values on each side.
    Variant(String, Pair<Formula>),
    /// The first comparison of a subject, and where it was met again.
    Visit(Vec<Position>),
}

impl Step {
    pub(super) fn bytes(&self) -> usize {
        match self {
            Self::Segment(Segment::Key(text)) | Self::Variant(text, _) => ENTRY + text.len(),
            _ => ENTRY,
        }
    }
}

#[derive(Default)]
pub(super) struct Log {
    pub(super) changes: Vec<(Position, Change)>,
    /// Each step, with where it starts.
    steps: Vec<(Position, Step)>,
    visits: HashMap<(Subject, Effect), Position>,
}

impl Log {
    pub(super) fn push(&mut self, at: Position, change: Change) {
        self.changes.push((at, change));
    }

    pub(super) fn effect(&self) -> Effect {
        self.changes.iter().fold(Effect::NONE, |all, (_, change)| all.or(change.effect))
    }

    pub(super) fn step(&mut self, from: Position, step: Step) -> Position {
        self.steps.push((from, step));
        Position(self.steps.len())
    }

    /// The position inside a new visit, unless the same comparison has been started before.
    pub(super) fn enter(
        &mut self,
        subject: Subject,
        effect: Effect,
        at: Position,
    ) -> Option<Position> {
        match self.visits.entry((subject, effect)) {
            Entry::Occupied(known) => {
                if let (_, Step::Visit(repeats)) = &mut self.steps[known.get().0 - 1] {
                    repeats.extend((repeats.len() < MAX_ALSO).then_some(at));
                }
                None
            }
            Entry::Vacant(new) => {
                self.steps.push((at, Step::Visit(Vec::new())));
                Some(*new.insert(Position(self.steps.len())))
            }
        }
    }

    /// The steps that lead to `at`, the last first.
    pub(super) fn trail(&self, at: Position) -> impl Iterator<Item = &Step> {
        let last = |at: Position| self.steps[..at.0].last();
        std::iter::successors(last(at), move |&&(from, _)| last(from)).map(|(_, step)| step)
    }

    pub(super) fn place(&self, at: Position) -> Place {
        Place::of(self.trail(at))
    }

    /// The places of the other uses of each subject on the way to `at`, the innermost first.
    fn other_places(&self, at: Position) -> impl Iterator<Item = Place> {
        self.trail(at).enumerate().flat_map(move |(inside, step)| {
            let repeats = if let Step::Visit(repeats) = step { &repeats[..] } else { &[] };
            let place =
                move |&repeat| Place::of(self.trail(at).take(inside).chain(self.trail(repeat)));
            repeats.iter().map(place)
        })
    }

    /// The changes in order, each at its shortest place.
    pub(super) fn finish(mut self) -> Vec<Change> {
        let (mut alike, mut room) = (BTreeMap::<_, Change>::new(), MAX_ALSO_BYTES);
        for (at, mut change) in std::mem::take(&mut self.changes) {
            let fits = |place: &Place| {
                room = room.saturating_sub(place.bytes());
                room > 0
            };
            change.also.extend(self.other_places(at).take(MAX_ALSO).take_while(fits));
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
                for (own, other) in first.examples.iter_mut().zip(change.examples) {
                    *own = own.take().or(other);
                }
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

impl Place {
    /// The place at the end of `trail`, which has the last step first.
    fn of<'s>(trail: impl Iterator<Item = &'s Step>) -> Self {
        let mut place = Self::default();
        for step in trail.collect::<Vec<_>>().into_iter().rev() {
            match step {
                Step::Segment(segment) => place.path.push(segment.clone()),
                Step::Variant(label, _) => place.variant.push(label.clone()),
                Step::Visit(_) => {}
            }
        }
        place
    }

    pub(super) fn bytes(&self) -> usize {
        let key = |segment: &Segment| if let Segment::Key(key) = segment { key.len() } else { 0 };
        let texts =
            self.path.segments().iter().map(key).chain(self.variant.iter().map(String::len));
        ENTRY + texts.map(|text| ENTRY / 2 + text).sum::<usize>()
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
