//! The peers that are measured, installed in the cache.

use std::env::consts::{ARCH, EXE_SUFFIX, OS};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::process::run;

const SOURCEMETA: &str = "sourcemeta-jsonschema==17.3.0";

const GENSON: &str = "genson-rs@0.2.0";

const TABLES: [&str; 2] = ["duckdb==2.0.1", "polars==2.2.0"];

const QUICKTYPE: &str = "quicktype@26.0.0";

/// The folder that has these Python packages.
fn pip(packages: &[&str]) -> Result<PathBuf> {
    let folder = crate::files::cache(&packages.join("-").replace("==", "-"))?;
    // Pip moves the packages there once it has them all.
    if crate::files::entries(&folder)?.is_empty() {
        let install = ["-m", "pip", "install", "--quiet", "--target"];
        run(Command::new("python3").args(install).arg(&folder).args(packages))?;
    }
    Ok(folder)
}

/// What runs a script under `xtask` with these packages.
pub(crate) fn python(script: &str, packages: &[&str]) -> Result<Command> {
    let mut command = Command::new("python3");
    command.arg(crate::files::workspace().join("xtask").join(script));
    command.env("PYTHONPATH", pip(packages)?);
    Ok(command)
}

/// The script that Node runs as quicktype.
pub(crate) fn quicktype() -> Result<PathBuf> {
    let folder = crate::files::cache(&QUICKTYPE.replace('@', "-"))?;
    let script = folder.join("node_modules/quicktype/dist/index.js");
    if !script.exists() {
        let npm = if cfg!(windows) { "npm.cmd" } else { "npm" };
        run(Command::new(npm).args(["install", "--silent", QUICKTYPE, "--prefix"]).arg(&folder))?;
    }
    Ok(script)
}

/// What times `engine`, which is `duckdb` or `polars`, at finding the types of `input` on two threads.
pub(crate) fn table_engine(engine: &str, input: &Path) -> Result<Command> {
    let mut command = python("peers/tables.py", &TABLES)?;
    command.arg(engine).arg(input).env("POLARS_MAX_THREADS", "2");
    Ok(command)
}

/// Sourcemeta's native binary, without the Python launcher that would add to its time.
pub(crate) fn sourcemeta() -> Result<PathBuf> {
    let platform = format!("{OS}-{ARCH}").replace("macos", "darwin").replace("aarch64", "arm64");
    Ok(pip(&[SOURCEMETA])?.join(format!("sourcemeta_jsonschema/jsonschema-{platform}{EXE_SUFFIX}")))
}

pub(crate) fn genson() -> Result<PathBuf> {
    let folder = crate::files::cache(&GENSON.replace('@', "-"))?;
    let binary = folder.join(format!("bin/genson-rs{EXE_SUFFIX}"));
    if !binary.exists() {
        run(Command::new(env!("CARGO"))
            .args(["install", "--quiet", GENSON, "--root"])
            .arg(&folder))?;
    }
    Ok(binary)
}
