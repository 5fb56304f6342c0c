//! `jsonloom update`.

use std::path::PathBuf;

use anyhow::{Context, Result, anyhow, ensure};
use jsonloom_update::{Error, Updater};

use super::check::{Described, SchemaFlags, print_warnings};
use super::infer::auto::StrictnessFlags;
use super::validate::unwrapped;
use crate::guard::Content;
use crate::input::{self, InputArgs, ensure_whole};
use crate::messages::{count, name, say};
use crate::output::{self, OutputArgs};
use crate::report::warn_of_input;

const EXAMPLES: &str = "\
Examples:
  jsonloom update schema.json today.jsonl --in-place
  jsonloom update schema.json logs/ | diff schema.json -

The flags of strictness apply to new fields and variants. Exit codes: 0 whether or not anything \
changed, 2 an error, such as a part that cannot be widened.";

/// Widen a schema just enough to accept more documents, and keep all else as it is
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The schema, in draft 4, 6, 7, 2019-09 or 2020-12, or - for standard input
    schema: PathBuf,

    #[command(flatten)]
    output: OutputArgs,

    /// Replace the schema's own file, if anything changes
    #[arg(long, conflicts_with = "file")]
    in_place: bool,

    #[command(flatten)]
    flags: SchemaFlags,

    /// Leave a `format` as it is, even if a document breaks it
    #[arg(long)]
    ignore_formats: bool,

    #[command(flatten)]
    input: InputArgs,

    #[command(flatten)]
    strictness: StrictnessFlags,
}

impl Args {
    pub(crate) fn run(self) -> Result<u8> {
        let is_file = !input::is_stream(&self.schema);
        ensure!(is_file || !self.in_place, "--in-place needs the schema in a file");
        ensure!(
            is_file || !self.input.takes_stdin(),
            "the schema and the documents cannot both be standard input"
        );
        ensure_whole(&self.schema)?;
        let file = if self.in_place { Some(&*self.schema) } else { self.output.file() };
        let guard = self.output.unused_guard().writes(file, Content::Schema)?;
        guard.reads(&self.schema, Content::Schema)?;
        let text = String::from_utf8(input::bytes(&self.schema)?)
            .with_context(|| format!("cannot read {}", name(&self.schema)))?;

        let options = self.flags.options(&self.input.syntax).tolerant_of_annotations(true);
        let mut updater = Updater::new().strictness(self.strictness.strictness());
        updater = updater.options(options.assert_formats(!self.ignore_formats));
        if is_file {
            updater = updater.file(&self.schema);
        }
        let (mut reader, progress) = self.input.reader(&guard)?;
        if is_file {
            reader = reader.leave_out(&self.schema);
        }
        let update = updater.update(&text, &mut reader).map_err(|error| match error {
            Error::Schema(error) => anyhow!(Described(error)),
            Error::Json(error) => error.into(),
            Error::Validation(error) => unwrapped(error),
            other => other.into(),
        })?;
        drop(progress);
        print_warnings(&update.warnings, &self.schema);
        warn_of_input(&update.report);
        if !(self.in_place && update.changes.is_empty()) {
            output::write(file, |out| out.write_all(update.text.as_bytes()))?;
        }
        update.changes.iter().for_each(|change| say(format_args!("{change}")));
        let (documents, changes) = (update.report.documents, update.changes.len() as u64);
        let changes = if changes == 0 { "no changes".to_owned() } else { count(changes, "change") };
        say(format_args!("{}: {changes}", count(documents, "document")));
        Ok(0)
    }
}
