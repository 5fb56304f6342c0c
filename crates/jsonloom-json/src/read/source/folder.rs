//! Which files of a folder are read, and in what order.

use std::io;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::{Listing, Origin};
use crate::error::ErrorKind;
use crate::read::{Input, Report};

const JSON: [&str; 12] = [
    "json",
    "jsonl",
    "ndjson",
    "jsonlines",
    "ldjson",
    "jsonc",
    "jsonld",
    "geojson",
    "geojsonl",
    "geojsons",
    "topojson",
    "har",
];
const COMPRESSED: [&str; 4] = [".gz", ".gzip", ".zst", ".zstd"];

impl Listing {
    pub(super) fn add_folder(&mut self, folder: &Path) {
        for entry in WalkDir::new(folder).follow_links(true).sort_by_file_name() {
            match entry {
                Ok(entry) if entry.file_type().is_dir() => {}
                Ok(entry) if entry.file_type().is_file() && has_json_name(entry.path()) => {
                    self.inputs.push(Input::path(entry.into_path()));
                }
                Ok(entry) => self.ignore(entry.into_path()),
                Err(error) => {
                    let path = error.path().unwrap_or(folder).to_owned();
                    // A link back to a parent, or a broken one that names no JSON, hides nothing.
                    let broken = !path.exists() && path.is_symlink() && !has_json_name(&path);
                    match error.io_error() {
                        Some(error) if !broken => self.fail(path, error),
                        _ => self.ignore(path),
                    }
                }
            }
        }
    }

    fn fail(&mut self, path: PathBuf, error: &io::Error) {
        let origin = Origin::Failed(ErrorKind::Io(error.kind(), error.to_string()));
        self.inputs.push(Input { origin, ..Input::path(path) });
    }

    fn ignore(&mut self, path: PathBuf) {
        self.ignored += 1;
        if self.ignored_files.len() < Report::MAX_LISTED {
            self.ignored_files.push(path);
        }
    }
}

fn has_json_name(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    let name = COMPRESSED.iter().find_map(|suffix| name.strip_suffix(suffix)).unwrap_or(&name);
    // macOS keeps a file's attributes in a binary twin whose name starts with `._`.
    !name.starts_with("._") && name.rsplit_once('.').is_some_and(|(_, end)| JSON.contains(&end))
}
