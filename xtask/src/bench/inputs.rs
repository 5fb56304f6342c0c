//! The large inputs of the benchmarks, built in the cache and removed after use.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use flate2::write::GzEncoder;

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

/// The event of a made-up service that has this number. No two are the same.
fn event(number: u64) -> String {
    let mut rng = fastrand::Rng::with_seed(number);
    let word = |rng: &mut fastrand::Rng| {
        (0..rng.usize(3..10)).map(|_| rng.lowercase()).collect::<String>()
    };
    let (kind, body) = match rng.u8(..10) {
        0..5 => (
            "view",
            format!(
                r#"{{"url":"https://example.org/{}/{}","ms":{}}}"#,
                word(&mut rng),
                word(&mut rng),
                rng.u16(..)
            ),
        ),
        5..8 => {
            let text: Vec<_> = (0..rng.usize(5..60)).map(|_| word(&mut rng)).collect();
            (
                "post",
                format!(
                    r#"{{"text":"{}","at":[{:.5},{:.5}]}}"#,
                    text.join(" "),
                    rng.f64() * 90.0,
                    rng.f64() * 180.0
                ),
            )
        }
        _ => {
            let items: Vec<_> = (0..rng.usize(1..5))
                .map(|_| format!(r#""{}":{}"#, rng.u32(..5_000), rng.u8(1..9)))
                .collect();
            (
                "order",
                format!(r#"{{"items":{{{}}},"total":{:.2}}}"#, items.join(","), rng.f64() * 500.0),
            )
        }
    };
    let user =
        format!(r#"{{"id":{},"name":"{}","staff":{}}}"#, rng.u32(..), word(&mut rng), rng.bool());
    let time = format!(
        "2031-04-{:02}T{:02}:{:02}:{:02}Z",
        rng.u8(1..31),
        rng.u8(..24),
        rng.u8(..60),
        rng.u8(..60)
    );
    format!(r#"{{"id":{number},"kind":"{kind}","time":"{time}","user":{user},"body":{body}}}"#)
        + "\n"
}

fn events(bytes: u64) -> Result<Input> {
    create("events.jsonl", |out| {
        let mut written = 0;
        for event in (0..).map(event) {
            if written >= bytes {
                break;
            }
            written += event.len() as u64;
            out.write_all(event.as_bytes())?;
        }
        Ok(())
    })
}

pub(super) fn distinct_events(megabytes: u64) -> Result<Input> {
    events(megabytes * 1_000_000)
}

pub(super) fn kilobyte() -> Result<Input> {
    events(1_000)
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

/// Enough events for the plan to have a union, and then ever new values of its tag.
pub(super) fn distinct_tags(count: u64) -> Result<Input> {
    create("tags.jsonl", |out| {
        (0..50_000).try_for_each(|number| out.write_all(event(number).as_bytes()))?;
        (0..count).try_for_each(|number| writeln!(out, r#"{{"id":{number},"kind":"k{number}"}}"#))
    })
}
