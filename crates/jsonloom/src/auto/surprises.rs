//! [`Surprises`]: a bounded choice among the documents that a plan did not foresee.

use std::collections::BTreeMap;

use jsonloom_json::{Item, Part, Position, Segment};

use super::specimen::Specimen;
use crate::Hint;

/// The unforeseen documents with the lowest hashes, and the first that each hint matches.
///
/// The choice depends on the documents alone, not on which thread saw which.
pub(super) struct Surprises<'h> {
    budget: usize,
    size: usize,
    lowest: BTreeMap<u64, Specimen>,
    sought: Vec<(&'h Hint, Option<Specimen>)>,
}

impl<'h> Surprises<'h> {
    /// Keeps documents of about `budget` values and keys, and looks out for the `sought` hints.
    pub(super) fn new(budget: usize, sought: &[&'h Hint]) -> Self {
        let sought = sought.iter().map(|&hint| (hint, None)).collect();
        Self { budget, size: 0, lowest: BTreeMap::new(), sought }
    }

    #[inline]
    pub(super) fn watch(&mut self, item: Item<'_>, foreseen: bool) {
        for (hint, found) in self.sought.iter_mut().filter(|(_, found)| found.is_none()) {
            let above = match item.part() {
                Part::Element { path, .. } => path.join(Segment::Any),
                Part::Member { path, key, .. } => path.join(key.as_str().unwrap_or_default()),
                _ => jsonloom_json::Pointer::root(),
            };
            if hint.matches(above.segments(), item.node()) {
                *found = Some(Specimen::new(item));
            }
        }
        if !foreseen {
            self.offer(Specimen::hash_of(item), item.position(), || Specimen::new(item));
        }
    }

    fn offer(&mut self, hash: u64, position: Position, copy: impl FnOnce() -> Specimen) {
        let is_too_high = self.size >= self.budget
            && self.lowest.last_key_value().is_some_and(|(&highest, _)| hash > highest);
        if is_too_high || self.lowest.get(&hash).is_some_and(|earlier| earlier.position <= position)
        {
            return;
        }
        let specimen = copy();
        self.size += specimen.size;
        if let Some(later) = self.lowest.insert(hash, specimen) {
            self.size -= later.size;
        }
        while let Some(highest) = self.lowest.last_entry()
            && self.size - highest.get().size >= self.budget
        {
            self.size -= highest.remove().size;
        }
    }

    /// What one thread would have kept, had it seen what `all` did.
    pub(super) fn merge(all: Vec<Self>) -> Vec<Specimen> {
        let merged = all.into_iter().reduce(|mut merged, other| {
            for (hash, specimen) in other.lowest {
                merged.offer(hash, specimen.position, || specimen);
            }
            for ((_, first), (_, found)) in merged.sought.iter_mut().zip(other.sought) {
                *first = first.take().into_iter().chain(found).min_by_key(|it| it.position);
            }
            merged
        });
        let kept = merged.into_iter().flat_map(|merged| {
            merged
                .lowest
                .into_values()
                .chain(merged.sought.into_iter().filter_map(|(_, found)| found))
        });
        // The plan reads bursts from the order.
        let mut kept: Vec<_> = kept.collect();
        kept.sort_by_key(|specimen| specimen.position);
        kept
    }
}
