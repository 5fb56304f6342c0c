//! `cargo xtask verdicts`: our verdicts on real data beside those of the `jsonschema` crate.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use jsonloom_schema::Validator;
use serde_json::{Value, json};

use crate::files;

/// Compare verdicts with the jsonschema crate on each dataset that has a schema
///
/// Real documents are mostly valid, so damaged copies of each are compared too.
#[derive(clap::Args)]
pub(crate) struct Args {
    /// The corpus: folders with a schema.json and a data.jsonl or data.json
    dir: PathBuf,
}

/// How many damaged copies are made of each document.
const COPIES: usize = 6;

pub(crate) fn run(args: &Args) -> Result<()> {
    let mut datasets = files::entries(&args.dir)?;
    datasets.retain(|dataset| dataset.join("schema.json").exists());
    ensure!(!datasets.is_empty(), "no dataset in {} has a schema.json", args.dir.display());
    println!("{:<20}{:>10}{:>10}{:>10}", "dataset", "valid", "invalid", "differ");
    let mut differences = 0;
    for dataset in datasets {
        let name = files::name(&dataset);
        let [valid, invalid, differ] = compare(&dataset).with_context(|| name.clone())?;
        println!("{name:<20}{valid:>10}{invalid:>10}{differ:>10}");
        differences += differ;
    }
    ensure!(differences == 0, "{differences} verdicts differ");
    Ok(())
}

/// How many documents both accept, how many both reject, and on how many they differ.
fn compare(dataset: &Path) -> Result<[usize; 3]> {
    let schema = dataset.join("schema.json");
    let ours = Validator::builder().open(&schema)?;
    let theirs = jsonschema::options()
        .should_validate_formats(false)
        .build(&serde_json::from_str(&files::read(&schema)?)?)?;
    let lines = dataset.join("data.jsonl");
    let text = files::read(&if lines.exists() { lines } else { dataset.join("data.json") })?;
    let mut counts = [0; 3];
    for (number, document) in serde_json::Deserializer::from_str(&text).into_iter().enumerate() {
        let document: Value = document?;
        for copy in 0..=COPIES {
            let mut document = document.clone();
            if copy > 0 {
                damage(&mut document, (number * COPIES + copy) as u64);
            }
            let expected = theirs.is_valid(&document);
            let verdicts = [ours.is_valid(&document)?, ours.explain(&document)?.is_empty()];
            if verdicts == [expected; 2] {
                counts[usize::from(!expected)] += 1;
            } else {
                eprintln!("{}: document {number}, copy {copy}: {verdicts:?}", dataset.display());
                counts[2] += 1;
            }
        }
    }
    Ok(counts)
}

/// Replaces or removes one value, which `seed` chooses.
fn damage(value: &mut Value, seed: u64) {
    let seed = (seed + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 24;
    let (choice, action) = ((seed >> 8) as usize, seed % 8);
    match value {
        Value::Array(list) if !list.is_empty() && action > 0 => {
            let at = choice % list.len();
            if action == 1 { drop(list.remove(at)) } else { damage(&mut list[at], seed) }
        }
        Value::Object(map) if !map.is_empty() && action > 0 => {
            let key = map.keys().nth(choice % map.len()).cloned().unwrap_or_default();
            if action == 1 { drop(map.remove(&key)) } else { damage(&mut map[&key], seed) }
        }
        _ => *value = json!([null, true, -1, 0.5, "x", [], {"x": 1}])[choice % 7].take(),
    }
}
