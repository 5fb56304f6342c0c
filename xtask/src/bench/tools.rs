//! The programs that are measured: ours, freshly built, and the peers, installed in the cache.

use std::env::consts::{ARCH, EXE_SUFFIX, OS};
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, ensure};

const SOURCEMETA: &str = "sourcemeta-jsonschema==17.3.0";

fn run(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot start {command:?}"))?;
    ensure!(status.success(), "{command:?} ended with {status}");
    Ok(())
}

/// The `jsonloom` binary of a plain release build.
pub(super) fn jsonloom() -> Result<PathBuf> {
    let build = ["build", "--quiet", "--release", "--package", "jsonloom-cli"];
    run(Command::new(env!("CARGO")).args(build).current_dir(super::workspace()))?;
    Ok(std::env::current_exe()?.with_file_name(format!("jsonloom{EXE_SUFFIX}")))
}

/// Sourcemeta's native binary, without the Python launcher that would add to its time.
pub(super) fn sourcemeta() -> Result<PathBuf> {
    let folder = super::cache(&SOURCEMETA.replace("==", "-"))?;
    let platform = format!("{OS}-{ARCH}").replace("macos", "darwin").replace("aarch64", "arm64");
    let binary = folder.join(format!("sourcemeta_jsonschema/jsonschema-{platform}{EXE_SUFFIX}"));
    if !binary.exists() {
        let install = ["-m", "pip", "install", "--quiet", SOURCEMETA, "--target"];
        run(Command::new("python3").args(install).arg(&folder))?;
    }
    Ok(binary)
}
