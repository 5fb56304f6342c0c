//! [`Pipe`]: a stream that can be read only once, spooled so that it can be read again.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tempfile::SpooledTempFile;

use super::live::{self, Live, Pump};
use super::stream::Signals;
use crate::error::ErrorKind;

/// The most that is spooled in memory.
pub(super) const IN_MEMORY: usize = 16 << 20;

#[derive(Clone)]
pub(in crate::read) struct Pipe(Arc<Mutex<Spool>>);

struct Spool {
    /// What opens the stream, until that is done.
    open: Option<Box<dyn FnOnce() -> io::Result<Opened> + Send>>,
    /// The live stream, from then until its end.
    live: Option<Box<dyn Live>>,
    kept: Box<dyn Store>,
    kept_len: u64,
    /// Whether bytes were taken from the stream and not kept.
    spent: bool,
}

trait Store: Read + Write + Seek + Send {}

impl<T: Read + Write + Seek + Send> Store for T {}

enum Opened {
    Live(Box<dyn Live>),
    /// A file of this length, which is its own spool.
    #[cfg_attr(not(unix), expect(dead_code, reason = "none is looked for"))]
    File(File, u64),
}

impl Pipe {
    fn new(open: impl FnOnce() -> io::Result<Opened> + Send + 'static) -> Self {
        Self(Arc::new(Mutex::new(Spool {
            open: Some(Box::new(open)),
            live: None,
            kept: Box::new(SpooledTempFile::new(IN_MEMORY)),
            kept_len: 0,
            spent: false,
        })))
    }

    pub(super) fn of_stream(stream: impl Read + Send + 'static) -> Self {
        Self::new(|| Ok(Opened::Live(Box::new(Pump::start(|| Ok(stream))?))))
    }

    pub(super) fn at(path: PathBuf) -> Self {
        Self::new(|| live::at(path).map(Opened::Live))
    }

    pub(super) fn stdin() -> Self {
        Self::new(|| redirected_file().map_or_else(|| live::stdin().map(Opened::Live), Ok))
    }

    /// Its size, once all of it is spooled.
    pub(super) fn size(&self) -> Option<u64> {
        let spool = self.spool();
        (spool.open.is_none() && spool.live.is_none() && !spool.spent).then_some(spool.kept_len)
    }

    /// The stream from its start. What it takes from the live stream is spooled if `keep` is set.
    pub(super) fn replay(&self, keep: bool, signals: Arc<Signals>) -> Result<Replay, ErrorKind> {
        let mut spool = self.spool();
        if spool.spent {
            return Err(ErrorKind::SpentPipe);
        }
        match spool
            .open
            .take()
            .map(|open| open())
            .transpose()
            .inspect_err(|_| spool.spent = true)?
        {
            Some(Opened::Live(live)) => spool.live = Some(live),
            Some(Opened::File(file, len)) => (spool.kept, spool.kept_len) = (Box::new(file), len),
            None => {}
        }
        spool.kept.rewind()?;
        let spooled = spool.kept_len;
        Ok(Replay { pipe: self.clone(), spooled, keep, signals })
    }

    fn spool(&self) -> MutexGuard<'_, Spool> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Standard input, if it is a regular file that nothing has been read from.
#[cfg(unix)]
fn redirected_file() -> Option<Opened> {
    let mut file = File::from(std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned().ok()?);
    let len = file.metadata().ok().filter(std::fs::Metadata::is_file)?.len();
    // The files of `/proc` claim to be empty.
    (len > 0 && file.stream_position().ok()? == 0).then_some(Opened::File(file, len))
}

#[cfg(not(unix))]
fn redirected_file() -> Option<Opened> {
    None
}

impl Spool {
    fn read_live(&mut self, out: &mut [u8], keep: bool, signals: &Signals) -> io::Result<usize> {
        let Some(live) = self.live.as_mut().filter(|_| !out.is_empty()) else { return Ok(0) };
        let read = loop {
            match live.read_soon(out) {
                Some(read) => break read,
                None if !signals.stop.load(Ordering::Relaxed) => {}
                None => return Err(io::Error::other("the stream was abandoned")),
            }
        };
        let read = read.and_then(|len| if keep { self.keep(&out[..len]) } else { Ok(len) });
        match read {
            Ok(0) => self.live = None,
            _ => self.spent |= read.is_err() || !keep,
        }
        read
    }

    fn keep(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.kept.write_all(bytes).map_err(|error| {
            io::Error::new(error.kind(), format!("cannot spool to a temporary file: {error}"))
        })?;
        self.kept_len += bytes.len() as u64;
        Ok(bytes.len())
    }
}

/// One pass over a [`Pipe`].
pub(super) struct Replay {
    pipe: Pipe,
    /// Bytes that are still to be read from the spool.
    spooled: u64,
    keep: bool,
    signals: Arc<Signals>,
}

impl Read for Replay {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.spooled > 0 {
            let len = (&mut self.pipe.spool().kept).take(self.spooled).read(out)?;
            self.spooled -= len as u64;
            return Ok(len);
        }
        self.pipe.spool().read_live(out, self.keep, &self.signals)
    }
}
