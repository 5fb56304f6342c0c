//! [`Sources`]: the inputs with their folders listed, each ready to open as UTF-8 bytes.

mod decode;
mod input;
mod listing;
mod pipe;
mod stream;
mod unpack;

use std::cell::OnceCell;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::PathBuf;
use std::sync::Arc;

use super::Options;
use crate::document::Document;
use crate::error::{Error, ErrorKind};
use crate::tape::Tape;
pub(super) use decode::encoding;
pub use input::Input;
pub(super) use input::Origin;
use listing::Listing;
use stream::Counted;
pub(super) use stream::{Signals, Stream};

/// The inputs of a reader. Folders are listed once, so that every pass reads the same files.
pub(super) struct Sources {
    inputs: Vec<Input>,
    left_out: Vec<PathBuf>,
    listing: OnceCell<Listing>,
}

impl Sources {
    pub(super) fn new(inputs: Vec<Input>) -> Self {
        Self { inputs, left_out: Vec::new(), listing: OnceCell::new() }
    }

    pub(super) fn leave_out(&mut self, file: PathBuf) {
        self.left_out.push(file);
        self.listing.take();
    }

    pub(super) fn listing(&self) -> &Listing {
        self.listing.get_or_init(|| Listing::of(&self.inputs, &self.left_out))
    }

    /// Names an error about all inputs, if there is only one.
    pub(super) fn named(&self, error: Error) -> Error {
        if let [only] = &self.inputs[..] { error.named(&only.name) } else { error }
    }
}

impl Input {
    /// Its size as it is stored, if that is known.
    pub(super) fn size(&self) -> Option<u64> {
        match &self.origin {
            Origin::Path(path) => fs::metadata(path).ok().map(|metadata| metadata.len()),
            Origin::Bytes(bytes) => Some(bytes.len() as u64),
            Origin::Pipe(pipe) => pipe.size(),
            Origin::Documents(_) | Origin::Failed(_) => Some(0),
        }
    }

    /// Its text as UTF-8, with comments blanked if they are allowed.
    pub(super) fn open(
        &self,
        options: &Options,
        signals: &Arc<Signals>,
    ) -> Result<Stream, ErrorKind> {
        let inner: Stream = match &self.origin {
            Origin::Path(path) => Box::new(File::open(path)?),
            Origin::Bytes(bytes) => Box::new(io::Cursor::new(Arc::clone(bytes))),
            Origin::Pipe(pipe) => Box::new(pipe.replay(options.spooling, Arc::clone(signals))?),
            Origin::Documents(_) => return Err(ErrorKind::Expected("exactly one document")),
            Origin::Failed(kind) => return Err(kind.clone()),
        };
        decode::text(Box::new(Counted { inner, signals: Arc::clone(signals) }), options)
    }

    /// The one document that it holds.
    pub(super) fn document(&self, options: &Options) -> Result<Document, Error> {
        if let Origin::Documents(documents) = &self.origin
            && let [only] = &documents[..]
        {
            return Ok(only.clone());
        }
        let mut stream = self.open(options, &Arc::default())?;
        let mut text = Vec::new();
        // Parsing what has come so far, at few sizes, refuses an endless stream of junk early.
        for limit in [1 << 24, 1 << 28, Tape::MAX_TEXT as u64 + 1] {
            if let Err(error) =
                stream.by_ref().take(limit - text.len() as u64).read_to_end(&mut text)
            {
                return Err(Error::in_text(error.into(), &text, text.len()));
            }
            let parsed = Document::parse_filtered(&text, options.syntax);
            let may_go_on = parsed.as_ref().err().is_none_or(|error| {
                matches!(error.kind(), ErrorKind::CutOff | ErrorKind::NoDocuments)
            });
            if (text.len() as u64) < limit || !may_go_on {
                return parsed;
            }
        }
        Err(ErrorKind::TooLarge.into())
    }
}
