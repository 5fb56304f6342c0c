//! Widens the text of a JSON Schema, just enough that it accepts some documents and all that it
//! accepted before. Everything else stays as it was, byte for byte.
//!
//! ```
//! use jsonloom_update::{Reader, Updater};
//!
//! let schema = r#"{"title": "Size", "type": "integer", "maximum": 10}"#;
//! let update = Updater::new().update(schema, &mut Reader::new(b"7 12 null"))?;
//! assert_eq!(update.text, r#"{"title": "Size", "type": ["integer", "null"], "maximum": 12}"#);
//! # Ok::<(), jsonloom_update::Error>(())
//! ```
//!
//! It works in rounds, until every document is valid. In each, the validator says what is wrong,
//! `need` turns each violation into what would mend it, `tally` counts those, and `widen` edits the
//! text. Below them, `style` and `text` write JSON, `atlas` and `unions` know how the schema hangs
//! together, and `graft` infers the schemas of new fields and variants. For a schema in YAML or
//! JSON5, `transcribe` then carries the result over to its text.

mod atlas;
mod change;
mod error;
mod graft;
mod need;
mod style;
mod tally;
mod text;
mod transcribe;
mod unions;
mod updater;
mod widen;

pub use change::{Change, Origin};
pub use error::Error;
pub use jsonloom::{Draft, Reader, Strictness};
pub use updater::{Update, Updater};
