//! The files of plans and summaries, and what is said about them.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use jsonloom::gold::FormatError;
use jsonloom::{Document, Folded, Plan, Strictness, Summary};

use crate::failure::is_closed_pipe;
use crate::messages::{say, warn};
use crate::output::{OutputArgs, replace};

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
    let (name, text) = if path == Path::new("-") {
        let mut text = Vec::new();
        ("<stdin>".to_owned(), io::stdin().read_to_end(&mut text).map(|_| text))
    } else {
        (path.display().to_string(), fs::read(path))
    };
    parse(text.with_context(|| format!("cannot read {name}"))?)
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
    ensure!(path != Path::new("-"), "a summary is saved to a file, not to standard output");
    ensure!(
        output.file().is_none_or(|file| identity(file) != identity(path)),
        "{} cannot hold both the schema and the summary",
        path.display()
    );
    match schema.map_or(Ok(()), |schema| output.write(schema)) {
        Err(error) if is_closed_pipe(&error) => {}
        written => written?,
    }
    replace(path, |out| writeln!(out, "{summary}"))
}

/// The one name of a file, which need not exist.
pub(crate) fn identity(path: &Path) -> PathBuf {
    let resolved = fs::canonicalize(path).or_else(|_| {
        let path = std::path::absolute(path)?;
        let folder = fs::canonicalize(path.parent().unwrap_or(&path))?;
        io::Result::Ok(folder.join(path.file_name().unwrap_or_default()))
    });
    resolved.unwrap_or_else(|_| path.to_owned())
}

/// Waits until no other run is updating the summary at `path`, and keeps others waiting until the
/// result is dropped or the process ends.
///
/// The lock is on a file beside it, since the summary's own file is replaced. That file stays: a
/// run that removed it would let two others lock different files.
pub(crate) fn lock(path: &Path) -> Result<File> {
    let mut name = identity(path).into_os_string();
    name.push(".lock");
    let attempt = || {
        let file = File::options().create(true).append(true).open(&name)?;
        match file.try_lock() {
            Ok(()) => {}
            Err(TryLockError::Error(error)) => return Err(error),
            Err(TryLockError::WouldBlock) => {
                say(format_args!(
                    "note: waiting for another run to finish with {}",
                    path.display()
                ));
                file.lock()?;
            }
        }
        Ok(file)
    };
    attempt().with_context(|| format!("cannot lock {}", name.display()))
}

/// Fails if `--no-values` was given, but a summary under the plan from `source` would hold values.
pub(crate) fn refuse_values(plan: &Plan, source: &Path, strictness: Strictness) -> Result<()> {
    ensure!(
        strictness.allows_values() || !plan.keeps_values(),
        "--no-values cannot keep values out of the saved summary, since {} was planned without it",
        source.display()
    );
    Ok(())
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
            source.display(),
            100.0 * folded.unforeseen,
        ));
    }
}
