//! An OpenAPI document whose components are a schema and all that it refers to.
//!
//! The rules are those of the Schema Object in versions 3.1.0 and 3.0.3 of the specification. CI
//! holds the result to OpenAPI's own schemas, through `openapi-spec-validator`.

mod annotations;
mod keywords;
mod unions;

use foldhash::{HashMap, HashSet};
use indexmap::IndexMap;
use jsonloom_json::{Node, Object};
use jsonloom_schema::{DefNames, Subschema};

use crate::json::{Json, Members, object};
use crate::keywords::{is_name_character, name};
use crate::note::Notes;
use crate::shape::{Shapes, SiteId};
use crate::{Effect, Error};

pub(crate) fn write(
    root: Subschema<'_>,
    title: &str,
    is_old: bool,
    notes: &mut Notes,
) -> Result<String, Error> {
    if title.is_empty() || !title.chars().all(is_name_character) {
        let rule = "it may have only ASCII letters, digits, `.`, `_` and `-`";
        return Err(Error::BadName { name: title.to_owned(), rule });
    }
    // What is looser makes a `not` or a `oneOf` around it stricter. So a first draft finds out what is.
    let mut writer = Writer::new(is_old, HashSet::default());
    let mut schemas = writer.components(root, title);
    if !writer.loosened.is_empty() {
        writer = Writer::new(is_old, writer.all_looser());
        schemas = writer.components(root, title);
    }
    *notes = writer.notes;
    let mut document = object([
        ("openapi", if is_old { "3.0.3" } else { "3.1.0" }.into()),
        ("info", object([("title", title.into()), ("version", "1.0.0".into())])),
        ("paths", object([])),
        ("components", object([("schemas", Json::Map(schemas))])),
    ]);
    annotations::demote_invalid_defaults(&mut document);
    Ok(document.to_text())
}

struct Writer<'v> {
    /// Whether it writes version 3.0.
    is_old: bool,
    shapes: Shapes<'v>,
    names: DefNames,
    components: IndexMap<SiteId, (String, Subschema<'v>)>,
    /// The subschemas that are known to accept more once they are written.
    looser: HashSet<SiteId>,
    /// Those that were made so by their own keywords, and the subschemas that use each subschema.
    loosened: Vec<SiteId>,
    users: HashMap<SiteId, Vec<SiteId>>,
    notes: Notes,
}

impl<'v> Writer<'v> {
    fn new(is_old: bool, looser: HashSet<SiteId>) -> Self {
        let (components, loosened, users, notes) = Default::default();
        Self {
            is_old,
            shapes: Shapes::new(),
            names: DefNames::new("_"),
            components,
            looser,
            loosened,
            users,
            notes,
        }
    }

    fn components(&mut self, root: Subschema<'v>, title: &str) -> Members<'v> {
        self.reference(root, root, || title.to_owned());
        // A definition that nothing uses is kept too, if the validator has read it.
        let definitions = ["$defs", "definitions"].into_iter().filter_map(|key| root.get(key));
        for (_, node) in definitions.filter_map(Node::as_object).flat_map(Object::iter) {
            let site = root.inside(node);
            self.reference(site, site, || name(site));
        }
        let mut schemas = Members::new();
        while let Some((_, (name, site))) = self.components.get_index(schemas.len()) {
            let (name, site) = (name.clone(), *site);
            let schema = self.schema(site, &site.location());
            schemas.insert(name, Json::Map(schema));
        }
        schemas
    }

    /// The reference by which `user` gets to `target`, which becomes a component if it is none.
    fn reference(
        &mut self,
        user: Subschema<'v>,
        target: Subschema<'v>,
        name: impl FnOnce() -> String,
    ) -> String {
        self.users.entry(target.id()).or_default().push(user.id());
        let (name, _) = self
            .components
            .entry(target.id())
            .or_insert_with(|| (self.names.claim(&name()), target));
        format!("#/components/schemas/{name}")
    }

    fn loosen(&mut self, site: Subschema<'v>, path: &str, message: &str) {
        self.loosened.push(site.id());
        self.notes.add(path, Effect::Looser, message);
    }

    fn leave_out(&mut self, site: Subschema<'v>, path: &str, keyword: &str) {
        self.loosened.push(site.id());
        self.notes.left_out(path, keyword);
    }

    fn all_looser(mut self) -> HashSet<SiteId> {
        let mut all = HashSet::default();
        while let Some(id) = self.loosened.pop() {
            all.insert(id);
            self.loosened.extend(self.users.remove(&id).into_iter().flatten());
        }
        all
    }
}
