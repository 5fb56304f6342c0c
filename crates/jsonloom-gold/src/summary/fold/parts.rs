//! Folding a large document that comes in [`Part`]s.

use jsonloom_json::{Item, Node, Part, Pointer, Reader, Segment};

use super::Fold;
use super::walk::key_pattern;
use crate::summary::{Counts, PlaceId};
use crate::{Arrays, Caps, Plan, Position, PositionId, Record};

/// A part of a document that a [`Fold`] cannot place without the rest.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("under this plan, a document cannot be read in parts")]
#[non_exhaustive]
pub struct NeedsWholeDocument;

impl Plan {
    /// Has `reader` hand over documents of more than `above` bytes in parts for [`Fold::add_item`]:
    /// their long arrays, and those of their long objects that this plan can read a member at a time.
    pub fn set_parts_of(&self, reader: &mut Reader, above: u64) {
        let plan = self.clone();
        reader.set_parts_with_members(above, move |path| plan.planned_keys(path));
    }

    /// The planned keys of the object at `path`, if it is read as a record that may become a map.
    fn planned_keys(&self, path: &Pointer) -> Option<Vec<String>> {
        if self.class().is_some() || self.caps().keys > Caps::new().keys {
            return None;
        }
        let record = |id| self.get(self.holder(id))?.record();
        let mut at: &Record = record(PositionId::ROOT)?;
        for segment in path.segments() {
            let Segment::Key(key) = segment else { return None };
            let Some(id) = at.fields.get(key).copied().or(at.rest) else { return Some(Vec::new()) };
            at = record(id)?;
        }
        Some(at.fields.keys().cloned().collect())
    }

    /// The position that reads the objects at `id`.
    fn holder(&self, mut id: PositionId) -> PositionId {
        while let Some(target) = self.get(id).and_then(Position::shared) {
            id = target;
        }
        id
    }
}

impl Fold {
    /// Reads a document or a [`Part`] of one, and says whether the plan foresaw all of it.
    ///
    /// The parts of one document may go to different folds, whose summaries are then merged. As
    /// evidence, each element of a long array counts as a document of its own, and so does each
    /// member of a long object. Such an object is a map.
    ///
    /// # Errors
    /// If the plan needs the whole document to place a part: it names a class or a member's key, or
    /// has a union or a tuple on the way to the part.
    pub fn add_item(&mut self, item: Item<'_>) -> Result<bool, NeedsWholeDocument> {
        match item.part() {
            Part::Whole => Ok(self.add(item.node())),
            Part::Spine(long) => {
                self.documents += 1;
                Ok(self.read(0, item.node(), long))
            }
            Part::Element { path, .. } => {
                let place = self.elements_at(path).ok_or(NeedsWholeDocument)?;
                Ok(self.read(place, item.node(), &[]))
            }
            Part::Member { path, key, .. } => {
                let key = key.as_str().unwrap_or_default();
                self.add_member(path, key, item.node()).ok_or(NeedsWholeDocument)
            }
            _ => Err(NeedsWholeDocument),
        }
    }

    fn add_member(&mut self, path: &Pointer, key: &str, value: Node<'_>) -> Option<bool> {
        let id = self.place_at(path).and_then(|id| self.record_of(id))?;
        let record = self.plan.get(PositionId(id)).and_then(Position::record);
        if record.is_some_and(|record| record.fields.contains_key(key)) {
            return None;
        }
        let known = self.places[id].place.members.rest;
        let rest = known.unwrap_or_else(|| self.places.add(Counts::default()));
        let fits = key_pattern(&self.plan, id).is_none_or(|pattern| pattern.matches(key));
        let members = &mut self.places[id].place.members;
        members.rest = Some(rest);
        members.rest_count += 1;
        members.misfits += u64::from(!fits);
        Some(self.read(rest, value, &[]) && fits)
    }

    /// The place of the elements of the list at `path`.
    fn elements_at(&mut self, path: &Pointer) -> Option<PlaceId> {
        let id = self.place_at(path)?;
        let is_list = (self.plan.get(PositionId(id)))
            .is_none_or(|at| matches!(at.arrays, Arrays::List(_) | Arrays::Unplanned));
        is_list.then(|| self.places.later_elements(id))
    }

    /// The place at `path`, if only records lie on the way. Nothing there is counted.
    fn place_at(&mut self, path: &Pointer) -> Option<PlaceId> {
        path.segments().iter().try_fold(self.plan.class().is_none().then_some(0)?, |id, segment| {
            let (Segment::Key(key), id) = (segment, self.record_of(id)?) else { return None };
            let known = self.places[id].place.members.named.get(&**key).map(|member| member.place);
            let cap = self.plan.caps().keys;
            Some(known.unwrap_or_else(|| self.places.admit(id, key, cap, Counts::default)))
        })
    }

    /// The place that reads the objects at `id`, if it reads them as records.
    fn record_of(&self, id: PlaceId) -> Option<PlaceId> {
        let holder = self.plan.holder(PositionId(id));
        self.plan.get(holder).is_none_or(|at| at.record().is_some()).then_some(holder.0)
    }
}
