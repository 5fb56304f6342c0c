//! Shrinks a JSON Schema by cluster-and-join (chapter 6 of Castro's thesis on identifiability).
//!
//! Properties with similar schemas are clustered, each cluster's schemas are joined into one, and
//! its keys become a pattern. The result accepts every document that the input accepts. It works
//! on a schema from any tool, and needs no data. Start at [`Compactor`].
//!
//! ```
//! use jsonloom_compact::Compactor;
//! use jsonloom_json::Document;
//! use serde_json::json;
//!
//! let count = |minimum| json!({"type": "integer", "minimum": minimum});
//! let schema = Document::from(json!({
//!     "type": "object",
//!     "properties": {"q1": count(4), "q2": count(9), "q3": count(2), "q4": count(7)},
//!     "additionalProperties": false,
//! }));
//! let compact = Compactor::new().min_points(4)?.compact_document(&schema)?;
//! let expected = json!({
//!     "type": "object",
//!     "patternProperties": {"^q[1-4]$": count(2)},
//!     "additionalProperties": false,
//! });
//! assert_eq!(compact, Document::from(expected));
//! # Ok::<(), jsonloom_compact::Error>(())
//! ```

// The layers, from the bottom up. A module uses only those before it.
// - Parts that know no shape: `error`, `compactor`, `definitions`, `place`, `pattern`.
// - The thesis's steps: `shape`, `similarity`, `join`, `cluster`, `lower`, `raise`, `share`.
// - The whole: `run`.

mod cluster;
mod compactor;
mod definitions;
mod error;
mod join;
mod lower;
mod pattern;
mod place;
mod raise;
mod run;
mod shape;
mod share;
mod similarity;
#[cfg(test)]
mod thesis;

pub use compactor::Compactor;
pub use error::Error;
pub use jsonloom_json as json;
pub use jsonloom_schema as schema;
