//! Whether a new plan reads much of the data in another way than the old one did.

use std::collections::BTreeSet;

use jsonloom_gold::{Arrays, Objects, Plan, Position, PositionId, Summary};

/// Whether `next` decides otherwise at a position that half of the summary's documents reach.
pub(super) fn is_widespread(summary: &Summary, next: &Plan) -> bool {
    let mut pending = vec![(PositionId::ROOT, PositionId::ROOT)];
    let mut visited = BTreeSet::new();
    while let Some((old_id, new_id)) = pending.pop() {
        let Some((old, new)) = summary.plan().get(old_id).zip(next.get(new_id)) else { continue };
        if 2 * summary.documents_at(old_id) < summary.documents()
            || !visited.insert((old_id, new_id))
        {
            continue;
        }
        match (objects(summary.plan(), old), objects(next, new)) {
            (Objects::Record(old), Objects::Record(new))
                if old.rest.is_some() == new.rest.is_some() =>
            {
                let fields =
                    old.fields.iter().filter_map(|(key, &old)| Some((old, *new.fields.get(key)?)));
                pending.extend(fields.chain(old.rest.zip(new.rest)));
            }
            (Objects::Tagged(old), Objects::Tagged(new)) if old.path == new.path => {
                pending.extend(
                    old.variants
                        .iter()
                        .filter_map(|(tag, &old)| Some((old, *new.variants.get(tag)?))),
                );
            }
            (Objects::Entities(old), Objects::Entities(new)) if old.len() == new.len() => {}
            _ => return true,
        }
        match (&old.arrays, &new.arrays) {
            (Arrays::List(old), Arrays::List(new)) => pending.push((*old, *new)),
            (Arrays::Tuple(old), Arrays::List(_)) if old.rest.is_none() => return true,
            _ => {}
        }
    }
    false
}

/// How a position reads objects, wherever that is written.
fn objects<'p>(plan: &'p Plan, position: &'p Position) -> &'p Objects {
    match &position.objects {
        Objects::Shared(target) => {
            plan.get(*target).map_or(&position.objects, |target| &target.objects)
        }
        objects => objects,
    }
}
