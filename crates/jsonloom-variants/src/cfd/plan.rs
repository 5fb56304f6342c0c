//! [`plan`]: the best tag of each path as a [`Plan`].

use std::collections::{BTreeMap, BTreeSet};

use jsonloom_gold::{
    Arrays, Objects, Plan, PlanBuilder, Position, PositionId, Record, Tag, Tagged,
};
use jsonloom_json::{Node, with_stack};

use crate::Proposal;
use crate::values::{Values, fields, finish};

/// The tags at a path and below it.
#[derive(Default)]
pub(super) struct Tags<'a> {
    pub(super) best: Option<Best>,
    pub(super) fields: BTreeMap<&'a str, Tags<'a>>,
    pub(super) items: Option<Box<Tags<'a>>>,
}

/// The tag whose rules cover most objects of a path, and its values that have rules.
pub(super) struct Best {
    pub(super) tag: Proposal,
    pub(super) values: BTreeSet<Tag>,
}

impl Drop for Tags<'_> {
    fn drop(&mut self) {
        with_stack(|| drop((std::mem::take(&mut self.fields), self.items.take())));
    }
}

/// Each variant gets its own copy of the unions below it, as far as its objects reach them.
pub(super) fn plan(tags: &Tags<'_>, documents: &[Node<'_>]) -> Plan {
    let mut plan = Plan::builder();
    plan[PositionId::ROOT] = position(&mut plan, tags, documents);
    finish(plan)
}

fn position(plan: &mut PlanBuilder, tags: &Tags<'_>, values: &[Node<'_>]) -> Position {
    let values = Values::of(values);
    let mut position = match &tags.best {
        Some(best) => union(plan, tags, best, &values.objects),
        None => record(plan, tags, &values.objects),
    };
    if let Some(items) = tags.items.as_ref().filter(|_| !values.elements.is_empty()) {
        position.arrays = Arrays::List(child(plan, items, &values.elements));
    }
    position
}

fn child(plan: &mut PlanBuilder, tags: &Tags<'_>, values: &[Node<'_>]) -> PositionId {
    let position = with_stack(|| position(plan, tags, values));
    plan.add(position)
}

fn record(plan: &mut PlanBuilder, tags: &Tags<'_>, objects: &[Node<'_>]) -> Position {
    let mut record = Record::default();
    if !tags.fields.is_empty() {
        for (key, values) in fields(objects) {
            let field = tags.fields.get(key).map(|below| child(plan, below, &values));
            record.fields.extend(field.map(|field| (key.to_owned(), field)));
        }
    }
    let mut position = Position::default();
    position.objects = Objects::Record(record);
    position
}

/// A variant for each value that has rules, and one that all the other values share.
fn union(plan: &mut PlanBuilder, tags: &Tags<'_>, best: &Best, objects: &[Node<'_>]) -> Position {
    let mut ruled = BTreeMap::<_, Vec<_>>::new();
    let (mut rare, mut others, mut untagged) = (BTreeSet::new(), Vec::new(), Vec::new());
    for &object in objects {
        match object.get(&best.tag.key).and_then(Tag::of) {
            Some(value) if best.values.contains(&value) => {
                ruled.entry(value).or_default().push(object);
            }
            Some(value) => {
                rare.insert(value);
                others.push(object);
            }
            None => untagged.push(object),
        }
    }
    let mut variant = |objects: &[Node<'_>]| {
        let position = record(plan, tags, objects);
        plan.add(position)
    };
    let mut union = Tagged::new([&best.tag.key], variant(&untagged));
    union.variants.extend(ruled.into_iter().map(|(value, objects)| (value, variant(&objects))));
    if !rare.is_empty() {
        let shared = variant(&others);
        union.variants.extend(rare.into_iter().map(|value| (value, shared)));
    }
    let mut position = Position::default();
    position.objects = Objects::Tagged(union);
    position.evidence.push(best.tag.evidence.clone());
    position
}
