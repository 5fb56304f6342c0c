//! [`InputArgs`]: the flags that say what to read, and the progress bar.

use std::fs;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::Context;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};
use jsonloom::json::{Format, Pointer};
use jsonloom::schema::{Validator, ValidatorBuilder, split_part};
use jsonloom::{Document, Input, Reader};

use crate::guard::Guard;
use crate::host;
use crate::messages::{name, say};

/// How long a run goes on before it shows its progress.
const QUIET_TIME: Duration = Duration::from_millis(500);

#[derive(clap::Args)]
#[expect(clippy::struct_excessive_bools, reason = "they are flags")]
pub(crate) struct InputArgs {
    /// Files, folders, archives, patterns, or - for standard input, which is also the default
    #[arg(value_name = "INPUT")]
    inputs: Vec<PathBuf>,

    /// Take the elements of a top-level array as the documents
    #[arg(long, help_heading = "Input", conflicts_with = "at")]
    each: bool,

    /// Take the elements of the array at this path as the documents
    #[arg(long, help_heading = "Input", value_name = "POINTER")]
    at: Option<Pointer>,

    /// Take the values of a top-level object as the documents, or of the object at --at
    #[arg(long, help_heading = "Input", conflicts_with = "each")]
    each_value: bool,

    #[command(flatten)]
    pub(crate) syntax: SyntaxFlags,

    /// Read each line's document from after a prefix, such as a timestamp or a level
    #[arg(long, help_heading = "Input")]
    skip_prefix: bool,

    /// Go on past lines that are not JSON, and say which
    #[arg(long, help_heading = "Input")]
    skip_invalid: bool,

    /// Take these files from folders and archives, in place of those with a JSON extension
    #[arg(long, help_heading = "Input", value_name = "GLOB")]
    include: Vec<String>,

    /// Take no such file or folder from folders and archives
    #[arg(long, help_heading = "Input", value_name = "GLOB")]
    exclude: Vec<String>,

    /// Read a legacy code page, such as windows-1252
    #[arg(long, help_heading = "Input", value_name = "NAME")]
    encoding: Option<String>,

    /// Use at most this many threads [default: one for each core]
    #[arg(long, help_heading = "Input", value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    threads: Option<u16>,
}

/// The flags that apply to schemas as well as to documents.
#[derive(clap::Args)]
pub(crate) struct SyntaxFlags {
    /// The language of a pipe, or of a file that is not named for it [default: json]
    #[arg(long, help_heading = "Input", value_enum, value_name = "LANGUAGE")]
    format: Option<Language>,

    /// Accept JSON5, # comments and Markdown code fences
    #[arg(long, help_heading = "Input")]
    lenient: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Language {
    Json,
    Yaml,
}

impl SyntaxFlags {
    fn format(&self) -> Option<Format> {
        self.format.map(|language| match language {
            Language::Json => Format::Json,
            Language::Yaml => Format::Yaml,
        })
    }

    /// The options of a validator that reads schemas as these flags say.
    pub(crate) fn options(&self) -> ValidatorBuilder {
        Validator::builder().lenient(self.lenient).format(self.format().unwrap_or_default())
    }
}

impl InputArgs {
    /// Whether the documents are the values in an array or object.
    pub(crate) fn takes_elements(&self) -> bool {
        self.each || self.each_value || self.at.is_some()
    }

    /// Whether any input is named.
    pub(crate) fn are_given(&self) -> bool {
        !self.inputs.is_empty()
    }

    pub(crate) fn takes_stdin(&self) -> bool {
        self.inputs.is_empty() || self.inputs.iter().any(|path| path == "-")
    }

    /// The reader, and its progress bar, which goes away when it is dropped.
    pub(crate) fn reader(&self, guard: &Guard) -> anyhow::Result<(Reader, Progress)> {
        let reader = if self.inputs.is_empty() {
            Reader::new(Input::stdin())
        } else {
            self.inputs.iter().map(|path| input(path)).collect()
        };
        let reader = self.include.iter().fold(reader, |reader, glob| reader.include(glob));
        let reader = self.exclude.iter().fold(reader, |reader, glob| reader.exclude(glob));
        let mut reader = guard.reads_documents(reader, self.takes_stdin())?;
        if self.inputs.is_empty() && io::stdin().is_terminal() {
            say(format_args!("note: reading standard input; end it with Ctrl-D"));
        }
        reader = self
            .syntax
            .format()
            .into_iter()
            .fold(reader.lenient(self.syntax.lenient), Reader::format);
        reader = reader.skip_invalid(self.skip_invalid).skip_prefix(self.skip_prefix);
        reader = reader.threads(self.threads.map_or(0, usize::from));
        if self.takes_elements() {
            let path = self.at.clone().unwrap_or_else(Pointer::root);
            reader = if self.each_value { reader.values_at(path) } else { reader.at(path) };
        }
        if let Some(name) = &self.encoding {
            reader = reader.encoding(name);
        }
        let progress = Progress(ProgressBar::hidden().with_finish(ProgressFinish::AndClear));
        if let Some(cancelled) = host::cancelled() {
            reader = reader.cancel_on(cancelled);
        } else if io::stderr().is_terminal() {
            reader = reader.progress(progress.callback());
        }
        Ok((reader, progress))
    }
}

/// A progress bar on standard error.
pub(crate) struct Progress(ProgressBar);

impl Progress {
    fn callback(&self) -> impl FnMut(u64, Option<u64>) + Send + 'static {
        let (bar, start, mut shown) = (self.0.clone(), Instant::now(), false);
        move |read, total| {
            if !shown && start.elapsed() >= QUIET_TIME {
                shown = true;
                let template = match total {
                    Some(_) => "{wide_bar} {bytes} of {total_bytes}, {bytes_per_sec}",
                    None => "{spinner} {bytes}, {bytes_per_sec}",
                };
                ProgressStyle::with_template(template)
                    .into_iter()
                    .for_each(|style| bar.set_style(style));
                total.into_iter().for_each(|total| bar.set_length(total));
                bar.set_draw_target(ProgressDrawTarget::stderr());
            }
            bar.set_position(read);
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}

fn input(path: &Path) -> Input {
    host::input(path)
        .unwrap_or_else(|| if path == "-" { Input::stdin() } else { Input::path(path) })
}

/// Whether `path` stands for standard input or the like, and is no file.
pub(crate) fn is_stream(path: &Path) -> bool {
    path == "-" || host::text(path).is_some()
}

pub(crate) fn name_of(path: &Path) -> String {
    if path == "-" { "<stdin>".to_owned() } else { name(path) }
}

/// The bytes of a file, or of standard input for `-`.
pub(crate) fn bytes(path: &Path) -> anyhow::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = match host::text(path) {
        Some(text) => Ok(text),
        None if path == "-" => io::stdin().read_to_end(&mut bytes).map(|_| bytes),
        None => fs::read(path),
    };
    read.with_context(|| format!("cannot read {}", name_of(path)))
}

/// Reads a file, or standard input for `-`, that holds one schema.
pub(crate) fn schema(
    path: &Path,
    options: &ValidatorBuilder,
) -> Result<Document, jsonloom::json::Error> {
    Document::read(input(path), options.syntax(Some(path)))
}

/// Fails if `path` names a part of a file, for a command that rewrites a whole one.
pub(crate) fn ensure_whole(path: &Path) -> anyhow::Result<()> {
    let (file, part) = split_part(path);
    anyhow::ensure!(
        part.is_none(),
        "this command takes a whole file, and no part of {}",
        name(file)
    );
    Ok(())
}
