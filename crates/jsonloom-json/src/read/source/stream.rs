//! [`Stream`]: bytes on their way from an input, and what is known of their progress.

use std::io::{self, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use crate::error::ErrorKind;

pub(in crate::read) type Stream = Box<dyn Read + Send>;

/// The bytes that a decoder takes at a time.
pub(super) const BLOCK: usize = 64 << 10;

/// What the threads of a pass tell each other about its streams.
#[derive(Debug, Default)]
pub(in crate::read) struct Signals {
    /// Bytes read, before unpacking.
    pub(in crate::read) read: AtomicU64,
    /// The pass is over, so nobody should wait for a pipe.
    pub(in crate::read) stop: AtomicBool,
}

/// Counts the bytes of a stream, and marks its errors so that no decoder takes them for its own.
pub(super) struct Counted {
    pub(super) inner: Stream,
    pub(super) signals: Arc<Signals>,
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
pub(super) fn read_some(stream: &mut impl Read, out: &mut [u8]) -> io::Result<usize> {
    loop {
        match stream.read(out) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}
