//! [`fold`]: one pass over all the input under a plan, on all cores.

use jsonloom_gold::{Fold, Plan, Summary};
use jsonloom_json::{Item, Reader, Report};

use crate::Error;

/// The most positions beyond its plan that one thread keeps, if the plan names no class.
pub(crate) const MAX_UNPLANNED: usize = 100_000;

/// What a pass has learned.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Folded {
    /// The summary of the documents.
    pub summary: Summary,
    /// What was read and what was left out.
    pub report: Report,
    /// The share of the data, from 0 to 1, that is in documents that the plan did not foresee.
    pub unforeseen: f64,
}

/// Folds the reader's documents under `plan`.
///
/// # Errors
/// If they cannot be read, or have over 100,000 distinct paths that a plan without a class does
/// not know.
pub fn fold(plan: &Plan, reader: &mut Reader) -> Result<Folded, Error> {
    reader.set_spooling(false);
    pass(plan, reader, || (), |(), _, _| {})?.finish()
}

/// A pass, before it is known whether another follows.
pub(crate) struct Pass<W> {
    /// The result, unless a thread met too many positions.
    folded: Option<Summary>,
    report: Report,
    /// The values and keys read, and those of them in unforeseen documents.
    pub(crate) size: u64,
    unforeseen: u64,
    /// What each thread kept of what it was shown.
    pub(crate) watchers: Vec<W>,
}

struct Worker<W> {
    fold: Fold,
    watcher: W,
    size: u64,
    unforeseen: u64,
    overflowed: bool,
    needs_whole: bool,
}

/// Folds everything, and has `watch` see each item with whether it was foreseen.
pub(crate) fn pass<W: Send>(
    plan: &Plan,
    reader: &mut Reader,
    watcher: impl Fn() -> W + Sync,
    watch: impl Fn(&mut W, Item<'_>, bool) + Sync,
) -> Result<Pass<W>, Error> {
    let is_bounded = plan.class().is_none();
    let init = || Worker {
        fold: Fold::new(plan),
        watcher: watcher(),
        size: 0,
        unforeseen: 0,
        overflowed: false,
        needs_whole: false,
    };
    let step = |worker: &mut Worker<W>, item: Item<'_>| {
        let Ok(foreseen) = worker.fold.add_item(item) else {
            worker.needs_whole = true;
            return;
        };
        let size = item.node().size() as u64;
        worker.size += size;
        worker.unforeseen += if foreseen { 0 } else { size };
        watch(&mut worker.watcher, item, foreseen);
        if is_bounded && worker.fold.unplanned_positions() > MAX_UNPLANNED {
            // The pass goes on for the watcher's sake: a better plan may come of it.
            (worker.fold, worker.overflowed) = (Fold::new(plan), true);
        }
    };
    reader.set_parts(is_bounded.then_some(Reader::LARGE_DOCUMENT));
    let (mut workers, mut report) = reader.fold(init, step)?;
    if workers.iter().any(|worker| worker.needs_whole) {
        reader.set_parts(None);
        (workers, report) = reader.fold(init, step)?;
    }

    let overflowed = workers.iter().any(|worker| worker.overflowed);
    let mut pass = Pass { folded: None, report, size: 0, unforeseen: 0, watchers: Vec::new() };
    for worker in workers {
        (pass.size, pass.unforeseen) =
            (pass.size + worker.size, pass.unforeseen + worker.unforeseen);
        pass.watchers.push(worker.watcher);
        if !overflowed {
            let own = worker.fold.finish();
            pass.folded = Some(if let Some(all) = pass.folded { all.merge(&own)? } else { own });
        }
    }
    Ok(pass)
}

impl<W> Pass<W> {
    pub(crate) fn summary(&self) -> Option<&Summary> {
        self.folded.as_ref()
    }

    pub(crate) fn unforeseen(&self) -> f64 {
        self.unforeseen as f64 / self.size.max(1) as f64
    }

    pub(crate) fn finish(self) -> Result<Folded, Error> {
        let unforeseen = self.unforeseen();
        let summary = self.folded.ok_or(Error::TooManyPositions(MAX_UNPLANNED))?;
        Ok(Folded { summary, report: self.report, unforeseen })
    }
}
