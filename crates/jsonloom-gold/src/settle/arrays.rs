//! The schemas of lists and tuples.

use jsonloom_json::with_stack;
use jsonloom_schema::{Keywords, Schema, Type};

use super::{Settler, Way, bounds, is_kept};
use crate::summary::PlaceId;
use crate::{ArrayClass, Arrays};

impl Settler<'_> {
    pub(super) fn arrays(&mut self, id: PlaceId, way: &Way) -> Schema {
        let arrays = self.position(id).map_or(&Arrays::Unplanned, |position| &position.arrays);
        if let Arrays::Entities(entities) = arrays {
            let places = entities.iter().map(|entity| entity.position.0);
            let seen: Vec<_> = places.filter(|&id| self.place(id).seen.count > 0).collect();
            return Schema::any_of(seen.into_iter().map(|id| with_stack(|| self.arrays(id, way))));
        }
        let elements = &self.place(id).elements;
        let (min, max) = (elements.min_len, elements.max_len);
        let prefix = &elements.prefix[..elements.prefix.len().min(max as usize)];
        // A planned tuple may stand for a list of fixed length, all of whose places are one.
        let is_uniform = elements.is_uniform();
        let rest = elements.rest.filter(|&rest| {
            max > prefix.len() as u64 || is_uniform && self.place(rest).seen.count > 0
        });

        let way = &way.element();
        let mut schema = Keywords::default();
        schema.types = Type::Array.into();
        if !is_uniform {
            schema.prefix_items = prefix.iter().map(|&place| self.schema(place, way)).collect();
        }
        schema.items = rest.map(|rest| self.schema(rest, way));
        let is_tuple = !elements.prefix.is_empty();
        let is_bounded = if let Some(class) = self.class {
            let is_open =
                class.arrays == ArrayClass::PositionalOpen && *arrays == Arrays::Unplanned;
            if is_open && let Some(last) = schema.prefix_items.pop() {
                // The last position's schema stands for it and all later ones.
                while schema.prefix_items.pop_if(|earlier| *earlier == last).is_some() {}
                schema.items = Some(last);
            }
            schema.min_items = Some(min).filter(|_| !class.structural || is_tuple);
            schema.unique_items = !class.structural && !elements.repeats;
            schema.items.is_none() || is_tuple && !is_open && max == prefix.len() as u64
        } else {
            let is_fixed = is_kept(self.verdicts[id].tuple) && elements.is_fixed();
            schema.min_items = Some(min).filter(|&min| is_fixed || !is_uniform && min > 0);
            schema.items.take_if(|items| *items == Keywords::default().into());
            is_fixed
        };
        schema.max_items = is_bounded.then_some(max);
        if !is_bounded && is_uniform && is_kept(self.verdicts[id].bounds) {
            (schema.min_items, schema.max_items) = bounds::of_lengths(min, max);
        }
        schema.into()
    }
}
