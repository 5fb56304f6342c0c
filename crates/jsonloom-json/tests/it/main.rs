//! The crate's tests through its public API, and the helpers that they share.
#![cfg(test)]

#[cfg(feature = "archives")]
mod archives;
mod dialects;
mod errors;
mod files;
mod forms;
mod fuzz;
mod layouts;
mod oddities;
mod parts;
mod passes;
mod values;
#[cfg(feature = "yaml")]
mod yaml;

use std::fmt::Write as _;
use std::io::{self, Read, Write as _};
use std::ops::ControlFlow;

use jsonloom_json::{Error, Input, Reader, Report};

/// A stream that gives a few bytes at a time.
struct Trickle(io::Cursor<Vec<u8>>, usize);

impl Read for Trickle {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let len = out.len().min(self.1);
        self.0.read(&mut out[..len])
    }
}

fn pipe(bytes: &[u8], step: usize) -> Input {
    Input::stream(Trickle(io::Cursor::new(bytes.to_vec()), step))
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn place(error: &Error) -> String {
    error.location().map_or("-".into(), |location| location.to_string())
}

/// The documents of a pass, each after its place, and how the pass ended.
fn run(reader: &mut Reader) -> (Vec<(String, String)>, Result<Report, Error>) {
    let (mut seen, mut last) = (Vec::new(), None);
    let result = reader.map(
        || (),
        |(), item| {
            let place = item.locate(item.node()).map(|location| location.to_string());
            Some((item.position(), place.unwrap_or_default(), item.node().to_string()))
        },
        |(position, place, text)| {
            assert!(last.replace(position) < Some(position));
            seen.push((place, text));
            ControlFlow::Continue(())
        },
    );
    (seen, result)
}

/// Readers of the same bytes that cut them differently, on different numbers of threads.
fn readers(bytes: &[u8]) -> impl Iterator<Item = Reader> {
    let cut = |size, threads| Reader::new(bytes).chunk_size(size).threads(threads);
    let piped = |step| Reader::new(pipe(bytes, step));
    [Reader::new(bytes), cut(1, 1), cut(7, 3), cut(29, 1), cut(150, 2), piped(11)].into_iter()
}

/// What all those readers agree on: the documents, or else the error, and what was left out.
#[track_caller]
fn read(bytes: impl AsRef<[u8]>, set_up: impl Fn(Reader) -> Reader) -> String {
    let bytes = bytes.as_ref();
    let mut outcomes = readers(bytes).map(|reader| match run(&mut set_up(reader)) {
        (_, Err(error)) => (Vec::new(), format!("{} {:?}", place(&error), error.kind())),
        (seen, Ok(report)) => {
            assert_eq!(report.documents, seen.len() as u64);
            let mut text = seen.iter().map(|(_, text)| &text[..]).collect::<Vec<_>>().join(" ");
            for skip in &report.skips {
                write!(text, " | {} {:?}", place(skip), skip.kind()).unwrap();
            }
            if report.unmatched > 0 {
                write!(text, " | {} unmatched", report.unmatched).unwrap();
            }
            (seen, text)
        }
    });
    let first = outcomes.next().unwrap();
    for (index, other) in outcomes.enumerate() {
        assert_eq!(first, other, "reader {} on {}", index + 1, bytes.escape_ascii());
    }
    first.1
}

fn plain(reader: Reader) -> Reader {
    reader
}

fn at(path: &str) -> impl Fn(Reader) -> Reader {
    move |reader| reader.at(path.parse().unwrap())
}
