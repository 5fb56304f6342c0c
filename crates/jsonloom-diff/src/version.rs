//! [`Version`]: one of the two schemas that are compared.

use std::fmt;
use std::path::{Path, PathBuf};

use jsonloom_json::Document;
use jsonloom_schema::{Draft, SchemaError, SchemaWarning, Validator, ValidatorBuilder};

use crate::logic::{Formula, Graph};

/// A schema of draft 4, 6, 7, 2019-09 or 2020-12, read to be compared.
///
/// It has to be one that a [`Validator`] takes, but for flaws in annotations, which are among its
/// [warnings](Self::warnings). Its formats count as constraints.
pub struct Version {
    pub(crate) validator: Validator,
    pub(crate) graph: Graph,
    pub(crate) root: Formula,
    pub(crate) has_unknown_format: bool,
}

impl Version {
    /// Reads a [`Document`] or a `serde_json::Value` with the default options.
    ///
    /// # Errors
    /// If the schema cannot be used.
    pub fn new(schema: impl Into<Document>) -> Result<Self, SchemaError> {
        Self::builder().build(schema)
    }

    /// Reads a schema's text with the default options.
    ///
    /// # Errors
    /// If the text is not JSON, or the schema cannot be used.
    pub fn parse(schema: impl AsRef<[u8]>) -> Result<Self, SchemaError> {
        Self::builder().0.parse(schema).map(Self::read)
    }

    /// The options, to change before reading.
    pub fn builder() -> VersionBuilder {
        VersionBuilder::default()
    }

    /// What in the schema is unlikely to do what was meant, as [`Validator::warnings`] has it.
    pub fn warnings(&self) -> Vec<SchemaWarning> {
        self.validator.warnings()
    }

    /// It, for the documents that use only the keys which it declares.
    pub(crate) fn declared(&self) -> Self {
        let (graph, root) = crate::read::read_declared(self.validator.root());
        Self { validator: self.validator.clone(), graph, root, ..*self }
    }

    fn read(validator: Validator) -> Self {
        let (graph, root, has_unknown_format) = crate::read::read(validator.root());
        Self { validator, graph, root, has_unknown_format }
    }
}

impl From<Validator> for Version {
    /// Reads a compiled schema. Its formats count as constraints, whether or not it asserts them.
    fn from(validator: Validator) -> Self {
        Self::read(validator)
    }
}

impl fmt::Debug for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Version").finish_non_exhaustive()
    }
}

/// How a [`Version`] is read. The options mean what those of a [`ValidatorBuilder`] do.
#[derive(Clone, Debug)]
pub struct VersionBuilder(ValidatorBuilder);

impl Default for VersionBuilder {
    fn default() -> Self {
        Self(Validator::builder().assert_formats(true).tolerant_of_annotations(true))
    }
}

impl VersionBuilder {
    /// Sets the draft of a schema whose `$schema` names none. The default is 2020-12.
    #[must_use]
    pub fn draft(self, draft: Draft) -> Self {
        Self(self.0.draft(draft))
    }

    /// Maps a URI to a file, or a URI prefix to a folder. The longest match wins.
    #[must_use]
    pub fn resolve(self, uri: impl Into<String>, path: impl Into<PathBuf>) -> Self {
        Self(self.0.resolve(uri, path))
    }

    /// Reads a [`Document`] or a `serde_json::Value`.
    ///
    /// # Errors
    /// If the schema cannot be used.
    pub fn build(&self, schema: impl Into<Document>) -> Result<Version, SchemaError> {
        self.0.build(schema).map(Version::read)
    }

    /// Reads the schema in a file or a part of one, as [`ValidatorBuilder::open`] does.
    ///
    /// # Errors
    /// If the file cannot be read or is not JSON, or the schema cannot be used.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Version, SchemaError> {
        let path = path.as_ref();
        if path.exists() && !path.is_file() {
            // A pipe has no files around it.
            return self.build(Document::read(path, self.0.syntax(Some(path)))?);
        }
        self.0.open(path).map(Version::read)
    }
}
