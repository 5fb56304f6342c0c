//! [`taken_names`]: the names that new entries of the root's `$defs` must avoid.

use jsonloom_json::{Document, Kind};
use jsonloom_schema::{DefNames, Schema};

/// The names of `root`, unless it can take no definitions: it is a boolean, or the keyword for them
/// holds something else.
pub(crate) fn taken_names(root: &Schema) -> Option<DefNames> {
    let root = root.keywords()?;
    let mut verbatim = ["$defs", "definitions"].iter().filter_map(|&name| root.other.get(name));
    let mut names = DefNames::new("_");
    for name in root.defs.keys() {
        names.claim(name);
    }
    verbatim.all(is_schema_map).then_some(names)
}

fn is_schema_map(defs: &Document) -> bool {
    let is_schema = |kind| matches!(kind, Kind::Object | Kind::Boolean);
    defs.root().as_object().is_some_and(|map| map.iter().all(|(_, def)| is_schema(def.kind())))
}
