//! [`read`]: a schema, which the validator has found sound, as a formula.

mod files;
mod keywords;
mod resources;
mod site;
mod unevaluated;

use std::path::Path;

use foldhash::HashMap;
use jsonloom_json::Document;
use jsonloom_schema::SchemaError;
use typed_arena::Arena;

use crate::VersionBuilder;
use crate::logic::{Formula, Graph, Test};
use resources::{Resources, Target};
use site::Site;

pub(crate) fn read(
    schema: &Document,
    file: Option<&Path>,
    options: &VersionBuilder,
) -> Result<(Graph, Formula), SchemaError> {
    let arena = Arena::new();
    let (resources, root) = Resources::new(&arena, schema, file, options);
    let (known, pending) = Default::default();
    let mut reader = Reader { graph: Graph::new(), resources, known, pending };
    let root = reader.schema(root);
    while let Some((site, formula)) = reader.pending.pop() {
        if reader.resources.has_custom_dialect(site) {
            reader.graph.define(formula, Test::Unread("a custom metaschema"), Vec::new());
        } else {
            let parts = reader.keywords(site)?;
            reader.graph.define(formula, Test::All, parts);
        }
    }
    Ok((reader.graph, root))
}

struct Reader<'a> {
    graph: Graph,
    resources: Resources<'a>,
    known: HashMap<(usize, usize), Formula>,
    pending: Vec<(Site<'a>, Formula)>,
}

impl<'a> Reader<'a> {
    /// The formula for the schema at `site`, which is defined later.
    fn schema(&mut self, site: Site<'a>) -> Formula {
        if let Some(accepts) = site.node.as_bool() {
            return Formula::TRUE.signed(accepts);
        }
        *self.known.entry(site.id()).or_insert_with(|| {
            let formula = self.graph.reserve();
            self.pending.push((site, formula));
            formula
        })
    }

    fn target(&mut self, target: Target<'a>) -> Formula {
        match target {
            Target::Schema(site) => {
                let definition = self.schema(site);
                self.graph.definitions.insert(definition);
                definition
            }
            Target::Metaschema(detail) => {
                let keyword = "a reference to a metaschema";
                self.graph.test(Test::Opaque { keyword, kind: None, detail })
            }
            Target::Unknown => self.graph.unread("a dynamic reference"),
        }
    }
}
