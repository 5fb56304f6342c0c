//! The one numbering of a plan's positions, by which plans are compared and summaries are stored.

use std::sync::Arc;

use super::{Arrays, Objects, Plan, PlanBuilder, Position, PositionId};

impl Plan {
    /// This plan with the positions that the root leads to, numbered breadth first, and for each
    /// the number that it has here.
    ///
    /// The order is part of version 1 of the summary format.
    pub(crate) fn canonical(&self) -> (Self, Vec<usize>) {
        let mut numbers = vec![None; self.len()];
        numbers[0] = Some(0);
        let (mut order, mut positions) = (vec![0], Vec::new());
        while let Some(&old) = order.get(positions.len()) {
            let mut position = self.0.positions[old].clone();
            for link in links(&mut position) {
                link.0 = *numbers[link.0].get_or_insert_with(|| {
                    order.push(link.0);
                    order.len() - 1
                });
            }
            if let Objects::Record(record) = &mut position.objects {
                record.always.retain(|key| record.fields.contains_key(key));
            }
            positions.push(position);
        }
        (Self(Arc::new(PlanBuilder { positions, ..*self.0 })), order)
    }

    /// This plan's decisions, without the reasons for them.
    pub(crate) fn without_evidence(mut self) -> Self {
        for position in &mut Arc::make_mut(&mut self.0).positions {
            (position.evidence, position.reasons) = Default::default();
        }
        self
    }

    /// Whether one is a clone of the other.
    pub(crate) fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

/// Plans are equal if they decide the same, whatever their evidence and their positions' ids.
impl PartialEq for Plan {
    fn eq(&self, other: &Self) -> bool {
        let decisions = |plan: &Self| plan.canonical().0.without_evidence().0;
        self.is(other) || decisions(self) == decisions(other)
    }
}

impl Eq for Plan {}

/// Every position that this one names.
fn links(position: &mut Position) -> Vec<&mut PositionId> {
    let mut links: Vec<_> = match &mut position.objects {
        Objects::Record(record) => record.fields.values_mut().chain(&mut record.rest).collect(),
        Objects::Tagged(union) => {
            let variants = union.variants.values_mut().chain([&mut union.untagged]);
            variants.chain(union.common.values_mut()).collect()
        }
        Objects::Entities(all) => all.iter_mut().map(|entity| &mut entity.position).collect(),
        Objects::Shared(target) => vec![target],
    };
    match &mut position.arrays {
        Arrays::Unplanned => {}
        Arrays::List(items) => links.push(items),
        Arrays::Tuple(tuple) => links.extend(tuple.items.iter_mut().chain(&mut tuple.rest)),
        Arrays::Entities(all) => links.extend(all.iter_mut().map(|entity| &mut entity.position)),
    }
    links
}
