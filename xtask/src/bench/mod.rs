//! `cargo xtask bench`: one benchmark to a module, on the shared `inputs`, `measure` and `tools`.

mod inputs;
mod measure;
mod tools;
mod validate;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

#[derive(clap::Subcommand)]
pub(crate) enum Benchmark {
    Validate(validate::Args),
}

impl Benchmark {
    pub(crate) fn run(&self) -> Result<()> {
        anyhow::ensure!(
            !cfg!(debug_assertions),
            "benchmarks need a release build: use `cargo xtask`"
        );
        match self {
            Self::Validate(args) => validate::run(args),
        }
    }
}

fn workspace() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("")
}

/// A folder of this name in the ignored cache.
fn cache(name: &str) -> Result<PathBuf> {
    let folder = workspace().join(".cache").join(name);
    std::fs::create_dir_all(&folder)
        .with_context(|| format!("cannot create {}", folder.display()))?;
    Ok(folder)
}
