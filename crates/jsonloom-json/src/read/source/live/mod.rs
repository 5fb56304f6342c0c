//! [`Live`]: a stream that may keep its reader waiting, and two ways to give up the wait.
//!
//! A pass that is over must not wait for a writer that has gone quiet, and bytes that arrive between
//! passes must not be lost.

#[cfg(target_os = "linux")]
mod linux;
mod pump;

use std::fs::File;
use std::io;
use std::path::PathBuf;
use std::time::Duration;

pub(super) use pump::Pump;

/// How long one wait lasts, before it is checked that the stream is still wanted.
const PATIENCE: Duration = Duration::from_millis(20);

pub(super) trait Live: Send {
    /// One read, or `None` if nothing has come within [`PATIENCE`].
    fn read_soon(&mut self, out: &mut [u8]) -> Option<io::Result<usize>>;
}

pub(super) fn stdin() -> io::Result<Box<dyn Live>> {
    #[cfg(target_os = "linux")]
    if let Some(polled) = linux::PolledStdin::new() {
        return Ok(Box::new(polled));
    }
    Ok(Box::new(Pump::start(|| Ok(io::stdin()))?))
}

/// A named pipe or a device. Even opening one may wait.
pub(super) fn at(path: PathBuf) -> io::Result<Box<dyn Live>> {
    let open = || {
        let file = File::open(path);
        #[cfg(target_os = "linux")]
        file.iter().for_each(|file| _ = linux::widen(file));
        file
    };
    Ok(Box::new(Pump::start(open)?))
}
