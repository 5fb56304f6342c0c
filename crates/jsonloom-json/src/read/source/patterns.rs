//! [`Patterns`] and [`expand`]: files chosen by globs.

use std::path::{Path, PathBuf};

use globset::{GlobBuilder, GlobMatcher};
use walkdir::{DirEntry, WalkDir};

use crate::endings;
use crate::error::ErrorKind;
use crate::read::report::Omission;

/// Which files of a folder or an archive are read.
#[derive(Clone, Debug, Default)]
pub(in crate::read) struct Patterns {
    included: Vec<GlobMatcher>,
    excluded: Vec<GlobMatcher>,
    /// What is wrong with the first pattern that is none.
    pub(in crate::read) error: Option<ErrorKind>,
}

impl Patterns {
    pub(in crate::read) fn add(&mut self, pattern: &str, includes: bool) {
        let pattern = pattern.trim_start_matches("./").trim_end_matches('/');
        let anywhere = if pattern.contains('/') { "" } else { "**/" };
        match matcher(&format!("{anywhere}{pattern}")) {
            Ok(glob) if includes => self.included.push(glob),
            Ok(glob) => self.excluded.push(glob),
            Err(error) => {
                let cause = format!("{pattern} is no pattern for files: {}", error.kind());
                self.error.get_or_insert(ErrorKind::BadGlob(cause));
            }
        }
    }

    /// Whether the file or folder at `path`, within `root`, is excluded or lies in one that is.
    pub(super) fn excludes(&self, root: &Path, path: &Path) -> bool {
        let mut outer = path.ancestors().take_while(|&it| it != root);
        outer.any(|path| self.excluded.iter().any(|glob| matches(glob, root, path)))
    }

    /// Why the file at `path`, within the folder or archive `root`, is not read.
    pub(super) fn omission(&self, root: &Path, path: &Path, is_member: bool) -> Option<Omission> {
        // A pattern such as `*.zip` chooses archives, and says nothing about their members.
        let chooses_archives = |glob: &GlobMatcher| {
            endings::is_archive(glob.glob().glob().as_ref()) || glob.is_match(root)
        };
        let applies = |glob: &&GlobMatcher| !is_member || !chooses_archives(glob);
        let mut included = self.included.iter().filter(applies).peekable();
        if self.excludes(root, path) {
            Some(Omission::Excluded)
        } else if included.peek().is_none() {
            (!endings::is_taken_by_default(path)).then_some(Omission::Ignored)
        } else if included.any(|glob| matches(glob, root, path)) {
            endings::is_attributes(path).then_some(Omission::Ignored)
        } else {
            Some(Omission::Excluded)
        }
    }
}

fn matcher(pattern: &str) -> Result<GlobMatcher, globset::Error> {
    Ok(GlobBuilder::new(pattern).literal_separator(true).build()?.compile_matcher())
}

/// A pattern with a slash may start at the root, or where the root's own path does.
fn matches(glob: &GlobMatcher, root: &Path, path: &Path) -> bool {
    let is_from_root =
        |inner: &Path| glob.is_match(inner) || glob.is_match(Path::new("/").join(inner));
    glob.is_match(path.strip_prefix(".").unwrap_or(path))
        || path.strip_prefix(root).is_ok_and(is_from_root)
}

/// What a shell would make of `path`: its matches if it is a pattern that has any, and else itself.
///
/// Unlike a shell it takes a file that has this very name before any match.
pub fn expand(path: impl AsRef<Path>) -> Vec<PathBuf> {
    let path = path.as_ref();
    let found = if path.symlink_metadata().is_ok() { None } else { find(path) };
    found.filter(|found| !found.is_empty()).unwrap_or_else(|| vec![path.to_owned()])
}

fn find(pattern: &Path) -> Option<Vec<PathBuf>> {
    let steps: Vec<_> = pattern.iter().map(|step| step.to_str()).collect::<Option<_>>()?;
    let (base, steps) =
        steps.split_at(steps.iter().position(|it| it.contains(['*', '?', '[', '{']))?);
    let (base, glob) = (base.iter().collect::<PathBuf>(), matcher(&steps.join("/")).ok()?);
    let root = if base.as_os_str().is_empty() { Path::new(".") } else { &base };
    let depth = if steps.contains(&"**") { usize::MAX } else { steps.len() };
    // A hidden name takes a step that spells out its dot.
    let dotted = steps
        .iter()
        .filter(|step| step.starts_with('.') || step.contains("{.") || step.contains(",."));
    let dotted: Vec<_> = dotted.filter_map(|step| matcher(step).ok()).collect();
    let is_seen = |entry: &DirEntry| {
        let name = entry.file_name();
        !name.as_encoded_bytes().starts_with(b".") || dotted.iter().any(|step| step.is_match(name))
    };
    let wants_folders = pattern.to_str()?.ends_with(std::path::is_separator);
    let walk =
        WalkDir::new(root).min_depth(1).max_depth(depth).follow_links(true).sort_by_file_name();
    let (mut walk, mut found) = (walk.into_iter().filter_entry(is_seen), Vec::new());
    while let Some(entry) = walk.next() {
        // What cannot be looked into is an error later, if it matches.
        let is_folder = entry.as_ref().is_ok_and(|entry| entry.file_type().is_dir());
        let path = entry.as_ref().map_or_else(walkdir::Error::path, |entry| Some(entry.path()));
        if let Some(inner) = path
            .and_then(|it| it.strip_prefix(root).ok())
            .filter(|it| glob.is_match(it) && (is_folder || !wants_folders))
        {
            found.push(base.join(inner));
            if is_folder {
                walk.skip_current_dir();
            }
        }
    }
    Some(found)
}
