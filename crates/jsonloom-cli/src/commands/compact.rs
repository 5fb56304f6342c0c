//! `jsonloom compact`, and the flags that `infer --method compact` shares with it.

use std::path::PathBuf;

use anyhow::Context;
use jsonloom::Draft;
use jsonloom::compact::{Compactor, Error};

use super::check::warn_of_schema;
use super::{draft_parser, share};
use crate::guard::Content;
use crate::input::{self, SyntaxFlags};
use crate::messages::name;
use crate::output::OutputArgs;

/// Shrink a schema from any tool, without rejecting anything that it accepts
#[derive(clap::Args)]
#[command(after_help = "Example:\n  jsonloom compact big.schema.json --defs -o small.schema.json")]
pub(crate) struct Args {
    /// The schema, or - for standard input
    schema: PathBuf,

    #[command(flatten)]
    output: OutputArgs,

    /// The draft of a schema that names none
    #[arg(long, value_parser = draft_parser(), default_value = "2020-12")]
    draft: Draft,

    /// Treat open objects as if they had no other keys than those listed
    #[arg(long)]
    assume_closed: bool,

    #[command(flatten)]
    syntax: SyntaxFlags,

    #[command(flatten)]
    flags: CompactFlags,
}

impl Args {
    pub(crate) fn run(self) -> anyhow::Result<u8> {
        let guard = self.output.guard(Content::Schema)?;
        guard.reads(&self.schema, Content::Schema)?;
        guard.check()?;
        let compactor =
            self.flags.compactor()?.default_draft(self.draft).assume_closed(self.assume_closed);
        input::ensure_whole(&self.schema)?;
        let options = self.syntax.options().draft(self.draft);
        let schema = input::schema(&self.schema, &options)?;
        let compact = compactor.compact_document(&schema).with_context(|| name(&self.schema))?;
        warn_of_schema(options, &self.schema, &schema);
        self.output.write(&compact)?;
        Ok(0)
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Method compact")]
pub(super) struct CompactFlags {
    /// Move equal subschemas to $defs
    #[arg(long)]
    defs: bool,

    /// The weight of shared keys against their schemas in the similarity score [default: 0.5]
    #[arg(long, value_name = "W", value_parser = share)]
    omega: Option<f64>,

    /// The greatest distance between neighbours in a cluster [default: 0.3]
    #[arg(long, value_name = "D", value_parser = share)]
    epsilon: Option<f64>,

    /// The fewest properties that make a cluster [default: 5]
    #[arg(long, value_name = "N")]
    min_points: Option<usize>,

    /// The most distinct schemas that are clustered at once [default: 2048]
    #[arg(long, value_name = "N")]
    max_points: Option<usize>,

    /// The score from which a key starts a new branch of its pattern [default: 0.5]
    #[arg(long, value_name = "S", value_parser = share)]
    branching_threshold: Option<f64>,

    /// The most branches in a key pattern [default: 7]
    #[arg(long, value_name = "N")]
    max_branches: Option<usize>,

    /// The significance at which characters are not taken for their whole class [default: 0.05]
    #[arg(long, value_name = "P", value_parser = share)]
    p_value: Option<f64>,

    /// The share of a position's characters that a list of them must cover [default: 1]
    #[arg(long, value_name = "S", value_parser = share)]
    capture_threshold: Option<f64>,

    /// The distance between branches from which keys are listed outright [default: 0.8]
    #[arg(long, value_name = "D", value_parser = share)]
    tau: Option<f64>,
}

impl CompactFlags {
    pub(super) fn compactor(&self) -> Result<Compactor, Error> {
        let mut compactor = Compactor::new().share_definitions(self.defs);
        compactor = self.omega.into_iter().try_fold(compactor, Compactor::omega)?;
        compactor = self.epsilon.into_iter().try_fold(compactor, Compactor::epsilon)?;
        compactor = self.min_points.into_iter().try_fold(compactor, Compactor::min_points)?;
        compactor = self.max_points.into_iter().try_fold(compactor, Compactor::max_points)?;
        compactor = self
            .branching_threshold
            .into_iter()
            .try_fold(compactor, Compactor::branching_threshold)?;
        compactor = self.max_branches.into_iter().try_fold(compactor, Compactor::max_branches)?;
        compactor = self.p_value.into_iter().try_fold(compactor, Compactor::p_value)?;
        compactor =
            self.capture_threshold.into_iter().try_fold(compactor, Compactor::capture_threshold)?;
        self.tau.into_iter().try_fold(compactor, Compactor::tau)
    }
}
