//! [`Manifest`]: where each dataset is from, and how it is prepared.

use std::collections::BTreeMap;
use std::num::NonZero;
use std::path::{Component, Path};

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

use crate::files;

/// The datasets, by the names of their folders.
pub(crate) type Manifest = BTreeMap<String, Dataset>;

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Dataset {
    licence: String,
    preparation: String,
    /// How many records `data.jsonl` must come to.
    pub(super) lines: Option<usize>,
    /// The checksum of `data.json` or `data.jsonl`, where it is known.
    crc32: Option<u32>,
    /// Whether it is a paper's very input.
    #[serde(default)]
    own: bool,
    pub(super) sources: Vec<Source>,
}

/// Some files of a repository.
#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Source {
    pub(super) repository: String,
    pub(super) commit: String,
    pub(super) paths: Vec<String>,
    /// The name to copy the file to, or a folder that ends in `/`. Without it, records are read.
    pub(super) copy: Option<String>,
    #[serde(default)]
    pub(super) records: Selection,
}

/// Which values of a file become records, and how.
#[derive(Default, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Selection {
    /// Where they are in each document: a pointer in which `*` is any element or member.
    pub(super) at: String,
    /// In place of those, the outermost elements inside them of the arrays under this key.
    pub(super) under: Option<String>,
    /// The most bytes that a record may have. `under` looks inside a larger one.
    pub(super) max_bytes: Option<usize>,
    /// Keys that a record must have. An array must have elements, which all have them.
    pub(super) having: Vec<String>,
    /// A key to remove.
    pub(super) without: Option<String>,
    /// A key to remove at every depth.
    pub(super) strip: Option<String>,
    /// To take only the first of each so many files, and of each so many records of a file.
    pub(super) every_file: Option<NonZero<usize>>,
    pub(super) every: Option<NonZero<usize>>,
    /// The most to take from one file.
    pub(super) limit: Option<usize>,
    /// Whether to drop repeats.
    pub(super) distinct: bool,
    /// Whether to leave out, with a notice, a file that is not JSON.
    pub(super) skip_invalid: bool,
    /// What names a record's line in `labels.txt`.
    pub(super) label: Option<Label>,
}

#[derive(Clone, Copy, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Label {
    /// Its file, without the extension.
    File,
    /// The folder of its file.
    Folder,
}

impl Dataset {
    /// Whether this is a paper's very input.
    pub(crate) fn is_own(&self) -> bool {
        self.own
    }

    /// Fails if it has a checksum, and `file` has another.
    pub(crate) fn verify(&self, file: &Path) -> Result<()> {
        let Some(expected) = self.crc32 else { return Ok(()) };
        let mut crc = flate2::Crc::new();
        crc.update(files::read(file)?.as_bytes());
        let (name, found) = (files::name(file), crc.sum());
        ensure!(found == expected, "{name} has the checksum {found:#x}, and not {expected:#x}");
        Ok(())
    }

    /// Whether it has records a line at a time.
    pub(crate) fn has_lines(&self) -> bool {
        self.sources.iter().any(|source| source.copy.is_none())
    }
}

pub(crate) fn built_in() -> Result<Manifest> {
    parse(include_str!("../../data/datasets.toml"))
}

pub(crate) fn parse(text: &str) -> Result<Manifest> {
    let manifest: Manifest = toml::from_str(text)?;
    for (name, dataset) in &manifest {
        let is_plain = |c: char| c.is_ascii_alphanumeric() || "-_".contains(c);
        ensure!(!name.is_empty() && name.chars().all(is_plain), "`{name}` is no plain name");
        ensure!(!dataset.sources.is_empty(), "{name} has no source");
        for Source { commit, copy, .. } in &dataset.sources {
            let is_pinned = commit.len() == 40 && commit.chars().all(|c| c.is_ascii_hexdigit());
            ensure!(is_pinned, "{name}: `{commit}` is not the full hash of a commit");
            let copy = copy.as_deref().unwrap_or_default();
            let is_inside = |part| matches!(part, Component::Normal(_) | Component::CurDir);
            ensure!(Path::new(copy).components().all(is_inside), "{name}: `{copy}` leads outside");
        }
    }
    Ok(manifest)
}
