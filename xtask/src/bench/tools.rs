//! The peers that are measured, installed in the cache.

use std::env::consts::{ARCH, EXE_SUFFIX, OS};
use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use crate::process::run;

const SOURCEMETA: &str = "sourcemeta-jsonschema==17.3.0";

const GENSON: &str = "genson-rs@0.2.0";

/// Sourcemeta's native binary, without the Python launcher that would add to its time.
pub(super) fn sourcemeta() -> Result<PathBuf> {
    let folder = crate::files::cache(&SOURCEMETA.replace("==", "-"))?;
    let platform = format!("{OS}-{ARCH}").replace("macos", "darwin").replace("aarch64", "arm64");
    let binary = folder.join(format!("sourcemeta_jsonschema/jsonschema-{platform}{EXE_SUFFIX}"));
    if !binary.exists() {
        let install = ["-m", "pip", "install", "--quiet", SOURCEMETA, "--target"];
        run(Command::new("python3").args(install).arg(&folder))?;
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
