//! [`Shapes::lower`]: from a schema to its shape, clustering each object on the way up.

use jsonloom_json::with_stack;
use jsonloom_schema::{Keywords, Schema, Type};

use crate::place::{PlaceLimits, places};
use crate::shape::{Array, Foreign, Frame, Grouping, Id, Member, Object, Shape, Shapes, Sort};

/// The standard keywords outside the syntax tree that mean the same whether a key stands under
/// `properties` or under `patternProperties`.
const INDIFFERENT: &str = "$schema $id id $anchor $dynamicAnchor $dynamicRef $recursiveAnchor \
    $recursiveRef $vocabulary $comment $defs definitions description default examples deprecated \
    readOnly writeOnly exclusiveMinimum exclusiveMaximum contentEncoding contentMediaType \
    contentSchema additionalItems contains minContains maxContains propertyNames dependencies \
    dependentRequired dependentSchemas unevaluatedItems unevaluatedProperties";

impl Shapes<'_> {
    /// The shape of a whole schema, after Algorithm 4 has run on each of its objects.
    pub(crate) fn lower(&mut self, root: Schema) -> Id {
        let mut places = places(&root).into_iter();
        self.lower_at(root, &mut places)
    }

    fn lower_at(&mut self, schema: Schema, places: &mut impl Iterator<Item = PlaceLimits>) -> Id {
        let place = places.next().unwrap_or_default();
        let mut frame = Frame::new(schema, |child| with_stack(|| self.lower_at(child, places)));
        let grouping = frame.shell.keywords().map_or(Grouping::Keep, |keywords| {
            let indifferent = |name: &String| INDIFFERENT.split(' ').any(|known| known == name);
            if !keywords.other.keys().all(indifferent) {
                Grouping::Keep
            } else if !place.exact && self.is_closed(keywords, &frame) {
                Grouping::Learn
            } else {
                Grouping::List
            }
        });
        if grouping == Grouping::Learn {
            let properties = frame.properties();
            self.cluster_and_join(&mut frame.children[properties]);
        }
        let free = !place.exact && !place.pinned;
        let shape = if free { self.in_class(&frame, grouping) } else { None };
        shape.unwrap_or_else(|| self.add(Shape::Foreign(Foreign { frame, grouping, place })))
    }

    /// Whether an object can have only the keys under its `properties`.
    fn is_closed(&self, keywords: &Keywords, frame: &Frame) -> bool {
        if !keywords.pattern_properties.is_empty() {
            return false;
        }
        if keywords.additional_properties.is_none() {
            return self.settings.assume_closed;
        }
        let additional = &*self[frame.children[frame.properties().end]];
        matches!(additional, Shape::Foreign(rest) if rest.frame.shell.as_bool() == Some(false))
    }

    /// The shape of a schema, if it has only the keywords that the thesis's class gives its type.
    fn in_class(&mut self, frame: &Frame, grouping: Grouping) -> Option<Id> {
        let mut rest = frame.shell.keywords()?.clone();
        let types = std::mem::take(&mut rest.types);
        if types.is_empty() {
            rest.any_of.clear();
            return (rest == Keywords::default()).then(|| self.distinct(&frame.children, false))?;
        }
        if types.len() > 1 && rest != Keywords::default() {
            return None;
        }
        let mut branches = Vec::new();
        for name in types.iter() {
            branches.push(match name {
                Type::Object if grouping == Grouping::Learn => self.object(&mut rest, frame),
                Type::Object => return None,
                Type::Array => self.array(&mut rest, frame)?,
                Type::Integer | Type::Number => Shape::Scalar(name, rest.minimum.take()),
                Type::String | Type::Boolean | Type::Null => Shape::Scalar(name, None),
            });
        }
        (rest == Keywords::default()).then_some(())?;
        let branches: Vec<_> = branches.into_iter().map(|branch| self.add(branch)).collect();
        self.distinct(&branches, types.len() > 1)
    }

    /// Takes the keywords of a closed object out of `rest`.
    fn object(&mut self, rest: &mut Keywords, frame: &Frame) -> Shape {
        let keys = std::mem::take(&mut rest.properties).into_keys();
        let members = keys.zip(&frame.children[frame.properties()]).map(|(key, &shape)| {
            let required = rest.required.remove(&key);
            Member { key: self.keys.intern(key), shape, required }
        });
        let mut members: Vec<_> = members.collect();
        members.sort_unstable_by_key(|member| member.key);
        Shape::Object(Object { members, open: rest.additional_properties.take().is_none() })
    }

    /// Takes the keywords of a list out of `rest`.
    fn array(&self, rest: &mut Keywords, frame: &Frame) -> Option<Shape> {
        let items = rest.items.take().and(frame.children.first().copied());
        let open = items.is_none() && rest.max_items.take_if(|max| *max == 0).is_none();
        let (min_items, unique_items) =
            (rest.min_items.take(), std::mem::take(&mut rest.unique_items));
        let array = Array { items, min_items, unique_items, open };
        (!open || self.settings.assume_closed).then_some(Shape::Array(array))
    }

    /// The union of `shapes`, if there are some and they are in the class with different types.
    fn distinct(&mut self, shapes: &[Id], listed: bool) -> Option<Id> {
        let mut branches: Vec<_> =
            shapes.iter().flat_map(|id| self.branches(id)).copied().collect();
        branches.sort_by_key(|&branch| self.sort(branch));
        let typed = matches!(self.sort(*branches.last()?), Sort::Typed(_));
        let distinct = branches.is_sorted_by(|&a, &b| self.sort(a) < self.sort(b));
        let listed = listed || shapes.iter().any(|&id| self.is_listed(id));
        (typed && distinct).then(|| self.union(branches, listed))
    }
}
