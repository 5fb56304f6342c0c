//! Running other programs, which must succeed.

use std::env::consts::EXE_SUFFIX;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

pub(crate) fn run(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot start {command:?}"))?;
    ensure!(status.success(), "{command:?} ended with {status}");
    Ok(())
}

/// What it prints on standard output.
pub(crate) fn output(command: &mut Command) -> Result<String> {
    let output = command.stderr(Stdio::inherit()).output();
    let output = output.with_context(|| format!("cannot start {command:?}"))?;
    ensure!(output.status.success(), "{command:?} ended with {}", output.status);
    Ok(String::from_utf8(output.stdout)?)
}

/// The `jsonloom` binary of a plain release build.
pub(crate) fn jsonloom() -> Result<PathBuf> {
    let build = ["build", "--quiet", "--release", "--package", "jsonloom-cli"];
    run(Command::new(env!("CARGO")).args(build).current_dir(crate::files::workspace()))?;
    Ok(std::env::current_exe()?.with_file_name(format!("jsonloom{EXE_SUFFIX}")))
}
