//! [`join`]: merges the places of several summaries into their one canonical form.
//!
//! In that form members are sorted, what was never seen is gone, and a set that passed its cap has
//! collapsed as a whole. It depends only on the documents, never on how they were split.

use std::collections::BTreeMap;

use jsonloom_json::with_stack;

use super::place::{Counts, Elements, Member, Members, PlaceId};
use crate::stats::Measures;
use crate::{Objects, Plan, PositionId};

/// A place, with the summary that its children are in.
#[derive(Clone, Copy)]
struct Source<'a> {
    places: &'a [Counts],
    id: PlaceId,
}

impl<'a> Source<'a> {
    fn place(self) -> &'a Counts {
        &self.places[self.id]
    }

    fn child(self, id: PlaceId) -> Self {
        Self { id, ..self }
    }
}

pub(super) fn join(plan: &Plan, summaries: &[&[Counts]]) -> Vec<Counts> {
    let mut joiner = Joiner { plan, places: vec![Counts::default(); plan.len()] };
    for id in 0..plan.len() {
        let sources: Vec<_> = summaries.iter().map(|&places| Source { places, id }).collect();
        joiner.fill(id, &sources, false);
    }
    joiner.places
}

struct Joiner<'p> {
    plan: &'p Plan,
    places: Vec<Counts>,
}

impl Joiner<'_> {
    /// The place that joins `sources`, which are all one planned place or all unplanned.
    fn child(&mut self, sources: &[Source<'_>], pooled: bool) -> Option<PlaceId> {
        let first = sources.first()?.id;
        if first < self.plan.len() {
            return Some(first);
        }
        let id = self.places.len();
        self.places.push(Counts::default());
        with_stack(|| self.fill(id, sources, pooled));
        Some(id)
    }

    fn fill(&mut self, id: PlaceId, sources: &[Source<'_>], pooled: bool) {
        let measures = Measures::at(self.plan, id);
        let members = self.members(id, sources, pooled);
        let elements = self.elements(sources, pooled);
        let place = &mut self.places[id];
        (place.members, place.elements) = (members, elements);
        for other in sources.iter().map(|source| source.place()) {
            place.seen.merge(other.seen, pooled);
            place.numbers.merge(&other.numbers, pooled, &measures);
            place.strings.merge(&other.strings, pooled, &measures);
            for (count, more) in place.kinds.iter_mut().zip(other.kinds) {
                *count = count.saturating_add(more);
            }
        }
    }

    fn members(&mut self, id: PlaceId, sources: &[Source<'_>], pooled: bool) -> Members {
        let mut joined = Members::default();
        let mut named: BTreeMap<&str, (Member, Vec<Source<'_>>)> = BTreeMap::new();
        let mut rest = Vec::new();
        for &source in sources {
            let members = &source.place().members;
            // An unplanned member that was not seen leads to the elements of a long array.
            let matters =
                |member: &Member| member.seen.count > 0 || member.place >= self.plan.len();
            for (key, member) in members.named.iter().filter(|(_, member)| matters(member)) {
                let (total, places) = named.entry(key).or_default();
                total.seen.merge(member.seen, pooled);
                places.push(source.child(member.place));
            }
            rest.extend(members.rest.map(|rest| source.child(rest)));
            joined.rest_count = joined.rest_count.saturating_add(members.rest_count);
            joined.misfits = joined.misfits.saturating_add(members.misfits);
            joined.together |= members.together;
        }

        let cap = match self.plan.get(PositionId(id)).map(|position| &position.objects) {
            Some(Objects::Tagged(_)) => self.plan.caps().tags,
            _ => self.plan.caps().keys,
        };
        let planned = self.plan.len();
        let is_unplanned = |places: &[Source<'_>]| places.iter().any(|source| source.id >= planned);
        let collapsed = is_unplanned(&rest)
            || named.values().filter(|(_, places)| is_unplanned(places)).count() > cap;
        for (key, (member, places)) in named {
            if collapsed && is_unplanned(&places) {
                joined.rest_count = joined.rest_count.saturating_add(member.seen.count);
                rest.extend(places);
            } else if let Some(place) = self.child(&places, pooled) {
                joined.named.insert(key.into(), Member { place, ..member });
            }
        }
        joined.rest = self.child(&rest, true);
        joined
    }

    fn elements(&mut self, sources: &[Source<'_>], pooled: bool) -> Elements {
        let mut joined = Elements::default();
        let mut prefix: Vec<Vec<Source<'_>>> = Vec::new();
        let mut rest = Vec::new();
        for &source in sources {
            let elements = &source.place().elements;
            joined.min_len = joined.min_len.min(elements.min_len);
            joined.max_len = joined.max_len.max(elements.max_len);
            joined.repeats |= elements.repeats;
            prefix.resize_with(prefix.len().max(elements.prefix.len()), Vec::new);
            for (places, &place) in prefix.iter_mut().zip(&elements.prefix) {
                places.push(source.child(place));
            }
            rest.extend(elements.rest.map(|rest| source.child(rest)));
        }
        joined.prefix = prefix.iter().filter_map(|places| self.child(places, pooled)).collect();
        joined.rest = self.child(&rest, pooled);
        joined
    }
}
