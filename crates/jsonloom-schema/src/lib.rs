//! JSON Schema, from draft 4 to 2020-12: a syntax tree that prints in any draft, and a validator.
//!
//! [`Schema`] is the tree that inference builds and tools rewrite. [`Validator`] judges documents
//! with exact numbers, and says what is wrong with them.
//!
//! ```
//! use jsonloom_schema::Validator;
//!
//! let price = Validator::parse(r#"{"type": "number", "multipleOf": 0.01}"#)?;
//! assert!(price.is_valid(b"19.99")?);
//! assert_eq!(price.explain(b"4.355")?[0].message(), "expected a multiple of 0.01, found 4.355");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// The layers, from the bottom up. A module uses only those before it.
// - Words: `text`, `spelling`, `path`, `uri`, `draft`, `error`, `violation`, `warning`, `builder`.
// - Schemas as data: `pattern`, `format`, `names`, `ast`.
// - Compiled schemas: `load`, `program`, `subschema`, `run`, `explain`, `compile`, `lint`.
// - What callers hold: `validator`, `stream`, `core_form`.

mod ast;
mod builder;
mod compile;
mod core_form;
mod draft;
mod error;
mod explain;
mod format;
mod lint;
mod load;
mod names;
mod path;
mod pattern;
mod program;
mod run;
mod spelling;
mod stream;
mod subschema;
mod text;
mod uri;
mod validator;
mod violation;
mod warning;

pub use ast::{KeyOrder, Keywords, Reference, Schema, Type, Types, is_quotable};
pub use builder::ValidatorBuilder;
pub use draft::{Draft, UnknownDraft};
pub use error::{SchemaError, SchemaErrorKind, ValidationError};
pub use jsonloom_json as json;
pub use load::split_part;
pub use names::{DefNames, type_name};
pub use pattern::{Pattern, PatternError};
pub use stream::{InvalidDocument, Quota};
pub use subschema::Subschema;
pub use validator::{Instance, Validator};
pub use violation::{Blame, Violation};
pub use warning::{SchemaWarning, SchemaWarningKind};
