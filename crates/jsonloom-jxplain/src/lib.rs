//! JXPLAIN, from "Reducing Ambiguity in Json Schema Discovery" by Spoth et al.
//!
//! It decides which objects are maps, which arrays are tuples, and which positions hold several
//! entities. [`Jxplain`] gives these decisions as a [`Plan`](jsonloom_gold::Plan), or the schema
//! that follows from them.
//!
//! ```
//! use jsonloom_json::Document;
//! use jsonloom_jxplain::Jxplain;
//!
//! let login = Document::parse(r#"{"ts": 7, "user": {"geo": [43.4, -7.2]}}"#)?;
//! let serve = Document::from(serde_json::json!({"ts": 8, "file": "q.jpg"}));
//! let schema = Jxplain::new().learn([&login, &serve]).into_schema();
//! assert_eq!(schema.keywords().map(|root| root.any_of.len()), Some(2));
//! # Ok::<(), jsonloom_json::Error>(())
//! ```
//!
//! Its two heuristics also work without documents: [`key_space_entropy`] on counts, and
//! [`EntityDiscovery`] on sets of numbers. [`schema_entropy`] and [`k_means`] are the measure and
//! the baseline of the paper's experiments.

// The layers, from the bottom up. A module uses only those before it.
// - The heuristics and the measure: `error`, `step`, `collections`, `entities`, `schema_entropy`.
// - The method: `features`, `planner`, `jxplain`, `sampling`.

mod collections;
mod entities;
mod error;
mod features;
mod jxplain;
mod planner;
mod sampling;
mod schema_entropy;
mod step;

pub use collections::{Designation, key_space_entropy};
pub use entities::{Cluster, Clustering, EntityDiscovery, Partition};
#[cfg(feature = "k-means")]
pub use entities::{KMeansError, k_means};
pub use error::ParameterError;
pub use features::FeatureVectors;
pub use jsonloom_gold as gold;
pub use jsonloom_json as json;
pub use jsonloom_schema as schema;
pub use jxplain::Jxplain;
pub use sampling::Learned;
pub use schema_entropy::{ActiveDomain, EntropyError, schema_entropy};
