//! [`Registry::resolve`]: from a reference to the schema that it names, reading files as needed.

use std::path::PathBuf;

use jsonloom_json::{Node, Value};

use super::{Registry, SchemaAt, Source, standard};
use crate::draft::is_schema;
use crate::error::{SchemaError, SchemaErrorKind};
use crate::uri;

impl<'a> Registry<'a> {
    /// The schema that the string `reference`, written in the resource `from`, names.
    pub(crate) fn resolve(
        &mut self,
        from: usize,
        reference: Node<'a>,
    ) -> Result<SchemaAt<'a>, SchemaError> {
        let source = self.source_of(from);
        let text = reference.as_str().unwrap_or_default();
        let (address, fragment) = uri::split_fragment(text);
        let mut resource = from;
        if !address.is_empty() {
            let uri = self.absolute(from, address, reference)?;
            resource = self.fetch(from, &uri)?.ok_or_else(|| {
                let uri = uri::display(&uri).to_owned();
                source.error(reference, SchemaErrorKind::MissingDocument(uri))
            })?;
        }
        self.find(resource, fragment)?.ok_or_else(|| {
            source.error(reference, SchemaErrorKind::DanglingReference(text.to_owned()))
        })
    }

    /// The schema at a fragment of `resource`, which is a JSON Pointer or an anchor.
    pub(crate) fn find(
        &mut self,
        resource: usize,
        fragment: &str,
    ) -> Result<Option<SchemaAt<'a>>, SchemaError> {
        let fragment = uri::decode(fragment);
        let target = if fragment.is_empty() || fragment.starts_with('/') {
            self.follow(resource, &fragment)
        } else {
            let anchor = self.resources[resource].anchors.get(fragment.as_str());
            anchor.map(|&node| SchemaAt { resource, node })
        };
        let Some(target) = target.filter(|place| is_schema(place.node)) else { return Ok(None) };
        if self.owner(target.resource, target.node).is_none() {
            // It lies under a keyword that is not known to hold schemas.
            self.index(target)?;
        }
        Ok(Some(self.inside(target, target.node)))
    }

    pub(super) fn absolute(
        &self,
        from: usize,
        address: &str,
        at: Node<'a>,
    ) -> Result<String, SchemaError> {
        uri::resolve(&self.resources[from].uri, address).ok_or_else(|| {
            self.source_of(from).error(at, SchemaErrorKind::BadUri(address.to_owned()))
        })
    }

    /// The resource of this URI, if it is known or can be read.
    pub(super) fn fetch(&mut self, from: usize, uri: &str) -> Result<Option<usize>, SchemaError> {
        if let Some(&resource) = self.by_uri.get(uri) {
            return Ok(Some(resource));
        }
        let source = if let Some(document) = self.options.documents.get(uri) {
            Source::new(uri, document.clone())
        } else if let Some(source) = standard::source(uri, self.options.draft) {
            source
        } else if let Some(file) = self.file(from, uri) {
            Source::read(uri, &file, self.options)?
        } else {
            return Ok(None);
        };
        self.add(source, self.resources[from].dialect.inherited()).map(Some)
    }

    /// The file for `uri`: as the user mapped it, as it says itself, or beside the referring one.
    fn file(&self, from: usize, uri: &str) -> Option<PathBuf> {
        let source = self.source_of(from);
        let mut mapped: Vec<_> = (self.options.paths.iter())
            .filter_map(|(prefix, path)| {
                let rest = uri
                    .strip_prefix(&uri::normal(prefix))
                    .or_else(|| uri.strip_prefix(&uri::resolve(&self.resources[0].uri, prefix)?))?;
                let rest = uri::decode(rest.trim_start_matches('/'));
                Some((rest.len(), if rest.is_empty() { path.clone() } else { path.join(rest) }))
            })
            .collect();
        mapped.sort_by_key(|&(rest, _)| rest);
        let beside = || {
            let document = self.owner(from, source.document.root()).unwrap_or(from);
            let relative = uri::relative_path(&self.resources[document].uri, uri)?;
            Some(source.file.as_ref()?.parent()?.join(relative))
        };
        // A schema that came from no file gets at no file that the user did not map.
        let named = source.file.as_ref().and_then(|_| uri::to_path(uri));
        let mapped = mapped.into_iter().map(|(_, path)| path);
        mapped.chain(beside()).chain(named).find(|path| path.is_file())
    }

    /// The value at a JSON Pointer from the root of `resource`.
    fn follow(&mut self, resource: usize, pointer: &str) -> Option<SchemaAt<'a>> {
        let source = self.resources[resource].source;
        pointer.split('/').skip(1).try_fold(self.root(resource), |place, step| {
            // Indexed, since a look-up in turn for each of many definitions would be quadratic.
            let children = (self.children.entry((source, place.node.id()))).or_insert_with(|| {
                match place.node.value() {
                    Value::Object(map) => map.iter().map(|(k, v)| (k.to_owned(), v)).collect(),
                    Value::Array(list) => (0..).map(|i: usize| i.to_string()).zip(list).collect(),
                    _ => foldhash::HashMap::default(),
                }
            });
            let node = *children.get(&step.replace("~1", "/").replace("~0", "~"))?;
            Some(self.inside(place, node))
        })
    }
}
