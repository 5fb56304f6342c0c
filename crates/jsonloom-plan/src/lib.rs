//! Decides on a sample of JSON documents how to read each position: an object as a record, a map or
//! a union, an array as a list or a tuple, and which positions share a definition.
//!
//! This is the planner of jsonloom's default method. Each decision has its
//! [`Reason`](gold::Reason) in the plan. No plan can make a schema wrong, only loose.
//!
//! ```
//! use jsonloom_plan::Planner;
//! use jsonloom_plan::gold::{PositionId, Reason};
//! use jsonloom_plan::json::Document;
//!
//! let stock = Document::parse(r#"{"1021": 3, "1022": 0, "2040": 7}"#)?;
//! let plan = Planner::new().plan([&stock])?;
//! let reasons = plan.get(PositionId::ROOT).map(|root| &root.reasons[..]);
//! assert!(matches!(reasons, Some([Reason::Map { keys: 3, .. }])));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! From the bottom up: `tree` numbers the sample, and `pins` attaches hints to it. `maps` and
//! `likeness` serve the first pass, `outline`. `profile` measures how values differ, for `tags` and
//! `entities`. Those, `tuples`, `rivals`, `shapes` and `scalars` serve the second pass, `refine`. Last,
//! `order` adds what the order of the documents says. That and the patterns of strings run through `parallel`.

mod entities;
mod likeness;
mod maps;
mod order;
mod outline;
mod parallel;
mod pins;
mod profile;
mod refine;
mod rivals;
mod scalars;
mod shapes;
mod tags;
mod tree;
mod tuples;

use jsonloom_gold::{Caps, Plan, PlanError};
use jsonloom_json::{Node, Pointer};

pub use pins::Choice;
pub use {jsonloom_gold as gold, jsonloom_json as json};

/// A sample of fewer values than this is planned before more threads could start.
const WORTH_THREADS: usize = 10_000;

/// The planner, with its options.
#[derive(Clone, Debug, Default)]
pub struct Planner {
    hints: Vec<(Choice, Pointer)>,
    hides_values: bool,
    bounds: bool,
    threads: usize,
}

impl Planner {
    /// The planner with no hints.
    pub fn new() -> Self {
        Self::default()
    }

    /// Pins `choice` for the values at `path`, and wherever their definition is shared. Of two hints
    /// that contradict each other, the later wins. One that matches nothing does nothing.
    #[must_use]
    pub fn hint(mut self, choice: Choice, path: Pointer) -> Self {
        self.hints.push((choice, path));
        self
    }

    /// Sets whether the plan and its summaries may hold values of the data that no hint asks for.
    #[must_use]
    pub fn values(self, values: bool) -> Self {
        Self { hides_values: !values, ..self }
    }

    /// Sets whether the plan's summaries keep what is needed for bounds.
    #[must_use]
    pub fn bounds(self, bounds: bool) -> Self {
        Self { bounds, ..self }
    }

    /// Sets the most threads that work at once, which changes no plan. It starts at one.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// The plan for documents like these, in the order that they came in. Its time
    /// and memory follow their size.
    ///
    /// # Errors
    /// If its positions do not fit together, which would be a bug.
    pub fn plan<'d>(
        &self,
        documents: impl IntoIterator<Item = impl Into<Node<'d>>>,
    ) -> Result<Plan, PlanError> {
        let documents: Vec<_> = documents.into_iter().map(Into::into).collect();
        let tree = tree::Tree::new(&documents, self.hints.is_empty());
        let pins = pins::Pins::new(&tree, &self.hints);
        let outline = outline::Outline::new(&tree, &pins);
        let (mut plan, strings) =
            refine::Refiner::run(&tree, &outline, &pins, !self.hides_values, self.bounds);
        let threads = if tree.len() < WORTH_THREADS { 1 } else { self.threads };
        let pattern =
            |(_, strings): &(_, Vec<_>)| scalars::pattern(&tree, strings, !self.hides_values);
        for ((position, _), pattern) in
            strings.iter().zip(parallel::map(threads, &strings, pattern))
        {
            plan[*position].pattern = pattern;
        }
        if self.hides_values {
            // Its summaries may be saved, so they must not even count values.
            plan.caps(Caps::new().values(Some(0)));
        }
        plan.bounds(self.bounds);
        order::measure(plan.build()?, &documents, threads)
    }
}
