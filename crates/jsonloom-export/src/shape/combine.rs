//! The shape of a value that has all of several terms, or any of them.

use std::rc::Rc;

use foldhash::HashSet;
use indexmap::IndexMap;
use jsonloom_json::Kind;
use jsonloom_schema::Types;

use super::{Field, Shape, Shapes, Term};

impl<'v> Shapes<'v> {
    fn shapes(&mut self, terms: impl IntoIterator<Item = Term>) -> Vec<Rc<Shape<'v>>> {
        terms.into_iter().map(|term| self.shape(term)).collect()
    }

    pub(super) fn meet(&mut self, terms: impl IntoIterator<Item = Term>) -> Shape<'v> {
        let (parts, mut all) = (self.shapes(terms), Shape::any());
        for part in &parts {
            all.types = all.types.iter().filter(|&it| part.types.contains(it)).collect();
            if let Some(values) = &part.values {
                let allowed: HashSet<_> = values.iter().collect();
                all.values.get_or_insert_with(|| values.clone()).retain(|it| allowed.contains(it));
            }
            for (&key, facet) in &part.facets {
                all.unsaid
                    .extend((all.facets.entry(key).or_insert(*facet) != facet).then_some(key));
            }
            all.unsaid.extend(&part.unsaid);
            all.is_open &= part.is_open;
            all.is_union |= part.is_union;
            all.is_wide |= part.is_wide;
            all.description = all.description.or(part.description);
        }
        if let Some(mut values) = all.values.take() {
            values.retain(|value| all.has(value.kind()));
            let kinds: HashSet<_> =
                values.iter().map(|value| value.kind()).chain([Kind::Null]).collect();
            all.types = all.types.iter().filter(|it| kinds.contains(&it.kind())).collect();
            all.values = Some(values);
        }
        all.items = self.all(parts.iter().map(|part| part.items));
        for (key, fields) in by_key(&parts) {
            all.fields.extend(self.meet_fields(&fields).map(|field| (key, field)));
        }
        // Each part may mean other keys by the rest.
        let rests: Vec<_> = parts.iter().filter_map(|part| part.rest).collect();
        all.rest = self.join_fields(&rests, false, false);
        all
    }

    /// What holds for some variants only cannot narrow what holds for all. If nothing holds for
    /// all, it is the best that is known.
    fn meet_fields(&mut self, fields: &[Field]) -> Option<Field> {
        let is_partial = fields.iter().all(|field| field.is_partial);
        let terms = fields.iter().filter(|it| it.is_partial == is_partial).map(|it| it.term);
        let known: Vec<_> = terms.filter(|&term| term != Term::ANY).collect();
        let term = if is_partial && !known.is_empty() { self.any(known) } else { self.all(known) };
        let is_required = fields.iter().any(|field| field.is_required);
        (!fields.is_empty()).then_some(Field { term, is_required, is_partial })
    }

    pub(super) fn join(&mut self, terms: impl IntoIterator<Item = Term>) -> Shape<'v> {
        let (parts, mut any) = (self.shapes(terms), Shape::any());
        let having = |kind| parts.iter().filter(move |part| part.has(kind));
        any.types = parts.iter().fold(Types::default(), |types, part| types.union(part.types));
        any.is_wide = parts.iter().any(|part| part.is_wide);
        any.unsaid = parts.iter().flat_map(|part| &part.unsaid).copied().collect();
        let listed =
            parts.iter().filter(|part| !part.kinds().is_empty()).map(|part| part.values.clone());
        any.values = listed.collect::<Option<Vec<_>>>().map(|lists| lists.concat());
        if any.values.is_none() && parts.iter().any(|part| part.values.is_some()) {
            any.unsaid.insert("enum");
        }
        let facets: IndexMap<_, _> = parts.iter().flat_map(|part| part.facets.clone()).collect();
        for (key, facet) in facets {
            if having(facet.0).all(|part| part.facets.get(key) == Some(&facet)) {
                any.facets.insert(key, facet);
            } else {
                any.unsaid.insert(key);
            }
        }
        any.items = self.any(having(Kind::Array).map(|part| part.items));

        let objects: Vec<_> = having(Kind::Object).cloned().collect();
        any.is_open = objects.iter().any(|part| part.is_open);
        any.is_union = objects.iter().filter(|it| !it.fields.is_empty()).count() > 1
            || objects.iter().any(|it| it.is_union);
        let is_irregular = |part: &&Rc<Shape<'_>>| part.is_open || part.rest.is_some();
        let irregular: Vec<_> = objects.iter().filter(is_irregular).collect();
        for (key, mut fields) in by_key(&objects) {
            let is_required =
                fields.len() == objects.len() && fields.iter().all(|it| it.is_required);
            let without = irregular.iter().filter(|part| !part.fields.contains_key(key));
            fields.extend(without.clone().filter_map(|part| part.rest));
            let is_partial = without.clone().any(|part| part.is_open);
            any.fields
                .extend(self.join_fields(&fields, is_required, is_partial).map(|it| (key, it)));
        }
        let rests: Vec<_> = objects.iter().filter_map(|part| part.rest).collect();
        any.rest = self.join_fields(
            &rests,
            false,
            objects.iter().any(|it| it.is_open && it.rest.is_none()),
        );
        any
    }

    fn join_fields(
        &mut self,
        fields: &[Field],
        is_required: bool,
        is_partial: bool,
    ) -> Option<Field> {
        let is_partial = is_partial || fields.iter().any(|field| field.is_partial);
        let term = self.any(fields.iter().map(|field| field.term));
        (!fields.is_empty()).then_some(Field { term, is_required, is_partial })
    }
}

/// For each key, the fields of those shapes that list it.
fn by_key<'v>(shapes: &[Rc<Shape<'v>>]) -> IndexMap<&'v str, Vec<Field>> {
    let mut all = IndexMap::<_, Vec<_>>::new();
    for (&key, &field) in shapes.iter().flat_map(|shape| &shape.fields) {
        all.entry(key).or_default().push(field);
    }
    all
}
