//! `cargo xtask`: the project's own tasks, one to a module. Each fails if what it checks is not so.

mod bench;
mod conformance;
mod datasets;
mod files;
mod install;
mod plot;
mod process;
mod repro;
mod schemastore;
mod spark;
mod verdicts;
mod yaml;

use clap::Parser;

/// The project's own tasks.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    Conformance(conformance::Args),
    Yaml(yaml::Args),
    Verdicts(verdicts::Args),
    Schemastore(schemastore::Args),
    Bench(bench::Args),
    Install(install::Args),
    Spark(spark::Args),
    Repro(repro::Args),
    Datasets(datasets::Args),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Conformance(args) => conformance::run(&args),
        Task::Yaml(args) => yaml::run(&args),
        Task::Verdicts(args) => verdicts::run(&args),
        Task::Schemastore(args) => schemastore::run(&args),
        Task::Bench(args) => bench::run(&args),
        Task::Install(args) => install::run(&args),
        Task::Spark(args) => spark::run(&args),
        Task::Repro(args) => repro::run(&args),
        Task::Datasets(args) => datasets::run(&args),
    }
}
