//! `jsonloom plan`.

use clap::ArgMatches;
use jsonloom::Strictness;

use super::infer::auto::PlanFlags;
use crate::guard::Content;
use crate::input::InputArgs;
use crate::output::OutputArgs;
use crate::report::warn_of_input;

const EXAMPLES: &str = "\
Examples:
  jsonloom plan sample.jsonl --map /stock -o events.plan
  jsonloom infer --plan events.plan logs/";

/// Decide how to read documents, and write that as a plan to edit or to fold under
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    output: OutputArgs,

    /// Keep every value of the data out of the plan and its summaries: no enums and no tags
    #[arg(long, conflicts_with_all = ["tag", "enum"])]
    no_values: bool,

    /// Have its summaries keep what `--bounds` needs: the least and greatest numbers and lengths
    #[arg(long, conflicts_with = "no_values")]
    bounds: bool,

    #[command(flatten)]
    input: InputArgs,

    #[command(flatten)]
    plan: PlanFlags,
}

impl Args {
    pub(crate) fn run(self, given: &ArgMatches) -> anyhow::Result<u8> {
        let strictness = Strictness::new().values(!self.no_values).bounds(self.bounds);
        let method = self.plan.method(given).strictness(strictness);
        let (mut reader, progress) = self.input.reader(&self.output.guard(Content::Plan)?)?;
        let (plan, report) = method.plan(&mut reader)?;
        drop(progress);
        warn_of_input(&report);
        self.output.write(&plan)?;
        Ok(0)
    }
}
