//! The line that a plan gives as the reason for each decision. All counts are of the sample.

use std::collections::BTreeSet;

use jsonloom_gold::{Tagged, Tuple};
use jsonloom_jxplain::key_space_entropy;

pub(super) fn map(key_counts: &[usize], objects: usize) -> String {
    let entropy = key_space_entropy(key_counts.iter().copied(), objects);
    format!("map: {} keys in {objects} objects, entropy {entropy:.1}", key_counts.len())
}

pub(super) fn tuple(tuple: &Tuple, arrays: usize, pinned: bool) -> String {
    let len = tuple.items.len();
    match tuple.rest {
        _ if pinned => "tuple: by a hint".to_owned(),
        Some(_) => format!("tuple: all {arrays} arrays have {len} elements"),
        None => format!("tuple: each of {len} places has its own type in all {arrays} arrays"),
    }
}

pub(super) fn tagged(union: &Tagged, saved: Option<f32>) -> String {
    let variants = union.variants.values().collect::<BTreeSet<_>>().len();
    let reason =
        saved.map_or_else(|| "by a hint".to_owned(), |bits| format!("score {bits:.0} bits"));
    format!("union by tag: {} values in {variants} variants, {reason}", union.variants.len())
}

pub(super) fn entities(entities: usize, objects: usize, saved: f32) -> String {
    format!("union by key set: {entities} entities in {objects} objects, score {saved:.0} bits")
}

pub(super) fn shared(places: usize, objects: usize) -> String {
    format!("shared: {objects} objects at {places} places do not differ")
}

pub(super) fn recursive(places: usize) -> String {
    format!("recursive: the objects at {places} places are alike and hold one another")
}

pub(super) const NESTED: &str = "recursive: lists stand among the elements at more than one depth";
