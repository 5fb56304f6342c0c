//! [`dataset`]: turns the files of a dataset's sources into its folder.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::git;
use super::manifest::Dataset;
use super::records::Records;
use crate::files;

/// Creates `folder` and fills it.
pub(super) fn dataset(dataset: &Dataset, folder: &Path) -> Result<()> {
    fs::create_dir(folder)?;
    let mut records = Records::default();
    for source in &dataset.sources {
        let checkout = tempfile::tempdir()?;
        let files = git::check_out(source, checkout.path())?;
        match &source.copy {
            Some(target) => copy(&files, folder, target)?,
            None => records.read_all(&files, &source.records)?,
        }
    }

    let Records { lines, labels, .. } = records;
    if let Some(expected) = dataset.lines {
        ensure!(lines.len() == expected, "expected {expected} records, found {}", lines.len());
    }
    for (name, lines) in [("data.jsonl", lines), ("labels.txt", labels)] {
        if !lines.is_empty() {
            fs::write(folder.join(name), lines.join("\n") + "\n")?;
        }
    }
    dataset.verify(&folder.join(if dataset.has_lines() { "data.jsonl" } else { "data.json" }))
}

fn copy(sources: &[PathBuf], folder: &Path, target: &str) -> Result<()> {
    for source in sources {
        let name = if target.ends_with('/') { files::name(source) } else { String::new() };
        let destination = folder.join(format!("{target}{name}"));
        ensure!(!destination.exists(), "several files would be copied to {target}{name}");
        fs::create_dir_all(destination.parent().unwrap_or(folder))?;
        fs::copy(source, destination)?;
    }
    Ok(())
}
