//! [`ValidatorBuilder`]: how a schema is read, and where its references lead.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use jsonloom_json::Document;

use super::Validator;
use crate::Draft;
use crate::error::SchemaError;
use crate::load::{Source, uri};

/// The options of a [`Validator`].
///
/// Nothing is ever downloaded. A reference leads to a standard metaschema, to what
/// [`document`](Self::document) and [`resolve`](Self::resolve) provide, or, from a schema that was
/// read from a file, to a file.
///
/// ```
/// use jsonloom_schema::Validator;
/// use serde_json::json;
///
/// let validator = Validator::builder()
///     .assert_formats(true)
///     .document("https://example.com/day", json!({"format": "date"}))
///     .build(json!({"items": {"$ref": "https://example.com/day"}}))?;
/// assert!(!validator.is_valid(&json!(["2026-02-30"]))?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct ValidatorBuilder {
    pub(crate) draft: Draft,
    pub(crate) assert_formats: bool,
    pub(crate) tag_dispatch: bool,
    pub(crate) tolerant: bool,
    pub(crate) paths: Vec<(String, PathBuf)>,
    pub(crate) documents: BTreeMap<String, Document>,
}

impl Default for ValidatorBuilder {
    fn default() -> Self {
        Self {
            draft: Draft::default(),
            assert_formats: false,
            tag_dispatch: true,
            tolerant: false,
            paths: Vec::new(),
            documents: BTreeMap::new(),
        }
    }
}

impl ValidatorBuilder {
    /// Sets the draft of a schema whose `$schema` names none. The default is 2020-12.
    #[must_use]
    pub fn draft(self, draft: Draft) -> Self {
        Self { draft, ..self }
    }

    /// Makes `format` a constraint. By default it is a note, and unknown formats always are.
    #[must_use]
    pub fn assert_formats(self, assert_formats: bool) -> Self {
        Self { assert_formats, ..self }
    }

    /// Sets whether a union's branch is found by its tag, as by default, or by trying each.
    ///
    /// The verdicts are the same either way; switching it off serves to measure what it saves.
    #[must_use]
    pub fn tag_dispatch(self, tag_dispatch: bool) -> Self {
        Self { tag_dispatch, ..self }
    }

    /// Takes two flaws that are refused by default, and lists them in [`Validator::warnings`].
    ///
    /// - An annotation, such as `description`, whose value breaks the metaschema.
    /// - Up to 100 cycles of references that consume no input. A document that reaches one gets
    ///   [`ValidationError::Cycle`](crate::ValidationError::Cycle) in place of a verdict.
    #[must_use]
    pub fn tolerant(self, tolerant: bool) -> Self {
        Self { tolerant, ..self }
    }

    /// Maps a URI to a file, or a URI prefix to a folder. The longest match wins.
    #[must_use]
    pub fn resolve(mut self, uri: impl Into<String>, path: impl Into<PathBuf>) -> Self {
        self.paths.push((uri.into(), path.into()));
        self
    }

    /// Provides the schema document of a URI.
    #[must_use]
    pub fn document(mut self, uri: &str, schema: impl Into<Document>) -> Self {
        self.documents.insert(uri::normal(uri), schema.into());
        self
    }

    /// Compiles a [`Document`] or a [`serde_json::Value`].
    ///
    /// # Errors
    /// If the schema breaks its metaschema, has a reference that leads nowhere or a pattern that
    /// is none, or is not well formed.
    pub fn build(&self, schema: impl Into<Document>) -> Result<Validator, SchemaError> {
        self.compile(Source::new(uri::ANONYMOUS, schema.into()))
    }

    /// Compiles a schema's text.
    ///
    /// # Errors
    /// If the text is not JSON, and as [`Self::build`].
    pub fn parse(&self, schema: impl AsRef<[u8]>) -> Result<Validator, SchemaError> {
        self.compile(Source::parse(uri::ANONYMOUS, schema.as_ref())?)
    }

    /// Compiles the schema in a file. Its references may lead to the files around it.
    ///
    /// # Errors
    /// If the file cannot be read, and as [`Self::parse`].
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Validator, SchemaError> {
        self.compile(Source::read(&uri::from_path(path.as_ref()), path.as_ref())?)
    }

    pub(crate) fn compile(&self, source: Source) -> Result<Validator, SchemaError> {
        Ok(Validator { program: Arc::new(crate::compile::compile(source, self)?) })
    }
}
