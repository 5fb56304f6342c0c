//! [`Resources`]: the documents of one schema, and where their references lead.

use std::path::Path;

use foldhash::HashMap;
use jsonloom_json::{Document, Node, Value};
use jsonloom_schema::{Draft, Reference, Schema, SchemaError};
use typed_arena::Arena;

use super::Site;
use super::files::{self, NOWHERE, Origin};
use crate::VersionBuilder;

const HOLD_SCHEMAS: &str = "allOf anyOf oneOf not if then else items prefixItems additionalItems \
    contains additionalProperties propertyNames unevaluatedItems unevaluatedProperties";
const HOLD_NAMED_SCHEMAS: &str =
    "$defs definitions properties patternProperties dependencies dependentSchemas";

/// Where a reference leads.
pub(super) enum Target<'a> {
    Schema(Site<'a>),
    /// Into a standard metaschema, by this URI.
    Metaschema(String),
    /// It depends on the way by which the reference was reached.
    Unknown,
}

/// A schema with a URI of its own.
struct Resource<'a> {
    uri: String,
    document: usize,
    root: Site<'a>,
    custom_dialect: bool,
    anchors: HashMap<&'a str, Site<'a>>,
}

pub(super) struct Resources<'a> {
    arena: &'a Arena<Document>,
    options: &'a VersionBuilder,
    /// For each document, where it came from.
    origins: Vec<Option<Origin>>,
    /// The first is the schema itself.
    all: Vec<Resource<'a>>,
    by_uri: HashMap<String, usize>,
    /// Each schema that has been indexed, by document and node.
    sites: HashMap<(usize, usize), Site<'a>>,
    /// The members of each object that a pointer went through, by document and node.
    members: HashMap<(usize, usize), HashMap<&'a str, Node<'a>>>,
}

impl<'a> Resources<'a> {
    pub(super) fn new(
        arena: &'a Arena<Document>,
        schema: &'a Document,
        file: Option<&Path>,
        options: &'a VersionBuilder,
    ) -> (Self, Site<'a>) {
        let (origins, all, by_uri, sites, members) = Default::default();
        let mut resources = Self { arena, options, origins, all, by_uri, sites, members };
        let uri = file.and_then(files::uri_of).unwrap_or_else(|| NOWHERE.to_owned());
        let root = resources.add(schema.root(), uri, file, options.draft);
        (resources, root)
    }

    pub(super) fn has_custom_dialect(&self, site: Site<'a>) -> bool {
        self.all[site.resource].custom_dialect
    }

    /// The site of `node`, which lies inside the schema at `outer`.
    pub(super) fn inside(&self, outer: Site<'a>, node: Node<'a>) -> Site<'a> {
        let indexed = self.sites.get(&(self.all[outer.resource].document, node.id()));
        indexed.copied().unwrap_or(Site { node, ..outer })
    }

    /// Where the references of the schema at `site` lead.
    pub(super) fn targets(&mut self, site: Site<'a>) -> Result<Vec<Target<'a>>, SchemaError> {
        let mut targets = Vec::new();
        for keyword in ["$ref", "$dynamicRef", "$recursiveRef"] {
            let Some(reference) = site.get(keyword).and_then(Node::as_str) else { continue };
            let (address, fragment) = reference.split_once('#').unwrap_or((reference, ""));
            targets.push(match self.resolve(site, address, fragment)? {
                Target::Schema(first)
                    if keyword != "$ref" && first.dynamic_anchor() == Some(fragment) =>
                {
                    // The outermost resource with the anchor wins, and the first is always that.
                    let anchor = self.all[0].anchors.get(fragment).copied();
                    let anchor = anchor.filter(|site| site.dynamic_anchor() == Some(fragment));
                    anchor.map_or(Target::Unknown, Target::Schema)
                }
                target => target,
            });
        }
        Ok(targets)
    }

    fn resolve(
        &mut self,
        from: Site<'a>,
        address: &str,
        fragment: &str,
    ) -> Result<Target<'a>, SchemaError> {
        let mut resource = Some(from.resource);
        if !address.is_empty() {
            let uri = files::join(&self.all[from.resource].uri, address).unwrap_or_default();
            if !self.by_uri.contains_key(&uri) && is_standard(&uri) {
                let extended = |resource: &Resource<'_>| {
                    resource.anchors.values().any(|site| site.dynamic_anchor().is_some())
                };
                let uri =
                    if uri.ends_with(".org/schema") { self.options.draft.uri() } else { &uri };
                return Ok(if self.all.iter().any(extended) {
                    Target::Unknown
                } else {
                    Target::Metaschema(format!("{uri}#{fragment}"))
                });
            }
            resource = self.fetch(from, uri)?;
        }
        let site = resource.and_then(|resource| match Reference::fragment_pointer(fragment) {
            Some(steps) => self.follow(self.all[resource].root, &steps),
            None => self.all[resource].anchors.get(&*files::decoded(fragment)).copied(),
        });
        Ok(site.map_or(Target::Unknown, Target::Schema))
    }

    fn fetch(&mut self, from: Site<'a>, uri: String) -> Result<Option<usize>, SchemaError> {
        if let Some(&resource) = self.by_uri.get(&uri) {
            return Ok(Some(resource));
        }
        let origin = self.origins[self.all[from.resource].document].as_ref();
        let mapped = files::mapped(&uri, &self.options.paths, &self.all[0].uri);
        let Some(file) = mapped.or_else(|| origin?.neighbour(&uri)) else { return Ok(None) };
        let document = &*self.arena.alloc(Document::read(&*file, crate::version::syntax())?);
        Ok(Some(self.add(document.root(), uri, Some(&file), from.draft).resource))
    }

    fn follow(&mut self, mut site: Site<'a>, steps: &[String]) -> Option<Site<'a>> {
        let document = self.all[site.resource].document;
        for step in steps {
            let node = match site.node.value() {
                Value::Array(list) => list.iter().nth(step.parse().ok()?)?,
                Value::Object(object) => {
                    let members = self.members.entry((document, site.node.id()));
                    *members.or_insert_with(|| object.iter().collect()).get(step.as_str())?
                }
                _ => return None,
            };
            site = self.inside(site, node);
        }
        // It may lie under a keyword that is not known to hold schemas.
        self.index(site);
        Some(self.inside(site, site.node))
    }

    fn add(&mut self, node: Node<'a>, uri: String, file: Option<&Path>, draft: Draft) -> Site<'a> {
        let draft = self.dialect(node).unwrap_or(draft);
        let id = node.get(if draft == Draft::Draft4 { "id" } else { "$id" });
        let own = files::join(&uri, address(id)).unwrap_or_else(|| uri.clone());
        self.origins.push(file.map(|file| Origin { file: file.to_owned(), uri: own.clone() }));
        let root = self.open(own, self.origins.len() - 1, node, draft, false);
        self.by_uri.entry(uri).or_insert(root.resource);
        self.index(root);
        root
    }

    /// The draft that the `$schema` of `node` stands for, if it has one.
    fn dialect(&self, node: Node<'a>) -> Option<Draft> {
        node.get("$schema").map(|_| Schema::declared_draft(node).unwrap_or(self.options.draft))
    }

    fn open(
        &mut self,
        uri: String,
        document: usize,
        node: Node<'a>,
        draft: Draft,
        custom_dialect: bool,
    ) -> Site<'a> {
        let named = node.get("$schema").and_then(Node::as_str);
        let custom_dialect = named.map_or(custom_dialect, |uri| !is_standard(uri));
        let root = Site { resource: self.all.len(), node, draft };
        self.by_uri.entry(uri.clone()).or_insert(root.resource);
        let anchors = HashMap::default();
        self.all.push(Resource { uri, document, root, custom_dialect, anchors });
        root
    }

    /// Records the identifiers at and under `top`.
    fn index(&mut self, top: Site<'a>) {
        let document = self.all[top.resource].document;
        let mut pending = vec![top];
        while let Some(mut site) = pending.pop() {
            if site.node.as_object().is_none() || self.sites.contains_key(&(document, site.id().1))
            {
                continue;
            }
            let declared = Site { draft: self.dialect(site.node).unwrap_or(site.draft), ..site };
            let id = declared.get("$id").or_else(|| declared.get("id"));
            let outer = &self.all[site.resource];
            if !address(id).is_empty()
                && outer.root.id() != site.id()
                && let Some(uri) = files::join(&outer.uri, address(id))
            {
                site = self.open(uri, document, site.node, declared.draft, outer.custom_dialect);
            }
            self.sites.insert((document, site.node.id()), site);

            let fragment = id.and_then(|id| Some(id.as_str()?.split_once('#')?.1));
            let plain = site.get("$anchor").and_then(Node::as_str).or(fragment);
            let resource = &mut self.all[site.resource];
            let is_root = resource.root.id() == site.id();
            let names = plain.into_iter().chain(site.dynamic_anchor());
            for name in names.filter(|name| is_root || !name.is_empty()) {
                resource.anchors.entry(name).or_insert(site);
            }

            let direct = HOLD_SCHEMAS.split(' ').flat_map(|k| site.elements(k).chain(site.get(k)));
            let keyed = HOLD_NAMED_SCHEMAS.split(' ').flat_map(|keyword| site.members(keyword));
            let inner = direct.chain(keyed.map(|(_, node)| node));
            pending.extend(inner.map(|node| Site { node, ..site }));
        }
    }
}

/// The part of an identifier before its fragment.
fn address(id: Option<Node<'_>>) -> &str {
    id.and_then(|id| id.as_str()?.split('#').next()).unwrap_or_default()
}

fn is_standard(uri: &str) -> bool {
    let name = uri.split_once("://json-schema.org/").map(|(_, name)| name.trim_end_matches('#'));
    let vocabulary = |name: &str| name.starts_with("draft/") && name.contains("/meta/");
    Draft::from_uri(uri).is_some() || name.is_some_and(|name| name == "schema" || vocabulary(name))
}
