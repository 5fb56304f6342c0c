//! [`ErrorKind`]: each cause in plain words, and what to do about it.

use std::io;

use super::Error;
use crate::escape::Escaped;
use crate::node::Kind;
use crate::pointer::Pointer;

/// The cause of an [`Error`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Something else had to come here.
    #[error("expected {0}")]
    Expected(&'static str),
    /// The text ends inside a value.
    #[error("the text is cut off in the middle of a document")]
    CutOff,
    /// A document is still open where the next line starts another.
    #[error("this document is not closed before the next one starts")]
    Unclosed,
    /// A line ends inside a string.
    #[error("the line ends in the middle of a string")]
    UnclosedString,
    /// A `//`, `/*` or `#` comment.
    #[error("JSON allows no comments")]
    Comment,
    /// A comma before a closing bracket.
    #[error("JSON allows no trailing comma before a closing bracket")]
    TrailingComma,
    /// A comma after a whole document.
    #[error("a comma stands outside any array or object")]
    StrayComma,
    /// `NaN`, `Infinity` or `-Infinity`.
    #[error("NaN and Infinity are not JSON numbers")]
    NonFinite,
    /// A Markdown code fence.
    #[error("a Markdown code fence is not JSON")]
    CodeFence,
    /// A string or key in single quotes.
    #[error("JSON strings take double quotes, not single quotes")]
    SingleQuotes,
    /// A key without quotes.
    #[error("JSON keys take double quotes")]
    BareKey,
    /// A number such as `0x1f`, `+1` or `.5`.
    #[error("this number is JSON5, not JSON")]
    Json5Number,
    /// A hexadecimal or octal number that is too long to convert.
    #[error("the number has more than {} digits", crate::number::MAX_RADIX_DIGITS)]
    HugeRadixNumber,
    /// Text that breaks YAML's grammar, or has no form in JSON, in this way.
    #[error("{}", Escaped(.0))]
    Yaml(String),
    /// The aliases of a YAML document stand for more than this many bytes.
    #[error("the aliases of this document expand to more than {} MiB", .0 >> 20)]
    AliasLimit(u64),
    /// A member of an archive is itself an archive.
    #[error("an archive inside an archive is not read")]
    NestedArchive,
    /// A zip is sound, and still cannot be read for this reason.
    #[error("this zip cannot be read, since {0}")]
    OddZip(&'static str),
    /// The pass was [cancelled](crate::Reader::cancel_on).
    #[error("reading was cancelled")]
    Cancelled,
    /// A pattern for files is none, for this reason.
    #[error("{}", Escaped(.0))]
    BadGlob(String),
    /// Python's `True`, `False` or `None`.
    #[error("True, False and None are Python, not JSON")]
    PythonLiteral,
    /// A number that JSON's grammar does not allow.
    #[error("this is not a JSON number")]
    BadNumber,
    /// A number whose exponent is too long to compute with.
    #[error("the exponent has more than {} digits", crate::number::MAX_EXPONENT_DIGITS)]
    HugeExponent,
    /// A backslash that starts no escape.
    #[error("this is not a JSON escape")]
    BadEscape,
    /// A control character in a string.
    #[error("a control character in a string must be escaped")]
    ControlCharacter,
    /// Bytes that are not UTF-8.
    #[error("these bytes are not UTF-8")]
    NotUtf8,
    /// Bytes that are not in this encoding, which was detected or asked for.
    #[error("these bytes are not {0}")]
    NotInEncoding(&'static str),
    /// No encoding has this name.
    #[error("no encoding is called {0:?}")]
    UnknownEncoding(String),
    /// The input is in this format, which is not read.
    #[error("this is {0} data, which cannot be read")]
    Unsupported(&'static str),
    /// Data compressed in this format ends early.
    #[error("the {0} archive is cut off")]
    CutOffArchive(&'static str),
    /// Data compressed in this format cannot be unpacked.
    #[error("the {} archive is damaged: {}", .0, Escaped(.1))]
    DamagedArchive(&'static str, String),
    /// Nesting beyond this limit.
    #[error("arrays and objects are nested more than {0} deep")]
    TooDeep(usize),
    /// A document of 4 GiB or more.
    #[error("one document is 4 GiB or larger")]
    TooLarge,
    /// The inputs hold no document.
    #[error("there are no documents to read")]
    NoDocuments,
    /// Every document was skipped. It holds their number and the first one's error.
    #[error("no valid documents: all {0} were skipped, the first at {1}")]
    AllSkipped(u64, Error),
    /// No document has an array at this path.
    #[error("no document has an array at {0}")]
    NothingAt(Pointer),
    /// The value whose elements were asked for is of this other kind.
    #[error("expected an array to take the documents from, found {0}")]
    NotAnArray(Kind),
    /// An earlier pass used up a pipe without spooling it.
    #[error("this pipe has been read already, and was not kept")]
    SpentPipe,
    /// The operating system refused, with this message.
    #[error("{1}")]
    Io(io::ErrorKind, String),
    /// No document has an object at this path.
    #[error("no document has an object at {0}")]
    NoObjectAt(Pointer),
    /// The value whose members' values were asked for is of this other kind.
    #[error("expected an object to take the documents from, found {0}")]
    NotAnObject(Kind),
}

impl ErrorKind {
    /// What to do about it, where there is something to say.
    pub fn advice(&self) -> Option<&'static str> {
        Some(match self {
            Self::CutOff | Self::CutOffArchive(_) | Self::DamagedArchive(..) => {
                "check that the file was written or copied in full"
            }
            Self::Unclosed => "the line is cut off, or a comma or closing bracket is missing",
            Self::UnclosedString => "close the string, or write a line break in it as \\n",
            Self::Comment => "remove the comment",
            Self::TrailingComma => "remove the comma",
            Self::StrayComma => "remove the commas between documents, or put [ ] around them all",
            Self::NonFinite => "write null or a string in its place",
            Self::CodeFence => "remove the ``` lines",
            Self::SingleQuotes => "use double quotes; from Python, write with json.dumps",
            Self::PythonLiteral => "use true, false and null; from Python, write with json.dumps",
            Self::BadEscape => "write a backslash as \\\\",
            Self::NotUtf8 | Self::NotInEncoding(_) => "name the encoding, or convert it to UTF-8",
            Self::UnknownEncoding(_) => "use a name such as windows-1252, shift_jis or utf-16le",
            Self::BareKey => "put the key in double quotes",
            Self::Json5Number => "write it in decimal, with a digit first",
            Self::NestedArchive => "unpack the outer one, and name the inner",
            Self::Unsupported("YAML") => "build with the feature `yaml`",
            Self::Unsupported("tar" | "zip" | "7z" | "compressed zip") | Self::OddZip(_) => {
                "unpack it, and name the folder"
            }
            Self::Unsupported(_) => {
                "convert it to UTF-8 or UTF-16 text: plain, or under gzip or zstd"
            }
            Self::TooLarge => "read the values in its largest array or object as the documents",
            _ => return None,
        })
    }

    /// Whether lenient reading accepts what this refuses.
    pub fn is_accepted_when_lenient(&self) -> bool {
        matches!(
            self,
            Self::Comment
                | Self::TrailingComma
                | Self::NonFinite
                | Self::CodeFence
                | Self::SingleQuotes
                | Self::BareKey
                | Self::Json5Number
        )
    }

    /// The cause of an error that came through the decoder of `format`.
    pub(crate) fn in_archive(format: &'static str, error: io::Error) -> Self {
        match error.downcast() {
            Ok(from_below) => from_below,
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
                Self::CutOffArchive(format)
            }
            Err(error) => Self::DamagedArchive(format, error.to_string()),
        }
    }
}

impl From<io::Error> for ErrorKind {
    fn from(error: io::Error) -> Self {
        // The decoders pass their own causes through `Read` inside an `io::Error`.
        error.downcast().unwrap_or_else(|error| Self::Io(error.kind(), error.to_string()))
    }
}
