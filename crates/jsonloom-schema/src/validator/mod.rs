//! [`Validator`]: a schema compiled to judge documents.

mod instance;

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use jsonloom_json::Document;

pub use instance::Instance;

use crate::error::{SchemaError, ValidationError};
use crate::lint::warnings;
use crate::load::{Source, split_part};
use crate::program::Program;
use crate::{SchemaWarning, Subschema, ValidatorBuilder, Violation, uri};

/// A schema of draft 4, 6, 7, 2019-09 or 2020-12, compiled to judge documents.
///
/// Only a schema that is valid under its metaschema, resolvable and well formed compiles, unless
/// it is built to be [tolerant](ValidatorBuilder::tolerant). A validator is cheap to clone, and threads
/// can share one.
///
/// ```
/// use jsonloom_schema::Validator;
/// use serde_json::json;
///
/// let validator = Validator::new(json!({"properties": {"size": {"type": "integer"}}}))?;
/// assert!(validator.is_valid(br#"{"size": 3}"#)?);
///
/// let violations = validator.explain(&json!({"size": "3"}))?;
/// assert_eq!(violations[0].to_string(), r#"/size: expected integer, found string "3""#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Validator {
    pub(crate) program: Arc<Program>,
}

impl Validator {
    /// The deepest nesting accepted in the text of a schema.
    ///
    /// It is well above that of documents, since a schema takes several levels to describe one.
    pub const MAX_DEPTH: usize = crate::builder::MAX_DEPTH;

    /// Compiles a [`Document`] or a [`serde_json::Value`] with the default options.
    ///
    /// # Errors
    /// If the schema cannot be used.
    pub fn new(schema: impl Into<Document>) -> Result<Self, SchemaError> {
        Self::builder().build(schema)
    }

    /// Compiles a schema's text with the default options.
    ///
    /// # Errors
    /// If the text is not JSON, or the schema cannot be used.
    pub fn parse(schema: impl AsRef<[u8]>) -> Result<Self, SchemaError> {
        Self::builder().parse(schema)
    }

    /// The options, to change before compiling.
    pub fn builder() -> ValidatorBuilder {
        ValidatorBuilder::default()
    }

    /// What in the schema, or in the documents that it refers to, is unlikely to do what was meant.
    ///
    /// ```
    /// let validator = jsonloom_schema::Validator::parse(r#"{"type": "object", "requierd": ["id"]}"#)?;
    /// let warnings = validator.warnings();
    /// assert_eq!(warnings[0].pointer(), "/requierd");
    /// assert_eq!(warnings[0].kind().advice(), r#"did you mean "required"?"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn warnings(&self) -> Vec<SchemaWarning> {
        warnings(&self.program)
    }

    /// The schema as it was read, for a tool that must follow its references as the validator does.
    pub fn root(&self) -> Subschema<'_> {
        Subschema::root(&self.program)
    }

    /// Whether the schema accepts `document`. It stops at the first fault and builds no message.
    ///
    /// # Errors
    /// If bytes are not JSON, a pattern hits its limit, or a value reaches a tolerated cycle.
    #[inline]
    pub fn is_valid(&self, document: impl Instance) -> Result<bool, ValidationError> {
        document.with_node(|node, locate| self.program.accepts(self.program.root, node, locate))
    }

    /// What is wrong with `document`, in the order of its text; nothing if it is valid.
    ///
    /// Of a union it reports the branch that the tag selects, or else the closest one.
    ///
    /// # Errors
    /// If bytes are not JSON, a pattern hits its limit, or a value reaches a tolerated cycle.
    pub fn explain(&self, document: impl Instance) -> Result<Vec<Violation>, ValidationError> {
        self.explain_first(document, usize::MAX)
    }

    /// The first `limit` violations of [`Self::explain`], without the cost of the others.
    ///
    /// # Errors
    /// As [`Self::explain`].
    pub fn explain_first(
        &self,
        document: impl Instance,
        limit: usize,
    ) -> Result<Vec<Violation>, ValidationError> {
        document.with_node(|node, locate| self.program.check(node, locate, limit))
    }
}

impl ValidatorBuilder {
    /// Compiles a [`Document`] or a [`serde_json::Value`].
    ///
    /// # Errors
    /// If the schema breaks its metaschema, has a reference that leads nowhere or a pattern that
    /// is none, or is not well formed.
    pub fn build(&self, schema: impl Into<Document>) -> Result<Validator, SchemaError> {
        self.compile(Source::new(uri::ANONYMOUS, schema.into()), "")
    }

    /// Compiles a schema's text.
    ///
    /// # Errors
    /// If the text is not JSON, and as [`Self::build`].
    pub fn parse(&self, schema: impl AsRef<[u8]>) -> Result<Validator, SchemaError> {
        self.compile(Source::parse(uri::ANONYMOUS, schema.as_ref(), self.syntax(None))?, "")
    }

    /// Compiles a schema's text as if it stood in the file at `path`, which is not read.
    ///
    /// # Errors
    /// As [`Self::parse`].
    pub fn parse_at(
        &self,
        schema: impl AsRef<[u8]>,
        path: impl AsRef<Path>,
    ) -> Result<Validator, SchemaError> {
        let (uri, syntax) = (uri::from_path(path.as_ref()), self.syntax(Some(path.as_ref())));
        self.compile(Source::parse(&uri, schema.as_ref(), syntax)?, "")
    }

    /// Compiles the schema in a file. Its references may lead to the files around it.
    ///
    /// A [fragment](split_part) after the file's name, as in `api.yaml#/components/schemas/Pet`,
    /// picks a part of it. The schemas of an OpenAPI document mean what its version says.
    ///
    /// # Errors
    /// If the file cannot be read, and as [`Self::parse`].
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Validator, SchemaError> {
        let (file, fragment) = split_part(path.as_ref());
        self.compile(Source::read(&uri::from_path(file), file, self)?, fragment.unwrap_or_default())
    }

    fn compile(&self, source: Source, fragment: &str) -> Result<Validator, SchemaError> {
        Ok(Validator { program: Arc::new(crate::compile::compile(source, fragment, self)?) })
    }
}

impl fmt::Debug for Validator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Validator")
            .field("rules", &self.program.rules.len())
            .finish_non_exhaustive()
    }
}
