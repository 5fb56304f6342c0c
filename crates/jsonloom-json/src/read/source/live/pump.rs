//! [`Pump`]: any stream, which a thread of its own reads ahead.

use std::io::{self, Read};
use std::ops::Range;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender};
use std::thread;

use super::{Live, PATIENCE};
use crate::read::source::stream::read_some;

/// The size of one read, and how many may wait to be taken.
const BLOCK: usize = 256 << 10;
const BLOCKS_AHEAD: usize = 8;

/// A buffer, and how much one read put in it. Nothing is the end of the stream.
type Block = io::Result<(Vec<u8>, usize)>;

pub(in crate::read::source) struct Pump {
    blocks: Receiver<Block>,
    /// Takes buffers back, since new memory costs more than a read.
    used: Sender<Vec<u8>>,
    buffer: Vec<u8>,
    unread: Range<usize>,
}

impl Pump {
    pub(in crate::read::source) fn start<R: Read>(
        open: impl FnOnce() -> io::Result<R> + Send + 'static,
    ) -> io::Result<Self> {
        let ((sender, blocks), (used, spare)) = (mpsc::sync_channel(BLOCKS_AHEAD), mpsc::channel());
        thread::Builder::new().spawn(move || {
            let last = open().and_then(|stream| pump(stream, &spare, &sender));
            // Nobody listens if the reader was dropped.
            let _ = sender.send(last.map(|()| (Vec::new(), 0)));
        })?;
        Ok(Self { blocks, used, buffer: Vec::new(), unread: 0..0 })
    }
}

impl Live for Pump {
    fn read_soon(&mut self, out: &mut [u8]) -> Option<io::Result<usize>> {
        if self.unread.is_empty() {
            let (buffer, len) = match self.blocks.recv_timeout(PATIENCE) {
                Ok(Ok(block)) => block,
                Ok(Err(error)) => return Some(Err(error)),
                Err(RecvTimeoutError::Timeout) => return None,
                Err(_) => return Some(Err(io::Error::other("the stream broke off"))),
            };
            let _ = self.used.send(std::mem::replace(&mut self.buffer, buffer));
            self.unread = 0..len;
        }
        let read = (&self.buffer[self.unread.clone()]).read(out);
        Some(read.inspect(|len| self.unread.start += len))
    }
}

fn pump(
    mut stream: impl Read,
    spare: &Receiver<Vec<u8>>,
    sender: &SyncSender<Block>,
) -> io::Result<()> {
    loop {
        let mut buffer = spare.try_recv().unwrap_or_default();
        buffer.resize(BLOCK, 0);
        let len = read_some(&mut stream, &mut buffer)?;
        if len == 0 || sender.send(Ok((buffer, len))).is_err() {
            return Ok(());
        }
    }
}
