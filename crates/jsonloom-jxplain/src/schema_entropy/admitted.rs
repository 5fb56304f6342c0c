//! [`Admitted`]: the types that a schema admits, kind by kind.

use jsonloom_json::Kind;

use super::count::Count;

const PRIMITIVE: [Kind; 4] = [Kind::Null, Kind::Boolean, Kind::Number, Kind::String];

/// Which primitive types a schema admits, and at most how many others.
#[derive(Clone, Copy, Debug)]
pub(super) struct Admitted {
    primitives: [bool; 4],
    /// `None` if it says nothing about objects.
    pub(super) objects: Option<Count>,
    /// `None` if it says nothing about arrays.
    pub(super) arrays: Option<Count>,
}

impl Admitted {
    pub(super) const ALL: Self = Self { primitives: [true; 4], objects: None, arrays: None };
    pub(super) const NONE: Self =
        Self { primitives: [false; 4], objects: Some(Count::ZERO), arrays: Some(Count::ZERO) };

    /// All types of `kind`.
    pub(super) fn all_of(kind: Kind) -> Self {
        Self::only(kind, None)
    }

    /// One type of `kind`.
    pub(super) fn one_of(kind: Kind) -> Self {
        Self::only(kind, Some(Count::ONE))
    }

    fn only(kind: Kind, count: Option<Count>) -> Self {
        let count = |complex| if kind == complex { count } else { Some(Count::ZERO) };
        let primitives = PRIMITIVE.map(|primitive| primitive == kind);
        Self { primitives, objects: count(Kind::Object), arrays: count(Kind::Array) }
    }

    pub(super) fn primitives(self) -> Count {
        Count::of(self.primitives.into_iter().filter(|&is_admitted| is_admitted).count())
    }

    /// What either admits, taking their objects and arrays to be different ones.
    pub(super) fn or(self, other: Self) -> Self {
        let sum = |a: Option<Count>, b: Option<Count>| Some(a? + b?);
        Self {
            primitives: std::array::from_fn(|i| self.primitives[i] || other.primitives[i]),
            objects: sum(self.objects, other.objects),
            arrays: sum(self.arrays, other.arrays),
        }
    }

    /// What both admit, taking the fewer objects and arrays to be among the others.
    pub(super) fn and(self, other: Self) -> Self {
        let least = |a: Option<Count>, b| a.into_iter().chain(b).reduce(Count::min);
        Self {
            primitives: std::array::from_fn(|i| self.primitives[i] && other.primitives[i]),
            objects: least(self.objects, other.objects),
            arrays: least(self.arrays, other.arrays),
        }
    }
}
