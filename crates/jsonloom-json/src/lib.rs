//! Bytes to JSON documents, with no number rounded and no nesting that can overflow a stack.
//!
//! A parsed text is a flat tape. [`Document`] owns one, and [`Node`] is a cheap view of one value
//! on it. A [`Reader`] streams the documents of files, folders and pipes to all cores.
//!
//! The features `yaml` and `archives` (xz, bzip2, tar and zip) are on by default.
//!
//! ```
//! use jsonloom_json::Document;
//!
//! let document = Document::parse(r#"{"id": 123456789012345678901234567890}"#)?;
//! let id = document.root().get("id").and_then(|id| id.as_number());
//! assert_eq!(id.map(|id| id.as_str()), Some("123456789012345678901234567890"));
//! # Ok::<(), jsonloom_json::Error>(())
//! ```

// The layers, from the bottom up. A module uses only those before it.
// - Values: `stack`, `escape`, `endings`, `pointer`, `tape`, `number`, `node`, `compare`, `print`, `build`.
// - One text: `location`, `error`, `scan`, `yaml`, `document`.
// - Many inputs: `read`.

mod build;
mod compare;
mod document;
mod endings;
mod error;
mod escape;
mod location;
mod node;
mod number;
mod pointer;
mod print;
mod read;
mod scan;
mod stack;
mod tape;
mod yaml;

pub use build::{ArrayWriter, ObjectWriter, ValueWriter};
pub use document::Document;
pub use error::{Clue, Error, ErrorKind};
pub use escape::Escaped;
pub use location::{Location, Locator};
pub use node::{Array, Elements, Kind, Members, Node, Object, Value};
pub use number::{Number, NumberBuf};
pub use pointer::{Pointer, PointerError, Segment};
pub use read::{
    Input, Item, LongArray, LongObject, Occurrences, Part, Position, Reader, Report, Rows, expand,
};
pub use scan::{Format, Syntax};
pub use stack::with_stack;
