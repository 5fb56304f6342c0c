//! [`Manifest`]: where each dataset is from, and how it is prepared.

use std::collections::BTreeMap;
use std::path::{Component, Path};

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

/// The datasets, by the names of their folders.
pub(crate) type Manifest = BTreeMap<String, Dataset>;

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Dataset {
    licence: String,
    preparation: String,
    /// How many records `data.jsonl` must come to.
    pub(super) lines: Option<usize>,
    /// The checksum of `data.json`, if that is a paper's very input.
    own_crc32: Option<u32>,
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
    /// Keys that a record must have. An array must have elements, which all have them.
    pub(super) having: Vec<String>,
    /// A key to remove.
    pub(super) without: Option<String>,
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
        self.own_crc32.is_some()
    }

    /// Fails if it is a paper's very input, and `document` is something else.
    pub(crate) fn verify(&self, document: &[u8]) -> Result<()> {
        let mut crc = flate2::Crc::new();
        crc.update(document);
        let is_right = self.own_crc32.is_none_or(|expected| expected == crc.sum());
        ensure!(is_right, "data.json is not the paper's file: its checksum differs");
        Ok(())
    }
}

pub(crate) fn built_in() -> Result<Manifest> {
    parse(include_str!("../../data/datasets.toml"))
}

pub(super) fn parse(text: &str) -> Result<Manifest> {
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
