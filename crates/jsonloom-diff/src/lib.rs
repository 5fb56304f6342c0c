//! What changed between two JSON Schemas, and whether the change breaks.
//!
//! Schemas are compared by the documents that they accept, not by how they are written. A [`Diff`]
//! lists the changes by data path, and answers for each [`Direction`] with yes, no or undecided.
//!
//! ```
//! use jsonloom_diff::{Answer, Diff, Direction, Version};
//! use serde_json::json;
//!
//! let old = Version::new(json!({"properties": {"size": {"type": "number"}}}))?;
//! let new = Version::new(json!({"properties": {"size": {"type": "integer"}}}))?;
//! let diff = Diff::new(&old, &new);
//! assert_eq!(diff.answer(Direction::Narrower), Answer::Yes);
//! assert_eq!(diff.changes()[0].to_string(), "/size: type changed from number to integer");
//! # Ok::<(), jsonloom_diff::schema::SchemaError>(())
//! ```

// The layers, from the bottom up. A module uses only those before it.
// - `change` is the result, `logic` has formulas, and `outline` pools the subschemas at a path.
// - `solve` finds a value that meets a formula, or shows that there is none.
// - `read` and `version` make a formula of each schema.
// - `report` asks the solver about each place in the data, `notes` adds what it cannot judge,
//   and `diff` runs it all.

mod change;
mod diff;
mod logic;
mod notes;
mod outline;
mod read;
mod report;
mod solve;
mod version;

pub use change::{Answer, Change, ChangeKind, Direction, Place};
pub use diff::{Diff, DiffOptions};
pub use notes::Note;
pub use version::{Version, VersionBuilder};
pub use {jsonloom_json as json, jsonloom_schema as schema};
