//! Moves a summary to an equal plan whose positions have other ids.

use std::borrow::Cow;

use super::{Counts, PlaceId, Summary};
use crate::Plan;

impl Summary {
    /// This summary in the one form that all equal summaries have.
    pub(crate) fn canonical(&self) -> Self {
        let plan = self.plan.canonical().0.without_evidence();
        let places = self.places_under(&plan);
        Self::from_places(plan, self.documents, &places)
    }

    /// Its places under the ids of `plan`, which must be equal to its own.
    pub(super) fn places_under(&self, plan: &Plan) -> Cow<'_, [Counts]> {
        if self.plan.is(plan) {
            return Cow::Borrowed(&self.places);
        }
        let planned = self.plan.canonical().1.into_iter().zip(plan.canonical().1);
        let unplanned = (self.plan.len()..self.places.len()).zip(plan.len()..);
        let moves: Vec<(PlaceId, PlaceId)> = planned.chain(unplanned).collect();
        let mut ids = vec![0; self.places.len()];
        moves.iter().for_each(|&(old, new)| ids[old] = new);

        let mut places = vec![Counts::default(); self.places.len() - self.plan.len() + plan.len()];
        for (old, new) in moves {
            places[new].clone_from(&self.places[old]);
            let Counts { members, elements, .. } = &mut places[new];
            let named = members.named.values_mut().map(|member| &mut member.place);
            let rests = members.rest.iter_mut().chain(&mut elements.rest);
            named.chain(rests).chain(&mut elements.prefix).for_each(|id| *id = ids[*id]);
        }
        Cow::Owned(places)
    }
}

impl PartialEq for Summary {
    fn eq(&self, other: &Self) -> bool {
        self.documents == other.documents
            && self.plan == other.plan
            && if self.plan.is(&other.plan) {
                self.places == other.places
            } else {
                self.canonical().places == other.canonical().places
            }
    }
}

impl Eq for Summary {}
