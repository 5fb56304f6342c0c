//! [`Guard`]: refuses, before any work, a run that would write over what the user has.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use file_id::{FileId, get_file_id};
use jsonloom::json::Node;
use jsonloom::schema::{Validator, split_part};
use jsonloom::{Document, Input, Reader};

use crate::host;
use crate::messages::name;
use crate::replace::{self, Target};

/// The endings of JSON Lines and of archives. A file so named is hardly meant to be a result.
const DATA_ENDINGS: [&str; 24] = [
    "jsonl",
    "ndjson",
    "jsonlines",
    "ldjson",
    "geojsonl",
    "geojsons",
    "gz",
    "gzip",
    "zst",
    "zstd",
    "bz2",
    "xz",
    "lz4",
    "lzma",
    "br",
    "tar",
    "tgz",
    "tbz",
    "tbz2",
    "txz",
    "tzst",
    "zip",
    "7z",
    "rar",
];

/// A file larger than this is not read to see whether it is a schema or a plan.
const MAX_INSPECTED: u64 = 64 << 20;

/// What an output holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Content {
    Schema,
    Plan,
    Summary,
    Page,
    /// Lines for people or for a shell, which cannot be told from other text.
    Text,
}

/// The files that a run writes.
pub(crate) struct Guard {
    force: bool,
    outputs: Vec<Output>,
}

struct Output {
    path: PathBuf,
    content: Content,
    /// Whether it is an open stream, which is added to and not replaced.
    is_stream: bool,
}

impl Guard {
    pub(crate) fn new(force: bool) -> Self {
        Self { force, outputs: Vec::new() }
    }

    /// The guard of a run that only prints.
    pub(crate) fn of_printing() -> Result<Self> {
        Self::new(false).writes(None, Content::Text)
    }

    /// Adds an output: a file, or else standard output.
    pub(crate) fn writes(mut self, file: Option<&Path>, content: Content) -> Result<Self> {
        if file.is_none() && host::is_calling() {
            return Ok(self);
        }
        let path = file.unwrap_or(Path::new("/dev/stdout"));
        let is_stream = file.is_none() || matches!(replace::target(path), Ok(Target::Stream));
        if !is_stream && let Some(other) = self.outputs.iter().find(|it| is_same(&it.path, path)) {
            bail!(
                "{} cannot hold both the {} and the {}",
                name(path),
                other.content.noun(),
                content.noun()
            );
        }
        self.outputs.push(Output { path: path.to_owned(), content, is_stream });
        Ok(self)
    }

    /// Fails if `file`, which is read as `content`, is also an output of another kind.
    pub(crate) fn reads(&self, file: &Path, content: Content) -> Result<()> {
        let (file, _) = split_part(file);
        let mut others = self.outputs.iter().filter(|output| output.content != content);
        match others.find(|output| is_input(&output.path, file)) {
            Some(output) => Err(output.is_also(&name(file))),
            None => Ok(()),
        }
    }

    /// Leaves the outputs out of the reader's folders, and fails if it would still read one.
    pub(crate) fn reads_documents(&self, mut reader: Reader, has_stdin: bool) -> Result<Reader> {
        for output in &self.outputs {
            // Any other file in a folder is the user's data, whatever the run calls it.
            if output.is_stream && is_empty(&output.path) || output.content.is_in(&output.path) {
                reader = reader.leave_out(&output.path);
            }
            if output.content == Content::Summary {
                reader = reader.leave_out(replace::lock_of(&output.path));
            }
        }
        for output in &self.outputs {
            if let Some(input) = reader.input_at(&output.path) {
                return Err(output.is_also(&name(input)));
            } else if has_stdin && is_input(&output.path, Path::new("-")) {
                return Err(output.is_also("-"));
            }
        }
        self.check()?;
        Ok(reader)
    }

    /// Fails if an output would replace what looks like data, and that was not forced.
    pub(crate) fn check(&self) -> Result<()> {
        for Output { path, content, is_stream } in &self.outputs {
            if self.force || *is_stream || regular_file(path).is_none() {
                continue;
            }
            let target = replace::identity(path);
            let objection = if *content == Content::Page {
                "is not HTML"
            } else if has_data_name(path) || has_data_name(&target) {
                "is named like data"
            } else {
                continue;
            };
            ensure!(
                content.is_in(path),
                "{} exists and {objection}, so it is not replaced\n\
                 help: name another output, or pass --force to replace it",
                name(path)
            );
        }
        Ok(())
    }
}

impl Output {
    fn is_also(&self, input: &str) -> anyhow::Error {
        let output = if self.is_stream { "the output".to_owned() } else { name(&self.path) };
        let input = match input {
            "-" => "standard input".to_owned(),
            _ if input == output => "an input".to_owned(),
            _ => format!("the input {input}"),
        };
        anyhow::anyhow!(
            "{output} is also {input}, so nothing is written to it\nhelp: name another output"
        )
    }
}

impl Content {
    fn noun(self) -> &'static str {
        match self {
            Self::Schema => "schema",
            Self::Plan => "plan",
            Self::Summary => "summary",
            Self::Page => "page",
            Self::Text => "text",
        }
    }

    /// Whether `file` is empty or holds this kind of thing, as after an earlier run.
    fn is_in(self, file: &Path) -> bool {
        if regular_file(file).is_none() {
            return false;
        }
        let mut start = Vec::new();
        let Ok(_) = File::open(file).and_then(|file| file.take(1024).read_to_end(&mut start))
        else {
            return false;
        };
        let start = String::from_utf8_lossy(&start).to_ascii_lowercase();
        let start = start.trim_start_matches('\u{feff}').trim_start();
        let is_one = |test: fn(Node<'_>) -> bool| {
            start.starts_with('{') && only_document(file).is_some_and(|only| test(only.root()))
        };
        is_empty(file)
            || match self {
                Self::Schema => is_one(|root| {
                    let dialect = root.get("$schema").and_then(Node::as_str);
                    dialect.is_some_and(|uri| uri.contains("//json-schema.org/"))
                }),
                Self::Plan => is_one(|root| {
                    root.get("format").and_then(Node::as_str) == Some("jsonloom-plan")
                }),
                Self::Summary => start.starts_with(r#"{"format":"jsonloom-summary""#),
                Self::Page => {
                    start.starts_with('<')
                        && (start.contains("<!doctype html") || start.contains("<html"))
                }
                Self::Text => false,
            }
    }
}

fn only_document(file: &Path) -> Option<Document> {
    fs::metadata(file).ok().filter(|metadata| metadata.len() <= MAX_INSPECTED)?;
    Reader::new(Input::path(file)).max_depth(Validator::MAX_DEPTH).document().ok()
}

fn has_data_name(path: &Path) -> bool {
    let ending = path.extension().unwrap_or_default();
    DATA_ENDINGS.iter().any(|known| ending.eq_ignore_ascii_case(known))
}

fn is_empty(file: &Path) -> bool {
    fs::metadata(file).is_ok_and(|metadata| metadata.is_file() && metadata.len() == 0)
}

/// What tells a file from all others, unless it is a device, a pipe or nothing.
fn regular_file(path: &Path) -> Option<FileId> {
    fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
    get_file_id(path).ok()
}

/// Whether `output` is the file that is read as `input`, where `-` is standard input.
fn is_input(output: &Path, input: &Path) -> bool {
    let input = if input == Path::new("-") { Path::new("/dev/stdin") } else { input };
    regular_file(output).is_some_and(|output| Some(output) == regular_file(input))
}

/// Whether two paths are one file, by any name or link. It need not exist.
pub(crate) fn is_same(a: &Path, b: &Path) -> bool {
    is_input(a, b) || replace::identity(a) == replace::identity(b)
}
