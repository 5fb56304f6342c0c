//! [`Source`]: one schema document, and where it came from.

use std::path::{Path, PathBuf};

use jsonloom_json::{Document, Node, Syntax};

use super::uri;
use crate::error::{SchemaError, SchemaErrorKind};
use crate::{Validator, path};

#[derive(Debug)]
pub(crate) struct Source {
    /// The URI that it was asked for by.
    pub(crate) uri: String,
    pub(crate) file: Option<PathBuf>,
    /// The text that it was parsed from, to give errors a line and a column.
    text: Option<Vec<u8>>,
    pub(crate) document: Document,
    /// Whether it is one of the standard metaschemas, which need no check.
    pub(crate) standard: bool,
}

impl Source {
    pub(crate) fn new(uri: &str, document: Document) -> Self {
        Self { uri: uri.to_owned(), file: None, text: None, document, standard: false }
    }

    pub(crate) fn parse(uri: &str, text: Vec<u8>) -> Result<Self, SchemaError> {
        let document = Document::parse_with(&text, Syntax::new().max_depth(Validator::MAX_DEPTH))?;
        Ok(Self { text: Some(text), ..Self::new(uri, document) })
    }

    pub(crate) fn read(uri: &str, file: &Path) -> Result<Self, SchemaError> {
        let text = std::fs::read(file).map_err(|error| SchemaErrorKind::Io(error).into());
        match text.and_then(|text| Self::parse(uri, text)) {
            Ok(source) => Ok(Self { file: Some(file.to_owned()), ..source }),
            Err(error) => Err(error.in_document(file.display().to_string())),
        }
    }

    /// Its file or its URI; empty if it has neither.
    pub(crate) fn name(&self) -> String {
        match &self.file {
            Some(file) => file.display().to_string(),
            None => uri::display(&self.uri).to_owned(),
        }
    }

    /// An error at `node`, which is in this document.
    pub(crate) fn error(&self, node: Node<'_>, kind: SchemaErrorKind) -> SchemaError {
        self.error_at(path::pointer_to(self.document.root(), node.id()), node.offset(), kind)
    }

    pub(crate) fn error_at(
        &self,
        pointer: String,
        offset: usize,
        kind: SchemaErrorKind,
    ) -> SchemaError {
        let position = self.text.as_ref().and_then(|text| text.get(..offset)).map(|before| {
            let before = String::from_utf8_lossy(before);
            let lines = before.trim_start_matches('\u{feff}').split('\n');
            let column = lines.clone().next_back().unwrap_or_default().chars().count() + 1;
            (lines.count() as u64, column as u64)
        });
        SchemaError::from(kind).in_document(self.name()).at(pointer, position)
    }
}
