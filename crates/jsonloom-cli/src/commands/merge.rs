//! `jsonloom merge`.

use std::collections::HashSet;
use std::path::PathBuf;

use anyhow::{Context, anyhow, ensure};
use file_id::get_file_id;
use jsonloom::{Draft, Summary};

use super::draft_parser;
use super::infer::auto::StrictnessFlags;
use crate::guard::{Content, Guard, is_same};
use crate::messages::name;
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
    pub(crate) fn run(self) -> anyhow::Result<u8> {
        let guard = self.guard()?;
        let mut files = HashSet::new();
        for path in &self.summaries {
            guard.reads(path, Content::Summary)?;
            let is_new = files.insert(get_file_id(path).map_err(|_| path));
            ensure!(is_new, "{} is named twice, and would count twice", name(path));
        }
        guard.check()?;
        let updated = self
            .save
            .as_deref()
            .filter(|save| self.summaries.iter().any(|read| is_same(save, read)));
        let _lock = updated.map(saved::lock).transpose()?;

        let (summary, strictness) = (self.merged()?, self.strictness.strictness());
        saved::warn_of_strictness(summary.plan(), &self.summaries[0], strictness);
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
        Ok(0)
    }

    fn guard(&self) -> anyhow::Result<Guard> {
        let guard = if self.no_schema {
            self.output.unused_guard()
        } else {
            self.output.guard(Content::Schema)?
        };
        let Some(path) = &self.save else { return Ok(guard) };
        ensure!(path != "-", "a summary is saved to a file, not to standard output");
        guard.writes(Some(path), Content::Summary)
    }

    /// Reads one file at a time, so that memory does not follow their number.
    fn merged(&self) -> anyhow::Result<Summary> {
        let (first, others) = self.summaries.split_first().context("no summary was named")?;
        others.iter().try_fold(saved::summary(first)?, |all, path| {
            let merged = all.merge(&saved::summary(path)?).map_err(|_| {
                anyhow!("{} was made under another plan than {}", name(path), name(first))
            })?;
            // The first may be a state, which goes on remembering its settings.
            let (strictness, draft) = all.settings();
            Ok(merged.with_settings(strictness, draft))
        })
    }
}
