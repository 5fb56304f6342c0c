//! [`read`]: a schema, as the validator has resolved it, as a formula.

mod declared;
mod keywords;
mod unevaluated;

use foldhash::HashMap;
use jsonloom_json::Node;
use jsonloom_schema::Subschema;

use crate::logic::{Formula, Graph, Test};
use crate::solve::format;

/// The formula in its graph, and whether the schema has a `format` that is not understood.
pub(crate) fn read(schema: Subschema<'_>) -> (Graph, Formula, bool) {
    let (known, pending) = Default::default();
    let mut reader = FormulaReader { graph: Graph::new(), known, pending };
    let root = reader.schema(schema);
    let mut has_unknown_format = false;
    while let Some((site, formula)) = reader.pending.pop() {
        let name = site.get("format").and_then(Node::as_str);
        has_unknown_format |= name.is_some_and(|name| format::known(name).is_none());
        if site.has_custom_dialect() {
            reader.graph.define(formula, Test::Unread("a custom metaschema"), Vec::new());
        } else {
            let parts = reader.keywords(site);
            reader.graph.define(formula, Test::All, parts);
        }
    }
    (reader.graph, root, has_unknown_format)
}

/// [`read`], for the documents that use only declared keys.
pub(crate) fn read_declared(schema: Subschema<'_>) -> (Graph, Formula) {
    let (mut graph, root, _) = read(schema);
    let declared = declared::declared_keys(&mut graph, schema);
    let root = graph.all([root, declared]);
    (graph, root)
}

struct FormulaReader<'a> {
    graph: Graph,
    known: HashMap<(usize, usize), Formula>,
    pending: Vec<(Subschema<'a>, Formula)>,
}

impl<'a> FormulaReader<'a> {
    /// The formula for the schema at `site`, which is defined later.
    fn schema(&mut self, site: Subschema<'a>) -> Formula {
        if let Some(accepts) = site.node().as_bool() {
            return Formula::TRUE.signed(accepts);
        }
        *self.known.entry(site.id()).or_insert_with(|| {
            let formula = self.graph.reserve();
            self.pending.push((site, formula));
            formula
        })
    }

    fn target(&mut self, target: Option<Subschema<'a>>) -> Formula {
        let Some(site) = target else { return self.graph.unread("a dynamic reference") };
        if let Some(detail) = site.standard_uri() {
            let keyword = "a reference to a metaschema";
            return self.graph.test(Test::Opaque { keyword, kind: None, detail });
        }
        let definition = self.schema(site);
        self.graph.definitions.insert(definition);
        definition
    }
}
