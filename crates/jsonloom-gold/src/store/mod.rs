//! The files that a [`Plan`](crate::Plan) and a [`Summary`](crate::Summary) are saved in.
//!
//! A file that any release wrote must open in every later one. So the formats are spelled out here
//! word by word and derived from no type. What a reader of version 1 would refuse or misread needs
//! a new version, and the files in `testdata/formats` never change.

mod error;
mod expect;
mod plan;
mod summary;

use jsonloom_json::{Document, Kind, Node, ObjectWriter, Syntax};

pub use error::{FormatError, FormatErrorKind};

/// The word for each kind of value.
const KINDS: [(&str, Kind); 6] = [
    ("object", Kind::Object),
    ("array", Kind::Array),
    ("string", Kind::String),
    ("number", Kind::Number),
    ("boolean", Kind::Boolean),
    ("null", Kind::Null),
];

/// A file format: what its files call it, and the newest version.
#[derive(Clone, Copy)]
struct FileFormat {
    name: &'static str,
    noun: &'static str,
    version: u64,
}

const PLAN: FileFormat = FileFormat { name: "jsonloom-plan", noun: "plan", version: 2 };
const SUMMARY: FileFormat = FileFormat { name: "jsonloom-summary", noun: "summary", version: 2 };

impl FileFormat {
    fn write(self, out: &mut ObjectWriter<'_>) {
        out.key("format").string(self.name);
        out.key("version").integer(self.version);
    }

    fn is_named_by(self, header: Node<'_>) -> bool {
        header.get("format").and_then(Node::as_str) == Some(self.name)
    }

    /// Fails unless `header` names this format and a version of it that is known.
    fn check(self, header: Node<'_>) -> Result<(), FormatError> {
        if !self.is_named_by(header) {
            return Err(self.mistaken(Some(header)));
        }
        match header.get("version").and_then(|version| version.as_number()?.as_u64()) {
            Some(version) if version > self.version => Err(FormatError::new(
                FormatErrorKind::Newer,
                format!(
                    "this {} has format version {version}, and this release reads up to {}; \
                     upgrade jsonloom",
                    self.noun, self.version
                ),
            )),
            Some(1..) => Ok(()),
            _ => Err(FormatError::new(
                FormatErrorKind::Invalid,
                r#"expected a "version" that is a whole number from 1"#,
            )),
        }
    }

    /// The error for a file that starts with `header` and is something else.
    fn mistaken(self, header: Option<Node<'_>>) -> FormatError {
        let is_it = |other: &Self| header.is_some_and(|header| other.is_named_by(header));
        let message = match [PLAN, SUMMARY].into_iter().find(is_it) {
            Some(other) => format!("this is a {}, not a {}", other.noun, self.noun),
            None => format!(r#"this is no {}: it lacks "format": "{}""#, self.noun, self.name),
        };
        FormatError::new(FormatErrorKind::OtherFormat, message)
    }
}

/// Parses JSON of any depth: a file nests several levels for each of a document's.
fn parse(text: &[u8]) -> Result<Document, jsonloom_json::Error> {
    Document::parse_with(text, Syntax::new().max_depth(usize::MAX))
}

/// The first line of `text` and all that follows it.
fn first_line(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(text.iter().position(|&byte| byte == b'\n').unwrap_or(text.len()))
}

/// The word that `table` has for `meaning`.
fn word<T: PartialEq>(table: &[(&'static str, T)], meaning: &T) -> &'static str {
    table.iter().find(|(_, other)| other == meaning).map_or("", |(word, _)| word)
}
