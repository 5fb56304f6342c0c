//! [`Shapes::raise`]: from a shape back to a schema, with each cluster under a pattern
//! (section 6.1.4).

use std::cmp::Reverse;
use std::collections::BTreeMap;

use jsonloom_json::with_stack;
use jsonloom_schema::{Keywords, Schema, Type, Types};

use crate::pattern;
use crate::shape::{Foreign, Grouping, Id, Object, Shape, Shapes};

/// For how many of an object's clusters a pattern is learned: each is tried on all of its keys.
const MAX_LEARNED: usize = 64;

impl Shapes<'_> {
    pub(crate) fn raise(&self, id: Id) -> Schema {
        with_stack(|| match &*self[id] {
            Shape::Scalar(name, minimum) => Schema::build(|scalar| {
                scalar.types = (*name).into();
                scalar.minimum.clone_from(minimum);
            }),
            Shape::Array(array) => Schema::build(|list| {
                list.types = Type::Array.into();
                list.items = array.items.map(|items| self.raise(items));
                list.min_items = array.min_items;
                list.max_items = (array.items.is_none() && !array.open).then_some(0);
                list.unique_items = array.unique_items;
            }),
            Shape::Object(object) => self.raise_object(object),
            Shape::Union { branches, listed } => self.raise_union(branches, *listed),
            Shape::Foreign(foreign) => self.raise_foreign(foreign),
        })
    }

    fn raise_object(&self, object: &Object) -> Schema {
        let name = |key: Id| self.keys[key].as_str();
        Schema::build(|out| {
            out.types = Type::Object.into();
            let required = object.members.iter().filter(|member| member.required);
            out.required = required.map(|member| name(member.key).to_owned()).collect();
            out.additional_properties = (!object.open).then(|| false.into());
            let properties = object.members.iter().map(|member| (name(member.key), member.shape));
            self.write_properties(&properties.collect(), Grouping::Learn, out);
        })
    }

    fn raise_union(&self, branches: &[Id], listed: bool) -> Schema {
        let mut types = Types::default();
        let mut schemas: Vec<_> = branches.iter().map(|&branch| self.raise(branch)).collect();
        schemas.retain(|schema| {
            let bare = Type::ALL.into_iter().find(|&name| listed && *schema == name.into());
            types = bare.map_or(types, |name| types.union(name));
            bare.is_none()
        });
        let list = (!types.is_empty()).then(|| Schema::build(|list| list.types = types));
        Schema::any_of(list.into_iter().chain(schemas))
    }

    fn raise_foreign(&self, Foreign { frame, grouping, .. }: &Foreign) -> Schema {
        let later = frame.properties();
        let mut schema = frame
            .fill(|index, id| if later.contains(&index) { true.into() } else { self.raise(id) });
        if let Some(out) = schema.keywords_mut() {
            let keys = std::mem::take(&mut out.properties);
            let shapes = frame.children[later].iter().copied();
            self.write_properties(
                &keys.keys().map(String::as_str).zip(shapes).collect(),
                *grouping,
                out,
            );
        }
        schema
    }

    /// Writes keys that share a shape under `patternProperties`, and the rest under `properties`.
    fn write_properties(&self, all: &BTreeMap<&str, Id>, grouping: Grouping, out: &mut Keywords) {
        let mut by_shape = BTreeMap::<Id, Vec<&str>>::new();
        for (&key, &shape) in all {
            by_shape.entry(shape).or_default().push(key);
        }
        let mut groups: Vec<_> = by_shape.into_iter().collect();
        groups.sort_by_key(|(_, keys)| Reverse(keys.len()));
        for (rank, (shape, keys)) in groups.into_iter().enumerate() {
            let movable = grouping != Grouping::Keep && !self.is_pinned(shape);
            let patterns = if !movable || keys.len() < self.settings.min_points {
                Vec::new()
            } else if grouping == Grouping::Learn && rank < MAX_LEARNED {
                let siblings =
                    all.iter().filter(|(_, other)| **other != shape).map(|(key, _)| *key);
                pattern::learn(&keys, siblings, self.settings)
            } else {
                pattern::list(&keys)
            };
            let taken = patterns.iter().any(|pattern| out.pattern_properties.contains_key(pattern));
            let (names, target) = if patterns.is_empty() || taken {
                (keys.into_iter().map(str::to_owned).collect(), &mut out.properties)
            } else {
                (patterns, &mut out.pattern_properties)
            };
            let copies = std::iter::repeat_n(self.raise(shape), names.len());
            target.extend(names.into_iter().zip(copies));
        }
    }
}
