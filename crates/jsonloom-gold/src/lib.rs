//! Learns a JSON Schema from examples in one pass, as a fold whose results merge.
//!
//! A [`Plan`] says how to read each position of the documents. A [`Fold`] follows it and counts
//! what it sees into a [`Summary`]. Summaries merge in any order, and settle into a schema that
//! accepts every document seen. Under [`Plan::for_class`] this is the learner of Castro's thesis
//! on the identifiability of JSON Schema.
//!
//! ```
//! use jsonloom_gold::{Class, Plan, Summary};
//! use jsonloom_json::Document;
//!
//! let plan = Plan::for_class(Class::new());
//! let monday = Summary::of(&plan, [&Document::parse(r#"{"age": 35}"#)?]);
//! let tuesday = Summary::of(&plan, [&Document::from(serde_json::json!({"age": 25}))]);
//! let schema = monday.merge(&tuesday)?.schema();
//! assert!(schema.to_string().contains(r#""age":{"type":"integer","minimum":25}"#));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod class;
mod lreduce;
mod meaning;
mod plan;
mod settle;
mod stats;
mod store;
mod strictness;
mod summary;
mod table;
pub mod view;

pub use class::{ArrayClass, Class, NumberClass, StringClass};
pub use jsonloom_json as json;
pub use jsonloom_judge as judge;
pub use jsonloom_schema as schema;
pub use lreduce::LReduce;
pub use meaning::Meaning;
pub use plan::{
    Arrays, Caps, Entity, KeyPattern, Objects, Plan, PlanBuilder, PlanError, Position, PositionId,
    Reason, Record, Tag, Tagged, Tuple, ValuePattern,
};
pub use settle::{Settled, Verdicts};
pub use store::{FormatError, FormatErrorKind};
pub use strictness::{Closure, Strictness};
pub use summary::{Fold, NeedsWholeDocument, PlanMismatch, Summary};
use table::Table;
