//! [`Shapes::raise`]: from a shape back to a schema, with each cluster under a pattern
//! (section 6.1.4).

use std::cmp::Reverse;
use std::collections::BTreeMap;

use jsonloom_json::with_stack;
use jsonloom_schema::{DefNames, Keywords, Reference, Schema, Type, Types};

use crate::pattern;
use crate::shape::{Foreign, Grouping, Id, Object, Shape, Shapes};

/// For how many of an object's clusters a pattern is learned: each is tried on all of its keys.
const MAX_LEARNED: usize = 64;

impl Shapes<'_> {
    /// The schema of the shape `root`, in which new definitions may take `names`.
    pub(crate) fn raise(&self, root: Id, names: Option<DefNames>) -> Schema {
        let mut writer = Writer { shapes: self, names, embedded: false, defs: BTreeMap::new() };
        let mut schema = writer.schema(root);
        if let Some(keywords) = schema.keywords_mut() {
            keywords.defs.extend(writer.defs.into_values());
        }
        schema
    }
}

struct Writer<'s> {
    shapes: &'s Shapes<'s>,
    names: Option<DefNames>,
    /// Inside a resource that cannot refer to the root's definitions.
    embedded: bool,
    defs: BTreeMap<Id, (String, Schema)>,
}

impl Writer<'_> {
    fn schema(&mut self, id: Id) -> Schema {
        let shapes = self.shapes;
        with_stack(|| match &*shapes[id] {
            Shape::Scalar(name, minimum) => Schema::build(|scalar| {
                scalar.types = (*name).into();
                scalar.minimum.clone_from(minimum);
            }),
            Shape::Array(array) => Schema::build(|list| {
                list.types = Type::Array.into();
                list.items = array.items.map(|items| self.schema(items));
                list.min_items = array.min_items;
                list.max_items = (array.items.is_none() && !array.open).then_some(0);
                list.unique_items = array.unique_items;
            }),
            Shape::Object(object) => self.object(object),
            Shape::Union { branches, listed } => self.union(branches, *listed),
            Shape::Foreign(foreign) => self.foreign(foreign),
        })
    }

    fn object(&mut self, object: &Object) -> Schema {
        let shapes = self.shapes;
        let name = |key: Id| shapes.keys[key].as_str();
        Schema::build(|out| {
            out.types = Type::Object.into();
            let required = object.members.iter().filter(|member| member.required);
            out.required = required.map(|member| name(member.key).to_owned()).collect();
            out.additional_properties = (!object.open).then(|| false.into());
            let properties = object.members.iter().map(|member| (name(member.key), member.shape));
            self.write_properties(&properties.collect(), Grouping::Learn, out);
        })
    }

    fn union(&mut self, branches: &[Id], listed: bool) -> Schema {
        let mut types = Types::default();
        let mut schemas: Vec<_> = branches.iter().map(|&branch| self.schema(branch)).collect();
        schemas.retain(|schema| {
            let bare = Type::ALL.into_iter().find(|&name| listed && *schema == name.into());
            types = bare.map_or(types, |name| types.union(name));
            bare.is_none()
        });
        let list = (!types.is_empty()).then(|| Schema::build(|list| list.types = types));
        Schema::any_of(list.into_iter().chain(schemas))
    }

    fn foreign(&mut self, Foreign { frame, grouping, place }: &Foreign) -> Schema {
        let outer = std::mem::replace(&mut self.embedded, place.embedded);
        let later = frame.properties();
        let mut schema = frame
            .fill(|index, id| if later.contains(&index) { true.into() } else { self.schema(id) });
        if let Some(out) = schema.keywords_mut() {
            let keys = std::mem::take(&mut out.properties);
            let shapes = frame.children[later].iter().copied();
            self.write_properties(
                &keys.keys().map(String::as_str).zip(shapes).collect(),
                *grouping,
                out,
            );
        }
        self.embedded = outer;
        schema
    }

    /// Writes keys that share a shape under `patternProperties`, and the rest under `properties`.
    fn write_properties(
        &mut self,
        all: &BTreeMap<&str, Id>,
        grouping: Grouping,
        out: &mut Keywords,
    ) {
        let mut by_shape = BTreeMap::<Id, Vec<&str>>::new();
        for (&key, &shape) in all {
            // A pattern for it would take its twin as well: see `pattern::learn`.
            if all.get(&*format!("{key}\n")).is_some_and(|&twin| twin != shape) {
                out.properties.insert(key.to_owned(), self.schema(shape));
            } else {
                by_shape.entry(shape).or_default().push(key);
            }
        }
        let mut groups: Vec<_> = by_shape.into_iter().collect();
        groups.sort_by_key(|(_, keys)| Reverse(keys.len()));
        for (rank, (shape, keys)) in groups.into_iter().enumerate() {
            let movable = grouping != Grouping::Keep && !self.shapes.is_pinned(shape);
            let patterns = if !movable || keys.len() < self.shapes.settings.min_points {
                Vec::new()
            } else if grouping == Grouping::Learn && rank < MAX_LEARNED {
                let siblings =
                    all.iter().filter(|(_, other)| **other != shape).map(|(key, _)| *key);
                pattern::learn(&keys, siblings, self.shapes.settings)
            } else {
                pattern::list(&keys)
            };
            let split = patterns.len() > 1;
            let taken = patterns.iter().any(|pattern| out.pattern_properties.contains_key(pattern));
            let (names, target) = if patterns.is_empty() || taken {
                (keys.into_iter().map(str::to_owned).collect(), &mut out.properties)
            } else {
                (patterns, &mut out.pattern_properties)
            };
            let schema = if split { self.reference(shape) } else { self.schema(shape) };
            let copies = std::iter::repeat_n(schema, names.len());
            target.extend(names.into_iter().zip(copies));
        }
    }

    /// A short stand-in for a shape that several lists repeat. Both the number of lists and the
    /// joined shape grow with the keys, so copies would make the result quadratic in size.
    fn reference(&mut self, id: Id) -> Schema {
        if self.embedded || matches!(*self.shapes[id], Shape::Scalar(..)) {
            return self.schema(id);
        }
        if !self.defs.contains_key(&id) {
            let Some(names) = &mut self.names else { return self.schema(id) };
            let definition = (names.claim("value"), self.schema(id));
            self.defs.insert(id, definition);
        }
        Reference::Def(self.defs[&id].0.clone()).into()
    }
}
