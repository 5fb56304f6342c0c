//! [`Reason`]: why a position is read as it is.

use std::fmt;

/// Why a planner decided as it did at a position. All counts are of its sample.
///
/// It prints as the line of [`evidence`](super::Position::evidence) that a plan's file has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the fields are the counts that their names say")]
pub enum Reason {
    /// The objects are maps. The entropy of their keys is in tenths.
    Map { keys: usize, objects: usize, entropy_tenths: u64 },
    /// The arrays are tuples, because the user says so.
    TupleByHint,
    /// The arrays are tuples, because they have one length.
    FixedLength { arrays: usize, length: usize },
    /// The arrays are tuples, because their places differ in type.
    MixedPlaces { arrays: usize, places: usize },
    /// The objects are a union by a tag, because the user says so.
    TagByHint { values: usize, variants: usize },
    /// The objects are a union by a tag, which saves so many bits in describing them.
    Tag { values: usize, variants: usize, bits: u64 },
    /// The objects are a union by key set, which saves so many bits in describing them.
    KeySets { entities: usize, objects: usize, bits: u64 },
    /// The objects at several places share a definition.
    Shared { objects: usize, places: usize },
    /// The objects at several places share a definition, and hold one another.
    Recursive { places: usize },
    /// Lists hold lists like themselves.
    NestedLists,
}

impl Reason {
    /// What was decided, in a few words.
    pub fn decision(self) -> &'static str {
        match self {
            Self::Map { .. } => "map",
            Self::TupleByHint | Self::FixedLength { .. } | Self::MixedPlaces { .. } => "tuple",
            Self::TagByHint { .. } | Self::Tag { .. } => "union by tag",
            Self::KeySets { .. } => "union by key set",
            Self::Shared { .. } => "shared",
            Self::Recursive { .. } | Self::NestedLists => "recursive",
        }
    }

    /// On what grounds, with each count as `number` writes it.
    pub fn grounds(self, number: impl Fn(u64) -> String) -> String {
        let n = |count: usize| number(count as u64);
        match self {
            Self::Map { keys, objects, entropy_tenths: tenths } => {
                let entropy = format!("{}.{}", tenths / 10, tenths % 10);
                format!("{} keys in {} objects, entropy {entropy}", n(keys), n(objects))
            }
            Self::TupleByHint => "by a hint".to_owned(),
            Self::FixedLength { arrays, length } => {
                format!("all {} arrays have {} elements", n(arrays), n(length))
            }
            Self::MixedPlaces { arrays, places } => {
                format!("each of {} places has its own type in all {} arrays", n(places), n(arrays))
            }
            Self::TagByHint { values, variants } => {
                format!("{} values in {} variants, by a hint", n(values), n(variants))
            }
            Self::Tag { values, variants, bits } => {
                format!(
                    "{} values in {} variants, score {} bits",
                    n(values),
                    n(variants),
                    number(bits)
                )
            }
            Self::KeySets { entities, objects, bits } => {
                format!(
                    "{} entities in {} objects, score {} bits",
                    n(entities),
                    n(objects),
                    number(bits)
                )
            }
            Self::Shared { objects, places } => {
                format!("{} objects at {} places do not differ", n(objects), n(places))
            }
            Self::Recursive { places } => {
                format!("the objects at {} places are alike and hold one another", n(places))
            }
            Self::NestedLists => "lists stand among the elements at more than one depth".to_owned(),
        }
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.decision(), self.grounds(|count| count.to_string()))
    }
}
