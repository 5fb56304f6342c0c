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

mod ast;
mod compile;
mod core_form;
mod draft;
mod error;
mod explain;
mod format;
mod load;
mod path;
mod pattern;
mod program;
mod run;
mod spelling;
mod stream;
mod validator;
mod warning;

pub use ast::{Keywords, Reference, Schema, Type, Types, is_quotable};
pub use draft::{Draft, UnknownDraft};
pub use error::{SchemaError, SchemaErrorKind, ValidationError};
pub use explain::Violation;
pub use jsonloom_json as json;
pub use pattern::{Pattern, PatternError};
pub use stream::{InvalidDocument, Quota};
pub use validator::{Instance, Validator, ValidatorBuilder};
pub use warning::{SchemaWarning, SchemaWarningKind};
