//! `jsonloom explain`: what is in the data, and why it gets its schema.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use clap::ArgMatches;
use jsonloom::explain::Explanation;
use jsonloom::json::{ErrorKind, Pointer};

use super::infer::auto::AutoFlags;
use super::infer::state::StateFlags;
use crate::guard::{Content, Guard};
use crate::host;
use crate::input::InputArgs;
use crate::messages::say;
use crate::output::{self, ForceFlag};
use crate::report::warn_of_input;

const EXAMPLES: &str = "\
Examples:
  jsonloom explain events.jsonl
  jsonloom explain events.jsonl --path '/payload/commits/*'
  jsonloom explain logs/ --html report.html --no-values";

/// Show what is in the documents, why they get their schema, and what looks like dirt
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Write a web page to this file, or to standard output for -, and print no text
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,

    #[command(flatten)]
    force: ForceFlag,

    /// Show only the values at this path, with every decision on them
    #[arg(long, value_name = "PATH")]
    path: Option<Pointer>,

    /// Print everything down to this depth [default: what fits in a few screens]
    #[arg(long, value_name = "N", conflicts_with = "html")]
    depth: Option<usize>,

    #[command(flatten)]
    input: InputArgs,

    #[command(flatten)]
    auto: AutoFlags,

    #[command(flatten)]
    state: StateFlags,
}

impl Args {
    pub(crate) fn run(self, given: &ArgMatches) -> anyhow::Result<u8> {
        let file = self.html.as_deref().filter(|&path| path != "-");
        let guard = Guard::new(self.force.force).writes(file, Content::Page)?;
        // A state can be explained without any input.
        let reads = self.input.are_given() || !self.state.has_state();
        let (mut reader, progress) = reads.then(|| self.input.reader(&guard)).transpose()?.unzip();
        let (summary, strictness, report) = match &mut reader {
            Some(reader) if !self.state.are_given() => {
                let folded = self.auto.method(given).summarize(reader)?;
                (folded.summary, self.auto.strictness(), Some(folded.report))
            }
            reader => {
                // It is read again for the lines of the dirt.
                reader.iter_mut().for_each(|reader| reader.set_spooling(true));
                let (summary, strictness) =
                    self.state.look((&self.auto, given), &guard, reader.as_mut())?;
                (summary, strictness, None)
            }
        };
        let mut explanation = Explanation::new(&summary, strictness);
        if let Some(path) = &self.path {
            explanation.focus(path)?;
        }
        let located = reader.as_mut().map_or(Ok(()), |reader| explanation.locate_dirt(reader));
        drop(progress);
        report.iter().for_each(warn_of_input);
        match located {
            Err(error) if matches!(error.kind(), ErrorKind::SpentPipe) => {
                say(format_args!("note: --one-pass keeps no pipe, so the dirt has no lines"));
            }
            located => located?,
        }

        let title = title(given);
        let page = explanation.page().title(&title);
        host::keep_page(&page);
        let text = explanation.text().depth(self.depth).color(wants_color());
        output::write(file, |out| match (file, &self.html) {
            (Some(_), _) => write!(out, "{page}"),
            (None, Some(_)) => writeln!(out, "{page}"),
            (None, None) => writeln!(out, "{text}"),
        })?;
        Ok(0)
    }
}

/// The name of the first input, without the folders above it.
fn title(given: &ArgMatches) -> String {
    let mut inputs = given.get_many::<PathBuf>("inputs").unwrap_or_default();
    let first = inputs.next().or(given.get_one("state")).filter(|&path| path != Path::new("-"));
    let name = first.map_or("standard input".into(), |path| {
        path.file_name().unwrap_or(path.as_os_str()).to_string_lossy()
    });
    match inputs.len() {
        0 => name.into_owned(),
        more => format!("{name} and {more} more"),
    }
}

fn wants_color() -> bool {
    io::stdout().is_terminal()
        && !host::is_calling()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
}
