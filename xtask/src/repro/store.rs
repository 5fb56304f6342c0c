//! [`Store`]: finds each dataset in a folder, fetches it or has it generated, and says which it did.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use jsonloom::json::{Document, ErrorKind, Reader};

use super::Effort;
use super::data::{Dataset, Origin, SCHEMAS, Wanted};
use super::synthetic::Generators;
use crate::datasets::manifest::{self, Manifest};
use crate::{datasets, files};

/// A quick run thins a dataset's records to about this many keys and values.
const QUICK_SIZE: usize = 40_000;

#[derive(clap::Args, Default)]
pub(super) struct Sources {
    /// A folder for each dataset, in place of fetching them into the cache
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,

    /// The schemas for the survey of keywords [default: `schemastore-2018` among the datasets, or
    /// in `suites` beside their folder]
    #[arg(long, value_name = "DIR")]
    schemas: Option<PathBuf>,

    /// Generate all data, and fetch none
    #[arg(long, conflicts_with_all = ["data", "schemas"])]
    synthetic: bool,
}

pub(super) struct Store {
    /// The file, or the folder of schemas, of each public dataset that was looked for.
    places: BTreeMap<&'static str, Option<PathBuf>>,
    manifest: Manifest,
    generators: Generators,
}

impl Store {
    /// Settles where each dataset comes from, before any work is done.
    pub(super) fn open<'w>(
        sources: &Sources,
        wanted: impl IntoIterator<Item = &'w Wanted>,
        manifest: Manifest,
        cache: &Path,
    ) -> Result<Self> {
        let public =
            wanted.into_iter().filter(|(_, it)| manifest.contains_key(*it) && !sources.synthetic);
        let mut places: BTreeMap<_, _> = public.map(|&(_, folder)| (folder, None)).collect();
        for (&folder, place) in &mut places {
            let entry = &manifest[folder];
            *place = match (&sources.schemas, &sources.data) {
                (Some(schemas), _) if folder == SCHEMAS => {
                    files::json_files(schemas).map(|_| Some(schemas.clone()))?
                }
                (_, Some(root)) if entry.is_own() => {
                    locate(root, folder).or_else(|| locate(cache, folder))
                }
                (_, Some(root)) => locate(root, folder),
                (_, None) => {
                    datasets::fetch(entry, cache, folder).then(|| locate(cache, folder)).flatten()
                }
            };
        }
        let store = Self { places, manifest, generators: Generators::built_in()? };
        let lacking = |origin| {
            let folders = store.places.keys().copied().filter(|it| store.origin(it) == origin);
            Some(folders.collect::<Vec<_>>().join(", ")).filter(|list| !list.is_empty())
        };
        if let Some(list) = lacking(Origin::Synthetic) {
            let hint = if list.contains(SCHEMAS) { "; --schemas names the schemas" } else { "" };
            let root = sources.data.as_deref();
            ensure!(root.is_none(), "{} lacks {list}{hint}", root.unwrap_or(cache).display());
            eprintln!("could not be fetched, so synthetic: {list}");
        }
        if let Some(list) = lacking(Origin::Missing) {
            eprintln!("not run until `cargo xtask datasets` has fetched it: {list}");
        }
        Ok(store)
    }

    pub(super) fn origin(&self, folder: &str) -> Origin {
        let is_own = self.manifest.get(folder).is_some_and(manifest::Dataset::is_own);
        match self.places.get(folder) {
            Some(Some(_)) if is_own => Origin::Own,
            Some(Some(_)) => Origin::Sample,
            Some(None) if is_own => Origin::Missing,
            Some(None) | None => Origin::Synthetic,
        }
    }

    pub(super) fn load(&self, &(name, folder): &Wanted, effort: Effort) -> Result<Dataset> {
        let origin = self.origin(folder);
        let (records, labels) = match self.places.get(folder) {
            Some(Some(path)) => read(path, &self.manifest[folder])
                .with_context(|| format!("in {}", path.display()))?,
            _ if origin == Origin::Missing => Default::default(),
            _ => self.generators.draw(folder)?,
        };
        let dataset = Dataset { name: name.to_owned(), folder, origin, records, labels };
        let size: usize = dataset.records.iter().map(|record| record.root().size()).sum();
        Ok(match effort.pick(size.div_ceil(QUICK_SIZE), 1) {
            0 | 1 => dataset,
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
        return Ok((schemas.map(|file| schema(&file)).collect::<Result<_, _>>()?, Vec::new()));
    }
    if entry.is_own() {
        entry.verify(path)?;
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

/// A schema's file. One of SchemaStore's is not UTF-8, and the thesis mended such files too.
fn schema(file: &Path) -> Result<Document, jsonloom::json::Error> {
    match Reader::new(file).document() {
        Err(error) if *error.kind() == ErrorKind::NotUtf8 => {
            Reader::new(file).encoding("windows-1252").document()
        }
        read => read,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::datasets::tests::Fixture;

    /// Loads a dataset from a folder that has `omdb` and a false `topojson-eu`.
    fn load(folder: &'static str) -> Result<Dataset> {
        let root = tempfile::tempdir().unwrap();
        for (dataset, file) in [("omdb", "data.jsonl"), ("topojson-eu", "data.json")] {
            std::fs::create_dir(root.path().join(dataset)).unwrap();
            std::fs::write(root.path().join(dataset).join(file), "{}").unwrap();
        }
        let sources = Sources { data: Some(root.path().to_owned()), ..Sources::default() };
        let store = Store::open(
            &sources,
            [&("", folder)],
            manifest::built_in()?,
            &root.path().join("cache"),
        )?;
        store.load(&("", folder), Effort::Quick)
    }

    #[test]
    fn only_data_that_is_not_to_be_had_is_generated_beside_a_folder() {
        assert_eq!(load("omdb").unwrap().origin, Origin::Sample);
        assert_eq!(load("spotify").unwrap().origin, Origin::Synthetic);
        assert_eq!(load("wildlife-sites").unwrap().origin, Origin::Missing);
        assert!(load("pharma").err().unwrap().to_string().ends_with(" lacks pharma"));
    }

    #[test]
    fn another_file_does_not_pass_as_the_papers_own() {
        let error = load("topojson-eu").err().unwrap();
        assert!(error.root_cause().to_string().contains("checksum"));
    }

    #[test]
    fn without_a_folder_it_fetches_what_it_can() {
        let it = Fixture::new(&[("a b.json", b"[1]")]);
        let copy = |file| format!("paths = ['{file}']\ncopy = 'data.json'");
        let entries = [
            ("omdb", "", "paths = ['a b.json']".to_owned(), Origin::Sample),
            ("pharma", "", "paths = ['gone.json']".to_owned(), Origin::Synthetic),
            ("wildlife-sites", "own = true", copy("a b.json"), Origin::Own),
            ("topojson-eu", "own = true\ncrc32 = 7", copy("a b.json"), Origin::Missing),
        ];
        let text: String =
            entries.iter().map(|(name, more, source, _)| it.entry(name, more, source)).collect();
        let wanted = entries.each_ref().map(|entry| ("", entry.0));
        let store =
            Store::open(&Sources::default(), &wanted, manifest::parse(&text).unwrap(), &it.out(""))
                .unwrap();
        assert_eq!(wanted.map(|(_, folder)| store.origin(folder)), entries.map(|entry| entry.3));
        assert_eq!(store.load(&wanted[0], Effort::Full).unwrap().records[0].to_string(), "[1]");
    }
}
