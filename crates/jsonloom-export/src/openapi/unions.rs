//! `anyOf` and `oneOf`, with a `discriminator` where a tag tells their branches apart.

use indexmap::IndexMap;
use jsonloom_json::Node;
use jsonloom_schema::{Subschema, Type, type_name};

use super::Writer;
use super::keywords::Sketch;
use crate::json::{Json, object};
use crate::keywords::{alias_of, list, name};

/// A key that every branch requires, and the branch of each of its values.
type Tag<'v> = (&'v str, IndexMap<&'v str, usize>);

impl<'v> Writer<'v> {
    pub(super) fn union(&mut self, sketch: &mut Sketch<'_, 'v>, keyword: &'static str) {
        let (site, branches) = (sketch.site, list(sketch.site, keyword));
        let is_only = site.get("anyOf").is_none() || site.get("oneOf").is_none();
        let Some((key, values)) = self.tag(&branches).filter(|_| is_only) else {
            let may_overlap =
                keyword == "oneOf" && branches.iter().any(|it| self.looser.contains(&it.id()));
            if may_overlap {
                self.loosen(
                    site,
                    sketch.path,
                    "`oneOf` is an `anyOf`, since its branches are looser and may overlap",
                );
            }
            let written = self.list(sketch, keyword);
            return sketch.add(if may_overlap { "anyOf" } else { keyword }, Json::List(written));
        };
        // A mapping leads to components, so each branch becomes one.
        let first_values: IndexMap<_, _> =
            values.iter().rev().map(|(&value, &index)| (index, value)).collect();
        let references = branches.iter().enumerate().map(|(index, &branch)| {
            self.users.entry(branch.id()).or_default().push(site.id());
            match alias_of(branch) {
                Some(target) => self.reference(branch, target, || name(target)),
                None => self.reference(site, branch, || {
                    let name = type_name(first_values.get(&index).unwrap_or(&""));
                    if name.is_empty() { "Variant".to_owned() } else { name }
                }),
            }
        });
        let references: Vec<_> = references.collect();
        sketch.add(
            keyword,
            references.iter().map(|it| object([("$ref", it.as_str().into())])).collect(),
        );
        let mapping = values
            .into_iter()
            .map(|(value, index)| (value.to_owned(), references[index].as_str().into()));
        sketch.add(
            "discriminator",
            object([("propertyName", key.into()), ("mapping", Json::Map(mapping.collect()))]),
        );
    }

    fn tag(&mut self, branches: &[Subschema<'v>]) -> Option<Tag<'v>> {
        let shapes = branches.iter().map(|&branch| {
            let term = self.shapes.of(branch);
            // A condition may be left out, and then no longer narrows the tag.
            Some(self.shapes.shape(term))
                .filter(|it| it.types == Type::Object.into() && !it.unsaid.contains("if"))
        });
        let shapes = shapes.collect::<Option<Vec<_>>>().filter(|shapes| shapes.len() > 1)?;
        shapes[0].fields.keys().find_map(|&key| {
            let mut mapping = IndexMap::new();
            for (index, shape) in shapes.iter().enumerate() {
                let field = shape.fields.get(key).filter(|it| it.is_required && !it.is_partial)?;
                let tag = Some(self.shapes.shape(field.term))
                    .filter(|it| it.types == Type::String.into())?;
                for value in tag.values.as_ref()?.iter().copied().map(Node::as_str) {
                    // Validators take an empty tag for a missing one.
                    let value = value.filter(|it| !it.is_empty())?;
                    (*mapping.entry(value).or_insert(index) == index).then_some(())?;
                }
            }
            Some((key, mapping))
        })
    }
}
