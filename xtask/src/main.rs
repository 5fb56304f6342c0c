//! `cargo xtask`: the project's own tasks, one to a module. Each fails if what it checks is not so.

mod bench;
mod conformance;
mod datasets;
mod files;
mod install;
mod plot;
mod process;
mod quality;
mod repro;
mod schemastore;
mod spark;
mod tools;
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
    Quality(quality::Args),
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
        Task::Quality(args) => quality::run(&args),
        Task::Datasets(args) => datasets::run(&args),
    }
}

#[test]
fn each_task_that_the_manual_names_takes_its_flags() {
    let pages = ["docs", "docs/methods"]
        .iter()
        .flat_map(|it| files::entries(&files::workspace().join(it)).unwrap());
    let pages = pages.filter(|page| page.extension().is_some_and(|it| it == "md"));
    let text: String = pages
        .chain([files::workspace().join("README.md")])
        .map(|it| files::read(&it).unwrap())
        .collect();
    let lines: Vec<_> = text
        .split("cargo xtask ")
        .skip(1)
        .filter_map(|it| it.split(['`', '#', '\n']).next())
        .collect();
    assert!(lines.contains(&"repro"));
    for line in lines {
        let error =
            Task::try_parse_from(["xtask"].into_iter().chain(line.split_whitespace())).err();
        // A task may be named without the folder that it needs.
        let is_short =
            |error: &clap::Error| error.kind() == clap::error::ErrorKind::MissingRequiredArgument;
        assert!(error.as_ref().is_none_or(is_short), "{line}: {error:?}");
    }
}
