//! The large inputs of the benchmarks, built in the cache and removed after use.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use flate2::write::GzEncoder;

use super::generate::{event, message};
use crate::files;

pub(super) struct Input {
    pub(super) path: PathBuf,
    pub(super) bytes: u64,
}

impl Drop for Input {
    fn drop(&mut self) {
        // What is left behind only takes up room in the cache.
        let _ = fs::remove_file(&self.path).or_else(|_| fs::remove_dir_all(&self.path));
    }
}

fn create(name: &str, write: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>) -> Result<Input> {
    let path = files::cache("inputs")?.join(name);
    let mut out = BufWriter::with_capacity(1 << 20, File::create(&path)?);
    write(&mut out)?;
    let file = out.into_inner()?;
    // Writing back would otherwise compete with the first runs.
    file.sync_all()?;
    Ok(Input { bytes: file.metadata()?.len(), path })
}

/// A dataset's `data.jsonl`, and how many copies of it have at least this size.
fn lines(dataset: &Path, megabytes: u64) -> Result<(String, u64)> {
    let lines = files::read(&dataset.join("data.jsonl"))?;
    ensure!(lines.ends_with('\n'), "the data of {} must end with a line break", dataset.display());
    let copies = (megabytes * 1_000_000).div_ceil(lines.len() as u64);
    Ok((lines, copies))
}

pub(super) fn repeated(dataset: &Path, megabytes: u64) -> Result<Input> {
    let (lines, copies) = lines(dataset, megabytes)?;
    create("repeated.jsonl", |out| (0..copies).try_for_each(|_| out.write_all(lines.as_bytes())))
}

/// [`repeated`], with each copy as one member of a gzip file.
pub(super) fn gzipped(dataset: &Path, megabytes: u64) -> Result<Input> {
    let (lines, copies) = lines(dataset, megabytes)?;
    let mut member = GzEncoder::new(Vec::new(), flate2::Compression::default());
    member.write_all(lines.as_bytes())?;
    let member = member.finish()?;
    create("repeated.jsonl.gz", |out| (0..copies).try_for_each(|_| out.write_all(&member)))
}

/// `input` as a gzip file of one member.
pub(super) fn packed(input: &Input) -> Result<Input> {
    create("packed.jsonl.gz", |out| {
        let mut encoder = GzEncoder::new(out, flate2::Compression::default());
        io::copy(&mut File::open(&input.path)?, &mut encoder)?;
        encoder.try_finish()
    })
}

/// [`repeated`] as the elements of one array, on one line.
pub(super) fn one_document(
    dataset: &Path,
    megabytes: u64,
    before: &str,
    after: &str,
) -> Result<Input> {
    let (lines, copies) = lines(dataset, megabytes)?;
    let elements = lines.trim_end().replace('\n', ",");
    create("document.json", |out| {
        write!(out, "{before}{elements}")?;
        (1..copies).try_for_each(|_| write!(out, ",{elements}"))?;
        out.write_all(after.as_bytes())
    })
}

/// Lines from `line`, numbered from 0, until they have this size.
fn generated(bytes: u64, line: fn(u64) -> String) -> Result<Input> {
    create("generated.jsonl", |out| {
        let mut written = 0;
        for line in (0..).map(line) {
            if written >= bytes {
                break;
            }
            written += line.len() as u64;
            out.write_all(line.as_bytes())?;
        }
        Ok(())
    })
}

/// The inputs of inference, each with its name, built one at a time.
pub(super) fn streams(
    corpus: &Path,
    megabytes: u64,
) -> impl Iterator<Item = Result<(&'static str, Input)>> {
    let datasets = ["github-events", "wikidata", "openweather-current", "mongod-log"];
    let lines = [("chat, generated", message as fn(u64) -> String), ("events, generated", event)];
    let datasets =
        datasets.into_iter().map(move |name| Ok((name, repeated(&corpus.join(name), megabytes)?)));
    datasets.chain(
        lines
            .into_iter()
            .map(move |(name, line)| Ok((name, generated(megabytes * 1_000_000, line)?))),
    )
}

pub(super) fn kilobyte() -> Result<Input> {
    generated(1_000, event)
}

pub(super) fn small_files(count: u64) -> Result<Input> {
    let mut input = Input { path: files::cache("inputs/folder")?, bytes: 0 };
    for number in 0..count {
        let event = event(number);
        input.bytes += event.len() as u64;
        fs::write(input.path.join(format!("{number}.json")), event)?;
    }
    Ok(input)
}

pub(super) fn distinct_keys(count: u64) -> Result<Input> {
    create("keys.jsonl", |out| {
        (0..count / 10).try_for_each(|line| {
            let members: Vec<_> =
                (0..10).map(|key| format!(r#""user{line}x{key}":{key}"#)).collect();
            writeln!(out, r#"{{"scores":{{{}}}}}"#, members.join(","))
        })
    })
}

/// An export: one object, with a small record for each of `count` ids.
pub(super) fn keyed_export(count: u64) -> Result<Input> {
    create("export.json", |out| {
        for id in 0..count {
            let before = if id == 0 { '{' } else { ',' };
            write!(out, r#"{before}"user{id}":{{"age":{},"staff":{}}}"#, id % 90, id % 7 == 0)?;
        }
        out.write_all(b"}")
    })
}

/// Enough events for the plan to have a union, and then ever new values of its tag.
pub(super) fn distinct_tags(count: u64) -> Result<Input> {
    create("tags.jsonl", |out| {
        (0..50_000).try_for_each(|number| out.write_all(event(number).as_bytes()))?;
        (0..count).try_for_each(|number| writeln!(out, r#"{{"id":{number},"kind":"k{number}"}}"#))
    })
}
