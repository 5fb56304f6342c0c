//! [`Counts`]: what was seen at one position.

use jsonloom_json::Kind;

use crate::Table;
use crate::stats::{Numbers, Strings, Tally};

/// The index of a [`Counts`] in its summary.
///
/// The plan's positions come first, under their own ids, and may be reached in many ways. Each
/// later place is unplanned and has one parent.
pub(crate) type PlaceId = usize;

/// The statistics of the values at one position.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Counts {
    pub(crate) seen: Tally,
    /// How many values had each [`Kind`].
    pub(crate) kinds: [u64; 6],
    pub(crate) numbers: Numbers,
    pub(crate) strings: Strings,
    pub(crate) members: Members,
    pub(crate) elements: Elements,
}

impl Counts {
    pub(crate) fn count(&self, kind: Kind) -> u64 {
        self.kinds[kind as usize]
    }

    /// The places directly inside it, and the variants of its tagged union.
    pub(crate) fn children(&self) -> impl Iterator<Item = PlaceId> {
        let named = self.members.named.values().map(|member| member.place);
        let elements = self.elements.prefix.iter().copied().chain(self.elements.rest);
        named.chain(self.members.rest).chain(elements)
    }
}

/// Where the objects at a place lead: by key for a record, and by tag for a union.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Members {
    pub(crate) named: Table<Member>,
    /// Where all other keys or tags lead, because the plan or a cap says so.
    pub(crate) rest: Option<PlaceId>,
    /// How many keys led there.
    pub(crate) rest_count: u64,
    /// How many of those did not match the planned pattern.
    pub(crate) misfits: u64,
    /// A bit for each pair of planned rivals that stood together.
    pub(crate) together: u64,
}

/// One key of a record, or one tag of a union.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Member {
    pub(crate) place: PlaceId,
    pub(crate) seen: Tally,
    /// While folding, the member that came after it last time.
    pub(crate) next: u32,
    /// While folding, whether the plan foresees it in every object.
    pub(crate) always: bool,
    /// While folding, its bit if it has a rival.
    pub(crate) rival: u16,
}

impl Member {
    pub(crate) fn new(place: PlaceId) -> Self {
        Self { place, ..Self::default() }
    }
}

/// Statistics of the arrays at a place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Elements {
    pub(crate) min_len: u64,
    pub(crate) max_len: u64,
    /// Whether an array had an element twice. Only some classes look.
    pub(crate) repeats: bool,
    /// The places of a tuple's elements.
    pub(crate) prefix: Vec<PlaceId>,
    /// The place of all later elements.
    pub(crate) rest: Option<PlaceId>,
}

impl Elements {
    /// Whether every element goes to one place, as in a list, or a tuple that only fixes a length.
    pub(crate) fn is_uniform(&self) -> bool {
        self.prefix.iter().all(|&place| Some(place) == self.rest)
    }

    /// Whether all arrays have one length, and are not empty.
    pub(crate) fn is_fixed(&self) -> bool {
        self.min_len == self.max_len && self.min_len > 0
    }
}

impl Default for Elements {
    fn default() -> Self {
        Self { min_len: u64::MAX, max_len: 0, repeats: false, prefix: Vec::new(), rest: None }
    }
}
