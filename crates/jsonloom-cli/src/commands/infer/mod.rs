//! `jsonloom infer`: picks the method, and checks that every flag given belongs to it.

pub(super) mod auto;
mod gold;
mod heading;
mod stages;
pub(super) mod state;

use anyhow::bail;
use clap::parser::ValueSource;
use clap::{ArgMatches, ValueEnum};
use jsonloom::{Draft, Method};

use super::compact::CompactFlags;
use super::draft_parser;
use crate::guard::Content;
use crate::input::InputArgs;
use crate::messages::say;
use crate::output::OutputArgs;
use crate::report::{mention_each, warn_of_change, warn_of_input};
use auto::AutoFlags;
use gold::GoldFlags;
use heading::HeadingFlags;
use stages::{CfdFlags, JxplainFlags, TreeFlags};
use state::StateFlags;

const EXAMPLES: &str = "\
Examples:
  jsonloom infer events.jsonl
  jsonloom infer logs/ --draft 7 -o schema.json
  jsonloom infer response.json --at /items --map '/stock' --tag /kind
  zcat old.jsonl.gz | jsonloom infer --method gold";

/// Learn a schema from example documents
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    output: OutputArgs,

    /// How to learn
    #[arg(long, value_name = "M", default_value = "auto")]
    method: MethodName,

    /// The draft of JSON Schema to write [default: 2020-12]
    #[arg(long, value_parser = draft_parser())]
    draft: Option<Draft>,

    #[command(flatten)]
    heading: HeadingFlags,

    #[command(flatten)]
    input: InputArgs,

    #[command(flatten)]
    auto: AutoFlags,

    #[command(flatten)]
    state: StateFlags,

    #[command(flatten)]
    gold: GoldFlags,

    #[command(flatten)]
    compact: CompactFlags,

    #[command(flatten)]
    jxplain: JxplainFlags,

    #[command(flatten)]
    tree: TreeFlags,

    #[command(flatten)]
    cfd: CfdFlags,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum MethodName {
    /// Records, maps, tuples, unions and shared definitions, as strict as the evidence allows
    Auto,
    /// The tightest schema of a learnable class
    Gold,
    /// Gold, then similar properties joined under key patterns
    Compact,
    /// One record for each path
    Kreduce,
    /// Every distinct type of document
    Lreduce,
    /// Maps, tuples, and entities told apart by their keys
    Jxplain,
    /// Unions from a decision tree on tags
    Tree,
    /// Rules from a tag's value to its siblings' types
    Cfd,
}

impl Args {
    pub(crate) fn run(self, given: &ArgMatches) -> anyhow::Result<u8> {
        use MethodName as M;
        self.refuse_unless::<AutoFlags>(&[M::Auto], given)?;
        self.refuse_unless::<StateFlags>(&[M::Auto], given)?;
        self.refuse_unless::<GoldFlags>(&[M::Gold, M::Compact], given)?;
        self.refuse_unless::<CompactFlags>(&[M::Compact], given)?;
        self.refuse_unless::<JxplainFlags>(&[M::Jxplain], given)?;
        self.refuse_unless::<TreeFlags>(&[M::Tree], given)?;
        self.refuse_unless::<CfdFlags>(&[M::Cfd], given)?;
        if self.state.are_given() {
            let output = (&self.output, self.draft, &self.heading);
            self.state.infer((&self.auto, given), &self.input, output)?;
            return Ok(0);
        }
        let mut draft = self.draft;
        let method = match self.method {
            M::Auto => Method::Auto(self.auto.method(given)),
            M::Gold => Method::Gold(self.gold.class()),
            M::Compact => Method::Compact(self.gold.class(), self.compact.compactor()?),
            M::Kreduce => Method::KReduce,
            M::Lreduce => Method::LReduce,
            M::Jxplain => Method::Jxplain(self.jxplain.method()?),
            M::Tree => Method::Tree(self.tree.method()),
            M::Cfd => Method::Cfd(self.cfd.method(&self.input.syntax.options(), &mut draft)?),
        };

        let (mut reader, progress) = self.input.reader(&self.output.guard(Content::Schema)?)?;
        let inference = method.infer(&mut reader)?;
        drop(progress);
        warn_of_input(&inference.report);
        mention_each(&inference.report);
        warn_of_change(inference.still_changing);
        inference.notes.iter().for_each(|note| say(format_args!("note: {note}")));
        self.output.write(&self.heading.document(inference.schema, draft.unwrap_or_default()))?;
        Ok(0)
    }

    /// Fails if one of `Flags` was given although the method is none of `owners`.
    fn refuse_unless<Flags: clap::Args>(
        &self,
        owners: &[MethodName],
        given: &ArgMatches,
    ) -> anyhow::Result<()> {
        let name = |method: &MethodName| {
            method.to_possible_value().map(|value| value.get_name().to_owned())
        };
        if let Some(flag) = first_given::<Flags>(given, &[])
            && !owners.contains(&self.method)
        {
            let owners: Vec<_> = owners.iter().filter_map(name).collect();
            bail!("--{flag} applies only to --method {}", owners.join(" or "));
        }
        Ok(())
    }
}

/// The name of the first of `Flags` that is on the command line, those in `except` aside.
fn first_given<Flags: clap::Args>(given: &ArgMatches, except: &[&str]) -> Option<String> {
    let flags = Flags::augment_args(clap::Command::new("flags"));
    let is_given = |flag: &&clap::Arg| {
        given.value_source(flag.get_id().as_str()) == Some(ValueSource::CommandLine)
    };
    let mut names = flags.get_arguments().filter(is_given).filter_map(clap::Arg::get_long);
    names.find(|name| !except.contains(name)).map(str::to_owned)
}
