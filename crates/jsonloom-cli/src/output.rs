//! Where results and messages go.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::Context;

#[derive(clap::Args)]
pub(crate) struct OutputArgs {
    /// Write to this file, which is replaced only once the run has succeeded
    #[arg(short = 'o', long = "out", value_name = "FILE")]
    file: Option<PathBuf>,
}

impl OutputArgs {
    /// The file to write to, unless it is standard output.
    pub(crate) fn file(&self) -> Option<&Path> {
        self.file.as_deref().filter(|&path| path != Path::new("-"))
    }

    /// Writes `result` in its indented form, and a line break.
    pub(crate) fn write(&self, result: &impl Display) -> anyhow::Result<()> {
        let write = |out: &mut dyn Write| writeln!(out, "{result:#}");
        match self.file() {
            Some(path) => replace(path, write),
            None => buffered(io::stdout().lock(), write).context("cannot write the result"),
        }
    }
}

/// Replaces the file at `path` in one step, so that it is never seen half written.
pub(crate) fn replace(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> anyhow::Result<()> {
    let attempt = || {
        let old = fs::metadata(path).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            // A device or a named pipe cannot be replaced, only written to.
            return buffered(File::create(path)?, write);
        }
        // The file that a link points to is replaced, not the link.
        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = target.parent().unwrap_or(&target);
        let mut new = tempfile::Builder::new()
            .prefix(".jsonloom-")
            .make_in(folder, |path| File::create_new(path))?;
        if let Some(old) = old {
            new.as_file().set_permissions(old.permissions())?;
        }
        buffered(&mut new, write)?;
        new.as_file().sync_all()?;
        new.persist(target).map(drop).map_err(|failed| failed.error)
    };
    attempt().with_context(|| format!("cannot write {}", path.display()))
}

fn buffered(
    out: impl Write,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    write(&mut out)?;
    out.flush()
}
