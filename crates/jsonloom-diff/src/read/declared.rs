//! The formula for documents that use only the keys which a schema declares.

use foldhash::HashMap;
use jsonloom_schema::Subschema;

use crate::logic::{Formula, Graph, Key, Test};
use crate::outline::{MAX_OUTLINES, Outline};

/// An object may have the keys that any of its variants names. One for which none is named, or that
/// has a schema for other keys, may have any.
pub(super) fn declared_keys(graph: &mut Graph, root: Subschema<'_>) -> Formula {
    let mut shapes = Shapes { graph, known: HashMap::default(), pending: Vec::new() };
    let root = shapes.of(Outline::new([root]));
    while let Some((outline, formula)) = shapes.pending.pop() {
        let (fields, others) = (outline.fields(), outline.others());
        let keys: Vec<Key> = fields.keys().map(|&key| key.into()).collect();
        let mut parts = Vec::new();
        for (key, field) in fields {
            let field = shapes.of(field);
            parts.push(shapes.graph.add(Test::Field(key.into()), [field]));
        }
        let is_closed = !keys.is_empty() && others.sites().is_empty();
        let rest = if is_closed { Formula::FALSE } else { shapes.of(others) };
        let members = [shapes.graph.other_than(&keys), rest];
        let elements = [shapes.of(outline.elements())];
        parts.push(shapes.graph.add(Test::Members, members));
        parts.push(shapes.graph.add(Test::Elements(0), elements));
        shapes.graph.define(formula, Test::All, parts);
    }
    root
}

struct Shapes<'g, 'v> {
    graph: &'g mut Graph,
    known: HashMap<Vec<(usize, usize)>, Formula>,
    pending: Vec<(Outline<'v>, Formula)>,
}

impl<'v> Shapes<'_, 'v> {
    /// The formula for `outline`, which is defined later. Past the limit, nothing is assumed.
    fn of(&mut self, outline: Outline<'v>) -> Formula {
        if outline.sites().is_empty() || self.known.len() >= MAX_OUTLINES {
            return Formula::TRUE;
        }
        *self.known.entry(outline.id()).or_insert_with(|| {
            let formula = self.graph.reserve();
            self.pending.push((outline, formula));
            formula
        })
    }
}
