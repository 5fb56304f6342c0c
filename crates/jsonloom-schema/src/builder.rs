//! [`ValidatorBuilder`]: how a schema is read, and where its references lead.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use jsonloom_json::{Document, Format, Syntax};

use crate::{Draft, uri};

/// The deepest nesting in the text of a schema.
pub(crate) const MAX_DEPTH: usize = 10_000;

/// The options of a [`Validator`](crate::Validator).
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
#[expect(clippy::struct_excessive_bools, reason = "they are independent options")]
pub struct ValidatorBuilder {
    pub(crate) draft: Draft,
    pub(crate) assert_formats: bool,
    pub(crate) tag_dispatch: bool,
    pub(crate) tolerates_annotations: bool,
    pub(crate) tolerates_cycles: bool,
    lenient: bool,
    format: Format,
    pub(crate) paths: Vec<(String, PathBuf)>,
    pub(crate) documents: BTreeMap<String, Document>,
}

impl Default for ValidatorBuilder {
    fn default() -> Self {
        Self {
            draft: Draft::default(),
            assert_formats: false,
            tag_dispatch: true,
            tolerates_annotations: false,
            tolerates_cycles: false,
            lenient: false,
            format: Format::default(),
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

    /// Takes two flaws that are refused by default, and lists them in
    /// [`Validator::warnings`](crate::Validator::warnings).
    ///
    /// - An annotation, such as `description`, whose value breaks the metaschema.
    /// - Up to 100 cycles of references that consume no input. A document that reaches one gets
    ///   [`ValidationError::Cycle`](crate::ValidationError::Cycle) in place of a verdict.
    #[must_use]
    pub fn tolerant(self, tolerant: bool) -> Self {
        Self { tolerates_cycles: tolerant, ..self.tolerant_of_annotations(tolerant) }
    }

    /// Takes only the first of the two flaws of [`Self::tolerant`].
    #[must_use]
    pub fn tolerant_of_annotations(self, tolerant: bool) -> Self {
        Self { tolerates_annotations: tolerant, ..self }
    }

    /// Reads schemas with [lenient](Syntax::lenient) syntax.
    #[must_use]
    pub fn lenient(self, lenient: bool) -> Self {
        Self { lenient, ..self }
    }

    /// Sets the format of texts, and of files [whose names](Format::of_name) tell none.
    #[must_use]
    pub fn format(self, format: Format) -> Self {
        Self { format, ..self }
    }

    /// The syntax in which it reads the file of this name, or else a text.
    pub fn syntax(&self, file: Option<&Path>) -> Syntax {
        let format = file.and_then(Format::of_name).unwrap_or(self.format);
        Syntax::new().max_depth(MAX_DEPTH).lenient(self.lenient).format(format)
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
}
