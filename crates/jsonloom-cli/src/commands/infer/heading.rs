//! [`HeadingFlags`]: what a schema is called.

use jsonloom::schema::Validator;
use jsonloom::{Document, Draft, Schema};

#[derive(clap::Args)]
pub(crate) struct HeadingFlags {
    /// The schema's title, which generators take for the name of its type
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,

    /// The schema's $id
    #[arg(long, value_name = "URI", value_parser = identifier)]
    id: Option<String>,
}

fn identifier(uri: &str) -> Result<String, &'static str> {
    let schema = Document::build(|out| out.object(|out| out.key("$id").string(uri)));
    let is_uri =
        !uri.is_empty() && !uri.contains(char::is_whitespace) && Validator::new(schema).is_ok();
    is_uri.then(|| uri.to_owned()).ok_or("expected a URI without a fragment")
}

impl HeadingFlags {
    pub(super) fn document(&self, schema: Schema, draft: Draft) -> Document {
        schema.with_heading(self.title.as_deref(), self.id.as_deref(), draft).to_document(draft)
    }
}
