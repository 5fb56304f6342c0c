//! [`Violation`]: one way in which a document breaks a schema.

use std::fmt;

use jsonloom_json::Location;

use crate::text::printable;

/// One way in which a document breaks a schema.
///
/// It prints on one line, as in `/payload/size: expected integer, found string "3"`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation {
    pub(crate) instance_path: String,
    pub(crate) schema_path: String,
    pub(crate) message: String,
    pub(crate) location: Option<Location>,
    /// The id of the value or key at fault.
    pub(crate) node: usize,
    pub(crate) blame: Blame,
}

/// What a [`Violation`] is about, by the [ids](jsonloom_json::Node::id) of nodes in the document.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Blame {
    /// This value.
    Value(usize),
    /// A key that is not allowed.
    Key {
        /// The object that has it.
        object: usize,
        /// The key.
        key: usize,
    },
    /// This value, for matching more than one branch of a `oneOf`.
    Overlap(usize),
    /// A tag that selects no branch of a union.
    Tag {
        /// The object that has it.
        object: usize,
        /// The tag's value.
        tag: usize,
    },
}

impl Violation {
    /// The JSON Pointer to the value at fault. For a missing or an unexpected key, to its object.
    pub fn instance_path(&self) -> &str {
        &self.instance_path
    }

    /// Where the keyword is written, with references followed, as in `#/$defs/user/required`.
    ///
    /// It starts with a URI if that is in another document.
    pub fn schema_path(&self) -> &str {
        &self.schema_path
    }

    /// What is wrong, on one line. Values are cut short and control characters escaped.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// What in the document it is about. In an array or object that was streamed, the ids are of one part.
    pub fn blame(&self) -> Blame {
        self.blame
    }

    /// Where the value, or the unexpected key, is; `None` unless the document came with its text.
    pub fn location(&self) -> Option<Location> {
        self.location
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.instance_path.is_empty() {
            write!(f, "{}: ", printable(&self.instance_path))?;
        }
        f.write_str(&self.message)
    }
}

impl std::error::Error for Violation {}
