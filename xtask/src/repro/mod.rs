//! `cargo xtask repro`: reruns the experiments of the five papers, one module to a paper.
//!
//! A paper's module names its datasets and turns them into a [`Report`]. `store` loads them, or has
//! `synthetic` draw them, and `report` writes the results beside the papers' own figures.

mod castro;
mod data;
mod goulet;
mod jxplain;
mod klessinger;
mod pezoa;
mod publish;
mod report;
mod store;
mod synthetic;
mod timing;

use std::fs;
use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use clap::ValueEnum;

use crate::{datasets, files};
use data::{Dataset, Wanted};
use report::Report;
use store::Store;

/// Rerun the papers' experiments, and write our figures beside theirs as Markdown, CSV and SVG
#[derive(clap::Args)]
pub(crate) struct Args {
    /// Which to rerun [default: all]
    papers: Vec<Paper>,

    #[command(flatten)]
    sources: store::Sources,

    /// Use less data and fewer trials
    #[arg(long)]
    quick: bool,

    /// Run everything twice, and fail unless the runs agree in all but times
    #[arg(long)]
    twice: bool,

    /// Where to write [default: .cache/repro]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,

    /// Also rewrite the tables and plots of docs/reproduction.md, unless data that it has is lacking
    #[arg(long, conflicts_with_all = ["quick", "schemas"])]
    docs: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Paper {
    /// Spoth et al.: recall, schema entropy, entities and time
    Jxplain,
    /// Learned schemas, their compaction, and the survey of keywords
    Castro,
    /// Schema decision trees, with the times of search and validation
    Goulet,
    /// Tagged unions from conditional dependencies
    Klessinger,
    /// Border cases, and the time of validation
    Pezoa,
}

/// How much work a run does.
#[derive(Clone, Copy, PartialEq)]
enum Effort {
    Quick,
    Full,
}

impl Effort {
    fn pick<T>(self, quick: T, full: T) -> T {
        if self == Self::Quick { quick } else { full }
    }
}

/// A paper's experiments.
struct Study {
    /// The start of its files' names.
    name: &'static str,
    title: &'static str,
    datasets: &'static [Wanted],
    /// Takes the datasets in that order.
    run: fn(&[Dataset], Effort) -> Result<Report>,
}

impl Paper {
    fn study(self) -> Study {
        match self {
            Self::Jxplain => jxplain::STUDY,
            Self::Castro => castro::STUDY,
            Self::Goulet => goulet::STUDY,
            Self::Klessinger => klessinger::STUDY,
            Self::Pezoa => pezoa::STUDY,
        }
    }
}

impl Study {
    fn reproduce(&self, store: &Store, effort: Effort) -> Result<Report> {
        let load = |wanted| store.load(wanted, effort);
        let datasets: Vec<_> = self.datasets.iter().map(load).collect::<Result<_>>()?;
        let report = (self.run)(&datasets, effort).with_context(|| format!("in {}", self.name))?;
        Ok(report.about(&datasets))
    }
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let papers = if args.papers.is_empty() { Paper::value_variants() } else { &args.papers };
    let studies: Vec<_> = papers.iter().map(|paper| paper.study()).collect();
    let wanted = || studies.iter().flat_map(|study| study.datasets);
    let (manifest, cache) = (datasets::manifest::built_in()?, files::cache(datasets::CACHE)?);
    let store = Store::open(&args.sources, wanted(), manifest, &cache)?;
    if args.docs {
        publish::check(wanted().map(|&(_, folder)| (folder, store.origin(folder))))?;
    }
    let effort = if args.quick { Effort::Quick } else { Effort::Full };
    let out = args.out.clone().map_or_else(|| files::cache("repro"), Ok)?;
    fs::create_dir_all(&out).with_context(|| format!("cannot create {}", out.display()))?;

    for study in &studies {
        let start = Instant::now();
        let report = study.reproduce(&store, effort)?;
        if args.twice {
            agree(&report.without_times()?, &study.reproduce(&store, effort)?.without_times()?)?;
        }
        let page = out.join(study.name).with_extension("md");
        let size = effort.pick(
            "This is a quick run, on less data and with fewer trials: trust no verdict.\n\n",
            "",
        );
        let body = report.markdown(study.name, "")?;
        files::write(
            &page,
            &format!("# {}\n\n{size}{}\n\n## Results\n\n{body}", study.title, report::LEGEND),
        )?;
        for (name, text) in report.tables()?.into_iter().chain(report.plots()?) {
            files::write(&out.join(format!("{}-{name}", study.name)), &text)?;
        }
        if args.docs {
            publish::report(study.name, &report)?;
        }
        println!("{} ({:.1} s)", page.display(), start.elapsed().as_secs_f64());
    }
    Ok(())
}

fn agree(first: &str, second: &str) -> Result<()> {
    if let Some((one, other)) = first.lines().zip(second.lines()).find(|(a, b)| a != b) {
        bail!("two runs differ:\n  {one}\n  {other}");
    }
    ensure!(first == second, "two runs differ in length");
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_agree_only_if_they_are_equal() {
        assert!(agree("a\nb", "a\nb").is_ok());
        assert_eq!(agree("a\nb", "a\nc").unwrap_err().to_string(), "two runs differ:\n  b\n  c");
        assert!(agree("a", "a\nb").is_err());
    }
}
