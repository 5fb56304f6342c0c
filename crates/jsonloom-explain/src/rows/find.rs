//! [`find`]: the places that a path leads to.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use jsonloom_gold::view::Place;
use jsonloom_json::{Kind, Pointer, Segment};

use crate::NothingAt;
use crate::survey::inside;

/// The places at `path` in any variant, the fullest first.
pub(crate) fn find<'v>(root: Place<'v>, path: &Pointer) -> Result<Vec<Place<'v>>, NothingAt> {
    let mut places = vec![root];
    for (depth, step) in path.segments().iter().enumerate() {
        let mut next = BTreeMap::new();
        while let Some(place) = places.pop() {
            let variants = [Kind::Object, Kind::Array].map(|kind| place.variants(kind));
            places.extend(variants.iter().flatten().map(|variant| variant.place));
            places.extend(place.shared());
            next.extend(follow(place, step).into_iter().map(|inner| (inner.index(), inner)));
        }
        if next.is_empty() {
            return Err(NothingAt { path: path.segments()[..=depth].iter().cloned().collect() });
        }
        places.extend(next.into_values());
    }
    places.sort_by_key(|place| Reverse(place.total()));
    Ok(places)
}

fn follow<'v>(place: Place<'v>, step: &Segment) -> Vec<Place<'v>> {
    let Segment::Key(key) = step else {
        let elements = inside(place, Kind::Array).into_iter().map(|(_, item)| item);
        return elements.chain(place.other_fields()).collect();
    };
    let element = |index| place.elements().nth(index).or(place.other_elements());
    let element = key.parse().ok().and_then(element).filter(|element| element.total() > 0);
    element.into_iter().chain(place.field(key)).collect()
}
