//! The large inputs of the benchmarks, built in the cache.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use crate::files;

pub(super) struct Input {
    pub(super) path: PathBuf,
    pub(super) bytes: u64,
}

/// A dataset's `data.jsonl`, repeated whole until it has at least this size.
pub(super) fn repeated(dataset: &Path, megabytes: u64) -> Result<Input> {
    let lines = files::read(&dataset.join("data.jsonl"))?;
    ensure!(lines.ends_with('\n'), "the data of {} must end with a line break", dataset.display());
    let copies = (megabytes * 1_000_000).div_ceil(lines.len() as u64);
    let path = super::cache("inputs")?.join(format!("{}.jsonl", files::name(dataset)));
    let mut file = File::create(&path)?;
    (0..copies).try_for_each(|_| file.write_all(lines.as_bytes()))?;
    // Writing back would otherwise compete with the first runs.
    file.sync_all()?;
    Ok(Input { path, bytes: copies * lines.len() as u64 })
}
