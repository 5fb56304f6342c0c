//! [`Plan`]: how to read each position of the documents.

mod canonical;
mod check;
mod key_pattern;
mod position;
mod reason;
mod route;
pub(crate) mod tag;
mod value_pattern;

use std::ops::{Index, IndexMut};
use std::sync::Arc;

use crate::Class;
pub use check::PlanError;
pub use key_pattern::KeyPattern;
pub use position::{Arrays, Entity, Objects, Position, PositionId, Record, Tagged, Tuple};
pub use reason::Reason;
pub(crate) use route::Router;
pub use tag::Tag;
pub use value_pattern::ValuePattern;

/// How many distinct things a summary keeps apart at one position.
///
/// Past a cap the whole set collapses and stays collapsed, so caps commute with merging. What the
/// plan names does not count. The setters take `None` for no cap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Caps {
    pub(crate) keys: usize,
    pub(crate) tags: usize,
    pub(crate) values: usize,
}

impl Caps {
    /// 1,000 keys, 100 tags and 32 values.
    pub fn new() -> Self {
        Self { keys: 1_000, tags: 100, values: 32 }
    }

    /// No caps, as in the papers.
    pub fn none() -> Self {
        Self::new().keys(None).tags(None).values(None)
    }

    /// Sets how many unplanned keys a record has before they become a map.
    #[must_use]
    pub fn keys(self, cap: Option<usize>) -> Self {
        Self { keys: cap.unwrap_or(usize::MAX), ..self }
    }

    /// Sets how many unplanned variants a union has before they become one.
    #[must_use]
    pub fn tags(self, cap: Option<usize>) -> Self {
        Self { tags: cap.unwrap_or(usize::MAX), ..self }
    }

    /// Sets how many strings a position has before it is no `enum`.
    #[must_use]
    pub fn values(self, cap: Option<usize>) -> Self {
        Self { values: cap.unwrap_or(usize::MAX), ..self }
    }
}

impl Default for Caps {
    fn default() -> Self {
        Self::new()
    }
}

/// How to read each position of the documents. It is cheap to clone.
///
/// Whatever it leaves out is learned as it turns up: objects as records and arrays as lists. No
/// plan can make a schema reject its examples; a poor one only makes it loose. The default plan
/// decides nothing.
#[derive(Clone, Debug, Default)]
pub struct Plan(Arc<PlanBuilder>);

impl Plan {
    /// The empty plan under which the fold is the learner of `class`.
    pub fn for_class(class: Class) -> Self {
        let mut plan = Self::builder();
        plan.class(class);
        Self(Arc::new(plan))
    }

    /// Starts a plan that has only its root.
    pub fn builder() -> PlanBuilder {
        PlanBuilder::default()
    }

    /// A copy to change.
    pub fn to_builder(&self) -> PlanBuilder {
        PlanBuilder::clone(&self.0)
    }

    /// The position of this id, unless the id is from a larger plan.
    #[inline]
    pub fn get(&self, id: PositionId) -> Option<&Position> {
        self.0.positions.get(id.0)
    }

    /// All positions, the root first.
    pub fn positions(&self) -> impl ExactSizeIterator<Item = (PositionId, &Position)> {
        self.0.positions.iter().enumerate().map(|(index, position)| (PositionId(index), position))
    }

    pub(crate) fn len(&self) -> usize {
        self.0.positions.len()
    }

    /// The class that its summaries settle to, if they do not settle by evidence.
    pub fn class(&self) -> Option<Class> {
        self.0.class
    }

    /// Whether it or its summaries can hold values of the data: tags, strings or numbers. Keys and
    /// counts they always hold.
    pub fn keeps_values(&self) -> bool {
        let keeps = |at: &Position| {
            at.enumerate == Some(true)
                || matches!(at.objects, Objects::Tagged(_))
                || at.pattern.as_ref().is_some_and(ValuePattern::quotes_data)
        };
        self.0.caps.values > 0
            || self.0.bounds
            || self.0.class.is_some()
            || self.0.positions.iter().any(keeps)
    }

    /// Whether its summaries keep the least and greatest numbers and lengths of strings.
    pub fn measures_bounds(&self) -> bool {
        self.0.bounds
    }

    pub(crate) fn caps(&self) -> Caps {
        self.0.caps
    }
}

/// Builds a [`Plan`]. Index it by [`PositionId`] to change a position; as with a slice, an id that
/// it did not give out may panic.
///
/// ```
/// use jsonloom_gold::{Objects, Plan, Position, PositionId, Record};
///
/// let mut plan = Plan::builder();
/// let mut map = Record::default();
/// map.rest = Some(plan.add(Position::default()));
/// plan[PositionId::ROOT].objects = Objects::Record(map);
/// assert_eq!(plan.build()?.positions().len(), 2);
/// # Ok::<(), jsonloom_gold::PlanError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PlanBuilder {
    positions: Vec<Position>,
    class: Option<Class>,
    caps: Caps,
    bounds: bool,
}

impl Default for PlanBuilder {
    fn default() -> Self {
        Self { positions: vec![Position::default()], class: None, caps: Caps::new(), bounds: false }
    }
}

impl PlanBuilder {
    /// Adds a position.
    pub fn add(&mut self, position: Position) -> PositionId {
        self.positions.push(position);
        PositionId(self.positions.len() - 1)
    }

    /// Has summaries settle as the papers do, to the tightest schema of `class`, and lifts the caps.
    ///
    /// Without a class, they settle by evidence: see [`Strictness`](crate::Strictness).
    pub fn class(&mut self, class: Class) -> &mut Self {
        self.class = Some(class);
        self.caps(Caps::none())
    }

    /// Sets the caps.
    pub fn caps(&mut self, caps: Caps) -> &mut Self {
        self.caps = caps;
        self
    }

    /// Sets whether summaries keep what [`Strictness::bounds`](crate::Strictness::bounds) needs,
    /// which takes time.
    pub fn bounds(&mut self, bounds: bool) -> &mut Self {
        self.bounds = bounds;
        self
    }

    /// Checks the plan and finishes it.
    ///
    /// # Errors
    /// If its positions do not fit together.
    pub fn build(self) -> Result<Plan, PlanError> {
        check::check(&self.positions)?;
        Ok(Plan(Arc::new(self)))
    }
}

impl Index<PositionId> for PlanBuilder {
    type Output = Position;

    fn index(&self, id: PositionId) -> &Position {
        &self.positions[id.0]
    }
}

impl IndexMut<PositionId> for PlanBuilder {
    fn index_mut(&mut self, id: PositionId) -> &mut Position {
        &mut self.positions[id.0]
    }
}
