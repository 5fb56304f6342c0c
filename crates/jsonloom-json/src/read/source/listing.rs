//! [`Listing`]: which files are read, and in what order.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use file_id::{FileId, get_file_id};
use foldhash::HashMap;
use walkdir::WalkDir;

use super::input::{Input, Origin};
use super::patterns::{Patterns, expand};
use super::pipe::Pipe;
use crate::error::ErrorKind;
use crate::read::Report;
use crate::read::report::Omission;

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
    pub(super) fn of(inputs: &[Input], left_out: &[PathBuf], patterns: &Patterns) -> Self {
        let left_out: Vec<_> = left_out.iter().filter_map(|file| get_file_id(file).ok()).collect();
        let mut listing = Self::default();
        for Input { name, origin } in inputs {
            let Origin::Path(given) = origin else {
                listing.inputs.push(Input { name: name.clone(), origin: origin.clone() });
                continue;
            };
            for path in expand(given) {
                let (metadata, is_match) = (fs::metadata(&path), path != *given);
                let name = if is_match { path.display().to_string() } else { name.clone() };
                let named = |origin| Input { name, origin };
                let id = metadata
                    .as_ref()
                    .is_ok_and(fs::Metadata::is_file)
                    .then(|| get_file_id(&path).ok())
                    .flatten();
                match metadata {
                    _ if is_match && patterns.excludes(Path::new(""), &path) => {
                        listing.report.omit(Omission::Excluded, path);
                    }
                    _ if is_match && id.is_some_and(|id| left_out.contains(&id)) => {
                        listing.report.left_out.push(path);
                    }
                    Ok(metadata) if metadata.is_dir() => {
                        listing.add_folder(&path, &left_out, patterns)
                    }
                    Ok(metadata) if metadata.is_file() => {
                        listing.add_file(named(Origin::Path(path)), id)
                    }
                    Ok(_) => listing.inputs.push(named(Origin::Pipe(Pipe::at(path)))),
                    Err(error) => listing.inputs.push(named(Origin::Failed(error.into()))),
                }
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

    fn add_folder(&mut self, folder: &Path, left_out: &[FileId], patterns: &Patterns) {
        let mut walk = WalkDir::new(folder).follow_links(true).sort_by_file_name().into_iter();
        while let Some(entry) = walk.next() {
            match entry {
                Ok(entry) if entry.file_type().is_dir() => {
                    if patterns.excludes(folder, entry.path()) {
                        self.report.omit(Omission::Excluded, entry.into_path());
                        walk.skip_current_dir();
                    }
                }
                Ok(entry) => {
                    let id = get_file_id(entry.path()).ok();
                    let special = (!entry.file_type().is_file()).then_some(Omission::Ignored);
                    if id.is_some_and(|id| left_out.contains(&id)) {
                        self.report.left_out.push(entry.into_path());
                    } else if let Some(why) =
                        patterns.omission(folder, entry.path(), false).or(special)
                    {
                        self.report.omit(why, entry.into_path());
                    } else {
                        self.add_file(Input::path(entry.into_path()), id);
                    }
                }
                Err(error) => {
                    let path = error.path().unwrap_or(folder).to_owned();
                    // A link back to a parent, or a broken one that would not be read, hides nothing.
                    let is_broken = !path.exists() && path.is_symlink();
                    let why = patterns.omission(folder, &path, false).filter(|_| is_broken);
                    match error.io_error() {
                        Some(error) if why.is_none() => self.fail(path, error),
                        _ => self.report.omit(why.unwrap_or(Omission::Ignored), path),
                    }
                }
            }
        }
    }

    fn fail(&mut self, path: PathBuf, error: &io::Error) {
        let origin = Origin::Failed(ErrorKind::Io(error.kind(), error.to_string()));
        self.inputs.push(Input { origin, ..Input::path(path) });
    }
}
