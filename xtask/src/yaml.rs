//! `cargo xtask yaml`: the official YAML test suite.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use jsonloom::json::{Format, Node};
use jsonloom::{Document, Reader};

/// Invalid YAML that is read as common parsers read it: later lines of a scalar in quotes, or of a
/// collection in brackets, that are not indented. docs/input.md says so.
const ACCEPTED: [&str; 3] = ["9C9N", "DK95/01", "QB6E"];

/// Run the YAML test suite
#[derive(clap::Args)]
pub(crate) struct Args {
    /// The cases, each on a line with its `id`, its `yaml`, and its `documents` unless it is invalid
    cases: PathBuf,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let (mut passed, mut total, mut failed) = ([0; 2], [0; 2], Vec::new());
    for line in fs::read_to_string(&args.cases)?.lines() {
        let case = Document::parse(line)?;
        let text =
            |key| case.root().get(key).and_then(Node::as_str).context("a case lacks a field");
        let expected = case.root().get("documents").and_then(Node::as_array);
        let mut reader =
            Reader::new(text("yaml")?.as_bytes()).format(Format::Yaml).allow_empty(true);
        let holds = match (reader.documents(), expected) {
            (Ok((read, _)), Some(expected)) => read.iter().map(Document::root).eq(expected),
            (result, expected) => result.is_err() && expected.is_none(),
        };
        total[usize::from(expected.is_none())] += 1;
        passed[usize::from(expected.is_none())] += u32::from(holds);
        if !holds {
            failed.push(text("id")?.to_owned());
        }
    }
    println!(
        "{} of {} valid streams read, {} of {} errors refused",
        passed[0], total[0], passed[1], total[1]
    );
    ensure!(failed == ACCEPTED, "the exceptions are {failed:?}, not {ACCEPTED:?}");
    Ok(())
}
