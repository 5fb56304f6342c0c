//! [`removing`]: a temporary file that does not outlive Ctrl-C or `kill`.

use std::io;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::NamedTempFile;

/// The temporary file that is being written.
static UNFINISHED: Mutex<Option<PathBuf>> = Mutex::new(None);

fn unfinished() -> MutexGuard<'static, Option<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// While it lives, a signal that ends the process first removes the file.
pub(crate) struct Cleanup(());

impl Drop for Cleanup {
    fn drop(&mut self) {
        *unfinished() = None;
    }
}

/// Makes a temporary file with `create`. There is one at a time.
pub(crate) fn removing(
    create: impl FnOnce() -> io::Result<NamedTempFile>,
) -> io::Result<(NamedTempFile, Option<Cleanup>)> {
    // A host's signals are its own.
    if crate::host::is_calling() {
        return Ok((create()?, None));
    }
    #[cfg(unix)]
    {
        static WATCHING: std::sync::Once = std::sync::Once::new();
        // A run that cannot watch for signals can still write its result.
        WATCHING.call_once(|| drop(watch()));
    }
    let mut unfinished = unfinished();
    debug_assert!(unfinished.is_none());
    let file = create()?;
    *unfinished = Some(file.path().to_owned());
    Ok((file, Some(Cleanup(()))))
}

#[cfg(unix)]
fn watch() -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

    let fatal = [SIGHUP, SIGINT, SIGTERM].into_iter().filter(|&signal| !is_ignored(signal));
    let mut signals = signal_hook::iterator::Signals::new(fatal)?;
    let wait = move || {
        for signal in &mut signals {
            // It stays locked, so that no other file is begun.
            let unfinished = unfinished();
            unfinished.iter().for_each(|path| drop(std::fs::remove_file(path)));
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    };
    std::thread::Builder::new().spawn(wait).map(drop)
}

/// Whether the process was started with `signal` ignored, as `nohup` does. Only Linux tells safe
/// code; elsewhere a hangup is taken to be.
#[cfg(unix)]
fn is_ignored(signal: i32) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    match mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok()) {
        Some(mask) => mask >> (signal - 1) & 1 == 1,
        None => signal == signal_hook::consts::SIGHUP,
    }
}
