//! `cargo xtask quality`: gathers the data and the peers for the scorers in `xtask/quality`.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::{datasets, files, process, tools};

/// The independent validator, and a peer.
const PACKAGES: [&str; 2] = ["jsonschema-rs==0.66.1", "genson==1.4.0"];

/// Score the default method beside GenSON and quicktype, shuffled and in order; it needs Python and Node
#[derive(clap::Args)]
pub(crate) struct Args {
    /// A folder for each dataset, in place of fetching them into the cache
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let corpus = args.data.clone().map_or_else(|| files::cache(datasets::CACHE), Ok)?;
    let mut manifest = datasets::manifest::built_in()?;
    manifest.retain(|_, dataset| dataset.has_lines());
    let mut lacking = Vec::new();
    for (name, dataset) in &manifest {
        if args.data.is_none() {
            datasets::fetch(dataset, &corpus, name);
        }
        lacking.extend((!corpus.join(name).join("data.jsonl").exists()).then_some(name.as_str()));
    }
    let has_records = |folder: &PathBuf| folder.join("data.jsonl").exists();
    ensure!(
        files::entries(&corpus)?.iter().any(has_records),
        "{} has no folder with a data.jsonl",
        corpus.display()
    );
    if !lacking.is_empty() {
        eprintln!("the means are not those of the manual, for lack of {}", lacking.join(", "));
    }
    let mut figures = tools::python("quality/figures.py", &PACKAGES)?;
    process::run(figures.args([process::jsonloom()?, tools::quicktype()?, corpus]))
}
