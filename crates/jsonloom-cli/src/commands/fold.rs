//! `jsonloom fold`.

use std::path::PathBuf;

use crate::guard::Content;
use crate::input::InputArgs;
use crate::output::OutputArgs;
use crate::report::warn_of_input;
use crate::saved;

const EXAMPLES: &str = "\
Examples:
  jsonloom fold --plan events.plan monday.jsonl -o monday.summary
  jsonloom merge monday.summary tuesday.summary";

/// Read documents under a plan, and write a summary that merges with others
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The plan, from `jsonloom plan`
    #[arg(long, value_name = "FILE")]
    plan: PathBuf,

    #[command(flatten)]
    output: OutputArgs,

    #[command(flatten)]
    input: InputArgs,
}

impl Args {
    pub(crate) fn run(self) -> anyhow::Result<u8> {
        let guard = self.output.guard(Content::Summary)?;
        guard.reads(&self.plan, Content::Plan)?;
        let plan = saved::plan(&self.plan)?;
        let (reader, progress) = self.input.reader(&guard)?;
        // One part of a split input may well be empty.
        let folded = jsonloom::fold(&plan, &mut reader.allow_empty(true))?;
        drop(progress);
        warn_of_input(&folded.report);
        saved::warn_of_fit(&folded, &self.plan);
        self.output.write(&folded.summary)?;
        Ok(0)
    }
}
