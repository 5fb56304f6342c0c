//! Writes any JSON Schema in the form that another tool takes, and lists what that form cannot say.
//!
//! ```
//! use jsonloom_export::{Exporter, Target, Validator};
//!
//! let schema = Validator::parse(r#"{"type": "object", "properties": {"n": {"type": "integer"}}}"#)?;
//! let export = Exporter::new(Target::DuckDb).name("sizes").export(&schema)?;
//! assert_eq!(export.text, "CREATE TABLE \"sizes\" (\n  \"n\" BIGINT\n);\n");
//! assert!(export.notes[0].message.contains("keys that the schema does not list"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// The layers, from the bottom up. A module uses only those before it.
// - Words: `json`, `note`, `error`, `target`.
// - Reading schemas: `keywords` evens out the drafts, and `shape` says what values look like.
// - Writing: `openapi`, `openai`, `table`, and `exporter` to choose among them.

mod error;
mod exporter;
mod json;
mod keywords;
mod note;
mod openai;
mod openapi;
mod shape;
mod table;
mod target;

pub use error::Error;
pub use exporter::{Export, Exporter};
pub use jsonloom_schema::Validator;
pub use note::{Effect, Note};
pub use target::Target;
