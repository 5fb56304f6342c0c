//! `cargo xtask datasets`: fetches the datasets of the manifest, and prepares a folder for each.

mod git;
pub(crate) mod manifest;
mod prepare;
mod records;
#[cfg(test)]
pub(crate) mod tests;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::files;
use manifest::{Dataset, Manifest};

/// The folder in the cache that holds the datasets.
pub(crate) const CACHE: &str = "datasets";

/// The file that says where a dataset is from.
const SOURCE: &str = "SOURCE.txt";

/// Fetch the datasets with git, each from its public source at a pinned commit
#[derive(clap::Args)]
pub(crate) struct Args {
    /// Which to fetch [default: all]
    names: Vec<String>,

    /// Where to put them [default: .cache/datasets, where `repro` looks]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,

    /// A manifest to use in place of xtask/data/datasets.toml
    #[arg(long, value_name = "FILE")]
    manifest: Option<PathBuf>,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let manifest = match &args.manifest {
        Some(file) => manifest::parse(&files::read(file)?)
            .with_context(|| format!("{} is no manifest", file.display()))?,
        None => manifest::built_in()?,
    };
    let out = args.out.clone().map_or_else(|| files::cache(CACHE), Ok)?;
    // One source that is gone does not keep the others from being fetched.
    let wanted = select(&manifest, &args.names)?.into_iter();
    let failed = wanted.filter(|(name, dataset)| !fetch(dataset, &out, name));
    let failed: Vec<_> = failed.map(|(name, _)| name.as_str()).collect();
    ensure!(failed.is_empty(), "could not fetch {}", failed.join(", "));
    Ok(())
}

/// Brings a dataset's folder under `out` up to date if it can, and says what came of it.
pub(crate) fn fetch(dataset: &Dataset, out: &Path, name: &str) -> bool {
    match install(dataset, out, name) {
        Ok(outcome) => println!("{name}: {outcome}"),
        Err(error) => {
            eprintln!("{name}: {error:#}");
            return false;
        }
    }
    true
}

fn select<'m>(manifest: &'m Manifest, names: &[String]) -> Result<Vec<(&'m String, &'m Dataset)>> {
    if names.is_empty() {
        return Ok(manifest.iter().collect());
    }
    let known = manifest.keys().map(String::as_str).collect::<Vec<_>>().join(", ");
    let find = |name| {
        let found = manifest.get_key_value(name);
        found.with_context(|| format!("there is no dataset `{name}`; the manifest has {known}"))
    };
    names.iter().map(find).collect()
}

/// Makes the dataset's folder, which appears whole or not at all.
fn install(dataset: &Dataset, out: &Path, name: &str) -> Result<&'static str> {
    const HEADING: &str = "# Fetched by `cargo xtask datasets`.\n";
    let folder = out.join(name);
    let description = format!("{HEADING}{}", toml::to_string(dataset)?);
    let present = fs::read_to_string(folder.join(SOURCE)).unwrap_or_default();
    if present == description {
        return Ok("up to date");
    }
    ensure!(
        present.starts_with(HEADING) || !folder.exists(),
        "{} was not made by this command, so it is left as it is",
        folder.display()
    );

    fs::create_dir_all(out).with_context(|| format!("cannot create {}", out.display()))?;
    let scratch =
        tempfile::tempdir_in(out).with_context(|| format!("cannot write in {}", out.display()))?;
    let staged = scratch.path().join("new");
    prepare::dataset(dataset, &staged)?;
    fs::write(staged.join(SOURCE), description)?;
    if folder.exists() {
        fs::rename(&folder, scratch.path().join("old"))?;
    }
    fs::rename(&staged, &folder)?;
    Ok("fetched")
}
