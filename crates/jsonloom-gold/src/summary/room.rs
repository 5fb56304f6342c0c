//! [`join_within`]: the cap on how many unplanned places lie inside a planned one.
//!
//! The cap on keys alone lets a map of maps grow to its square. So each planned place also has a
//! *room*, which its *large* members share equally, and theirs again. A record whose members take
//! more than its room becomes a map.
//!
//! This commutes with merging, because more documents can only make a place larger and its room
//! smaller: what collapses in a part of the input collapses in the whole. A plain count of places
//! would not do, since it falls when something collapses. Hence a place counts as large at most,
//! however much it holds, a map counts as large, and a map's values get the smallest share.
//!
//! With the default cap of 1,000 keys, a large place has 1,000 places inside it, and the room is
//! 100,000. So 500 keys that each hold 250 places become a map, and so do 101 keys that each hold
//! a map. Ten keys that each hold a map do not, and each has a room of 10,000, as the values of a
//! map have.

use super::join::join;
use super::place::{Counts, PlaceId};
use crate::{Caps, Plan};

/// How many large members fill the room of a planned place.
const LARGE_PER_ROOM: usize = 100;

/// A share is no less than one in this many. So a map of records that hold a few maps keeps its
/// records, at the price that a planned place may hold ten times its room.
const MAX_SHARERS: usize = 10;

/// The size from which a place is large, which is also the least room. It is no less than the cap
/// on keys, so that a flat record is held to that cap alone.
fn large(plan: &Plan) -> usize {
    plan.caps().keys.max(Caps::new().keys)
}

/// The room of a planned place. It is unlimited if keys are.
pub(super) fn of(plan: &Plan) -> usize {
    large(plan).saturating_mul(LARGE_PER_ROOM)
}

/// [`join`], with every place held to its room.
pub(super) fn join_within(plan: &Plan, summaries: &[&[Counts]]) -> Vec<Counts> {
    let mut places = join(plan, summaries);
    loop {
        let overfull = overfull(plan, &places);
        if overfull.is_empty() {
            return places;
        }
        for id in overfull {
            // Joining pools the unplanned members of a place that has an unplanned rest.
            places[id].members.rest = Some(places.len());
            places.push(Counts::default());
        }
        places = join(plan, &[&places]);
    }
}

/// The places whose members take more than their room.
fn overfull(plan: &Plan, places: &[Counts]) -> Vec<PlaceId> {
    let large = large(plan);
    let is_unplanned = |id: &PlaceId| *id >= plan.len();
    let members = |id: PlaceId| {
        places[id].members.named.values().map(|member| member.place).filter(is_unplanned)
    };
    let pool = |id: PlaceId| places[id].members.rest.filter(is_unplanned);
    let elements = |id: PlaceId| {
        let elements = &places[id].elements;
        elements.prefix.iter().copied().chain(elements.rest).filter(is_unplanned)
    };

    // Each place with what is inside it, up to `large`.
    let mut sizes = vec![0; places.len()];
    for id in (plan.len()..places.len()).rev() {
        debug_assert!(
            members(id).chain(elements(id)).all(|child| child > id),
            "parents come first"
        );
        let inside: usize = members(id).chain(elements(id)).map(|child| sizes[child]).sum();
        sizes[id] = if pool(id).is_some() { large } else { large.min(1 + inside) };
    }

    let (mut rooms, mut overfull) = (vec![of(plan); places.len()], Vec::new());
    for id in 0..places.len() {
        let room = rooms[id];
        let sharers = members(id).filter(|&member| sizes[member] == large).count();
        members(id)
            .for_each(|member| rooms[member] = large.max(room / sharers.clamp(1, MAX_SHARERS)));
        pool(id).into_iter().for_each(|pool| rooms[pool] = large.max(room / MAX_SHARERS));
        elements(id).for_each(|element| rooms[element] = room);
        if members(id).map(|member| sizes[member]).sum::<usize>() > room {
            overfull.push(id);
        }
    }
    overfull
}
