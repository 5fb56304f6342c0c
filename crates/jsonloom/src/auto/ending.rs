//! Whether the input was still changing at its end: whether its last tenth has keys, tags or types
//! that nothing before it had.

use std::collections::{BTreeMap, BTreeSet};

use jsonloom_gold::view::{Place, View};
use jsonloom_gold::{Plan, Summary};
use jsonloom_json::{Item, Kind, Node, Part, Position};

use super::specimen::Specimen;

/// The end is one in this many of the documents.
const PARTS: usize = 10;

/// The share of the end that has to be new. Below the default risk, a warning would be a false alarm.
const MIN_SHARE: f64 = 0.05;

/// The documents that have to be new. Three fall into the end by chance once in a thousand times.
const MIN_DOCUMENTS: u64 = 3;

/// How many documents each stretch of the input has, and how many of them were unforeseen.
#[derive(Default)]
pub(super) struct Ruler(Vec<(Position, [u64; 2])>);

impl Ruler {
    /// Items must come in input order.
    #[inline]
    pub(super) fn watch(&mut self, item: Item<'_>, foreseen: bool) {
        if matches!(item.part(), Part::Whole | Part::Spine(_)) {
            self.add(item.position().rounded(), [1, u64::from(!foreseen)]);
        }
    }

    #[inline]
    fn add(&mut self, stretch: Position, more: [u64; 2]) {
        match self.0.last_mut() {
            Some((last, counts)) if *last == stretch => {
                *counts = [counts[0] + more[0], counts[1] + more[1]];
            }
            _ => self.0.push((stretch, more)),
        }
    }

    /// Where the end starts and the share of it that was unforeseen, if that is enough to matter.
    pub(super) fn end_of(rulers: Vec<Self>) -> Option<(Position, f64)> {
        let mut stretches: Vec<_> = rulers.into_iter().flat_map(|ruler| ruler.0).collect();
        stretches.sort_unstable();
        let mut all = Self::default();
        stretches.into_iter().for_each(|(at, counts)| all.add(at, counts));
        let wanted = all.0.iter().map(|(_, counts)| counts[0]).sum::<u64>() / PARTS as u64;
        let (mut documents, mut unforeseen) = (0, 0);
        let &(start, _) = all.0.iter().rev().find(|(_, counts)| {
            (documents, unforeseen) = (documents + counts[0], unforeseen + counts[1]);
            documents >= wanted
        })?;
        Some((start, unforeseen as f64 / documents as f64)).filter(|it| it.1 >= MIN_SHARE)
    }
}

/// The share of the end of `documents` that is new, if it is worth a warning.
pub(super) fn of_everything(plan: &Plan, documents: &[Node<'_>]) -> Option<f64> {
    let (earlier, end) = documents.split_at(documents.len() - documents.len() / PARTS);
    new_share(plan, earlier, end).filter(|&share| share >= MIN_SHARE)
}

/// The same for an input of which `plan` saw the `start`, from the surprises that were kept.
pub(super) fn of_surprises<'d>(
    plan: &Plan,
    mut start: Vec<Node<'d>>,
    surprises: &'d [Specimen],
    (end, unforeseen): (Position, f64),
) -> Option<f64> {
    let (earlier, late) = surprises.split_at(surprises.partition_point(|it| it.position < end));
    start.extend(earlier.iter().filter_map(Specimen::whole));
    let late: Vec<_> = late.iter().filter_map(Specimen::whole).collect();
    Some(new_share(plan, &start, &late)? * unforeseen).filter(|&share| share >= MIN_SHARE)
}

/// The share of the `late` documents, at least, that have something which no `earlier` one has.
fn new_share(plan: &Plan, earlier: &[Node<'_>], late: &[Node<'_>]) -> Option<f64> {
    let summaries = [earlier, late].map(|part| Summary::of(plan, part.iter().copied()));
    let [before, after] = [View::new(&summaries[0]), View::new(&summaries[1])];
    // Only the planned places are the same in both. What is new starts at one of them.
    let planned = before.places().zip(after.places()).take(plan.positions().len());
    let most = planned.map(|(before, after)| new_documents(before, after)).max()?;
    (most >= MIN_DOCUMENTS).then(|| (most as f64 / late.len() as f64).min(1.0))
}

/// How many documents, at least, have something at a place `after` that it lacked `before`.
fn new_documents(before: Place<'_>, after: Place<'_>) -> u64 {
    let known: BTreeSet<_> = before.fields().map(|(key, ..)| key).collect();
    let keys = after.fields().filter(|(key, ..)| !known.contains(key)).map(|it| it.1.documents);
    let tags = |place: Place<'_>| {
        place.variants(Kind::Object).into_iter().flat_map(|it| it.tags).collect::<BTreeMap<_, _>>()
    };
    let known = tags(before);
    let tags = tags(after).into_iter().filter(|(tag, _)| !known.contains_key(tag));
    let kinds = Kind::ALL.into_iter().filter(|&kind| before.count(kind) == 0);
    // Values are not counted by document, so they are taken to be spread evenly.
    let values = kinds.map(|kind| u128::from(after.count(kind))).sum::<u128>();
    let by_kind = values * u128::from(after.documents()) / u128::from(after.total().max(1));
    keys.chain([tags.map(|(_, seen)| seen.documents).sum(), by_kind as u64]).max().unwrap_or(0)
}
