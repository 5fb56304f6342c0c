//! `cargo xtask repro`: reruns the experiments of the five papers, one module to a paper.
//!
//! A paper's module names its datasets and turns them into a [`Report`]. `data` loads them, or has
//! `synthetic` draw them, and `report` writes the results beside the papers' own figures.

mod castro;
mod data;
mod goulet;
mod jxplain;
mod klessinger;
mod pezoa;
mod report;
mod synthetic;
mod timing;

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use clap::ValueEnum;

use crate::files;
use data::{Dataset, Store, Wanted};
use report::Report;

/// Rerun the papers' experiments, and write our figures beside theirs as Markdown, CSV and SVG
#[derive(clap::Args)]
pub(crate) struct Args {
    /// Which to rerun [default: all]
    papers: Vec<Paper>,

    #[command(flatten)]
    sources: data::Sources,

    /// Use less data and fewer trials
    #[arg(long)]
    quick: bool,

    /// Run everything twice, and fail unless the runs agree in all but times
    #[arg(long)]
    twice: bool,

    /// Where to write [default: .cache/repro]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,

    /// Also rewrite the tables and plots of docs/reproduction.md
    #[arg(long, conflicts_with = "quick")]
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
    let store = Store::open(&args.sources, studies.iter().flat_map(|study| study.datasets))?;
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
        write(
            &page,
            &format!("# {}\n\n{size}{}\n\n## Results\n\n{body}", study.title, report::LEGEND),
        )?;
        for (name, text) in report.tables()?.into_iter().chain(report.plots()?) {
            write(&out.join(format!("{}-{name}", study.name)), &text)?;
        }
        if args.docs {
            publish(study.name, &report)?;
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

/// Puts a report into the page of the manual.
fn publish(name: &str, report: &Report) -> Result<()> {
    let folder = files::workspace().join("docs/reproduction");
    let page = folder.with_extension("md");
    let text = splice(&files::read(&page)?, name, &report.markdown(name, "reproduction/")?)?;
    fs::create_dir_all(&folder)?;
    for (file, plot) in report.plots()? {
        write(&folder.join(format!("{name}-{file}")), &plot)?;
    }
    write(&page, &text)
}

/// The page with `body` between the markers of this name.
fn splice(page: &str, name: &str, body: &str) -> Result<String> {
    let (open, close) = (format!("<!-- generated: {name} -->"), format!("<!-- end: {name} -->"));
    let (before, rest) =
        page.split_once(&open).with_context(|| format!("the page lacks {open}"))?;
    let (_, after) = rest.split_once(&close).with_context(|| format!("the page lacks {close}"))?;
    Ok(format!("{before}{open}\n\n{body}\n{close}{after}"))
}

fn write(path: &Path, text: &str) -> Result<()> {
    fs::write(path, text).with_context(|| format!("cannot write {}", path.display()))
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

    #[test]
    fn only_the_text_between_a_papers_markers_is_replaced() {
        let page = "a\n<!-- generated: x -->\nold\n<!-- end: x -->\nb";
        let spliced = splice(page, "x", "new\n").unwrap();
        assert_eq!(spliced, "a\n<!-- generated: x -->\n\nnew\n\n<!-- end: x -->\nb");
        assert!(splice(page, "y", "new\n").is_err());
    }
}
