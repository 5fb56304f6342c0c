//! The `jsonloom` command: arguments, files, progress and exit codes.
//!
//! It is a library only so that the Python package can run it. To use jsonloom from Rust, take the
//! crate `jsonloom`.

mod commands;
mod config;
mod failure;
mod guard;
mod host;
mod input;
mod messages;
mod output;
mod replace;
mod report;
mod saved;
mod signals;

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
#[doc(hidden)]
pub use host::{Call, Failure, Outcome};

/// Learns a JSON Schema from example documents, and validates documents against a schema.
#[derive(Parser)]
#[command(name = "jsonloom", version, max_term_width = 100, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,

    /// Take any warning for an error: write no result, and exit with 2
    #[arg(long, global = true, display_order = 900)]
    deny_warnings: bool,

    /// Read flags from a TOML file, whose keys are their long names; the command line wins
    #[arg(long, global = true, value_name = "FILE", display_order = 901)]
    config: Option<PathBuf>,
}

const EXAMPLES: &str = "\
Examples:
  jsonloom infer events.jsonl -o schema.json
  jsonloom validate schema.json today.jsonl

Exit codes: 0 success, 1 a negative verdict (invalid, breaking), 2 an error.";

#[derive(Subcommand)]
enum Command {
    Infer(Box<commands::infer::Args>),
    Validate(commands::validate::Args),
    Check(commands::check::Args),
    Compact(commands::compact::Args),
    Diff(commands::diff::Args),
    Generate(commands::generate::Args),
    Plan(Box<commands::plan::Args>),
    Fold(commands::fold::Args),
    Merge(commands::merge::Args),
    Explain(Box<commands::explain::Args>),
    Backtest(Box<commands::backtest::Args>),
    Update(Box<commands::update::Args>),
    Export(commands::export::Args),
}

/// Runs a command line, the program's name first, and gives the exit code.
#[doc(hidden)]
pub fn main(words: Vec<OsString>) -> u8 {
    run(words).unwrap_or_else(|error| failure::report(&error))
}

fn run(words: Vec<OsString>) -> anyhow::Result<u8> {
    let matches = Cli::command().try_get_matches_from(config::arguments(Cli::command(), words)?)?;
    let cli = Cli::from_arg_matches(&matches)?;
    let given = matches.subcommand().map_or(&matches, |(_, given)| given);
    if cli.deny_warnings {
        messages::deny_warnings();
    }
    let code = match cli.command {
        Command::Infer(args) => args.run(given),
        Command::Validate(args) => args.run(),
        Command::Check(args) => args.run(),
        Command::Compact(args) => args.run(),
        Command::Diff(args) => args.run(),
        Command::Generate(args) => args.run(Cli::command()),
        Command::Plan(args) => args.run(given),
        Command::Fold(args) => args.run(),
        Command::Merge(args) => args.run(),
        Command::Explain(args) => args.run(given),
        Command::Backtest(args) => args.run(given),
        Command::Update(args) => args.run(),
        Command::Export(args) => args.run(),
    }?;
    messages::check_warnings().map(|()| code)
}
