//! The files of plans and summaries, and what is said about them.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};
use jsonloom::gold::FormatError;
use jsonloom::{Document, Folded, Plan, Strictness, Summary};

use crate::failure::is_closed_pipe;
use crate::input;
use crate::messages::{name, say, warn};
use crate::output::{self, OutputArgs};
use crate::replace::{inherit, lock_of};

/// The share of unforeseen data from which a plan is said not to fit. A few percent is usual.
const MISFIT: f64 = 0.25;

pub(crate) fn plan(path: &Path) -> Result<Plan> {
    read(path, Plan::parse)
}

pub(crate) fn summary(path: &Path) -> Result<Summary> {
    read(path, Summary::parse)
}

/// Parses a file, or standard input for `-`.
fn read<T>(path: &Path, parse: fn(Vec<u8>) -> Result<T, FormatError>) -> Result<T> {
    let name = input::name_of(path);
    parse(input::bytes(path)?)
        .map_err(|error| anyhow!("{name}:{}{error}", error.location().map_or(" ", |_| "")))
}

/// Writes `schema`, and then saves `summary` at `path`.
///
/// In this order, a run that fails has not changed the summary, and can be repeated without
/// counting its documents twice.
pub(crate) fn save_after(
    output: &OutputArgs,
    schema: Option<&Document>,
    path: &Path,
    summary: &Summary,
) -> Result<()> {
    match schema.map_or(Ok(()), |schema| output.write(schema)) {
        Err(error) if is_closed_pipe(&error) => {}
        written => written?,
    }
    output::write(Some(path), |out| writeln!(out, "{summary}"))
}

/// Waits until no other run is updating the summary at `path`, and keeps others waiting until the
/// result is dropped or the process ends.
///
/// The lock is on a file beside it, since the summary's own file is replaced. That file stays: a
/// run that removed it would let two others lock different files.
pub(crate) fn lock(path: &Path) -> Result<File> {
    let lock = lock_of(path);
    let attempt = || {
        let file = open_lock(&lock, path)?;
        match file.try_lock() {
            Ok(()) => {}
            Err(TryLockError::Error(error)) => return Err(error),
            Err(TryLockError::WouldBlock) => {
                say(format_args!("note: waiting for another run to finish with {}", name(path)));
                file.lock()?;
            }
        }
        Ok(file)
    };
    attempt().with_context(|| format!("cannot lock {}", name(&lock)))
}

/// Opens the `lock` of `summary`, so that whoever may update that may also take it.
fn open_lock(lock: &Path, summary: &Path) -> io::Result<File> {
    match File::create_new(lock) {
        Ok(file) => fs::metadata(summary).map_or(Ok(()), |old| inherit(&file, &old)).map(|()| file),
        // Another user's lock may be only readable. That is enough, except over NFS.
        Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {
            File::options().append(true).open(lock).or_else(|_| File::open(lock))
        }
        Err(error) => Err(error),
    }
}

/// Fails if `--no-values` was given, but a summary under the plan from `source` would hold values.
pub(crate) fn refuse_values(plan: &Plan, source: &Path, strictness: Strictness) -> Result<()> {
    ensure!(
        strictness.allows_values() || !plan.keeps_values(),
        "--no-values cannot keep values out of the saved summary, since {} was planned without it",
        name(source)
    );
    Ok(())
}

/// Warns if `--bounds` or `--no-values` was given, but cannot hold under the plan from `source`.
pub(crate) fn warn_of_strictness(plan: &Plan, source: &Path, strictness: Strictness) {
    if !strictness.allows_values() && plan.class().is_some() {
        warn(format_args!(
            "{} names a class, so the schema has values in spite of --no-values\n\
             help: take `class` out of the plan, and fold again",
            name(source)
        ));
    } else if strictness.wants_bounds() && !plan.measures_bounds() && plan.class().is_none() {
        warn(format_args!(
            "{} was planned without --bounds, so numbers and strings get none\n\
             help: give --bounds to `jsonloom plan`, or to the run that creates a state",
            name(source)
        ));
    }
}

/// Warns if there was nothing to fold, or if the plan from `source` no longer fits. A class
/// needs nothing foreseen.
pub(crate) fn warn_of_fit(folded: &Folded, source: &Path) {
    if folded.report.documents == 0 {
        warn(format_args!("the input has no documents"));
    } else if folded.unforeseen >= MISFIT && folded.summary.plan().class().is_none() {
        warn(format_args!(
            "the plan in {} no longer fits: {:.0}% of this data is in documents that it \
             did not foresee\n\
             help: the schema accepts them all, but may be looser or longer than it need be; to \
             plan anew, make a new plan or state from old and new data together",
            name(source),
            100.0 * folded.unforeseen,
        ));
    }
}
