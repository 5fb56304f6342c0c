//! [`Source`]: one schema document, and where it came from.

use std::path::{Path, PathBuf};

use jsonloom_json::{Document, Node, Syntax};

use crate::error::{Position, SchemaError, SchemaErrorKind};
use crate::{ValidatorBuilder, path, uri};

#[derive(Debug)]
pub(crate) struct Source {
    /// The URI that it was asked for by.
    pub(crate) uri: String,
    pub(crate) file: Option<PathBuf>,
    pub(crate) document: Document,
    /// Whether it is one of the standard metaschemas, which need no check.
    pub(crate) standard: bool,
}

impl Source {
    pub(crate) fn new(uri: &str, document: Document) -> Self {
        Self { uri: uri.to_owned(), file: None, document, standard: false }
    }

    pub(crate) fn parse(uri: &str, text: &[u8], syntax: Syntax) -> Result<Self, SchemaError> {
        Ok(Self::new(uri, Document::parse_with(text, syntax)?))
    }

    pub(crate) fn read(
        uri: &str,
        file: &Path,
        options: &ValidatorBuilder,
    ) -> Result<Self, SchemaError> {
        let document = Document::read(file, options.syntax(Some(file)))?;
        Ok(Self { file: Some(file.to_owned()), ..Self::new(uri, document) })
    }

    /// Its file or its URI; empty if it has neither.
    pub(crate) fn name(&self) -> String {
        match &self.file {
            Some(file) => file.display().to_string(),
            None => uri::display(&self.uri).to_owned(),
        }
    }

    /// The node of this id, which is in this document.
    pub(crate) fn node(&self, id: usize) -> Node<'_> {
        let root = self.document.root();
        debug_assert!(id < root.size());
        root.descendant(id).unwrap_or(root)
    }

    /// Where `node`, which is in this document, is written.
    pub(crate) fn position(&self, node: Node<'_>) -> Position {
        Position {
            document: self.name(),
            pointer: path::pointer_to(self.document.root(), node.id()),
            location: self.document.locator().locate(node),
        }
    }

    /// An error at `node`, which is in this document.
    pub(crate) fn error(&self, node: Node<'_>, kind: SchemaErrorKind) -> SchemaError {
        SchemaError::new(kind, self.position(node))
    }
}

/// The file that `path` names, and the fragment after it, as in `api.yaml#/components/schemas/Pet`.
///
/// A file may have a `#` in its name, so the split is at the first that leaves a file which exists.
pub fn split_part(path: &Path) -> (&Path, Option<&str>) {
    let Some(text) = path.to_str().filter(|_| !path.exists()) else { return (path, None) };
    let split = |at: usize| (Path::new(&text[..at]), Some(&text[at + 1..]));
    let mut splits = text.match_indices('#').map(|(at, _)| split(at));
    let found = splits.find(|(file, _)| file.exists() && !file.is_dir());
    found.or_else(|| text.find("#/").map(split)).unwrap_or((path, None))
}
