//! [`Sources`]: the inputs with their folders listed, each ready to open as UTF-8 bytes.

mod decode;
mod folder;
mod pipe;

use std::cell::OnceCell;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use super::{Input, Options, Report};
use crate::document::Document;
use crate::error::{Error, ErrorKind};
use crate::tape::Tape;
pub(super) use decode::{Stream, encoding};
pub(super) use pipe::Pipe;

/// Where an input's documents come from.
#[derive(Clone)]
pub(super) enum Origin {
    Path(PathBuf),
    Bytes(Arc<[u8]>),
    Pipe(Pipe),
    Documents(Arc<[Document]>),
    /// A path that could not be listed. The error waits for its turn in input order.
    Failed(ErrorKind),
}

/// What the threads of a pass tell each other about its streams.
#[derive(Debug, Default)]
pub(super) struct Signals {
    /// Bytes read, before unpacking.
    pub(super) read: AtomicU64,
    /// The pass is over, so nobody should wait for a pipe.
    pub(super) stop: AtomicBool,
}

/// The inputs of a reader. Folders are listed once, so that every pass reads the same files.
pub(super) struct Sources {
    inputs: Vec<Input>,
    listing: OnceCell<Listing>,
}

#[derive(Default)]
struct Listing {
    inputs: Vec<Input>,
    ignored: u64,
    ignored_files: Vec<PathBuf>,
}

impl Sources {
    pub(super) fn new(inputs: Vec<Input>) -> Self {
        Self { inputs, listing: OnceCell::new() }
    }

    /// The inputs, with files in place of folders and pipes in place of their paths.
    pub(super) fn list(&self) -> &[Input] {
        &self.listing.get_or_init(|| Listing::of(&self.inputs)).inputs
    }

    pub(super) fn note_ignored(&self, report: &mut Report) {
        if let Some(listing) = self.listing.get() {
            report.ignored = listing.ignored;
            report.ignored_files.clone_from(&listing.ignored_files);
        }
    }

    /// Names an error about all inputs, if there is only one.
    pub(super) fn named(&self, error: Error) -> Error {
        if let [only] = &self.inputs[..] { error.named(&only.name) } else { error }
    }
}

impl Listing {
    fn of(inputs: &[Input]) -> Self {
        let mut listing = Self::default();
        for input in inputs {
            let mut origin = input.origin.clone();
            if let Origin::Path(path) = &input.origin {
                match fs::metadata(path) {
                    Ok(metadata) if metadata.is_dir() => {
                        listing.add_folder(path);
                        continue;
                    }
                    Ok(metadata) if metadata.is_file() => {}
                    Ok(_) => {
                        let path = path.clone();
                        origin = Origin::Pipe(Pipe::new(|| File::open(path)));
                    }
                    Err(error) => origin = Origin::Failed(error.into()),
                }
            }
            listing.inputs.push(Input { name: input.name.clone(), origin });
        }
        listing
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

/// Counts the bytes of a stream, and marks its errors so that no decoder takes them for its own.
struct Counted {
    inner: Stream,
    signals: Arc<Signals>,
}

impl Read for Counted {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let len =
            read_some(&mut self.inner, out).map_err(|e| io::Error::other(ErrorKind::from(e)))?;
        self.signals.read.fetch_add(len as u64, Ordering::Relaxed);
        Ok(len)
    }
}

/// One read, tried again if a signal interrupts it.
fn read_some(stream: &mut impl Read, out: &mut [u8]) -> io::Result<usize> {
    loop {
        match stream.read(out) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}
