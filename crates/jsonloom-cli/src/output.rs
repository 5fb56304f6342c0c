//! [`OutputArgs`]: where a result goes.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::Context;

use crate::guard::{Content, Guard};
use crate::host;
use crate::messages::{check_warnings, name};
use crate::replace::{buffered, replace};

#[derive(clap::Args)]
pub(crate) struct OutputArgs {
    /// Write to this file, which is replaced only once the run has succeeded
    #[arg(short = 'o', long = "out", value_name = "FILE")]
    file: Option<PathBuf>,

    #[command(flatten)]
    force: ForceFlag,
}

#[derive(clap::Args)]
pub(crate) struct ForceFlag {
    /// Replace an output file even if it looks like data; an input is never replaced
    #[arg(long)]
    pub(crate) force: bool,
}

impl OutputArgs {
    /// The file to write to, unless it is standard output.
    pub(crate) fn file(&self) -> Option<&Path> {
        self.file.as_deref().filter(|&path| path != Path::new("-"))
    }

    /// The guard of a run that writes no result here.
    pub(crate) fn unused_guard(&self) -> Guard {
        Guard::new(self.force.force)
    }

    /// The guard of a run whose result is `content`.
    pub(crate) fn guard(&self, content: Content) -> anyhow::Result<Guard> {
        self.unused_guard().writes(self.file(), content)
    }

    /// Writes `result` in its indented form, and a line break.
    pub(crate) fn write(&self, result: &impl Display) -> anyhow::Result<()> {
        write(self.file(), |out| writeln!(out, "{result:#}"))
    }
}

/// Writes a result to `file`, or else to standard output, unless a warning forbids it.
pub(crate) fn write(
    file: Option<&Path>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> anyhow::Result<()> {
    check_warnings()?;
    match file {
        Some(path) => replace(path, write).with_context(|| format!("cannot write {}", name(path))),
        None => buffered(host::stdout(), write).context("cannot write the result"),
    }
}
