//! [`PlanError`]: the plans that no fold could follow, or whose schema could be wrong.

use super::{Arrays, Objects, Position, PositionId};

/// Why a [`Plan`](super::Plan) cannot be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PlanError {
    /// This position names one that the plan does not have.
    #[error("position {} names a position that is not in the plan", .0.0)]
    Dangling(PositionId),
    /// This position has a union with no tag key or no entities.
    #[error("position {} has a union with no tag key or no entities", .0.0)]
    EmptyUnion(PositionId),
    /// This variant is also named by something other than its union.
    #[error("position {} is a variant, so only its union may name it", .0.0)]
    VariantReused(PositionId),
    /// This position's objects are shared, but it takes other values too.
    #[error("position {} is shared, so it cannot be the root, a field or an element", .0.0)]
    SharedReused(PositionId),
    /// This position hands its values on in a circle.
    #[error("position {} hands its values on in a circle", .0.0)]
    Cycle(PositionId),
}

pub(super) fn check(positions: &[Position]) -> Result<(), PlanError> {
    /// How often a position is named in each role.
    #[derive(Clone, Copy, Default)]
    struct Roles {
        child: usize,
        variant: usize,
        shared: usize,
    }

    let mut roles = vec![Roles::default(); positions.len()];
    roles[0].child = 1;
    for (index, position) in positions.iter().enumerate() {
        let id = PositionId(index);
        let (children, variants) = (position.children(), position.variants());
        if children.iter().chain(&variants).chain(&position.shared()).any(|to| to.0 >= roles.len())
        {
            return Err(PlanError::Dangling(id));
        }
        if matches!(&position.objects, Objects::Tagged(union) if union.path.is_empty())
            || matches!(&position.objects, Objects::Entities(entities) if entities.is_empty())
            || matches!(&position.arrays, Arrays::Entities(entities) if entities.is_empty())
        {
            return Err(PlanError::EmptyUnion(id));
        }
        children.iter().for_each(|to| roles[to.0].child += 1);
        variants.iter().for_each(|to| roles[to.0].variant += 1);
        position.shared().iter().for_each(|to| roles[to.0].shared += 1);
    }
    for (index, role) in roles.iter().enumerate() {
        if role.variant > 0 && role.variant + role.child + role.shared > 1 {
            return Err(PlanError::VariantReused(PositionId(index)));
        } else if role.shared > 0 && role.child > 0 {
            return Err(PlanError::SharedReused(PositionId(index)));
        }
    }

    // Peel off the positions that nothing hands values to; a circle is what remains.
    let mut senders: Vec<_> = roles.iter().map(|role| role.variant + role.shared).collect();
    let mut free: Vec<_> = (0..senders.len()).filter(|&index| senders[index] == 0).collect();
    while let Some(index) = free.pop() {
        for to in positions[index].variants().into_iter().chain(positions[index].shared()) {
            senders[to.0] -= 1;
            if senders[to.0] == 0 {
                free.push(to.0);
            }
        }
    }
    match senders.iter().position(|&left| left > 0) {
        Some(index) => Err(PlanError::Cycle(PositionId(index))),
        None => Ok(()),
    }
}
