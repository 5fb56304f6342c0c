//! Whether a new plan reads much of the data in another way than the old one did.

use std::collections::BTreeSet;

use jsonloom_gold::view::{Place, View};
use jsonloom_gold::{Arrays, Objects, Plan, Position, PositionId, Summary};
use jsonloom_json::Kind;

/// This many unplanned places make about a megabyte of schema, which is worth another pass to avoid.
const MAX_UNPLANNED: usize = 10_000;

/// Whether the plan met a surprise at a position that half of the summary's documents reach.
///
/// Without one, there is no reason to expect [`is_widespread`] of a new plan.
pub(super) fn is_called_for(summary: &Summary) -> bool {
    let view = View::new(summary);
    let (mut pending, mut visited) = (vec![view.root()], BTreeSet::new());
    while let Some(place) = pending.pop() {
        if 2 * place.documents() < summary.documents() || !visited.insert(place.index()) {
            continue;
        }
        if !place.position().is_some_and(|position| is_as_planned(place, position)) {
            return true;
        }
        pending.extend(place.fields().map(|(.., field)| field).chain(place.elements()));
        pending.extend(place.variants(Kind::Object).into_iter().map(|variant| variant.place));
        pending.extend(
            [place.other_fields(), place.other_elements(), place.shared()].iter().flatten(),
        );
    }
    false
}

/// Whether the summary is mostly about what its plan lacks, however few documents that came from:
/// it has many unplanned places, or a map that only a cap has made one.
pub(super) fn is_outgrown(summary: &Summary) -> bool {
    let view = View::new(summary);
    let is_capped =
        |place: Place<'_>| place.other_fields().is_some_and(|at| at.position().is_none());
    view.places().len() > summary.plan().positions().len() + MAX_UNPLANNED
        || view.places().any(is_capped)
}

/// How many fixed keys stand beside those of maps.
pub(super) fn fields_of_maps(plan: &Plan) -> usize {
    let fields = plan.positions().map(|(_, position)| match &position.objects {
        Objects::Record(record) if record.rest.is_some() => record.fields.len(),
        _ => 0,
    });
    fields.sum()
}

/// Whether the objects and arrays at a place are of the shapes that its position foresees.
fn is_as_planned(place: Place<'_>, position: &Position) -> bool {
    let is_new = |place: Place<'_>| place.position().is_none_or(|at| *at == Position::default());
    let objects = match &position.objects {
        Objects::Record(record) => {
            let is_usual = |key, times| {
                record.fields.contains_key(key)
                    && (times == place.count(Kind::Object) || !record.always.contains(key))
            };
            place.fields().all(|(key, seen, _)| is_usual(key, seen.times))
                && (record.rest.is_some() || place.other_fields().is_none())
        }
        // A new tag opens a variant of its own, under any plan.
        Objects::Tagged(_) => {
            !place.variants(Kind::Object).iter().any(|it| it.is_untagged && is_new(it.place))
        }
        // Each entity may be rare, and their union still too small.
        Objects::Entities(_) => place.variants(Kind::Object).iter().all(|variant| {
            variant.place.position().is_some_and(|at| is_as_planned(variant.place, at))
        }),
        _ => true,
    };
    objects
        && match (&position.arrays, place.lengths()) {
            (Arrays::Tuple(tuple), Some((min, max))) => {
                min == max && max == tuple.items.len() as u64
            }
            _ => true,
        }
}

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

#[cfg(test)]
mod tests {
    use jsonloom_json::Document;

    use super::*;

    /// Plans for `usual` documents, and adds one `odd` one to them.
    fn calls_for_a_plan(usual: &[&str], odd: &str) -> bool {
        let parse = |text: &&str| Document::parse(text).unwrap();
        let sample: Vec<_> = usual.repeat(100).iter().map(parse).collect();
        let plan = jsonloom_plan::Planner::new().plan(&sample).unwrap();
        assert!(!is_called_for(&Summary::of(&plan, &sample)));
        is_called_for(&Summary::of(&plan, sample.iter().chain([&parse(&odd)])))
    }

    #[test]
    fn only_a_surprise_where_most_documents_go_calls_for_a_plan() {
        let records =
            [r#"{"a": {"b": 1}, "c": {"d": 1}}"#, r#"{"a": {"b": 1}}"#, r#"{"a": {"b": 2}}"#];
        let tagged = [r#"{"t": "x", "a": 1, "b": 1}"#, r#"{"t": "y", "c": 1, "d": 1}"#];
        let entities = [r#"{"a": 1, "b": 1}"#, r#"{"c": 1, "d": 1}"#, r#"{"e": 1, "f": 1}"#];
        for (usual, odd, expected) in [
            (&records[..], r#"{"a": {"b": 1}, "c": {"new": 1}}"#, false),
            (&records, r#"{"a": {"b": 1, "new": 1}}"#, true),
            (&records, r#"{"a": {}}"#, true),
            (&tagged, r#"{"t": "new", "e": 1}"#, false),
            (&tagged, r#"{"e": 1}"#, true),
            (&entities, r#"{"g": 1, "h": 1}"#, true),
            (&[r#"[1, "a"]"#], r#"[1, "a", "b"]"#, true),
        ] {
            assert_eq!(calls_for_a_plan(usual, odd), expected, "{odd}");
        }
    }
}
