//! The calls that run a [`Compactor`].

use jsonloom_json::Document;
use jsonloom_schema::Schema;

use crate::definitions::taken_names;
use crate::shape::Shapes;
use crate::share::share;
use crate::{Compactor, Error};

impl Compactor {
    /// A smaller schema that accepts whatever `schema` does.
    ///
    /// A schema with a custom `$schema` comes back as it is.
    pub fn compact(&self, schema: &Schema) -> Schema {
        if custom_dialect(schema).is_some() { schema.clone() } else { self.run(schema.clone()) }
    }

    /// Compacts a schema document. The result is in the same draft, with the same `$schema`.
    ///
    /// # Errors
    /// If the document is no schema, or its `$schema` names a custom metaschema.
    pub fn compact_document(&self, document: &Document) -> Result<Document, Error> {
        let root = document.root();
        let draft = Schema::declared_draft(root).unwrap_or(self.default_draft);
        let schema = Schema::read(root, draft).ok_or(Error::NotASchema)?;
        if let Some(dialect) = custom_dialect(&schema) {
            return Err(Error::UnknownDialect(dialect.to_string()));
        }
        let mut compact = self.run(schema);
        Ok(match compact.keywords_mut().zip(root.get("$schema")) {
            Some((keywords, dialect)) => {
                keywords.other.insert("$schema".to_owned(), dialect.into());
                compact.to_document(draft)
            }
            None => compact.to_fragment(draft),
        })
    }

    /// Algorithm 5 of the thesis: cluster and join from the leaves up, then write the patterns.
    fn run(&self, schema: Schema) -> Schema {
        let names = taken_names(&schema);
        let mut shapes = Shapes::new(self);
        let root = shapes.lower(schema);
        let compact = shapes.raise(root, names);
        if self.share_definitions { share(compact) } else { compact }
    }
}

fn custom_dialect(schema: &Schema) -> Option<&Document> {
    schema.keywords()?.other.get("$schema")
}
