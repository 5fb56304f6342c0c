//! [`Version`]: one of the two schemas that are compared.

use std::fmt;
use std::path::{Path, PathBuf};

use jsonloom_json::{Document, Syntax};
use jsonloom_schema::{Draft, SchemaError, Validator, ValidatorBuilder};

use crate::logic::{Formula, Graph};

/// A schema of draft 4, 6, 7, 2019-09 or 2020-12, read to be compared.
///
/// It has to be one that a [`Validator`] takes. Its formats count as constraints.
pub struct Version {
    pub(crate) validator: Validator,
    pub(crate) graph: Graph,
    pub(crate) root: Formula,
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
        Self::new(Document::parse_with(schema, syntax())?)
    }

    /// The options, to change before reading.
    pub fn builder() -> VersionBuilder {
        VersionBuilder::default()
    }
}

impl fmt::Debug for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Version").finish_non_exhaustive()
    }
}

/// How a [`Version`] is read. The options mean what those of a [`ValidatorBuilder`] do.
#[derive(Clone, Debug, Default)]
pub struct VersionBuilder {
    pub(crate) draft: Draft,
    pub(crate) paths: Vec<(String, PathBuf)>,
}

impl VersionBuilder {
    /// Sets the draft of a schema whose `$schema` names none. The default is 2020-12.
    #[must_use]
    pub fn draft(self, draft: Draft) -> Self {
        Self { draft, ..self }
    }

    /// Maps a URI to a file, or a URI prefix to a folder. The longest match wins.
    #[must_use]
    pub fn resolve(mut self, uri: impl Into<String>, path: impl Into<PathBuf>) -> Self {
        self.paths.push((uri.into(), path.into()));
        self
    }

    /// Reads a [`Document`] or a `serde_json::Value`.
    ///
    /// # Errors
    /// If the schema cannot be used.
    pub fn build(&self, schema: impl Into<Document>) -> Result<Version, SchemaError> {
        let schema = schema.into();
        self.read(self.validator().build(schema.clone())?, &schema, None)
    }

    /// Reads the schema in a file. Its references may lead to the files around it.
    ///
    /// # Errors
    /// If the file cannot be read or is not JSON, or the schema cannot be used.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Version, SchemaError> {
        let path = path.as_ref();
        let schema = Document::read(path, syntax())?;
        if !path.is_file() {
            // A pipe gives its text once, and has no files around it.
            return self.build(schema);
        }
        self.read(self.validator().open(path)?, &schema, Some(path))
    }

    fn validator(&self) -> ValidatorBuilder {
        let options = Validator::builder().draft(self.draft).assert_formats(true);
        self.paths.iter().fold(options, |options, (uri, path)| options.resolve(uri, path))
    }

    fn read(
        &self,
        validator: Validator,
        schema: &Document,
        file: Option<&Path>,
    ) -> Result<Version, SchemaError> {
        let (graph, root) = crate::read::read(schema, file, self)?;
        Ok(Version { validator, graph, root })
    }
}

pub(crate) fn syntax() -> Syntax {
    Syntax::new().max_depth(Validator::MAX_DEPTH)
}
