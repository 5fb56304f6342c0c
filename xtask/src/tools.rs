//! The peers that are measured, installed in the cache.

use std::env::consts::{ARCH, EXE_SUFFIX, OS};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::process::run;

const SOURCEMETA: &str = "sourcemeta-jsonschema==17.3.0";

const GENSON: &str = "genson-rs@0.2.0";

const TABLES: [&str; 2] = ["duckdb==2.0.1", "polars==2.2.0"];

fn pip_install(packages: &[&str], folder: &Path) -> Result<()> {
    let install = ["-m", "pip", "install", "--quiet", "--target"];
    run(Command::new("python3").args(install).arg(folder).args(packages))
}

/// What times `engine`, which is `duckdb` or `polars`, at finding the types of `input` on two threads.
pub(super) fn table_engine(engine: &str, input: &Path) -> Result<Command> {
    let folder = crate::files::cache(&TABLES.join("-").replace("==", "-"))?;
    if !folder.join(engine).exists() {
        pip_install(&TABLES, &folder)?;
    }
    let mut command = Command::new("python3");
    command.arg(crate::files::workspace().join("xtask/peers/tables.py")).arg(engine).arg(input);
    command.env("PYTHONPATH", folder).env("POLARS_MAX_THREADS", "2");
    Ok(command)
}

/// Sourcemeta's native binary, without the Python launcher that would add to its time.
pub(super) fn sourcemeta() -> Result<PathBuf> {
    let folder = crate::files::cache(&SOURCEMETA.replace("==", "-"))?;
    let platform = format!("{OS}-{ARCH}").replace("macos", "darwin").replace("aarch64", "arm64");
    let binary = folder.join(format!("sourcemeta_jsonschema/jsonschema-{platform}{EXE_SUFFIX}"));
    if !binary.exists() {
        pip_install(&[SOURCEMETA], &folder)?;
    }
    Ok(binary)
}

pub(super) fn genson() -> Result<PathBuf> {
    let folder = crate::files::cache(&GENSON.replace('@', "-"))?;
    let binary = folder.join(format!("bin/genson-rs{EXE_SUFFIX}"));
    if !binary.exists() {
        run(Command::new(env!("CARGO"))
            .args(["install", "--quiet", GENSON, "--root"])
            .arg(&folder))?;
    }
    Ok(binary)
}
