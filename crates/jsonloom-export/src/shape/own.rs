//! [`Shape`], and that of one schema object's own keywords.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use jsonloom_json::{Kind, Node, Number};
use jsonloom_schema::{Subschema, Type, Types};

use super::{IN_PLACE, Shapes, Term};
use crate::keywords::{self, ENDS, in_force, one};

/// The keywords with one plain value, and the kind that each is about.
const FACETS: [(&str, Kind); 11] = [
    ("format", Kind::String),
    ("pattern", Kind::String),
    ("minLength", Kind::String),
    ("maxLength", Kind::String),
    ("multipleOf", Kind::Number),
    ("minimum", Kind::Number),
    ("maximum", Kind::Number),
    ("exclusiveMinimum", Kind::Number),
    ("exclusiveMaximum", Kind::Number),
    ("minItems", Kind::Array),
    ("maxItems", Kind::Array),
];

/// The other keywords that a shape has all of, or that mean nothing by themselves.
const KEPT: &str = "type nullable enum const properties required additionalProperties items \
                    additionalItems then else contentSchema";

/// What a value may be. It admits all that its schema does, if the keys that an open object does
/// not list are absent.
#[derive(Clone)]
pub(crate) struct Shape<'v> {
    /// With `integer` wherever there is `number`.
    pub(crate) types: Types,
    /// The values that it may have besides null, if they are listed.
    pub(crate) values: Option<Vec<Node<'v>>>,
    pub(crate) facets: IndexMap<&'static str, (Kind, Node<'v>)>,
    /// Any of an array's elements.
    pub(crate) items: Term,
    pub(crate) fields: IndexMap<&'v str, Field>,
    /// The values under other keys, if the schema has a rule for any.
    pub(crate) rest: Option<Field>,
    /// Whether there may be keys that the schema says nothing about.
    pub(crate) is_open: bool,
    /// Whether its fields are those of several variants.
    pub(crate) is_union: bool,
    /// Whether a bound or a listed value is an integer beyond 64 bits.
    pub(crate) is_wide: bool,
    /// The keywords that it does not stand for.
    pub(crate) unsaid: BTreeSet<&'v str>,
    pub(crate) description: Option<&'v str>,
}

#[derive(Clone, Copy)]
pub(crate) struct Field {
    pub(crate) term: Term,
    pub(crate) is_required: bool,
    /// Whether the term holds for some variants only, while another is open to anything there.
    pub(crate) is_partial: bool,
}

impl Field {
    fn optional(term: Term) -> Self {
        Self { term, is_required: false, is_partial: false }
    }
}

impl Shape<'_> {
    pub(super) fn any() -> Self {
        let (values, facets, fields, rest, is_union, is_wide, unsaid, description) =
            Default::default();
        let (types, items) = (Type::ALL.into_iter().collect(), Term::ANY);
        Self {
            types,
            values,
            facets,
            items,
            fields,
            rest,
            is_open: true,
            is_union,
            is_wide,
            unsaid,
            description,
        }
    }

    /// Whether it allows every type.
    pub(crate) fn is_untyped(&self) -> bool {
        self.types.len() == Type::ALL.len()
    }

    pub(crate) fn has(&self, kind: Kind) -> bool {
        self.types.iter().any(|it| it.kind() == kind)
    }

    /// Its types but null, with `number` in place of `integer` if it has both.
    pub(crate) fn kinds(&self) -> Vec<Type> {
        let hidden = |it: &Type| {
            *it == Type::Null || (*it == Type::Integer && self.types.contains(Type::Number))
        };
        self.types.iter().filter(|it| !hidden(it)).collect()
    }

    /// Whether the type of some key is known for some of its variants only.
    pub(crate) fn has_guesses(&self) -> bool {
        self.fields.values().any(|field| field.is_partial && field.term != Term::ANY)
    }

    pub(crate) fn format(&self) -> Option<&str> {
        self.facets.get("format")?.1.as_str()
    }
}

fn type_of(value: Node<'_>) -> Type {
    if value.as_number().is_some_and(Number::is_integer) {
        Type::Integer
    } else {
        value.kind().into()
    }
}

impl<'v> Shapes<'v> {
    pub(super) fn own(&mut self, site: Subschema<'v>) -> Shape<'v> {
        let mut shape = Shape::any();
        if !site.types().is_empty() {
            let integers = site.types().contains(Type::Number).then_some(Type::Integer);
            shape.types = site.types().iter().chain(integers).collect();
        }
        let is_bound = |key| ENDS.as_flattened().contains(&key);
        let bounds: IndexMap<_, _> = keywords::bounds(site).collect();
        for (key, kind) in FACETS {
            let value = if is_bound(key) { bounds.get(key).copied() } else { site.get(key) };
            shape.facets.extend(value.map(|value| (key, (kind, value))));
        }
        let is_said = |key: &&str| {
            KEPT.split_whitespace()
                .chain(IN_PLACE)
                .chain(FACETS.map(|it| it.0))
                .any(|it| it == *key)
        };
        shape.unsaid.extend(in_force(site).filter(|key| !is_said(key)));
        shape.unsaid.extend(site.references().any(|it| it.is_none()).then_some("$dynamicRef"));

        let [prefix, rest] = keywords::item_keywords(site);
        let (prefix, rest) = (keywords::list(site, prefix), one(site, rest));
        shape.unsaid.extend((!prefix.is_empty()).then_some("prefixItems"));
        let most = site.get("maxItems").and_then(|it| it.as_number()?.as_u64());
        let has_rest = most.is_none_or(|most| most > prefix.len() as u64);
        let mut items: Vec<_> = prefix.into_iter().map(|it| self.of(it)).collect();
        items.extend(has_rest.then(|| rest.map_or(Term::ANY, |it| self.of(it))));
        shape.items = self.any(items);
        self.object(site, &mut shape);

        if let Some(mut values) = keywords::values(site) {
            values.retain(|&value| shape.types.contains(type_of(value)));
            let types = values.iter().map(|&value| type_of(value));
            shape.types = types
                .flat_map(|it| [it, if it == Type::Number { Type::Integer } else { it }])
                .collect();
            if shape.has(Kind::Object) && shape.fields.is_empty() {
                shape.rest = Some(Field::optional(Term::ANY));
            }
            values.retain(|value| value.kind() != Kind::Null);
            shape.values = Some(values);
        }
        let mut numbers =
            bounds.values().chain(shape.values.iter().flatten()).filter_map(|it| it.as_number());
        shape.is_wide = numbers.any(|number| number.is_integer() && number.as_i64().is_none());
        shape
    }

    fn object(&mut self, site: Subschema<'v>, shape: &mut Shape<'v>) {
        for (key, node) in site.members("properties") {
            shape.fields.insert(key, Field::optional(self.of(site.inside(node))));
        }
        let others =
            one(site, "additionalProperties").or_else(|| one(site, "unevaluatedProperties"));
        let patterns = site.members("patternProperties").map(|(_, node)| site.inside(node));
        let rest: Vec<_> = patterns.chain(others).map(|it| self.of(it)).collect();
        // What `unevaluatedProperties` closes depends on the schemas beside it, which add their own fields.
        shape.is_open = others.is_none();
        shape.rest = Some(self.any(rest)).filter(|&term| term != Term::NEVER).map(Field::optional);
        // A key that is only required leaves its values to whichever schema lists it.
        let unknown = Field { is_partial: true, ..Field::optional(Term::ANY) };
        let unlisted =
            shape.rest.filter(|_| site.get("additionalProperties").is_some()).unwrap_or(unknown);
        for key in site.required() {
            shape.fields.entry(key).or_insert(unlisted).is_required = true;
        }
    }
}
