//! List or tuple: whether an element's place in its array means something.

use jsonloom_json::Kind;

use crate::tree::{Id, Tree};

/// The longest tuple whose places differ.
const MAX_MIXED: usize = 32;

/// The longest tuple that may have optional places, or be all of one kind other than numbers.
const MAX_SHORT: usize = 4;

/// The arrays that it takes to believe in one length, if they hold numbers and if they do not. Lists
/// have equal lengths by chance or by paging, and rows of numbers seldom do.
const NUMBER_ROWS: f32 = 8.0;
const OTHER_ROWS: f32 = 100.0;

/// The arrays that it takes to believe in a type for each place, if they have one length and if not.
const MIXED_ROWS: f32 = 2.0;
const RAGGED_ROWS: f32 = 8.0;

/// How the elements of some arrays are arranged.
pub(crate) enum Layout {
    List,
    /// Lists of lists to any depth, with these elements at all depths.
    Nested(Vec<Id>),
    /// Always this many, all alike.
    Uniform(usize),
    /// The elements at each place, which differ.
    Mixed(Vec<Vec<Id>>),
}

pub(crate) fn decide(tree: &Tree<'_>, arrays: &[Id], pinned: Option<bool>) -> Layout {
    let len = |id: Id| tree[id].node.as_array().map_or(0, jsonloom_json::Array::len);
    let (min, max) =
        arrays.iter().fold((usize::MAX, 0), |(min, max), &id| (min.min(len(id)), max.max(len(id))));
    if !pinned.unwrap_or(max >= 2 && min >= 1) {
        return list(tree, arrays);
    }
    let mut places = vec![Vec::new(); if pinned.is_some() { max } else { max.min(MAX_MIXED) }];
    for &array in arrays {
        places.iter_mut().zip(tree.children(array)).for_each(|(place, id)| place.push(id));
    }
    let kinds = places.iter().map(|place| kinds(tree, place));
    let kinds: Vec<_> = kinds.filter(|&kinds| kinds != 0).collect();
    let each_has_one_kind = kinds.iter().all(|kinds| kinds.is_power_of_two());
    let all = kinds.iter().fold(0, |all, kinds| all | kinds);
    let seen = tree.weight(arrays);

    let (mixed_needs, uniform_needs) = match (min == max, max) {
        (true, _) if all == 1 << Kind::Number as u8 => (f32::INFINITY, NUMBER_ROWS),
        (true, _) if max <= MAX_SHORT => (MIXED_ROWS, OTHER_ROWS),
        (true, _) if max <= MAX_MIXED => (MIXED_ROWS, f32::INFINITY),
        (false, _) if max <= MAX_SHORT => (RAGGED_ROWS, f32::INFINITY),
        _ => (f32::INFINITY, f32::INFINITY),
    };
    let differ = each_has_one_kind && all.count_ones() > 1;
    if pinned.is_some() || differ && tree.weight(&places[1]) >= mixed_needs {
        Layout::Mixed(places)
    } else if seen >= uniform_needs {
        Layout::Uniform(max)
    } else {
        list(tree, arrays)
    }
}

/// A bit for each kind but `null` among `values`.
fn kinds(tree: &Tree<'_>, values: &[Id]) -> u8 {
    let kinds = values.iter().map(|&id| tree[id].kind).filter(|&kind| kind != Kind::Null);
    kinds.fold(0, |kinds, kind| kinds | 1 << kind as u8)
}

/// The elements of the arrays among `values`.
pub(crate) fn elements(tree: &Tree<'_>, values: &[Id]) -> Vec<Id> {
    let arrays = values.iter().filter(|&&id| tree[id].kind == Kind::Array);
    arrays.flat_map(|&array| tree.children(array)).collect()
}

/// Lists nest freely if an element is a list at two depths running, or one of several things, and
/// the deeper ones bring no new kind.
fn list(tree: &Tree<'_>, arrays: &[Id]) -> Layout {
    const ARRAY: u8 = 1 << Kind::Array as u8;
    let mut all = elements(tree, arrays);
    let outer = kinds(tree, &all);
    if outer & ARRAY == 0 || outer == ARRAY {
        return Layout::List;
    }
    let mut level = elements(tree, &all);
    let is_free = outer.count_ones() >= 3 || kinds(tree, &level) == outer;
    while !level.is_empty() {
        all.extend(&level);
        level = elements(tree, &level);
    }
    all.sort_unstable();
    if is_free && kinds(tree, &all) == outer { Layout::Nested(all) } else { Layout::List }
}
