//! The default method's planner: from a sample of documents to a [`Plan`].

mod entities;
mod evidence;
mod key_pattern;
mod likeness;
mod maps;
mod outline;
mod pins;
mod profile;
mod refine;
mod tags;
mod tree;
mod tuples;

use jsonloom_gold::{Plan, PlanError};
use jsonloom_json::Node;

use crate::hint::Hint;

/// Plans for `documents`. Without `tags`, no union depends on a value unless a hint says so.
pub(crate) fn plan(documents: &[Node<'_>], hints: &[Hint], tags: bool) -> Result<Plan, PlanError> {
    let tree = tree::Tree::new(documents, hints.is_empty());
    let pins = pins::Pins::new(&tree, hints);
    let outline = outline::Outline::new(&tree, &pins);
    refine::Refiner::run(&tree, &outline, &pins, tags).build()
}
