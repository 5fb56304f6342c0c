//! [`Walk`]: goes through a tar or a zip, and sends on the members that are wanted.

use std::cell::Cell;
use std::fs::File;
use std::io::{self, BufReader, Cursor, Read, Seek};
use std::path::{Component, Path, PathBuf};
use std::sync::atomic::Ordering;
use std::sync::mpsc::{self, SyncSender};
use std::sync::{Arc, Mutex};
use std::thread;

use tempfile::SpooledTempFile;
use zip::ZipArchive;
use zip::result::ZipError;

use super::{Archive, Event, Events, broken_off};
use crate::error::ErrorKind;
use crate::read::report::Omission;
use crate::read::source::input::{Input, Origin};
use crate::read::source::patterns::Patterns;
use crate::read::source::pipe::IN_MEMORY;
use crate::read::source::stream::{BLOCK, Signals, Stream};
use crate::read::source::unpack::Container;

/// How many events may wait to be taken.
const AHEAD: usize = 32;
/// The most bytes between two members of a tar. Its long names are held in memory.
const MAX_HEADERS: u64 = 16 << 20;
const TAR_BLOCK: u64 = 512;

impl Archive {
    /// Starts to walk `input`, whose unpacked bytes are `stream`.
    pub(in crate::read::source) fn open(
        (container, stream): (Container, Stream),
        input: &Input,
        patterns: &Patterns,
        signals: &Arc<Signals>,
    ) -> Result<Self, ErrorKind> {
        let (sender, events) = mpsc::sync_channel(AHEAD);
        let (root, origin) = (PathBuf::from(&input.name), input.origin.clone());
        let walk = Walk { root, patterns: patterns.clone(), sender, signals: Arc::clone(signals) };
        let walk = thread::Builder::new().spawn(move || {
            let result = match (container, origin) {
                (Container::Tar, _) => walk.tar(stream),
                (Container::Zip, Origin::Path(path)) => {
                    File::open(path).map_err(passed_on).and_then(|file| walk.zip(file, true))
                }
                (Container::Zip, Origin::Bytes(bytes)) => walk.zip(Cursor::new(bytes), true),
                (Container::Zip, _) => spool(stream).and_then(|file| walk.zip(file, false)),
            };
            if let Err(error) = result {
                let _ = walk.send(Event::Failed(ErrorKind::in_archive(container.name(), error)));
            }
        })?;
        Ok(Self { events: Events(Arc::new(Mutex::new(Some(events)))), walk: Some(walk) })
    }
}

/// An error that is not the archive's fault.
fn passed_on(error: impl Into<ErrorKind>) -> io::Error {
    io::Error::other(error.into())
}

/// A zip has its table of contents at its end, so one from a pipe is kept, as it is.
fn spool(mut stream: Stream) -> io::Result<SpooledTempFile> {
    let mut file = SpooledTempFile::new(IN_MEMORY);
    io::copy(&mut stream, &mut file).map(|_| file).map_err(passed_on)
}

struct Walk {
    root: PathBuf,
    patterns: Patterns,
    sender: SyncSender<Event>,
    signals: Arc<Signals>,
}

impl Walk {
    fn send(&self, event: Event) -> io::Result<()> {
        self.sender.send(event).map_err(|_| passed_on(broken_off()))
    }

    /// Announces a member, and says whether its bytes are wanted. A link has no `size`.
    fn announce(&self, name: &str, size: Option<u64>) -> io::Result<bool> {
        let is_step =
            |step: &Component<'_>| matches!(step, Component::Normal(_) | Component::ParentDir);
        let path =
            self.root.join(Path::new(name).components().filter(is_step).collect::<PathBuf>());
        let why = self.patterns.omission(&self.root, &path, true).or(match size {
            None => Some(Omission::Link),
            Some(size) => (size == 0).then_some(Omission::Empty),
        });
        self.send(match why {
            Some(why) => Event::Omitted(path, why),
            None => Event::Member(path),
        })?;
        Ok(why.is_none())
    }

    fn content(&self, member: &mut impl Read, size: u64) -> io::Result<()> {
        let mut left = size;
        loop {
            let mut block = Vec::with_capacity(left.min(BLOCK as u64) as usize);
            let len = member.take(BLOCK as u64).read_to_end(&mut block)? as u64;
            if len == 0 && left > 0 {
                return Err(io::ErrorKind::UnexpectedEof.into());
            }
            left = left.saturating_sub(len);
            self.send(Event::Bytes(block))?;
            if len == 0 {
                return Ok(());
            }
        }
    }

    fn tar(&self, stream: Stream) -> io::Result<()> {
        let (read, limit, ended) = (Cell::new(0), Cell::new(MAX_HEADERS), Cell::new(false));
        let meter =
            Meter { stream, read: &read, limit: &limit, ended: &ended, signals: &self.signals };
        let mut archive = tar::Archive::new(meter);
        // So that archives which were joined are read whole, and every checksum is reached.
        archive.set_ignore_zeros(true);
        let mut end = 0;
        let cut_off = || io::Error::from(io::ErrorKind::UnexpectedEof);
        for entry in archive.entries()? {
            let mut entry = entry.map_err(|error| if ended.get() { cut_off() } else { error })?;
            let (kind, size) = (entry.header().entry_type(), entry.size());
            let stored = if kind.is_gnu_sparse() { entry.header().entry_size()? } else { size };
            end = read.get().saturating_add(stored);
            limit.set(end.saturating_add(MAX_HEADERS));
            let name = String::from_utf8_lossy(&entry.path_bytes()).into_owned();
            let is_file = kind.is_file() || kind.is_contiguous() || kind.is_gnu_sparse();
            if !kind.is_dir()
                && !kind.is_pax_global_extensions()
                && self.announce(&name, is_file.then_some(size))?
            {
                self.content(&mut entry, size)?;
            }
        }
        // A tar ends with a block of zeros.
        if read.get() < end.saturating_add(TAR_BLOCK) { Err(cut_off()) } else { Ok(()) }
    }

    fn zip(&self, file: impl Read + Seek, is_uncounted: bool) -> io::Result<()> {
        let mut archive = ZipArchive::new(BufReader::new(file)).map_err(damage)?;
        if archive.has_duplicate_names() || archive.offset() > 0 {
            // Only the last would be read.
            return Err(passed_on(ErrorKind::OddZip(
                "it is several zips, or has two members of one name",
            )));
        }
        // Members that share their bytes are how a small zip stands for petabytes.
        if archive.has_overlapping_entries().map_err(damage)? {
            return Err(io::Error::other("its members overlap"));
        }
        for index in 0..archive.len() {
            let entry = archive.by_index_raw(index).map_err(damage)?;
            let name = entry.name().map_err(damage)?.replace('\\', "/");
            let (size, stored, is_link) =
                (entry.size(), entry.compressed_size(), entry.is_symlink());
            drop(entry);
            if !name.ends_with('/') && self.announce(&name, (!is_link).then_some(size))? {
                self.content(&mut archive.by_index(index).map_err(damage)?, size)?;
            }
            self.signals.read.fetch_add(if is_uncounted { stored } else { 0 }, Ordering::Relaxed);
        }
        Ok(())
    }
}

fn damage(error: ZipError) -> io::Error {
    match error {
        ZipError::Io(error) => error,
        ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED) => {
            passed_on(ErrorKind::OddZip("it is encrypted"))
        }
        ZipError::CompressionMethodNotSupported(_) => {
            passed_on(ErrorKind::OddZip("its method of compression is a rare one"))
        }
        // The table of contents is the first thing to be lost.
        ZipError::InvalidArchive(cause) if cause.contains("EOCD") => {
            io::ErrorKind::UnexpectedEof.into()
        }
        other => io::Error::other(other.to_string()),
    }
}

/// Counts the bytes of a tar, and fails past a limit or once the pass is over.
struct Meter<'m> {
    stream: Stream,
    read: &'m Cell<u64>,
    limit: &'m Cell<u64>,
    ended: &'m Cell<bool>,
    signals: &'m Signals,
}

impl Read for Meter<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.signals.stop.load(Ordering::Relaxed) {
            return Err(passed_on(broken_off()));
        } else if self.read.get() > self.limit.get() {
            return Err(io::Error::other("a header or the padding is too long"));
        }
        let len = self.stream.read(out)?;
        self.read.set(self.read.get() + len as u64);
        self.ended.set(len == 0 && !out.is_empty());
        Ok(len)
    }
}
