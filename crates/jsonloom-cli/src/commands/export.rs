//! `jsonloom export`.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::PathBuf;

use anyhow::ensure;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use jsonloom::export::{Effect, Exporter, Note, Target};

use super::check::{Described, SchemaFlags, compile};
use crate::guard::Content;
use crate::input::SyntaxFlags;
use crate::messages::{name, say, warn};
use crate::output::{self, OutputArgs};

const EXAMPLES: &str = "\
Examples:
  jsonloom infer logs/ | jsonloom export - --to duckdb
  jsonloom export schema.json --to openapi-3.1 --name Order -o api.json

What the target cannot say is listed on standard error. Where it is stricter, that is a warning.";

/// Write a schema for OpenAPI, OpenAI's structured outputs, Spark, DuckDB or BigQuery
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The schema: a file, a part of one, or - for standard input
    schema: PathBuf,

    /// The form to write
    #[arg(long, value_name = "TARGET", value_parser = target_parser())]
    to: Target,

    /// The root's name in OpenAPI [default: Root], the table's in DuckDB [default: data], or a title
    #[arg(long)]
    name: Option<String>,

    #[command(flatten)]
    output: OutputArgs,

    #[command(flatten)]
    flags: SchemaFlags,

    /// Give integers 38 digits, and not 64 bits
    #[arg(long, help_heading = "Tables")]
    wide_integers: bool,

    /// Keep an open object whole, so that keys which it does not list are loaded too
    #[arg(long, help_heading = "Tables")]
    keep_unknown: bool,

    /// Have strings hold JSON in place of variants, as Spark 3 needs
    #[arg(long, help_heading = "Tables")]
    no_variant: bool,

    #[command(flatten)]
    syntax: SyntaxFlags,
}

fn target_parser() -> impl TypedValueParser<Value = Target> {
    PossibleValuesParser::new(Target::ALL.iter().map(|target| target.name()))
        .try_map(|name| name.parse::<Target>())
}

impl Args {
    pub(crate) fn run(self) -> anyhow::Result<u8> {
        let is_table = matches!(self.to, Target::Spark | Target::DuckDb | Target::BigQuery);
        for (flag, is_given, applies) in [
            ("wide-integers", self.wide_integers, is_table),
            ("keep-unknown", self.keep_unknown, is_table),
            ("no-variant", self.no_variant, self.to == Target::Spark),
        ] {
            ensure!(applies || !is_given, "--{flag} does not apply to {}", self.to);
        }
        let guard = self.output.guard(Content::Text)?;
        guard.reads(&self.schema, Content::Schema)?;
        guard.check()?;
        let options = self.flags.options(&self.syntax).tolerant_of_annotations(true);
        let schema = compile(&options, &self.schema).map_err(Described)?;
        let exporter = self.name.into_iter().fold(Exporter::new(self.to), Exporter::name);
        let exporter = exporter.wide_integers(self.wide_integers).keep_unknown(self.keep_unknown);
        let export = exporter.no_variant(self.no_variant).export(&schema)?;
        print_notes(&export.notes);
        output::write(self.output.file(), |out| out.write_all(export.text.as_bytes()))?;
        Ok(0)
    }
}

/// Prints each message once, with its paths under it. The gravest come last, where they are seen.
fn print_notes(notes: &[Note]) {
    let mut groups = BTreeMap::<_, String>::new();
    for Note { path, effect, message, .. } in notes {
        let path = if path.is_empty() { "(document)".to_owned() } else { name(path) };
        let _ = write!(groups.entry((Reverse(*effect), message)).or_default(), "\n  {path}");
    }
    for ((Reverse(effect), message), paths) in groups {
        if effect == Effect::Stricter {
            warn(format_args!("stricter: {message}{paths}"));
        } else {
            say(format_args!("note: {}: {message}{paths}", effect.name()));
        }
    }
}
