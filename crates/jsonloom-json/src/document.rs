//! [`Document`]: one JSON value that owns its tape.

use std::borrow::Cow;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;

use crate::build::ValueWriter;
use crate::error::{Error, ErrorKind};
use crate::node::Node;
use crate::number::Number;
use crate::scan::{Scanner, skip_space};
use crate::tape::{Slot, Tag, Tape};

/// What the parser accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Syntax {
    pub(crate) max_depth: usize,
    pub(crate) lenient: bool,
}

impl Syntax {
    /// The deepest nesting accepted by default.
    pub const MAX_DEPTH: usize = 1_000;

    /// Strict JSON, nested at most [`Self::MAX_DEPTH`] deep.
    pub fn new() -> Self {
        Self { max_depth: Self::MAX_DEPTH, lenient: false }
    }

    /// Sets how many arrays and objects may lie inside one another.
    #[must_use]
    pub fn max_depth(self, max_depth: usize) -> Self {
        Self { max_depth, ..self }
    }

    /// Also accepts trailing commas, `NaN` and `Infinity`.
    #[must_use]
    pub fn lenient(self, lenient: bool) -> Self {
        Self { lenient, ..self }
    }
}

impl Default for Syntax {
    fn default() -> Self {
        Self::new()
    }
}

/// One JSON value, owned. It compares, hashes and prints as its [`root`](Self::root) does.
#[derive(Clone)]
pub struct Document {
    tape: Tape<'static>,
}

impl Document {
    /// Parses UTF-8 text that holds exactly one value.
    ///
    /// # Errors
    /// If the text is not that, or nests deeper than [`Syntax::MAX_DEPTH`].
    pub fn parse(text: impl AsRef<[u8]>) -> Result<Self, Error> {
        Self::parse_with(text, Syntax::new())
    }

    /// Parses UTF-8 text that holds exactly one value of the given syntax.
    ///
    /// # Errors
    /// If the text is not that.
    pub fn parse_with(text: impl AsRef<[u8]>, syntax: Syntax) -> Result<Self, Error> {
        let bytes = text.as_ref();
        let fail = |kind, at| Error::in_text(kind, bytes, at);
        if bytes.len() > Tape::MAX_TEXT {
            return Err(fail(ErrorKind::TooLarge, 0));
        }
        let text = simdutf8::compat::from_utf8(bytes)
            .map_err(|error| fail(ErrorKind::NotUtf8, error.valid_up_to()))?;
        let start = text.len() - text.trim_start_matches('\u{feff}').len();
        let mut tape = Tape { text: Cow::Owned(text.to_owned()), ..Tape::default() };
        let end = Scanner::new(syntax)
            .value(&mut tape, start)
            .map_err(|fault| fail(fault.kind, fault.at))?;
        match skip_space(bytes, end) {
            end if end == bytes.len() => Ok(Self { tape }),
            end => Err(fail(ErrorKind::Expected("the end of the document"), end)),
        }
    }

    /// Builds a document in code. It is `null` if `write` writes nothing.
    ///
    /// ```
    /// let point = jsonloom_json::Document::build(|out| {
    ///     out.object(|point| point.key("at").array(|at| at.element().integer(7)));
    /// });
    /// assert_eq!(point.to_string(), r#"{"at":[7]}"#);
    /// ```
    pub fn build(write: impl FnOnce(ValueWriter<'_>)) -> Self {
        let mut tape = Tape { slots: vec![Slot::new(Tag::Null, 0, 0, 0)], ..Tape::default() };
        write(ValueWriter::new(&mut tape));
        Self { tape }
    }

    /// The value.
    #[inline]
    pub fn root(&self) -> Node<'_> {
        Node::new(&self.tape, 0)
    }
}

impl FromStr for Document {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::parse(text)
    }
}

impl<'a> From<&'a Document> for Node<'a> {
    fn from(document: &'a Document) -> Self {
        document.root()
    }
}

impl From<Node<'_>> for Document {
    fn from(node: Node<'_>) -> Self {
        Self::build(|out| out.node(node))
    }
}

impl From<&serde_json::Value> for Document {
    fn from(value: &serde_json::Value) -> Self {
        Self::build(|out| out.serde(value))
    }
}

impl From<serde_json::Value> for Document {
    fn from(value: serde_json::Value) -> Self {
        Self::from(&value)
    }
}

impl From<Number<'_>> for Document {
    fn from(number: Number<'_>) -> Self {
        Self::build(|out| out.number(number))
    }
}

impl PartialEq for Document {
    fn eq(&self, other: &Self) -> bool {
        self.root() == other.root()
    }
}

impl Eq for Document {}

impl Hash for Document {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.root().hash(state);
    }
}

impl fmt::Display for Document {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), f)
    }
}

impl fmt::Debug for Document {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.root(), f)
    }
}
