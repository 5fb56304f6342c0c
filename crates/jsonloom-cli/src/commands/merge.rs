//! `jsonloom merge`.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, anyhow, ensure};
use jsonloom::{Draft, Summary};

use super::draft_parser;
use super::infer::auto::StrictnessFlags;
use crate::output::OutputArgs;
use crate::saved;

const EXAMPLES: &str = "\
Examples:
  jsonloom merge parts/*.summary -o schema.json
  jsonloom merge week.summary today.summary --save week.summary --no-schema
  jsonloom merge week.summary --closed --draft 7";

/// Merge summaries that were made under one plan, and print their schema
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Files from `jsonloom fold` or `jsonloom infer --state`, or - for standard input
    #[arg(value_name = "SUMMARY", required = true)]
    summaries: Vec<PathBuf>,

    /// Also write the merged summary to this file, which may be one of those read
    #[arg(long, value_name = "SUMMARY")]
    save: Option<PathBuf>,

    /// Only save, and print no schema
    #[arg(long, requires = "save", conflicts_with = "file")]
    no_schema: bool,

    #[command(flatten)]
    output: OutputArgs,

    /// The draft of JSON Schema to write
    #[arg(long, value_parser = draft_parser(), default_value = "2020-12")]
    draft: Draft,

    #[command(flatten)]
    strictness: StrictnessFlags,
}

impl Args {
    pub(crate) fn run(self) -> anyhow::Result<ExitCode> {
        let mut files = BTreeSet::new();
        for path in &self.summaries {
            let is_new = files.insert(saved::identity(path));
            ensure!(is_new, "{} is named twice, and would count twice", path.display());
        }
        let updated = self.save.as_deref().filter(|path| files.contains(&saved::identity(path)));
        let _lock = updated.map(saved::lock).transpose()?;

        let (summary, strictness) = (self.merged()?, self.strictness.strictness());
        let schema = (!self.no_schema).then(|| {
            ensure!(summary.documents() > 0, "the summaries have no documents");
            Ok(summary.settle(strictness).to_document(self.draft))
        });
        match (schema.transpose()?, &self.save) {
            (schema, Some(path)) => {
                saved::refuse_values(summary.plan(), &self.summaries[0], strictness)?;
                saved::save_after(&self.output, schema.as_ref(), path, &summary)?;
            }
            (schema, None) => schema.iter().try_for_each(|schema| self.output.write(schema))?,
        }
        Ok(ExitCode::SUCCESS)
    }

    /// Reads one file at a time, so that memory does not follow their number.
    fn merged(&self) -> anyhow::Result<Summary> {
        let (first, others) = self.summaries.split_first().context("no summary was named")?;
        others.iter().try_fold(saved::summary(first)?, |all, path| {
            all.merge(&saved::summary(path)?).map_err(|_| {
                anyhow!("{} was made under another plan than {}", path.display(), first.display())
            })
        })
    }
}
