//! `cargo xtask bench`: one benchmark to a module, on the shared `inputs` and `measure`.

mod chart;
mod cliffs;
mod generate;
mod infer;
mod inputs;
mod measure;
mod scale;
mod sources;
mod validate;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::ValueEnum;

/// Measure speed and memory side by side with the peers, and fail if a target is missed
#[derive(clap::Args)]
pub(crate) struct Args {
    /// Which to run [default: all]
    benchmarks: Vec<Benchmark>,

    /// The corpus: a folder for each dataset
    #[arg(long, value_name = "DIR")]
    data: PathBuf,

    /// Divide the size of every input by this, for a quick look
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u64).range(1..=50))]
    shrink: u64,

    /// How many runs the median is taken of
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,

    /// Draw the rates of inference in this SVG file
    #[arg(long, value_name = "FILE")]
    chart: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Benchmark {
    /// Inference beside genson-rs, DuckDB and Polars
    Infer,
    /// Inference from a pipe and from gzip, on one thread, and with an explanation
    Sources,
    /// Validation beside the jsonschema crate and Sourcemeta's command
    Validate,
    /// Tiny, huge and odd inputs
    Scale,
    /// Small inputs that could cost the square of their size
    Cliffs,
}

impl Args {
    fn size(&self, full: u64) -> u64 {
        full / self.shrink
    }
}

/// The targets that were missed.
#[derive(Default)]
struct Targets(Vec<String>);

impl Targets {
    fn expect(&mut self, holds: bool, subject: &str, target: &str) {
        if !holds {
            self.0.push(format!("{subject}: {target}"));
        }
    }
}

pub(crate) fn run(args: &Args) -> Result<()> {
    ensure!(!cfg!(debug_assertions), "benchmarks need a release build: use `cargo xtask`");
    let mut targets = Targets::default();
    for benchmark in
        if args.benchmarks.is_empty() { Benchmark::value_variants() } else { &args.benchmarks }
    {
        match benchmark {
            Benchmark::Infer => infer::run(args, &mut targets)?,
            Benchmark::Sources => sources::run(args, &mut targets)?,
            Benchmark::Validate => validate::run(args, &mut targets)?,
            Benchmark::Cliffs => cliffs::run(args, &mut targets)?,
            Benchmark::Scale => scale::run(args, &mut targets)?,
        }
        println!();
    }
    ensure!(targets.0.is_empty(), "these targets are missed:\n  {}", targets.0.join("\n  "));
    Ok(())
}
