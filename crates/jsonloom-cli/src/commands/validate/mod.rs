//! `jsonloom validate`.

mod causes;

use std::io::{self, BufWriter, IsTerminal, Write};
use std::num::NonZero;
use std::ops::ControlFlow;
use std::path::PathBuf;

use anyhow::Context;
use jsonloom::Document;
use jsonloom::json::{ObjectWriter, Report};
use jsonloom::schema::{InvalidDocument, Quota, ValidationError, Validator, Violation};

use super::check::{Described, SchemaFlags, compile};
use crate::guard::Guard;
use crate::input::InputArgs;
use crate::messages::{name, say};
use crate::replace::buffered;
use crate::report::warn_of_input;

/// Validate documents against a schema, and say what is wrong with them
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[expect(clippy::struct_excessive_bools, reason = "each is a flag")]
pub(crate) struct Args {
    /// The schema: a file in JSON or YAML, or a part such as api.yaml#/components/schemas/Pet
    schema: PathBuf,

    #[command(flatten)]
    flags: SchemaFlags,

    /// Treat `format` as a constraint, not as a note
    #[arg(long)]
    assert_formats: bool,

    /// How errors are printed
    #[arg(long, value_enum, value_name = "FORMAT", default_value_t = Format::Text)]
    output: Format,

    /// Stop after the first invalid document
    #[arg(long)]
    fail_fast: bool,

    /// Stop after this many errors
    #[arg(long, value_name = "N")]
    max_errors: Option<NonZero<usize>>,

    /// Group the errors by cause, the most frequent first
    #[arg(long, conflicts_with_all = ["quiet", "fail_fast", "max_errors"])]
    summary: bool,

    /// Print only the count
    #[arg(short, long)]
    quiet: bool,

    #[command(flatten)]
    input: InputArgs,
}

const EXAMPLES: &str = "\
Examples:
  jsonloom validate schema.json today.jsonl
  jsonloom validate schema.json export.json --each --output json

Exit codes: 0 every document is valid, 1 some are not, 2 an error, such as a broken schema.";

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// File, line, column, path and message
    Text,
    /// One object a line
    Json,
}

impl Args {
    pub(crate) fn run(self) -> anyhow::Result<u8> {
        let options = self
            .flags
            .options(&self.input.syntax)
            .assert_formats(self.assert_formats)
            .tolerant(true);
        let validator = compile(&options, &self.schema).map_err(Described)?;
        let (invalid, report) = if self.quiet && !self.fail_fast && self.max_errors.is_none() {
            let (mut reader, _progress) = self.input.reader(&Guard::of_printing()?)?;
            validator.count_invalid(&mut reader).map_err(unwrapped)?
        } else if self.summary {
            self.summarize(&validator)?
        } else {
            self.explain(&validator)?
        };
        warn_of_input(&report);
        let Report { documents, stopped, .. } = report;
        say(format_args!(
            "{}{documents} document{}: {} valid, {invalid} invalid",
            if stopped { "stopped after " } else { "" },
            if documents == 1 { "" } else { "s" },
            documents - invalid,
        ));
        Ok(u8::from(invalid > 0))
    }

    /// Prints the causes of the errors, and counts the invalid documents.
    fn summarize(&self, validator: &Validator) -> anyhow::Result<(u64, Report)> {
        let (mut reader, progress) = self.input.reader(&Guard::of_printing()?)?;
        let mut causes = causes::Causes::default();
        let add = |document| {
            causes.add(document);
            ControlFlow::Continue(())
        };
        let report = validator.explain_all(&mut reader, add).map_err(unwrapped)?;
        drop(progress);
        let invalid = causes.documents;
        match buffered(io::stdout().lock(), |out| causes.write(out, self.output, report.documents))
        {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {}
            written => written.context("cannot write the result")?,
        }
        Ok((invalid, report))
    }

    /// The errors that are printed, or counted towards `--max-errors`.
    fn quota(&self) -> Quota {
        let quota = Quota::default().violations(self.max_errors.map_or(usize::MAX, NonZero::get));
        if self.fail_fast { quota.documents(usize::from(!self.quiet)) } else { quota }
    }

    /// Prints the errors as they come, and counts the invalid documents.
    fn explain(&self, validator: &Validator) -> anyhow::Result<(u64, Report)> {
        let (mut reader, progress) = self.input.reader(&Guard::of_printing()?)?;
        let (mut progress, shares_terminal) = (Some(progress), io::stdout().is_terminal());
        let mut out = BufWriter::new(io::stdout());
        let (mut invalid, mut written, mut is_array) = (0, Ok(()), false);
        let mut room = self.max_errors.map_or(usize::MAX, NonZero::get);
        let print = |InvalidDocument { input, violations, .. }| {
            invalid += 1;
            is_array |= violations.iter().any(is_unwanted_array);
            room -= violations.len();
            if !self.quiet {
                // The bar would be drawn over the lines.
                drop(progress.take_if(|_| shares_terminal));
                written =
                    (violations.iter().try_for_each(|v| self.output.write(&mut out, &input, v)))
                        .and_then(|()| out.flush());
            }
            if self.fail_fast || room == 0 || written.is_err() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        };
        let report =
            validator.explain_within(&mut reader, self.quota(), print).map_err(unwrapped)?;
        match written {
            // A reader that has seen enough does not make the documents valid.
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {}
            written => written.context("cannot write the result")?,
        }
        if is_array && !self.quiet && !self.input.takes_elements() {
            drop(progress);
            say(format_args!("help: --each validates the elements of a top-level array"));
        }
        Ok((invalid, report))
    }
}

/// Whether the fault is that the document itself is an array.
fn is_unwanted_array(violation: &Violation) -> bool {
    violation.instance_path().is_empty() && violation.message().ends_with("found array")
}

/// Bares an error of the reader, which is printed with its excerpt and advice.
pub(super) fn unwrapped(error: ValidationError) -> anyhow::Error {
    match error {
        ValidationError::Json(error) => error.into(),
        other => other.into(),
    }
}

impl Format {
    fn write(self, out: &mut impl Write, input: &str, violation: &Violation) -> io::Result<()> {
        match self {
            Self::Text => writeln!(out, "{}: {violation}", place(input, violation)),
            Self::Json => {
                writeln!(
                    out,
                    "{}",
                    Document::build(|it| it.object(|it| describe(it, input, violation)))
                )
            }
        }
    }
}

fn line_and_column(violation: &Violation) -> (u64, u64) {
    violation.location().map_or((0, 0), |at| (at.line, at.column))
}

fn place(input: &str, violation: &Violation) -> String {
    let (line, column) = line_and_column(violation);
    format!("{}:{line}:{column}", name(input))
}

fn describe(error: &mut ObjectWriter<'_>, input: &str, violation: &Violation) {
    let (line, column) = line_and_column(violation);
    error.key("file").string(input);
    error.key("line").integer(line);
    error.key("column").integer(column);
    error.key("instancePath").string(violation.instance_path());
    error.key("schemaPath").string(violation.schema_path());
    error.key("message").string(violation.message());
}
