//! `cargo xtask`: the project's own tasks, one to a module. Each fails if what it checks is not so.

mod bench;
mod conformance;
mod files;
mod schemastore;
mod verdicts;

use clap::Parser;

/// The project's own tasks.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    Conformance(conformance::Args),
    Verdicts(verdicts::Args),
    Schemastore(schemastore::Args),
    /// Measure the speed targets, side by side with the peers
    #[command(subcommand)]
    Bench(bench::Benchmark),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Conformance(args) => conformance::run(&args),
        Task::Verdicts(args) => verdicts::run(&args),
        Task::Schemastore(args) => schemastore::run(&args),
        Task::Bench(benchmark) => benchmark.run(),
    }
}
