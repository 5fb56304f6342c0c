//! [`Sources`]: the inputs with their folders listed, each ready to open as UTF-8 bytes.

mod archive;
mod decode;
mod input;
mod listing;
mod live;
mod patterns;
mod pipe;
mod rows;
mod stream;
mod unpack;

use std::cell::OnceCell;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Options;
use super::options::Framing;
use crate::document::Document;
use crate::error::{Error, ErrorKind};
use crate::scan::Format;
use crate::tape::Tape;
pub(super) use archive::{Archive, Entry};
pub(super) use decode::encoding;
pub use input::Input;
pub(super) use input::Origin;
use listing::Listing;
pub(super) use patterns::Patterns;
pub use patterns::expand;
pub use rows::Rows;
use stream::Counted;
pub(super) use stream::{Signals, Stream};
use unpack::{Unpacked, unpack};

/// The inputs of a reader. Folders are listed once, so that every pass reads the same files.
pub(super) struct Sources {
    inputs: Vec<Input>,
    left_out: Vec<PathBuf>,
    pub(super) patterns: Patterns,
    listing: OnceCell<Listing>,
}

impl Sources {
    pub(super) fn new(inputs: Vec<Input>) -> Self {
        Self {
            inputs,
            left_out: Vec::new(),
            patterns: Patterns::default(),
            listing: OnceCell::new(),
        }
    }

    pub(super) fn leave_out(&mut self, file: PathBuf) {
        self.left_out.push(file);
        self.listing.take();
    }

    pub(super) fn add_pattern(&mut self, pattern: &str, includes: bool) {
        self.patterns.add(pattern, includes);
        self.listing.take();
    }

    pub(super) fn listing(&self) -> &Listing {
        self.listing.get_or_init(|| Listing::of(&self.inputs, &self.left_out, &self.patterns))
    }

    /// Names an error about all inputs, if there is only one.
    pub(super) fn named(&self, error: Error) -> Error {
        if let [only] = &self.inputs[..] { error.named(&only.name) } else { error }
    }
}

/// An input that is ready to be read.
pub(super) enum Opened {
    Text(Text),
    #[cfg_attr(not(feature = "archives"), expect(dead_code, reason = "none is opened"))]
    Archive(Archive),
}

/// UTF-8, with comments blanked if they are allowed.
pub(super) struct Text {
    pub(super) stream: Stream,
    pub(super) framing: Framing,
}

impl Text {
    fn new(
        head: &[u8],
        rest: Stream,
        options: &Options,
        framing: Framing,
    ) -> Result<Self, ErrorKind> {
        Ok(Self { stream: decode::text(head, rest, options, framing)?, framing })
    }

    pub(super) fn of_member(
        path: &Path,
        stored: Stream,
        options: &Options,
    ) -> Result<Self, ErrorKind> {
        match unpack(stored)? {
            Unpacked::Text(head, rest) => Self::new(&head, rest, options, options.framing(path)),
            Unpacked::Archive(..) => Err(ErrorKind::NestedArchive),
        }
    }
}

impl Input {
    /// Its size as it is stored, if that is known.
    pub(super) fn size(&self) -> Option<u64> {
        match &self.origin {
            Origin::Path(path) => fs::metadata(path).ok().map(|metadata| metadata.len()),
            Origin::Bytes(bytes) => Some(bytes.len() as u64),
            Origin::Pipe(pipe) => pipe.size(),
            Origin::Documents(_) | Origin::Rows(_) | Origin::Failed(_) => Some(0),
        }
    }

    fn unpack(&self, options: &Options, signals: &Arc<Signals>) -> Result<Unpacked, ErrorKind> {
        let inner: Stream = match &self.origin {
            Origin::Path(path) => Box::new(File::open(path)?),
            Origin::Bytes(bytes) => Box::new(io::Cursor::new(Arc::clone(bytes))),
            Origin::Pipe(pipe) => Box::new(pipe.replay(options.spooling, Arc::clone(signals))?),
            Origin::Documents(_) | Origin::Rows(_) => {
                return Err(ErrorKind::Expected("exactly one document"));
            }
            Origin::Failed(kind) => return Err(kind.clone()),
        };
        unpack(Box::new(Counted { inner, signals: Arc::clone(signals) }))
    }

    fn framing(&self, options: &Options) -> Framing {
        options.framing(if let Origin::Path(path) = &self.origin {
            path
        } else {
            Path::new(&self.name)
        })
    }

    #[cfg_attr(
        not(feature = "archives"),
        expect(unused_variables, reason = "only they have members")
    )]
    pub(super) fn open(
        &self,
        options: &Options,
        patterns: &Patterns,
        signals: &Arc<Signals>,
    ) -> Result<Opened, ErrorKind> {
        match self.unpack(options, signals)? {
            Unpacked::Text(head, rest) => {
                Text::new(&head, rest, options, self.framing(options)).map(Opened::Text)
            }
            #[cfg(feature = "archives")]
            Unpacked::Archive(container, stream) => {
                Archive::open((container, stream), self, patterns, signals).map(Opened::Archive)
            }
            #[cfg(not(feature = "archives"))]
            Unpacked::Archive(container, stream) => Err(ErrorKind::Unsupported(container.name())),
        }
    }

    /// The one document that it holds.
    pub(super) fn document(&self, options: &Options) -> Result<Document, Error> {
        if let Origin::Documents(documents) = &self.origin
            && let [only] = &documents[..]
        {
            return Ok(only.clone());
        }
        let is_yaml = self.framing(options) == Framing::Yaml;
        let (framing, format) =
            if is_yaml { (Framing::Yaml, Format::Yaml) } else { (Framing::Json, Format::Json) };
        let mut stream = match self.unpack(options, &Arc::default())? {
            Unpacked::Text(head, rest) => decode::text(&head, rest, options, framing)?,
            Unpacked::Archive(container, _) => {
                return Err(ErrorKind::Unsupported(container.name()).into());
            }
        };
        let mut text = Vec::new();
        // Parsing what has come so far, at few sizes, refuses an endless stream of junk early.
        for limit in [1 << 24, 1 << 28, Tape::MAX_TEXT as u64 + 1] {
            if let Err(error) =
                stream.by_ref().take(limit - text.len() as u64).read_to_end(&mut text)
            {
                return Err(Error::in_text(error.into(), &text, text.len()));
            }
            let parsed = Document::parse_filtered(&text, options.syntax.format(format));
            let may_go_on = parsed.as_ref().err().is_none_or(|error| {
                // The start of a text in YAML may be wrong in any way, unless it is no text at all.
                matches!(error.kind(), ErrorKind::CutOff | ErrorKind::NoDocuments)
                    || (is_yaml && *error.kind() != ErrorKind::ControlCharacter)
            });
            if (text.len() as u64) < limit || !may_go_on {
                return parsed;
            }
        }
        Err(ErrorKind::TooLarge.into())
    }
}
