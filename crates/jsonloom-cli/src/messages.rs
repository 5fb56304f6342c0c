//! What is said on standard error: notes, warnings, and names that are safe to print.

use std::cell::Cell;
use std::fmt::{self, Write as _};
use std::io::{self, Write};
use std::path::Path;

use anyhow::ensure;
use jsonloom::json::Escaped;

use crate::host;

thread_local! {
    // A command says everything from its own thread, and a host may run several at once.
    static WARNINGS: Cell<u64> = const { Cell::new(0) };
    static DENIED: Cell<bool> = const { Cell::new(false) };
}

/// Prints lines on standard error. If that is closed, there is nobody to tell.
pub(crate) fn say(message: fmt::Arguments<'_>) {
    let mut text = String::new();
    for line in message.to_string().split('\n') {
        let _ = writeln!(text, "{}", Escaped(line));
    }
    if !host::hears(&text) {
        let _ = io::stderr().write_all(text.as_bytes());
    }
}

/// Prints a warning. It names the cause, and the cure on a line that starts with `help:`.
pub(crate) fn warn(message: fmt::Arguments<'_>) {
    WARNINGS.set(WARNINGS.get() + 1);
    say(format_args!("warning: {message}"));
}

/// Makes [`check_warnings`] fail once there has been a warning.
pub(crate) fn deny_warnings() {
    DENIED.set(true);
}

/// Fails if there has been a warning, and they are denied. No result is written after that.
pub(crate) fn check_warnings() -> anyhow::Result<()> {
    let warnings = WARNINGS.get();
    ensure!(
        warnings == 0 || !DENIED.get(),
        "{}, and --deny-warnings allows none",
        count(warnings, "warning")
    );
    Ok(())
}

/// A file's name, on one line.
pub(crate) fn name(path: impl AsRef<Path>) -> String {
    Escaped(&path.as_ref().to_string_lossy()).to_string()
}

/// `1 file` or `2 files`.
pub(crate) fn count(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
