//! [`Pipe`]: a stream that can be read only once, spooled so that it can be read again.
//!
//! A thread of its own reads the stream. So a pass that is over need not wait for a writer that
//! has gone quiet, and bytes that arrive between passes are not lost.

use std::io::{self, Cursor, Read, Seek, SeekFrom, Write};
use std::sync::atomic::Ordering;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use tempfile::SpooledTempFile;

use super::stream::{Signals, read_some};
use crate::error::ErrorKind;

/// The most that is spooled in memory.
pub(super) const IN_MEMORY: usize = 16 << 20;
/// The size of one read, and how many may wait to be taken.
const BLOCK: usize = 256 << 10;
const BLOCKS_AHEAD: usize = 8;
/// How often a wait for the stream checks that it is still wanted.
const PATIENCE: Duration = Duration::from_millis(20);

/// The next bytes of the stream. An empty block is its end.
type Block = io::Result<Vec<u8>>;

#[derive(Clone)]
pub(in crate::read) struct Pipe(Arc<Mutex<Spool>>);

struct Spool {
    /// The reading thread's work, until it is started.
    pump: Option<Box<dyn FnOnce() + Send>>,
    blocks: Receiver<Block>,
    kept: SpooledTempFile,
    kept_len: u64,
    ended: bool,
    /// Whether bytes were taken from the stream and not kept.
    spent: bool,
}

impl Pipe {
    pub(super) fn new<R: Read>(open: impl FnOnce() -> io::Result<R> + Send + 'static) -> Self {
        let (sender, blocks) = mpsc::sync_channel(BLOCKS_AHEAD);
        let pump = move || {
            let last = open().and_then(|stream| pump(stream, &sender));
            // Nobody listens if the reader was dropped.
            let _ = sender.send(last.map(|()| Vec::new()));
        };
        Self(Arc::new(Mutex::new(Spool {
            pump: Some(Box::new(pump)),
            blocks,
            kept: SpooledTempFile::new(IN_MEMORY),
            kept_len: 0,
            ended: false,
            spent: false,
        })))
    }

    /// Its size, once all of it is spooled.
    pub(super) fn size(&self) -> Option<u64> {
        let spool = self.spool();
        (spool.ended && !spool.spent).then_some(spool.kept_len)
    }

    /// The stream from its start. What it takes from the live stream is spooled if `keep` is set.
    pub(super) fn replay(&self, keep: bool, signals: Arc<Signals>) -> Result<Replay, ErrorKind> {
        let mut spool = self.spool();
        if spool.spent {
            return Err(ErrorKind::SpentPipe);
        }
        if let Some(pump) = spool.pump.take() {
            thread::Builder::new().spawn(pump)?;
        }
        spool.kept.seek(SeekFrom::Start(0))?;
        let spooled = spool.kept_len;
        Ok(Replay { pipe: self.clone(), spooled, block: Cursor::default(), keep, signals })
    }

    fn spool(&self) -> MutexGuard<'_, Spool> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn pump(mut stream: impl Read, sender: &SyncSender<Block>) -> io::Result<()> {
    let mut buffer = vec![0; BLOCK];
    loop {
        let len = read_some(&mut stream, &mut buffer)?;
        if len == 0 || sender.send(Ok(buffer[..len].to_vec())).is_err() {
            return Ok(());
        }
    }
}

impl Spool {
    fn next_block(&mut self, keep: bool, signals: &Signals) -> Block {
        while !self.ended {
            let block = match self.blocks.recv_timeout(PATIENCE) {
                Ok(block) => block,
                Err(RecvTimeoutError::Timeout) if !signals.stop.load(Ordering::Relaxed) => continue,
                Err(_) => return Err(io::Error::other("the stream was abandoned")),
            };
            let block = block.and_then(|block| if keep { self.keep(block) } else { Ok(block) });
            self.ended = block.as_ref().is_ok_and(Vec::is_empty);
            self.spent |= block.is_err() || !(keep || self.ended);
            return block;
        }
        Ok(Vec::new())
    }

    fn keep(&mut self, block: Vec<u8>) -> Block {
        self.kept.write_all(&block).map_err(|error| {
            io::Error::new(error.kind(), format!("cannot spool to a temporary file: {error}"))
        })?;
        self.kept_len += block.len() as u64;
        Ok(block)
    }
}

/// One pass over a [`Pipe`].
pub(super) struct Replay {
    pipe: Pipe,
    /// Bytes that are still to be read from the spool.
    spooled: u64,
    block: Cursor<Vec<u8>>,
    keep: bool,
    signals: Arc<Signals>,
}

impl Read for Replay {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.spooled > 0 {
            let len = self.pipe.spool().kept.read(out)?;
            self.spooled -= len as u64;
            return Ok(len);
        }
        if self.block.position() == self.block.get_ref().len() as u64 {
            self.block = Cursor::new(self.pipe.spool().next_block(self.keep, &self.signals)?);
        }
        self.block.read(out)
    }
}
