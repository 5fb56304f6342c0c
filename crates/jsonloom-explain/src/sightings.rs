//! [`Sightings`]: for each place, a path at which the documents really have its values.
//!
//! A hint must match something. Places that share a definition pool their keys, so a path through
//! the summary may lead to a key that only the other places have.

use jsonloom_gold::view::Place;
use jsonloom_json::{Kind, Pointer, Segment};

use crate::trail::MAX_WHOLE;

/// One step of a path. The order is that of the tree's rows.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Step {
    Key(String),
    Index(usize),
    /// Any element of a list, or any key of a map: such a key is data, and stays out of paths.
    Any,
}

impl Step {
    pub(crate) fn segment(&self) -> Segment {
        match self {
            Self::Key(key) => Segment::from(&**key),
            Self::Index(index) => Segment::from(*index),
            Self::Any => Segment::Any,
        }
    }
}

/// The shortest path, and of those the first in order, by place and kind of value.
#[derive(Debug, Default)]
pub(crate) struct Sightings(foldhash::HashMap<(usize, Kind), Vec<Step>>);

impl Sightings {
    /// Notes a path of `len` steps.
    pub(crate) fn add(
        &mut self,
        place: Place<'_>,
        kind: Kind,
        len: usize,
        path: impl Fn() -> Vec<Step>,
    ) {
        let key = (place.index(), kind);
        if matches!(kind, Kind::Object | Kind::Array | Kind::String)
            && len <= self.0.get(&key).map_or(MAX_WHOLE, Vec::len)
        {
            self.keep_best(key, path());
        }
    }

    pub(crate) fn merge(&mut self, other: Self) {
        other.0.into_iter().for_each(|(key, path)| self.keep_best(key, path));
    }

    fn keep_best(&mut self, key: (usize, Kind), path: Vec<Step>) {
        if self.0.get(&key).is_none_or(|best| (path.len(), &path) < (best.len(), best)) {
            self.0.insert(key, path);
        }
    }

    pub(crate) fn path(&self, place: Place<'_>, kind: Kind) -> Option<Pointer> {
        self.0.get(&(place.index(), kind)).map(|path| path.iter().map(Step::segment).collect())
    }
}
