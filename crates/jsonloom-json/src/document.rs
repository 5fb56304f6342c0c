//! [`Document`]: one JSON value that owns its tape.

use std::borrow::Cow;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::ControlFlow;
use std::str::FromStr;

use crate::build::ValueWriter;
use crate::error::{Clue, Error, ErrorKind};
use crate::location::{Location, Locator};
use crate::node::Node;
use crate::number::Number;
use crate::scan::{
    BOM, Blanker, Fault, Format, Scanner, Syntax, diagnose, scannable, skip_space,
    starts_line_document,
};
use crate::tape::{Slot, Tag, Tape};
use crate::yaml::{self, UnknownTags};

const END: ErrorKind = ErrorKind::Expected("the end of the document");

/// One JSON value, owned. It compares, hashes and prints as its [`root`](Self::root) does.
#[derive(Clone)]
pub struct Document {
    tape: Tape<'static>,
    /// Whether the tape's text is JSON or YAML, in which nodes have places.
    parsed: bool,
    unknown_tags: Option<UnknownTags>,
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
        let text = text.as_ref();
        let text = text.strip_prefix(BOM).unwrap_or(text);
        if !syntax.lenient || syntax.format == Some(Format::Yaml) {
            return Self::parse_filtered(text, syntax);
        }
        let (mut blanker, mut filtered) = (Blanker::default(), Vec::with_capacity(text.len()));
        blanker.push(text, &mut filtered);
        if blanker.finish(&mut filtered) {
            Self::parse_filtered(&filtered, syntax)
        } else {
            Err(Error::in_text(ErrorKind::CutOff, text, text.len()))
        }
    }

    /// Parses text that has no byte-order mark, and whose comments are blanked if they are allowed.
    pub(crate) fn parse_filtered(bytes: &[u8], syntax: Syntax) -> Result<Self, Error> {
        if bytes.len() > Tape::MAX_TEXT {
            return Err(ErrorKind::TooLarge.into());
        }
        if syntax.format == Some(Format::Yaml) {
            return Self::parse_yaml(bytes, syntax)
                .map_err(|it| Error::in_text(it.kind, bytes, it.at));
        }
        if skip_space(bytes, 0) == bytes.len() {
            return Err(Error::in_text(ErrorKind::NoDocuments, bytes, 0));
        }
        let mut tape = Tape { text: Cow::Owned(scannable(bytes).into_owned()), ..Tape::default() };
        let fault = match Scanner::new(syntax).value(&mut tape, 0).map(|end| skip_space(bytes, end))
        {
            Ok(at) if at == bytes.len() => {
                return Ok(Self { tape, parsed: true, unknown_tags: None });
            }
            Ok(at) if starts_line_document(bytes, at) => Fault { kind: END, at },
            Ok(at) => diagnose(Fault { kind: END, at }, bytes),
            Err(fault) => diagnose(fault, bytes),
        };
        Err(Error::in_text(fault.kind, bytes, fault.at).with_clue(Clue::of(bytes, fault.at, true)))
    }

    fn parse_yaml(bytes: &[u8], syntax: Syntax) -> Result<Self, Fault> {
        let mut found = Err(Fault { kind: ErrorKind::NoDocuments, at: 0 });
        yaml::documents(
            bytes,
            &scannable(bytes),
            0..bytes.len(),
            syntax,
            &mut |tape, unknown_tags| {
                if found.is_ok() {
                    found = Err(Fault { kind: END, at: tape.slots[0].at as usize });
                    return ControlFlow::Break(());
                }
                let tape = Tape { text: tape.text.to_string().into(), ..tape.clone() };
                found = Ok(Self { tape, parsed: true, unknown_tags });
                ControlFlow::Continue(())
            },
        )?;
        found
    }

    /// Finds the line and column of its nodes. Keep it for many look-ups.
    pub fn locator(&self) -> Locator<'_> {
        let anchors: &[_] = if self.parsed { &[(0, Location::START)] } else { &[] };
        Locator::new(self.tape.text.as_bytes(), anchors)
    }

    /// How many keys its text had a second time in one object, and where the first of them is.
    pub fn repeated_keys(&self) -> Option<(u64, Location)> {
        let repeats = self.tape.repeats?;
        Some((repeats.count, self.locator().at(repeats.first)?))
    }

    /// How many YAML tags its text had that mean nothing here, and where the first of them is.
    pub fn unknown_tags(&self) -> Option<(u64, Location)> {
        let tags = self.unknown_tags?;
        Some((tags.count, self.locator().at(tags.first)?))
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
        Self { tape, parsed: false, unknown_tags: None }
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
        Self { tape: node.to_tape(), parsed: false, unknown_tags: None }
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
