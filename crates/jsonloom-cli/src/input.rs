//! [`InputArgs`]: the flags that say what to read, and the progress bar.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};
use jsonloom::json::{Pointer, Report};
use jsonloom::schema::Validator;
use jsonloom::{Document, Input, Reader};

use crate::messages::{self, say, warn};

/// How long a run goes on before it shows its progress.
const QUIET_TIME: Duration = Duration::from_millis(500);

/// How many skipped lines or ignored files are named.
const MAX_NAMED: usize = 10;

#[derive(clap::Args)]
pub(crate) struct InputArgs {
    /// Files, folders, or - for standard input, which is also the default
    #[arg(value_name = "INPUT")]
    inputs: Vec<PathBuf>,

    /// Take the elements of a top-level array as the documents
    #[arg(long, help_heading = "Input", conflicts_with = "at")]
    each: bool,

    /// Take the elements of the array at this path as the documents
    #[arg(long, help_heading = "Input", value_name = "POINTER")]
    at: Option<Pointer>,

    /// Accept comments, trailing commas, NaN, Infinity and Markdown code fences
    #[arg(long, help_heading = "Input")]
    lenient: bool,

    /// Go on past lines that are not JSON, and say which
    #[arg(long, help_heading = "Input")]
    skip_invalid: bool,

    /// Read a legacy code page, such as windows-1252
    #[arg(long, help_heading = "Input", value_name = "NAME")]
    encoding: Option<String>,

    /// Use at most this many threads [default: one for each core]
    #[arg(long, help_heading = "Input", value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    threads: Option<u16>,
}

impl InputArgs {
    /// Whether the documents are the elements of an array.
    pub(crate) fn takes_elements(&self) -> bool {
        self.each || self.at.is_some()
    }

    /// The reader, and its progress bar, which goes away when the guard is dropped.
    pub(crate) fn reader(&self) -> (Reader, Progress) {
        let mut reader = if self.inputs.is_empty() {
            if io::stdin().is_terminal() {
                say(format_args!("note: reading standard input; end it with Ctrl-D"));
            }
            Reader::new(Input::stdin())
        } else {
            self.inputs.iter().map(|path| input(path)).collect()
        };
        reader = reader.lenient(self.lenient).skip_invalid(self.skip_invalid);
        reader = reader.threads(self.threads.map_or(0, usize::from));
        if let Some(path) = self.at.clone().or_else(|| self.each.then(Pointer::root)) {
            reader = reader.at(path);
        }
        if let Some(name) = &self.encoding {
            reader = reader.encoding(name);
        }
        let progress = Progress(ProgressBar::hidden().with_finish(ProgressFinish::AndClear));
        if io::stderr().is_terminal() {
            reader = reader.progress(progress.callback());
        }
        (reader, progress)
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
    if path == Path::new("-") { Input::stdin() } else { Input::path(path) }
}

/// Reads a file, or standard input for `-`, that holds one schema.
pub(crate) fn schema(path: &Path) -> Result<Document, jsonloom::json::Error> {
    Reader::new(input(path)).max_depth(Validator::MAX_DEPTH).document()
}

/// Says what a pass left out.
pub(crate) fn warn_of_omissions(report: &Report) {
    list(report.skipped, "skipped", "invalid line", report.skips.iter().map(ToString::to_string));
    let files = report.ignored_files.iter().map(messages::name);
    list(report.ignored, "for lack of a JSON extension, ignored", "file", files);
    list(
        report.unmatched,
        "for lack of an array at that path, left out",
        "document",
        std::iter::empty(),
    );
}

fn list(count: u64, verb: &str, noun: &str, names: impl ExactSizeIterator<Item = String>) {
    if count == 0 {
        return;
    }
    warn(format_args!("{verb} {}", messages::count(count, noun)));
    let shown = names.len().min(MAX_NAMED) as u64;
    names.take(MAX_NAMED).for_each(|name| say(format_args!("  {name}")));
    if (1..count).contains(&shown) {
        say(format_args!("  and {} more", count - shown));
    }
}
