//! Counts the top-level keys of documents, on all cores.
//!
//! `cargo run -p jsonloom-json --example count_keys [FILE|FOLDER]...`

use std::collections::BTreeMap;
use std::process::ExitCode;

use jsonloom_json::{Error, Input, Item, Reader};

const SAMPLE: &str = r#"{"id": 1, "name": "Ada"}
{"id": 2, "name": 'Grace'}
{"id": 3, "tags": []}
"#;

type Counts = BTreeMap<String, u64>;

fn count(counts: &mut Counts, item: Item<'_>) {
    for (key, _) in item.node().as_object().into_iter().flatten() {
        *counts.entry(key.to_owned()).or_default() += 1;
    }
}

fn run() -> Result<(), Error> {
    let mut inputs: Vec<_> = std::env::args_os().skip(1).map(Input::path).collect();
    if inputs.is_empty() {
        inputs.push(Input::bytes(SAMPLE).named("sample.jsonl"));
    }
    let (shares, report) = Reader::from_iter(inputs).skip_invalid(true).fold(Counts::new, count)?;

    let mut counts = Counts::new();
    for (key, count) in shares.into_iter().flatten() {
        *counts.entry(key).or_default() += count;
    }
    for (key, count) in counts {
        println!("{key:?}: in {count} of {} documents", report.documents);
    }
    for skip in &report.skips {
        eprintln!("skipped {skip:#}");
    }
    Ok(())
}

fn main() -> ExitCode {
    run().map_or_else(
        |error| {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
