//! Finds tagged unions: objects in which the value of one key decides what the others are.
//!
//! - [`Tree`] is the search for schema decision trees of Goulet's thesis. It looks at which keys
//!   are present.
//! - [`Cfd`] is the discovery of conditional functional dependencies of Klessinger et al. It looks
//!   at the types of a tag's siblings.
//!
//! Each takes documents in memory. It gives a schema that accepts them all, its decisions as data
//! and as a [`Plan`](jsonloom_gold::Plan), and [`Notice`]s for the user.
//!
//! ```
//! use jsonloom_json::Document;
//! use jsonloom_variants::Cfd;
//!
//! let shapes = Document::from(serde_json::json!([
//!     {"type": "Point", "at": [3, 1]}, {"type": "Line", "at": [[5, 5], [1, 3]]},
//!     {"type": "Point", "at": [4, 1]}, {"type": "Line", "at": [[3, 1], [4, 4]]},
//! ]));
//! let found = Cfd::new().infer([&shapes]);
//! assert_eq!(
//!     found.rules()[1].to_string(),
//!     r#"at /*: [type = "Point"] → [at is {"type":"array","items":{"type":"integer"}}]"#,
//! );
//! # Ok::<(), jsonloom_json::Error>(())
//! ```

// The layers, from the bottom up. A module uses only those before it.
// - What both methods share: `budget`, `settings`, `values`, `proposal`, `rule`, `notice`.
// - The methods, which do not know each other: `cfd`, `tree`.

mod budget;
mod cfd;
mod notice;
mod proposal;
mod rule;
mod settings;
mod tree;
mod values;

pub use cfd::{Cfd, Dependencies};
pub use jsonloom_gold as gold;
pub use jsonloom_json as json;
pub use jsonloom_schema as schema;
pub use notice::Notice;
pub use proposal::Proposal;
pub use rule::{NearRule, Outlier, Rule};
pub use settings::{Amount, SettingError, Similarity, Unions};
pub use tree::{DecisionTree, Forest, Group, Split, Tree};
