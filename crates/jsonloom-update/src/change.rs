//! [`Change`]: one edit of a schema, and the documents that forced it.

use std::fmt;

use jsonloom::json::{Escaped, Location};

/// One edit of a schema. It prints on one line.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Change {
    /// The subschema that was edited, as in `#/$defs/Order`.
    pub schema_path: String,
    /// What was done there, for people.
    pub message: String,
    /// How many documents needed it.
    pub documents: u64,
    /// The first of them.
    pub origin: Origin,
}

/// Where in the input a value stands.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Origin {
    /// The name of the file or other input.
    pub input: String,
    /// Its line and column, unless the input is not text.
    pub location: Option<Location>,
}

/// Prints an [`Origin`] as `file:line:column`.
pub(crate) struct Whereabouts<'o>(pub(crate) &'o Origin);

impl fmt::Display for Whereabouts<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", Escaped(&self.0.input))?;
        self.0.location.map_or(Ok(()), |location| write!(f, ":{location}"))
    }
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { schema_path, message, documents, origin } = self;
        let (path, plural) = (Escaped(schema_path), if *documents == 1 { "" } else { "s" });
        write!(
            f,
            "{}: {path}: {} ({documents} document{plural})",
            Whereabouts(origin),
            Escaped(message)
        )
    }
}
