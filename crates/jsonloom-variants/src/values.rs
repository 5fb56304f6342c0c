//! [`Values`]: the values at one path, sorted by kind, and the ways that both methods read them.

use std::collections::BTreeMap;

use jsonloom_gold::{Class, Plan, PlanBuilder, Summary};
use jsonloom_json::{Node, Value};
use jsonloom_schema::{Schema, Type, Types, is_quotable};

/// A map that keeps its order.
pub(crate) type Table<K, V> = indexmap::IndexMap<K, V, foldhash::fast::RandomState>;

/// The values at one path.
#[derive(Default)]
pub(crate) struct Values<'a> {
    pub(crate) objects: Vec<Node<'a>>,
    /// The elements of all the arrays.
    pub(crate) elements: Vec<Node<'a>>,
    types: Types,
}

impl<'a> Values<'a> {
    pub(crate) fn of(nodes: &[Node<'a>]) -> Self {
        let mut values = Self::default();
        for &node in nodes {
            let mut own = Type::from(node.kind());
            match node.value() {
                Value::Object(_) => values.objects.push(node),
                Value::Array(array) => values.elements.extend(array),
                Value::Number(number) if number.is_written_as_integer() => own = Type::Integer,
                _ => {}
            }
            values.types = values.types.union(own);
        }
        values
    }

    /// A schema for each type of value. `refine` adds to what the bare `type` says.
    pub(crate) fn schema(&self, mut refine: impl FnMut(Type) -> Option<Schema>) -> Schema {
        let is_subsumed = |own| own == Type::Integer && self.types.contains(Type::Number);
        let types = self.types.iter().filter(|&own| !is_subsumed(own));
        Schema::any_of(types.map(|own| refine(own).unwrap_or_else(|| own.into())))
    }
}

/// The schema of arrays of `items`, or without them, of empty arrays.
pub(crate) fn list(items: Option<Schema>) -> Schema {
    Schema::build(|list| {
        list.types = Type::Array.into();
        list.max_items = items.is_none().then_some(0);
        list.items = items;
    })
}

/// The members of `object` that a schema can name.
pub(crate) fn members(object: Node<'_>) -> impl Iterator<Item = (&str, Node<'_>)> {
    object.as_object().into_iter().flatten().filter(|(key, _)| is_quotable(key))
}

/// The values under each key of `objects` that a schema can name.
pub(crate) fn fields<'a>(objects: &[Node<'a>]) -> BTreeMap<&'a str, Vec<Node<'a>>> {
    let mut fields = Table::<_, Vec<_>>::default();
    for (key, value) in objects.iter().flat_map(|&object| members(object)) {
        fields.entry(key).or_default().push(value);
    }
    fields.into_iter().collect()
}

/// The schema of kinds and keys that the papers leave to a third-party tool.
pub(crate) fn conventional_schema(values: &[Node<'_>]) -> Schema {
    Summary::of(&Plan::for_class(Class::structural()), values.iter().copied()).schema()
}

/// Finishes a plan whose positions form a tree, as the plan of kinds and keys.
pub(crate) fn finish(mut plan: PlanBuilder) -> Plan {
    plan.class(Class::structural());
    let built = plan.build();
    debug_assert!(built.is_ok(), "a tree of positions fits together");
    built.unwrap_or_default()
}
