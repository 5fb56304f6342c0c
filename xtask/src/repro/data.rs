//! [`Store`]: finds each dataset in a folder or has it generated, and says which it did.

use std::fmt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use jsonloom::json::{Document, Node, Reader, Syntax};
use jsonloom::schema::Validator;

use super::Effort;
use super::synthetic::Generators;
use crate::datasets::manifest::{self, Manifest};
use crate::{datasets, files};

/// The dataset whose records are the files of a folder.
pub(super) const SCHEMAS: &str = "schemastore";

/// A quick run thins a dataset's records to about this many keys and values.
const QUICK_SIZE: usize = 40_000;

#[derive(clap::Args, Default)]
pub(super) struct Sources {
    /// A folder for each dataset; one that is missing is an error [default: the cache of
    /// `cargo xtask datasets`, with synthetic data for what it lacks]
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,

    /// The schemas for the survey of keywords [default: `schemastore` among the datasets, or
    /// `suites/schemastore` beside their folder]
    #[arg(long, value_name = "DIR")]
    schemas: Option<PathBuf>,

    /// Generate all data, whatever the cache holds
    #[arg(long, conflicts_with_all = ["data", "schemas"])]
    synthetic: bool,
}

/// What a dataset is to the paper that it is used for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Origin {
    /// The paper's very input.
    Own,
    /// Another sample of the same source.
    Sample,
    Synthetic,
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Own => "paper's own",
            Self::Sample => "other sample",
            Self::Synthetic => "synthetic",
        })
    }
}

/// The paper's name for a dataset, and ours, which is that of its folder and of its generator.
pub(super) type Wanted = (&'static str, &'static str);

pub(super) struct Dataset {
    pub(super) name: String,
    pub(super) folder: &'static str,
    pub(super) origin: Origin,
    pub(super) records: Vec<Document>,
    /// A label for each record, or none at all.
    pub(super) labels: Vec<String>,
}

impl Dataset {
    pub(super) fn nodes(&self) -> Vec<Node<'_>> {
        self.records.iter().map(Document::root).collect()
    }

    /// The records at the indices that `keep` likes, under another name.
    pub(super) fn subset(&self, name: &str, keep: impl Fn(usize) -> bool) -> Self {
        let kept = || (0..self.records.len()).filter(|&index| keep(index));
        Self {
            name: name.to_owned(),
            records: kept().map(|index| self.records[index].clone()).collect(),
            labels: kept().filter_map(|index| self.labels.get(index).cloned()).collect(),
            ..*self
        }
    }
}

/// The records as JSON Lines.
pub(super) fn lines(records: &[Node<'_>]) -> Vec<u8> {
    records.iter().map(|record| record.to_string() + "\n").collect::<String>().into_bytes()
}

/// How many of the records are valid.
pub(super) fn accepted(validator: &Validator, records: &[Node<'_>]) -> Result<usize> {
    records.iter().map(|&record| Ok(usize::from(validator.is_valid(record)?))).sum()
}

pub(super) struct Store {
    /// The file, or the folder of schemas, of each dataset that is not generated.
    found: Vec<(&'static str, PathBuf)>,
    manifest: Manifest,
    generators: Generators,
}

impl Store {
    /// Settles where each dataset comes from, before any work is done.
    pub(super) fn open<'w>(
        sources: &Sources,
        wanted: impl IntoIterator<Item = &'w Wanted>,
    ) -> Result<Self> {
        let manifest = manifest::built_in()?;
        let cache = files::workspace().join(".cache").join(datasets::CACHE);
        let root = sources.data.as_ref().unwrap_or(&cache);
        let mut public: Vec<_> = wanted.into_iter().map(|&(_, folder)| folder).collect();
        public.retain(|&folder| manifest.contains_key(folder) && !sources.synthetic);
        public.sort_unstable();
        public.dedup();

        let (mut found, mut missing) = (Vec::new(), Vec::new());
        for folder in public {
            let path = match &sources.schemas {
                Some(schemas) if folder == SCHEMAS => {
                    files::json_files(schemas).map(|_| Some(schemas.clone()))?
                }
                _ => locate(root, folder),
            };
            match path {
                Some(path) => found.push((folder, path)),
                None => missing.push(folder),
            }
        }
        if !missing.is_empty() {
            let hint =
                if missing.contains(&SCHEMAS) { "; --schemas names the schemas" } else { "" };
            let missing = missing.join(", ");
            ensure!(sources.data.is_none(), "{} lacks {missing}{hint}", root.display());
            eprintln!("not fetched by `cargo xtask datasets`, so synthetic: {missing}");
        }
        Ok(Self { found, manifest, generators: Generators::built_in()? })
    }

    pub(super) fn load(&self, &(name, folder): &Wanted, effort: Effort) -> Result<Dataset> {
        let (origin, (records, labels)) = match self.found.iter().find(|(it, _)| *it == folder) {
            None => (Origin::Synthetic, self.generators.draw(folder)?),
            Some((_, path)) => {
                let entry = &self.manifest[folder];
                let read = read(path, entry).with_context(|| format!("in {}", path.display()))?;
                (if entry.is_own() { Origin::Own } else { Origin::Sample }, read)
            }
        };
        let dataset = Dataset { name: name.to_owned(), folder, origin, records, labels };
        let size: usize = dataset.records.iter().map(|record| record.root().size()).sum();
        Ok(match effort.pick(size.div_ceil(QUICK_SIZE), 1) {
            1 => dataset,
            stride => dataset.subset(name, |index| index % stride == 0),
        })
    }
}

fn locate(root: &Path, folder: &str) -> Option<PathBuf> {
    let own = root.join(folder);
    let places = match folder {
        SCHEMAS => [own, root.join("../suites").join(folder)],
        _ => [own.join("data.json"), own.join("data.jsonl")],
    };
    places.into_iter().find(|path| path.exists())
}

/// A dataset's records and labels.
fn read(path: &Path, entry: &manifest::Dataset) -> Result<(Vec<Document>, Vec<String>)> {
    if path.is_dir() {
        let schemas = files::json_files(path)?.into_iter();
        let schemas = schemas.map(|file| Document::read(file, Syntax::new()));
        return Ok((schemas.collect::<Result<_, _>>()?, Vec::new()));
    }
    if entry.is_own() {
        entry.verify(files::read(path)?.as_bytes())?;
    }
    let (records, _) = Reader::new(path).documents()?;
    let file = path.with_file_name("labels.txt");
    if !file.exists() {
        return Ok((records, Vec::new()));
    }
    let labels: Vec<_> = files::read(&file)?.lines().map(str::to_owned).collect();
    ensure!(labels.len() == records.len(), "labels.txt does not have a line for each record");
    Ok((records, labels))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Loads a dataset from a folder that has `omdb` and a false `topojson-eu`.
    fn load(folder: &'static str) -> Result<Dataset> {
        let root = tempfile::tempdir().unwrap();
        for (dataset, file) in [("omdb", "data.jsonl"), ("topojson-eu", "data.json")] {
            std::fs::create_dir(root.path().join(dataset)).unwrap();
            std::fs::write(root.path().join(dataset).join(file), "{}").unwrap();
        }
        let sources = Sources { data: Some(root.path().to_owned()), ..Sources::default() };
        Store::open(&sources, [&("", folder)])?.load(&("", folder), Effort::Full)
    }

    #[test]
    fn only_data_that_is_not_to_be_had_is_generated_beside_a_folder() {
        assert_eq!(load("omdb").unwrap().origin, Origin::Sample);
        assert_eq!(load("wildlife-sites").unwrap().origin, Origin::Synthetic);
        assert!(load("pharma").err().unwrap().to_string().ends_with(" lacks pharma"));
    }

    #[test]
    fn another_file_does_not_pass_as_the_papers_own() {
        let error = load("topojson-eu").err().unwrap();
        assert!(error.root_cause().to_string().contains("not the paper's file"));
    }
}
