//! [`Names`]: free names for new entries of the root's `$defs`.

use foldhash::HashMap;
use jsonloom_json::{Document, Kind};
use jsonloom_schema::Schema;

/// Each name in use, with the last number that was tried after it.
pub(crate) struct Names(HashMap<String, usize>);

impl Names {
    /// The names of `root`, unless it can take no definitions: it is a boolean, or the keyword for
    /// them holds something else.
    pub(crate) fn of(root: &Schema) -> Option<Self> {
        let root = root.keywords()?;
        let mut verbatim = ["$defs", "definitions"].iter().filter_map(|&name| root.other.get(name));
        let names = root.defs.keys().map(|name| (name.clone(), 1));
        verbatim.all(is_schema_map).then(|| Self(names.collect()))
    }

    /// Takes `hint`, numbered if need be.
    pub(crate) fn take(&mut self, hint: &str) -> String {
        let mut name = hint.to_owned();
        while self.0.contains_key(&name) {
            let number = self.0.entry(hint.to_owned()).or_insert(1);
            *number += 1;
            name = format!("{hint}_{number}");
        }
        self.0.insert(name.clone(), 1);
        name
    }
}

fn is_schema_map(defs: &Document) -> bool {
    let is_schema = |kind| matches!(kind, Kind::Object | Kind::Boolean);
    defs.root().as_object().is_some_and(|map| map.iter().all(|(_, def)| is_schema(def.kind())))
}
