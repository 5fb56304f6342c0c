//! [`ActiveDomain`]: the keys and lengths over which collections are counted.

use std::collections::BTreeMap;

use jsonloom_json::{Node, Value};

/// The place of any path that the documents do not have.
pub(super) const NOWHERE: usize = 0;
/// The place of the documents themselves.
pub(super) const ROOT: usize = 1;

/// The keys and the greatest array length that some documents have at each path.
///
/// It makes finite the number of types that a map, a list or an open object admits. Schemas can be
/// compared by [`schema_entropy`](super::schema_entropy) only over the same domain.
#[derive(Clone, Debug)]
pub struct ActiveDomain {
    pub(super) places: Vec<PathDomain>,
}

/// What the documents have at one path. All the elements of an array share a path.
#[derive(Clone, Debug, Default)]
pub(super) struct PathDomain {
    pub(super) keys: BTreeMap<Box<str>, usize>,
    pub(super) elements: usize,
    pub(super) longest: u64,
}

impl ActiveDomain {
    /// The domain of `documents`.
    pub fn of<'a>(documents: impl IntoIterator<Item = impl Into<Node<'a>>>) -> Self {
        let mut places = vec![PathDomain::default(); ROOT + 1];
        let mut pending = Vec::new();
        for document in documents {
            pending.push((ROOT, document.into()));
            while let Some((place, value)) = pending.pop() {
                visit(&mut places, place, value, &mut pending);
            }
        }
        Self { places }
    }
}

fn visit<'a>(
    places: &mut Vec<PathDomain>,
    place: usize,
    value: Node<'a>,
    pending: &mut Vec<(usize, Node<'a>)>,
) {
    let add = |places: &mut Vec<PathDomain>| {
        places.push(PathDomain::default());
        places.len() - 1
    };
    match value.value() {
        Value::Object(object) => {
            for (key, member) in object {
                let inner = places[place].keys.get(key).copied().unwrap_or_else(|| {
                    let inner = add(places);
                    places[place].keys.insert(key.into(), inner);
                    inner
                });
                pending.push((inner, member));
            }
        }
        Value::Array(array) if !array.is_empty() => {
            if places[place].elements == NOWHERE {
                places[place].elements = add(places);
            }
            let PathDomain { elements, longest, .. } = &mut places[place];
            *longest = (array.len() as u64).max(*longest);
            pending.extend(array.iter().map(|element| (*elements, element)));
        }
        _ => {}
    }
}
