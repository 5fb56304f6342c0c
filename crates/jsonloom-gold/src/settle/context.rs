//! [`Context`]: what the places around one say about it.

use std::collections::{BTreeMap, VecDeque};

use jsonloom_json::Kind;

use crate::summary::PlaceId;
use crate::view::{Place, View};
use crate::{Meaning, Objects};

/// Where a place stands, by the shortest way to it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Context<'v> {
    /// The nearest key, and the one before it.
    keys: [&'v str; 2],
    /// The plan's length of a burst here, or else at the nearest place above.
    pub(super) burst: u32,
    pub(super) role: Role,
    /// Whether it stands in an array or a map, and so under no key of its own.
    pub(super) is_element: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// It takes values of any kind, as a field or an element does.
    Value,
    /// It takes the objects that other places share.
    Shared,
    /// It is one of so many variants of `union`, which lies in the `outermost` one.
    Variant { union: PlaceId, among: usize, outermost: PlaceId, is_tagged: bool },
}

impl Context<'_> {
    pub(super) fn meaning(&self) -> Meaning {
        Meaning::of_key(self.keys[0], self.keys[1])
    }
}

/// The context of each place that holds anything.
pub(super) fn of<'v>(view: &'v View<'_>) -> Vec<Option<Context<'v>>> {
    let mut contexts = vec![None; view.places().len()];
    let first = Context { keys: [""; 2], burst: 1, role: Role::Value, is_element: false };
    let mut pending = VecDeque::from([(view.root(), first)]);
    while let Some((place, mut context)) = pending.pop_front() {
        if contexts[place.index()].is_some() {
            continue;
        }
        context.burst = place.position().and_then(|at| at.burst).unwrap_or(context.burst);
        contexts[place.index()] = Some(context);
        let inner = Context { role: Role::Value, is_element: false, ..context };
        let fields = place
            .fields()
            .map(|(key, _, field)| (field, Context { keys: [context.keys[1], key], ..inner }));
        let others = place.elements().chain(place.other_elements()).chain(place.other_fields());
        pending.extend(
            fields.chain(others.map(|other| (other, Context { is_element: true, ..inner }))),
        );
        pending
            .extend(place.shared().map(|target| (target, Context { role: Role::Shared, ..inner })));
        let union = place.index();
        let outermost =
            if let Role::Variant { outermost, .. } = context.role { outermost } else { union };
        for variants in [Kind::Object, Kind::Array].map(|kind| place.variants(kind)) {
            for variant in &variants {
                let (among, is_tagged) = (variants.len(), !variant.tags.is_empty());
                let role = Role::Variant { union, among, outermost, is_tagged };
                pending.push_back((variant.place, Context { role, ..inner }));
            }
        }
    }
    contexts
}

/// How many of the objects at `place` have each key, in whichever variant they are.
pub(super) fn key_counts(place: Place<'_>) -> BTreeMap<&str, u64> {
    let (mut pending, mut counts) = (vec![place], BTreeMap::<_, u64>::new());
    while let Some(place) = pending.pop() {
        for (key, seen, _) in place.fields() {
            let count = counts.entry(key).or_default();
            *count = count.saturating_add(seen.times);
        }
        pending.extend(place.variants(Kind::Object).into_iter().map(|variant| variant.place));
    }
    counts
}

/// Whether the objects at `place` are records or maps, and not handed on.
pub(super) fn is_record(place: Place<'_>) -> bool {
    place.position().is_none_or(|position| matches!(position.objects, Objects::Record(_)))
}
