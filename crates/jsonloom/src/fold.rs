//! [`fold`]: one pass over all the input under a plan, on all cores.

use jsonloom_gold::{Fold, Plan, Summary};
use jsonloom_json::{Item, Position, Reader, Report};

use crate::Error;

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
    /// If the input was still changing at its end, the share of its last tenth that has a key, tag
    /// or type which nothing before had. Only [`Auto::summarize`](crate::Auto::summarize) looks.
    pub still_changing: Option<f64>,
}

/// Folds the reader's documents under `plan`.
///
/// # Errors
/// If they cannot be read.
pub fn fold(plan: &Plan, reader: &mut Reader) -> Result<Folded, Error> {
    Ok(pass(plan, reader, None, || (), |(), _, _| {})?.folded)
}

/// A pass, before it is known whether another follows.
pub(crate) struct Pass<W> {
    pub(crate) folded: Folded,
    /// The values and keys read.
    pub(crate) size: u64,
    /// What each thread kept of what it was shown.
    pub(crate) watchers: Vec<W>,
}

struct Worker<W> {
    fold: Fold,
    watcher: W,
    /// The values and keys read, and those of them in unforeseen documents.
    size: u64,
    unforeseen: u64,
    needs_whole: bool,
}

/// Folds everything before `end`, and has `watch` see each item with whether it was foreseen.
pub(crate) fn pass<W: Send>(
    plan: &Plan,
    reader: &mut Reader,
    end: Option<Position>,
    watcher: impl Fn() -> W + Sync,
    watch: impl Fn(&mut W, Item<'_>, bool) + Sync,
) -> Result<Pass<W>, Error> {
    let init = || Worker {
        fold: Fold::new(plan),
        watcher: watcher(),
        size: 0,
        unforeseen: 0,
        needs_whole: false,
    };
    let step = |worker: &mut Worker<W>, item: Item<'_>| {
        if end.is_some_and(|end| item.position() >= end) {
            return;
        }
        let Ok(foreseen) = worker.fold.add_item(item) else {
            worker.needs_whole = true;
            return;
        };
        let size = item.node().size() as u64;
        worker.size += size;
        worker.unforeseen += if foreseen { 0 } else { size };
        watch(&mut worker.watcher, item, foreseen);
    };
    let mut read = |in_parts| {
        reader.restoring(|reader| {
            if in_parts {
                plan.set_parts_of(reader, Reader::LARGE_DOCUMENT);
            } else {
                reader.set_parts(None);
            }
            reader.fold(init, step)
        })
    };
    let (mut workers, mut report) = read(plan.class().is_none())?;
    if workers.iter().any(|worker| worker.needs_whole) {
        (workers, report) = read(false)?;
    }

    let (mut size, mut unforeseen, mut watchers) = (0, 0, Vec::new());
    let mut summary: Option<Summary> = None;
    for worker in workers {
        (size, unforeseen) = (size + worker.size, unforeseen + worker.unforeseen);
        watchers.push(worker.watcher);
        let own = worker.fold.finish();
        summary = Some(if let Some(all) = summary { all.merge(&own)? } else { own });
    }
    let summary = summary.unwrap_or_else(|| Fold::new(plan).finish());
    let unforeseen = unforeseen as f64 / size.max(1) as f64;
    Ok(Pass {
        folded: Folded { summary, report, unforeseen, still_changing: None },
        size,
        watchers,
    })
}
