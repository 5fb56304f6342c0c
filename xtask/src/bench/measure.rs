//! [`Measure`]: the wall time and peak memory of a run, and the figures made of them.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use wait4::Wait4;

#[derive(Clone, Copy)]
pub(super) struct Measure {
    pub(super) seconds: f64,
    /// The peak resident memory of a process; 0 for work done in this one.
    pub(super) peak_bytes: u64,
}

impl Measure {
    pub(super) fn megabytes_per_second(self, bytes: u64) -> f64 {
        bytes as f64 / 1e6 / self.seconds
    }

    pub(super) fn peak_mebibytes(self) -> f64 {
        self.peak_bytes as f64 / f64::from(1 << 20)
    }
}

/// Runs `command` with its output thrown away. It must succeed.
pub(super) fn process(command: &mut Command) -> Result<Measure> {
    ending(command, 0)
}

/// The same for a command that must end with this exit code.
pub(super) fn ending(command: &mut Command, code: i32) -> Result<Measure> {
    run(command.stdin(Stdio::null()), code, |_| Ok(()))
}

/// The same, with a file sent through a pipe to its standard input, by reads and writes as `cat` does.
pub(super) fn piped(command: &mut Command, file: &Path) -> Result<Measure> {
    run(command.stdin(Stdio::piped()), 0, |child| {
        Ok(copy(File::open(file)?, child.stdin.take().context("there is no pipe")?)?)
    })
}

/// Copies through a buffer, where [`io::copy`] would take the kernel's short cuts.
pub(super) fn copy(mut from: impl Read, mut to: impl Write) -> io::Result<()> {
    let mut buffer = vec![0; 128 << 10];
    while let len @ 1.. = from.read(&mut buffer)? {
        to.write_all(&buffer[..len])?;
    }
    Ok(())
}

fn run(
    command: &mut Command,
    code: i32,
    feed: impl FnOnce(&mut Child) -> Result<()>,
) -> Result<Measure> {
    command.stdout(Stdio::null()).stderr(Stdio::null());
    // On Linux a child inherits the peak of its parent. This lowers that to the present size.
    let _ = std::fs::write("/proc/self/clear_refs", "5");
    let start = Instant::now();
    let mut child = command.spawn().with_context(|| format!("cannot start {command:?}"))?;
    feed(&mut child)?;
    let usage = child.wait4()?;
    let seconds = start.elapsed().as_secs_f64();
    ensure!(usage.status.code() == Some(code), "{command:?} ended with {}", usage.status);
    Ok(Measure { seconds, peak_bytes: usage.rusage.maxrss })
}

/// Runs a program that prints the seconds of its own work, which leaves out its start. `None` if it
/// says that it failed, by exit code 1.
pub(super) fn self_timed(command: &mut Command) -> Result<Option<f64>> {
    let output = command.output().with_context(|| format!("cannot start {command:?}"))?;
    match output.status.code() {
        Some(0) => Ok(Some(String::from_utf8(output.stdout)?.trim().parse()?)),
        Some(1) => Ok(None),
        _ => bail!(
            "{command:?} ended with {}: {}",
            output.status,
            String::from_utf8_lossy(&output.stderr)
        ),
    }
}

pub(super) fn call(work: impl FnOnce() -> Result<()>) -> Result<Measure> {
    let start = Instant::now();
    work()?;
    Ok(Measure { seconds: start.elapsed().as_secs_f64(), peak_bytes: 0 })
}

/// The median time and the most memory of each contender. They take turns, so that a noisy spell
/// hits them alike. `runs` is at least 1.
pub(super) fn side_by_side<const N: usize>(
    runs: u32,
    contenders: [&dyn Fn() -> Result<Measure>; N],
) -> Result<[Measure; N]> {
    let mut results = [const { Vec::new() }; N];
    for _ in 0..runs {
        for (result, contender) in results.iter_mut().zip(contenders) {
            result.push(contender()?);
        }
    }
    Ok(results.map(|mut runs| {
        runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        let peak_bytes = runs.iter().map(|run| run.peak_bytes).max().unwrap_or(0);
        Measure { peak_bytes, ..runs[runs.len() / 2] }
    }))
}

pub(super) fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}
