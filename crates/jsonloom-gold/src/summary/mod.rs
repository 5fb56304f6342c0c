//! [`Summary`]: all that a fold has learned, in a form that merges.

mod fold;
mod join;
mod place;
mod renumber;
mod room;

use jsonloom_json::Node;
use jsonloom_schema::Draft;

use crate::{Plan, PositionId, Strictness};
pub use fold::{Fold, NeedsWholeDocument};
pub(crate) use place::{Counts, Elements, Member, Members, PlaceId};

/// Counts of what some documents hold, position by position, under one [`Plan`].
///
/// Any split of the documents and any order of merging give equal summaries.
#[derive(Clone, Debug)]
pub struct Summary {
    plan: Plan,
    documents: u64,
    pub(crate) places: Vec<Counts>,
    settings: (Strictness, Draft),
}

/// Two summaries that cannot merge, because they were made under different plans.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the summaries were made under different plans")]
#[non_exhaustive]
pub struct PlanMismatch;

impl Summary {
    /// Folds `documents` under `plan`.
    pub fn of<'a>(plan: &Plan, documents: impl IntoIterator<Item = impl Into<Node<'a>>>) -> Self {
        let mut fold = Fold::new(plan);
        for document in documents {
            fold.add(document.into());
        }
        fold.finish()
    }

    /// The summary that has these places, in any order that keeps the planned ones first.
    pub(crate) fn from_places(plan: Plan, documents: u64, places: &[Counts]) -> Self {
        Self { places: join::join(&plan, &[places]), plan, documents, settings: Default::default() }
    }

    /// The summary of the documents of both.
    ///
    /// # Errors
    /// If their plans differ.
    pub fn merge(&self, other: &Self) -> Result<Self, PlanMismatch> {
        if self.plan != other.plan {
            return Err(PlanMismatch);
        }
        Ok(Self {
            plan: self.plan.clone(),
            settings: Default::default(),
            documents: self.documents.saturating_add(other.documents),
            places: room::join_within(&self.plan, &[&self.places, &other.places_under(&self.plan)]),
        })
    }

    /// Notes how its schema was last printed. That is saved with it, and changes nothing else:
    /// summaries are equal without regard to it, and a merged one has none.
    #[must_use]
    pub fn with_settings(self, strictness: Strictness, draft: Draft) -> Self {
        Self { settings: (strictness, draft), ..self }
    }

    /// What [`Self::with_settings`] noted, or else the defaults.
    pub fn settings(&self) -> (Strictness, Draft) {
        self.settings
    }

    /// The plan that it was made under.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// How many documents it has seen.
    pub fn documents(&self) -> u64 {
        self.documents
    }

    /// How many of them have a value at a position of its plan.
    pub fn documents_at(&self, position: PositionId) -> u64 {
        self.plan.get(position).map_or(0, |_| self.places[position.0].seen.documents)
    }
}
