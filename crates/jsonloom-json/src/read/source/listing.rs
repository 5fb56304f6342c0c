//! [`Listing`]: which files are read, and in what order.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use file_id::{FileId, get_file_id};
use foldhash::HashMap;
use walkdir::WalkDir;

use super::input::{Input, Origin};
use super::pipe::Pipe;
use crate::error::ErrorKind;
use crate::read::Report;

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

#[derive(Default)]
pub(in crate::read) struct Listing {
    /// The inputs, with files in place of folders and pipes in place of their paths.
    pub(in crate::read) inputs: Vec<Input>,
    /// What every pass has to report before it reads anything.
    pub(in crate::read) report: Report,
    /// The first of the inputs that is each file.
    files: HashMap<FileId, usize>,
}

impl Listing {
    /// Lists `inputs`. The files in `left_out` are not taken from their folders.
    pub(super) fn of(inputs: &[Input], left_out: &[PathBuf]) -> Self {
        let left_out: Vec<_> = left_out.iter().filter_map(|file| get_file_id(file).ok()).collect();
        let mut listing = Self::default();
        for Input { name, origin } in inputs {
            let named = |origin| Input { name: name.clone(), origin };
            let Origin::Path(path) = origin else {
                listing.inputs.push(named(origin.clone()));
                continue;
            };
            match fs::metadata(path) {
                Ok(metadata) if metadata.is_dir() => listing.add_folder(path, &left_out),
                Ok(metadata) if metadata.is_file() => {
                    listing.add_file(named(origin.clone()), get_file_id(path).ok());
                }
                Ok(_) => {
                    let path = path.clone();
                    listing.inputs.push(named(Origin::Pipe(Pipe::new(|| File::open(path)))));
                }
                Err(error) => listing.inputs.push(named(Origin::Failed(error.into()))),
            }
        }
        listing
    }

    /// The input that is the file at `path`.
    pub(in crate::read) fn find(&self, path: &Path) -> Option<&Input> {
        self.files.get(&get_file_id(path).ok()?).map(|&index| &self.inputs[index])
    }

    fn add_file(&mut self, input: Input, id: Option<FileId>) {
        let index = self.inputs.len();
        if id.is_some_and(|id| *self.files.entry(id).or_insert(index) != index) {
            self.report.repeated_inputs.push(input.name.clone());
        }
        self.inputs.push(input);
    }

    fn add_folder(&mut self, folder: &Path, left_out: &[FileId]) {
        for entry in WalkDir::new(folder).follow_links(true).sort_by_file_name() {
            match entry {
                Ok(entry) if entry.file_type().is_dir() => {}
                Ok(entry) => {
                    let id = get_file_id(entry.path()).ok();
                    if id.is_some_and(|id| left_out.contains(&id)) {
                        self.report.left_out.push(entry.into_path());
                    } else if entry.file_type().is_file() && has_json_name(entry.path()) {
                        self.add_file(Input::path(entry.into_path()), id);
                    } else {
                        self.ignore(entry.into_path());
                    }
                }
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
        self.report.ignored += 1;
        if self.report.ignored_files.len() < Report::MAX_LISTED {
            self.report.ignored_files.push(path);
        }
    }
}

fn has_json_name(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    let name = COMPRESSED.iter().find_map(|suffix| name.strip_suffix(suffix)).unwrap_or(&name);
    // macOS keeps a file's attributes in a binary twin whose name starts with `._`.
    !name.starts_with("._") && name.rsplit_once('.').is_some_and(|(_, end)| JSON.contains(&end))
}
