//! What makes a pipe cheaper on Linux: more room in it, and no thread between it and its reader.

use std::io::{self, BufReader, Stdin};
use std::os::fd::AsFd;

use rustix::event::{PollFd, PollFlags, poll};
use rustix::io::Errno;
use rustix::pipe::{fcntl_getpipe_size, fcntl_setpipe_size};

use super::{Live, PATIENCE};
use crate::read::source::stream::{BLOCK, read_some};

/// Lets a pipe hold more, so that its two ends take turns less often. It says whether this is one.
pub(super) fn widen(pipe: impl AsFd) -> bool {
    /// The most that Linux grants by default.
    const CAPACITY: usize = 1 << 20;
    let Ok(capacity) = fcntl_getpipe_size(&pipe) else { return false };
    if capacity < CAPACITY {
        // A refusal costs only speed.
        let _ = fcntl_setpipe_size(&pipe, CAPACITY);
    }
    true
}

/// Standard input, read only when it has something.
///
/// The buffer keeps small reads from filling that of [`Stdin`], which no poll would see.
pub(super) struct PolledStdin(BufReader<Stdin>);

impl PolledStdin {
    /// `None` unless it is a pipe.
    pub(super) fn new() -> Option<Self> {
        widen(io::stdin()).then(|| Self(BufReader::with_capacity(BLOCK, io::stdin())))
    }
}

impl Live for PolledStdin {
    fn read_soon(&mut self, out: &mut [u8]) -> Option<io::Result<usize>> {
        if self.0.buffer().is_empty() {
            let mut stdin = [PollFd::new(self.0.get_ref(), PollFlags::IN)];
            if let Ok(0) | Err(Errno::INTR) = poll(&mut stdin, PATIENCE.try_into().ok().as_ref()) {
                return None;
            }
        }
        Some(read_some(&mut self.0, out))
    }
}
