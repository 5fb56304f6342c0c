//! Order, stopping, progress, and several passes over a pipe.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc;

use jsonloom_json::{ErrorKind, Input, Reader, Report};

use crate::{gzip, pipe, place, run};

fn lines(count: u64) -> Vec<u8> {
    (0..count).flat_map(|n| format!("[{n}]\n").into_bytes()).collect()
}

fn take(reader: &mut Reader, mut count: u64) -> Report {
    let sink = |()| {
        count -= 1;
        if count == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    reader.map(|| (), |(), _| Some(()), sink).unwrap()
}

#[test]
fn the_first_error_wins_unless_the_pass_stops_before_it() {
    let text = [lines(500), b"[x]\n".repeat(500)].concat();
    for threads in 1..5 {
        let mut reader = Reader::new(&text[..]).chunk_size(50).threads(threads);
        assert_eq!(place(&reader.fold(|| (), |(), _| ()).unwrap_err()), "501:2");
        let report = take(&mut reader, 500);
        assert_eq!((report.documents, report.stopped), (500, true));
        assert_eq!(take(&mut reader.skip_invalid(true), 500).skipped, 0);
    }
}

#[test]
fn only_large_inputs_start_threads() {
    let threads = |reader: Reader| reader.threads(3).fold(|| (), |(), _| ()).unwrap().0.len();
    assert_eq!(threads(Reader::new(lines(100))), 1);
    assert_eq!(threads(Reader::new(lines(100)).chunk_size(50)), 3);
}

#[test]
fn lines_shorter_and_longer_than_a_chunk_come_whole() {
    let lengths = [10, 70_000, 3, 300_000, 39_990, 150_000, 500].iter().cycle().zip(1..=40);
    let line =
        |(&len, number)| (format!("{number}:1"), format!("[{number},\"{}\"]", "x".repeat(len)));
    let expected: Vec<_> = lengths.map(line).collect();
    let text = expected.iter().map(|(_, line)| &line[..]).collect::<Vec<_>>().join("\n");
    for threads in 1..4 {
        for input in [Input::from(text.as_bytes()), pipe(text.as_bytes(), 50_000)] {
            let (seen, _) = run(&mut Reader::new(input).chunk_size(40_000).threads(threads));
            assert!(seen == expected, "on {threads} threads");
        }
    }
}

#[test]
fn work_runs_only_a_little_ahead_of_the_sink() {
    let worked = AtomicU64::new(0);
    let mut reader = Reader::new(lines(5000)).chunk_size(20).threads(3);
    let work = |(): &mut (), item: jsonloom_json::Item<'_>| {
        if item.node().to_string() == "[20]" {
            std::thread::sleep(std::time::Duration::from_millis(200));
            return Some(());
        }
        worked.fetch_add(1, Ordering::Relaxed);
        None
    };
    reader.map(|| (), work, ControlFlow::Break).unwrap();
    assert!(worked.into_inner() < 200);
}

#[test]
#[should_panic(expected = "in the step")]
fn a_panic_reaches_the_caller() {
    let mut reader = Reader::new(lines(5000)).chunk_size(20).threads(3);
    let _ =
        reader.fold(|| (), |(), item| assert_ne!(item.node().to_string(), "[99]", "in the step"));
}

#[test]
fn a_pipe_is_sampled_and_then_read_once() {
    let mut reader = Reader::new(pipe(&gzip(&lines(9000)), 100)).chunk_size(200);
    reader.set_spooling(true);
    assert_eq!(take(&mut reader, 10).documents, 10);
    assert_eq!(take(&mut reader, 900).documents, 900);
    reader.set_spooling(false);
    assert_eq!(reader.documents().unwrap().0, Reader::new(lines(9000)).documents().unwrap().0);
    assert_eq!(reader.documents().unwrap_err().kind(), &ErrorKind::SpentPipe);
}

#[test]
fn a_quiet_pipe_holds_nothing_up() {
    for skip_invalid in [false, true] {
        let (stream, mut writer) = io::pipe().unwrap();
        let mut reader =
            Reader::new(Input::stream(stream)).skip_invalid(skip_invalid).chunk_size(8);
        reader.set_spooling(true);
        writer.write_all(&lines(9)).unwrap();
        assert_eq!(take(&mut reader, 9).documents, 9);
        writer.write_all(b"[9]").unwrap();
        drop(writer);
        assert_eq!(reader.documents().unwrap().1.documents, 10);
    }
}

#[test]
fn progress_counts_stored_bytes() {
    let (sender, calls) = mpsc::channel();
    let stored = gzip(&lines(1000));
    let total = stored.len() as u64;
    let reader = Reader::new(stored).chunk_size(500);
    reader.progress(move |read, total| sender.send((read, total)).unwrap()).documents().unwrap();
    assert_eq!(calls.iter().last(), Some((total, Some(total))));
}
