//! Learns a JSON Schema from example documents, and validates documents against a schema.
//!
//! [`infer`] does what `jsonloom infer` does. It takes a path, bytes or `serde_json` values.
//!
//! ```
//! let schema = jsonloom::infer(br#"{"id": 1, "tags": ["new"]} {"id": 2, "tags": []}"#)?;
//! assert!(schema.to_string().contains(r#""tags":{"type":"array","items":{"type":"string"}}"#));
//! # Ok::<(), jsonloom::Error>(())
//! ```
//!
//! For options, set up a [`Reader`] and a [`Method`]. To learn in several places or on several
//! days, make a plan with [`Auto::plan`], [`fold`] each batch under it, and merge the summaries.
//! Each part is also a crate of its own, and is a module here.
//!
//! The features `papers`, `explain`, `diff`, `export`, `yaml` and `archives` are on by default.
//! Without them the crate still infers from JSON by the default method and validates, with the same results.

mod auto;
mod backtest;
#[cfg(feature = "papers")]
mod cfd;
mod error;
mod fold;
mod hint;
mod method;

pub use auto::Auto;
pub use backtest::{Backtest, Cause, Cure};
pub use error::Error;
pub use fold::{Folded, fold};
pub use hint::{Decision, Hint};
#[cfg(feature = "diff")]
pub use jsonloom_diff as diff;
#[cfg(feature = "explain")]
pub use jsonloom_explain as explain;
#[cfg(feature = "export")]
pub use jsonloom_export as export;
pub use jsonloom_gold::{Closure, Plan, Strictness, Summary};
pub use jsonloom_json::{Document, Input, Reader};
pub use jsonloom_schema::{Draft, Schema};
pub use method::{Inference, Method};
#[cfg(feature = "papers")]
pub use {jsonloom_compact as compact, jsonloom_jxplain as jxplain, jsonloom_variants as variants};
pub use {
    jsonloom_gold as gold, jsonloom_gold::judge, jsonloom_json as json, jsonloom_plan as plan,
    jsonloom_schema as schema,
};

/// Learns a schema from `input` by the default method, on all cores.
///
/// # Errors
/// If the input cannot be read, is not JSON, or has no documents.
pub fn infer(input: impl Into<Input>) -> Result<Schema, Error> {
    Ok(Method::default().infer(&mut Reader::new(input))?.schema)
}

/// Makes a test of the program in the guide.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/guide.md")]
struct Guide;
