//! `cargo xtask`: the project's own tasks, one to a module. Each fails if what it checks is not so.

mod conformance;
mod files;

use clap::Parser;

/// The project's own tasks.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    Conformance(conformance::Args),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Conformance(args) => conformance::run(&args),
    }
}
