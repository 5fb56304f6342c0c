//! [`Registry`]: the schema documents of one compilation, and what their identifiers name.
//!
//! A document is read when a reference first needs it. It is then indexed, and checked against
//! its metaschema.

mod dialect;
pub(crate) mod openapi;
mod reference;
mod source;
pub(crate) mod standard;

use foldhash::HashMap;
use jsonloom_json::Node;
use typed_arena::Arena;

use dialect::ANNOTATIONS;
pub(crate) use dialect::Dialect;
pub(crate) use source::Source;
pub use source::split_part;

use crate::draft::is_unversioned;
use crate::error::{SchemaError, SchemaErrorKind};
use crate::path::contains;
use crate::warning::Finding;
use crate::{Draft, SchemaWarningKind, ValidatorBuilder, Violation, uri};

/// The name under which `"$recursiveAnchor": true` counts as a dynamic anchor.
pub(crate) const RECURSIVE_ANCHOR: &str = "";

/// A schema, and the resource that it lies in.
#[derive(Clone, Copy)]
pub(crate) struct SchemaAt<'a> {
    pub(crate) resource: usize,
    pub(crate) node: Node<'a>,
}

/// A schema with a URI of its own.
pub(crate) struct Resource<'a> {
    uri: String,
    pub(crate) source: usize,
    pub(crate) root: Node<'a>,
    pub(crate) dialect: Dialect,
    anchors: HashMap<&'a str, Node<'a>>,
    pub(crate) dynamic_anchors: Vec<(&'a str, Node<'a>)>,
}

/// Lists the ways in which a schema breaks the metaschema of a draft.
type Check = fn(Draft, Node<'_>) -> Vec<Violation>;

pub(crate) struct Registry<'a> {
    arena: &'a Arena<Source>,
    options: &'a ValidatorBuilder,
    check: Check,
    /// In the arena's order. The first is the schema being compiled.
    pub(crate) sources: Vec<&'a Source>,
    /// For each source and each node that is known to be a schema, its resource.
    owners: Vec<Vec<Option<u32>>>,
    pub(crate) resources: Vec<Resource<'a>>,
    by_uri: HashMap<String, usize>,
    /// The children of each container that a pointer went through, by source and node.
    children: HashMap<(usize, usize), HashMap<String, Node<'a>>>,
    /// Resources that name a metaschema of their own, with that metaschema's resource.
    pub(crate) custom_dialects: Vec<(usize, usize)>,
    /// If flaws in annotations are tolerated, the keyword of each one's value, by source and node.
    annotations: HashMap<(usize, usize), &'static str>,
    /// The flaws that were tolerated, by source and node.
    pub(crate) tolerated: HashMap<(usize, usize), Finding>,
}

impl<'a> Registry<'a> {
    pub(crate) fn new(
        arena: &'a Arena<Source>,
        options: &'a ValidatorBuilder,
        check: Check,
    ) -> Self {
        Self {
            arena,
            options,
            check,
            sources: Vec::new(),
            owners: Vec::new(),
            resources: Vec::new(),
            by_uri: HashMap::default(),
            children: HashMap::default(),
            custom_dialects: Vec::new(),
            annotations: HashMap::default(),
            tolerated: HashMap::default(),
        }
    }

    /// Adds a document, which is in `dialect` unless it says otherwise, and gives its resource.
    pub(crate) fn add(&mut self, source: Source, dialect: Dialect) -> Result<usize, SchemaError> {
        let source = &*self.arena.alloc(source);
        let root = source.document.root();
        let api = openapi::dialect(root);
        let resource =
            self.open(source.uri.clone(), self.sources.len(), root, api.unwrap_or(dialect));
        self.sources.push(source);
        self.owners.push(vec![None; root.size()]);
        if api.is_none() {
            self.index(SchemaAt { resource, node: root })?;
            return Ok(resource);
        }
        // It is no schema itself. Those in it are indexed when a pointer leads there, or else now.
        let has_name = |schema: &Node<'_>| {
            ["$id", "$anchor", "$dynamicAnchor"].iter().any(|key| schema.get(key).is_some())
        };
        for node in openapi::named_schemas(root).map(|(_, schema)| schema).filter(has_name) {
            self.index(SchemaAt { resource, node })?;
        }
        Ok(resource)
    }

    pub(crate) fn root(&self, resource: usize) -> SchemaAt<'a> {
        SchemaAt { resource, node: self.resources[resource].root }
    }

    /// The place of `node`, which lies inside the schema at `outer`.
    pub(crate) fn inside(&self, outer: SchemaAt<'a>, node: Node<'a>) -> SchemaAt<'a> {
        SchemaAt { resource: self.owner(outer.resource, node).unwrap_or(outer.resource), node }
    }

    pub(crate) fn source_of(&self, resource: usize) -> &'a Source {
        self.sources[self.resources[resource].source]
    }

    /// Fails for a way in which the schema `at` breaks its metaschema, unless it is tolerated.
    pub(crate) fn refuse(
        &mut self,
        at: SchemaAt<'a>,
        violation: &Violation,
    ) -> Result<(), SchemaError> {
        let Resource { source, dialect, .. } = self.resources[at.resource];
        let (node, reason) = (violation.node, violation.message().to_owned());
        if let Some(&keyword) = self.annotations.get(&(source, node)) {
            let kind = SchemaWarningKind::BadAnnotation { keyword, reason };
            self.tolerated.insert((source, node), Finding { source, node, kind });
            return Ok(());
        }
        let kind = SchemaErrorKind::Invalid { draft: dialect.draft, reason };
        Err(self.sources[source].error(self.sources[source].node(node), kind))
    }

    fn owner(&self, neighbour: usize, node: Node<'a>) -> Option<usize> {
        self.owners[self.resources[neighbour].source][node.id()].map(|owner| owner as usize)
    }

    fn open(&mut self, uri: String, source: usize, root: Node<'a>, dialect: Dialect) -> usize {
        let resource = self.resources.len();
        self.by_uri.entry(uri.clone()).or_insert(resource);
        let (anchors, dynamic_anchors) = Default::default();
        self.resources.push(Resource { uri, source, root, dialect, anchors, dynamic_anchors });
        resource
    }

    /// Records the identifiers at and under `top`, and checks it against its metaschema.
    fn index(&mut self, top: SchemaAt<'a>) -> Result<(), SchemaError> {
        let source = self.resources[top.resource].source;
        let draft = |registry: &Self, resource: usize| registry.resources[resource].dialect.draft;
        let mut parts = Vec::new();
        let mut pending = vec![top];
        while let Some(SchemaAt { resource: outer, node }) = pending.pop() {
            if self.owner(outer, node).is_some() {
                continue;
            }
            let resource = self.identify(outer, node)?;
            self.owners[source][node.id()] = Some(resource as u32);
            if self.options.tolerates_annotations {
                let value = |&keyword| Some(((source, node.get(keyword)?.id()), keyword));
                self.annotations.extend(ANNOTATIONS.iter().filter_map(value));
            }
            if parts.is_empty() || draft(self, resource) != draft(self, outer) {
                parts.push(SchemaAt { resource, node });
            }
            let inner = self.resources[resource].dialect.subschemas(node);
            pending.extend(inner.into_iter().rev().map(|node| SchemaAt { resource, node }));
        }
        if self.sources[source].standard {
            return Ok(());
        }
        // A part in another draft answers to that draft's metaschema alone.
        for (position, &part) in parts.iter().enumerate() {
            let violations = (self.check)(draft(self, part.resource), part.node);
            let in_later_part = |violation: &Violation| {
                parts[position + 1..].iter().any(|other| contains(other.node, violation.node))
            };
            for violation in violations.iter().filter(|v| !in_later_part(v)) {
                self.refuse(part, violation)?;
            }
        }
        Ok(())
    }

    /// Records the `$id` and the anchors of `node`, and gives the resource that it belongs to.
    fn identify(&mut self, outer: usize, node: Node<'a>) -> Result<usize, SchemaError> {
        let text = |keyword| node.get(keyword).and_then(Node::as_str);
        let Resource { source, root, mut dialect, .. } = self.resources[outer];
        let is_document = root.id() == node.id();
        let mut metaschema = None;
        if let Some(name) = node.get("$schema")
            && (is_document || text("$id").or(text("id")).is_some())
        {
            (dialect, metaschema) = self.dialect(outer, name)?;
        }
        let id = text(dialect.id_keyword()).filter(|_| dialect.has_ids());
        let id = id.filter(|_| is_document || !dialect.is_bare_reference(node));
        let (address, fragment) = uri::split_fragment(id.unwrap_or_default());
        let mut resource = outer;
        if !address.is_empty() {
            let uri = self.absolute(outer, address, node)?;
            if is_document {
                self.by_uri.entry(uri.clone()).or_insert(outer);
                self.resources[outer].uri = uri;
            } else {
                resource = self.open(uri, source, node, dialect);
            }
        }
        let entry = &mut self.resources[resource];
        if entry.root.id() == node.id() {
            entry.dialect = dialect;
            self.custom_dialects.extend(metaschema.map(|metaschema| (resource, metaschema)));
        }
        let (plain, dynamic) = match dialect.draft {
            Draft::Draft4 | Draft::Draft6 | Draft::Draft7 => (Some(fragment), None),
            Draft::Draft2019_09 => {
                let marked = node.get("$recursiveAnchor").and_then(Node::as_bool) == Some(true);
                let recursive = marked && entry.root.id() == node.id();
                (text("$anchor"), recursive.then_some(RECURSIVE_ANCHOR))
            }
            Draft::Draft2020_12 => (text("$anchor"), text("$dynamicAnchor")),
        };
        for name in plain.into_iter().chain(dynamic).filter(|name| !name.is_empty()) {
            entry.anchors.entry(name).or_insert(node);
        }
        entry.dynamic_anchors.extend(dynamic.map(|name| (name, node)));
        Ok(resource)
    }

    /// The dialect that the `$schema` value `name` stands for, and its metaschema unless standard.
    fn dialect(
        &mut self,
        from: usize,
        name: Node<'a>,
    ) -> Result<(Dialect, Option<usize>), SchemaError> {
        let Some(text) = name.as_str().filter(|text| !is_unversioned(text)) else {
            return Ok((self.options.draft.into(), None));
        };
        if let Some(draft) =
            Draft::from_uri(text).or(openapi::is_base_dialect(text).then_some(Draft::Draft2020_12))
        {
            return Ok((draft.into(), None));
        }
        let source = self.source_of(from);
        let uri = self.absolute(from, uri::split_fragment(text).0, name)?;
        let Some(metaschema) = jsonloom_json::with_stack(|| self.fetch(from, &uri))? else {
            return Err(source.error(name, SchemaErrorKind::UnknownMetaschema(text.to_owned())));
        };
        let Resource { root, dialect, .. } = self.resources[metaschema];
        match Dialect::defined_by(root, dialect.draft) {
            Ok(dialect) => Ok((dialect, Some(metaschema))),
            Err(kind) => Err(source.error(name, kind)),
        }
    }
}
