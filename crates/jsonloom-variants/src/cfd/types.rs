//! The type of a value to some depth (section 4.3): as a [`TypeColumn`] to compare, and as a schema.
//!
//! At depth 1 a type is a kind. One deeper, an object's type has its keys and their types, and an
//! array's has the set of its elements' types. All numbers are of one type.

use std::hash::BuildHasher;

use foldhash::HashMap;
use foldhash::quality::FixedState;
use jsonloom_json::{Kind, Node, Value};
use jsonloom_schema::{Schema, Type};

use crate::budget::Budget;
use crate::values::{Values, fields, list};

/// The deepest that a type is described.
pub(super) const MAX_DEPTH: usize = 6;

/// What it costs to keep one subschema.
pub(super) const SCHEMA_STEPS: usize = 1_000;

/// The types of some values at one depth.
pub(super) struct TypeColumn {
    /// A hash of each type. A rule's schema is built from the values, so it holds even if two collide.
    pub(super) ids: Vec<u64>,
    counts: HashMap<u64, usize>,
    /// Whether a greater depth would say more.
    pub(super) goes_deeper: bool,
}

impl TypeColumn {
    pub(super) fn of(values: &[Node<'_>], depth: usize) -> Self {
        let mut goes_deeper = false;
        let ids: Vec<_> = values.iter().map(|&value| id(value, depth, &mut goes_deeper)).collect();
        let mut counts = HashMap::default();
        for run in ids.chunk_by(|a, b| a == b) {
            *counts.entry(run[0]).or_default() += run.len();
        }
        Self { ids, counts, goes_deeper }
    }

    /// How many values are of another type than `id`.
    pub(super) fn others(&self, id: u64) -> usize {
        self.ids.len() - self.counts.get(&id).unwrap_or(&0)
    }
}

fn id(value: Node<'_>, depth: usize, goes_deeper: &mut bool) -> u64 {
    const HASH: FixedState = FixedState::with_seed(0);
    let kind = value.kind();
    if depth == 1 || !matches!(kind, Kind::Object | Kind::Array) {
        *goes_deeper |= matches!(kind, Kind::Object | Kind::Array);
        return kind as u64;
    }
    let mut inner = |value| id(value, depth - 1, goes_deeper);
    match value.value() {
        Value::Object(object) => {
            let members = object.iter().map(|(key, value)| HASH.hash_one((key, inner(value))));
            HASH.hash_one((kind, members.fold(0, u64::wrapping_add)))
        }
        Value::Array(array) => {
            // Most arrays hold one type, and then nothing is allocated.
            let mut ids = array.iter().map(inner);
            let first = ids.next();
            let mut set: Vec<_> = ids.filter(|&id| Some(id) != first).collect();
            if set.is_empty() {
                return HASH.hash_one((kind, first.as_slice()));
            }
            set.extend(first);
            set.sort_unstable();
            set.dedup();
            HASH.hash_one((kind, set.as_slice()))
        }
        _ => kind as u64,
    }
}

/// The schema of `values` down to `depth`.
pub(super) fn describe(values: &[Node<'_>], depth: usize, budget: &mut Budget) -> Schema {
    budget.spend(SCHEMA_STEPS + values.len());
    let values = Values::of(values);
    values.schema(|own| match own {
        Type::Array if depth > 1 => {
            let elements = Some(&values.elements).filter(|elements| !elements.is_empty());
            Some(list(elements.map(|elements| describe(elements, depth - 1, budget))))
        }
        Type::Object if depth > 1 => Some(Schema::build(|record| {
            record.types = own.into();
            for (key, field) in fields(&values.objects) {
                record.properties.insert(key.to_owned(), describe(&field, depth - 1, budget));
                record
                    .required
                    .extend((field.len() == values.objects.len()).then(|| key.to_owned()));
            }
        })),
        _ => None,
    })
}
