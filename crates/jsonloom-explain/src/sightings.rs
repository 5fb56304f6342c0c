//! [`Sightings`]: for each place, a path at which the documents really have its values.
//!
//! A hint must match something. Places that share a definition pool their keys, so a path through
//! the summary may lead to a key that only the other places have.

use jsonloom_gold::view::Place;
use jsonloom_json::{Kind, Pointer};

use crate::trail::MAX_WHOLE;
use crate::walk::{Step, pointer};

/// The shortest path, and of those the first in order, by place and kind of value.
#[derive(Debug, Default)]
pub(crate) struct Sightings(foldhash::HashMap<(usize, Kind), Vec<Step<'static>>>);

impl Sightings {
    pub(crate) fn add(&mut self, place: Place<'_>, kind: Kind, path: &[Step<'_>]) {
        if matches!(kind, Kind::Object | Kind::Array | Kind::String) && path.len() <= MAX_WHOLE {
            self.keep_best((place.index(), kind), path);
        }
    }

    pub(crate) fn merge(&mut self, other: &Self) {
        other.0.iter().for_each(|(&key, path)| self.keep_best(key, path));
    }

    fn keep_best(&mut self, key: (usize, Kind), path: &[Step<'_>]) {
        if self.0.get(&key).is_none_or(|best| (path.len(), path) < (best.len(), best)) {
            self.0.insert(key, path.iter().map(Step::to_static).collect());
        }
    }

    pub(crate) fn path(&self, place: Place<'_>, kind: Kind) -> Option<Pointer> {
        self.0.get(&(place.index(), kind)).map(|path| pointer(path))
    }
}
