//! [`Exporter`]: the options, and the choice of writer.

use jsonloom_schema::Validator;

use crate::note::Notes;
use crate::{Error, Note, Target, openai, openapi, table};

/// Writes schemas for one target.
#[derive(Clone, Debug)]
pub struct Exporter {
    target: Target,
    name: Option<String>,
    table: table::Options,
}

/// A schema in a target's form.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Export {
    /// SQL for DuckDB, and else JSON. It ends with a line break.
    pub text: String,
    /// Where it differs from the schema, in the order of the schema.
    pub notes: Vec<Note>,
}

impl Exporter {
    /// An exporter with the default options.
    pub fn new(target: Target) -> Self {
        Self { target, name: None, table: table::Options::default() }
    }

    /// Names the root in OpenAPI, in place of `Root`; the table in DuckDB, in place of `data`; and
    /// gives OpenAI's schema a title. Spark and BigQuery have no place for a name.
    #[must_use]
    pub fn name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Gives a table's integers 38 digits. By default they have 64 bits, unless a bound or a
    /// listed value needs more.
    #[must_use]
    pub fn wide_integers(mut self, wide_integers: bool) -> Self {
        self.table.wide_integers = wide_integers;
        self
    }

    /// Keeps an open object whole in a table. By default only the keys that it lists are loaded.
    #[must_use]
    pub fn keep_unknown(mut self, keep_unknown: bool) -> Self {
        self.table.keep_unknown = keep_unknown;
        self
    }

    /// Has strings hold JSON where Spark 4 would have a `variant`, as Spark 3 needs.
    #[must_use]
    pub fn no_variant(mut self, no_variant: bool) -> Self {
        self.table.no_variant = no_variant;
        self
    }

    /// Writes a compiled schema, with all that it refers to.
    ///
    /// # Errors
    /// If the target does not take the name, or the result is past its limits.
    pub fn export(&self, schema: &Validator) -> Result<Export, Error> {
        let (root, name, mut notes) = (schema.root(), self.name.as_deref(), Notes::default());
        let text = match self.target {
            Target::OpenApi31 | Target::OpenApi30 => openapi::write(
                root,
                name.unwrap_or("Root"),
                self.target == Target::OpenApi30,
                &mut notes,
            ),
            Target::OpenAi => openai::write(root, name, &mut notes),
            Target::Spark => table::spark::write(root, self.table, &mut notes),
            Target::DuckDb => {
                table::duckdb::write(root, name.unwrap_or("data"), self.table, &mut notes)
            }
            Target::BigQuery => table::bigquery::write(root, self.table, &mut notes),
        }?;
        Ok(Export { text, notes: notes.into_vec() })
    }
}
