//! What the end of a file's name says about it.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

pub(crate) const JSON: [&str; 12] = [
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
pub(crate) const YAML: [&str; 2] = ["yaml", "yml"];
const ARCHIVES: [&str; 7] = ["zip", "tar", "tgz", "tbz", "tbz2", "txz", "tzst"];

/// The compression that a folder's JSON files may have, and what else is unpacked.
const USUAL_COMPRESSION: [&str; 4] = ["gz", "gzip", "zst", "zstd"];
const OTHER_COMPRESSION: [&str; 2] = ["xz", "bz2"];

/// In lower case, the ending that tells a file's content, and that of any compression after it.
fn split(path: &Path) -> (String, Option<String>) {
    let ending =
        |path: &Path| path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    // A name may be nothing but its ending, as `.json` is.
    let name = PathBuf::from(format!("_{}", name(path)));
    let last = ending(&name);
    if USUAL_COMPRESSION.iter().chain(&OTHER_COMPRESSION).any(|known| *known == last) {
        (ending(&name.with_extension("")), Some(last))
    } else {
        (last, None)
    }
}

fn name(path: &Path) -> Cow<'_, str> {
    path.file_name().unwrap_or_default().to_string_lossy()
}

/// The ending before any compression, such as `json`.
pub(crate) fn of_content(path: &Path) -> String {
    split(path).0
}

/// The kind of a file, such as `.yaml` or `.tar.gz`. It is empty if the name has no ending.
pub(crate) fn kind(path: &Path) -> String {
    let (content, compression) = split(path);
    let parts = [content].into_iter().chain(compression).filter(|part| !part.is_empty());
    parts.flat_map(|part| [".".to_owned(), part]).collect()
}

/// Whether a folder or an archive gives this file unless it is told otherwise.
pub(crate) fn is_taken_by_default(path: &Path) -> bool {
    let (content, compression) = split(path);
    JSON.contains(&content.as_str())
        && compression.is_none_or(|it| USUAL_COMPRESSION.contains(&it.as_str()))
        && !is_attributes(path)
}

/// macOS keeps a file's attributes in a binary twin whose name starts with `._`.
pub(crate) fn is_attributes(path: &Path) -> bool {
    name(path).starts_with("._")
}

pub(crate) fn is_archive(path: &Path) -> bool {
    ARCHIVES.contains(&of_content(path).as_str())
}
