//! [`Source`]: one schema document, and where it came from.

use std::path::{Path, PathBuf};

use jsonloom_json::{Document, Node, Syntax};

use crate::error::{Position, SchemaError, SchemaErrorKind};
use crate::{path, uri};

#[derive(Debug)]
pub(crate) struct Source {
    /// The URI that it was asked for by.
    pub(crate) uri: String,
    pub(crate) file: Option<PathBuf>,
    pub(crate) document: Document,
    /// Whether it is one of the standard metaschemas, which need no check.
    pub(crate) standard: bool,
}

fn syntax() -> Syntax {
    Syntax::new().max_depth(Source::MAX_DEPTH)
}

impl Source {
    pub(crate) const MAX_DEPTH: usize = 10_000;

    pub(crate) fn new(uri: &str, document: Document) -> Self {
        Self { uri: uri.to_owned(), file: None, document, standard: false }
    }

    pub(crate) fn parse(uri: &str, text: &[u8]) -> Result<Self, SchemaError> {
        Ok(Self::new(uri, Document::parse_with(text, syntax())?))
    }

    pub(crate) fn read(uri: &str, file: &Path) -> Result<Self, SchemaError> {
        Ok(Self { file: Some(file.to_owned()), ..Self::new(uri, Document::read(file, syntax())?) })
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
