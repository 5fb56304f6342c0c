//! [`run`]: one pass on several threads, with its results put back in input order.
//!
//! There is no coordinating thread. Each takes a task from the feed, does it, and then delivers
//! whatever results are next in order.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::atomic::Ordering;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

use super::feed::Feed;
use super::source::{Origin, Signals};
use super::work::{Outcome, Tally, Worker};
use super::{Input, Item, Occurrences, Options, Report};
use crate::error::Error;

/// How many finished tasks, for each thread, may wait for an earlier one.
const BACKLOG: usize = 4;
/// Workers get the stack that a main thread usually has.
const STACK: usize = 8 << 20;

/// Returns the threads' states, the completed `report`, and whether any array was at the path asked for.
pub(super) fn run<S: Send, T: Send>(
    feed: Feed<'_>,
    report: Report,
    options: &Options,
    init: &(impl Fn() -> S + Sync),
    work: &(impl Fn(&mut S, Item<'_>) -> Option<T> + Sync),
    sink: &mut Sink<'_, T>,
) -> Result<(Vec<S>, Report, bool), Error> {
    let inputs = feed.inputs;
    let pass = Pass {
        options,
        signals: Arc::clone(&feed.signals),
        feed: Mutex::new((feed, 0)),
        order: Mutex::new(Order::new(inputs, report, sink)),
        advanced: Condvar::new(),
    };
    let states = thread::scope(|scope| {
        let (mut helpers, mut weight) = (Vec::new(), 0_usize);
        // Helpers start once there has been a chunk's worth of work, so small inputs start none.
        let first = pass.serve(init, work, &mut |more| {
            let before = weight;
            weight = weight.saturating_add(more);
            if (before + 1..=weight).contains(&options.chunk_size) {
                let threads = options.thread_count();
                lock(&pass.order).backlog = threads.saturating_mul(BACKLOG);
                let serve = || pass.serve(init, work, &mut |_| {});
                let spawn =
                    |_| thread::Builder::new().stack_size(STACK).spawn_scoped(scope, serve).ok();
                helpers.extend((1..threads).map_while(spawn));
            }
        });
        let joined = helpers.into_iter().map(thread::ScopedJoinHandle::join);
        let rest =
            joined.map(|state| state.unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        std::iter::once(first).chain(rest).collect()
    });
    let mut order = pass.order.into_inner().unwrap_or_else(PoisonError::into_inner);
    if !order.report.stopped {
        order.note_empty_before(inputs.len());
    }
    order.error.map_or(Ok((states, order.report, order.matched)), Err)
}

type Sink<'s, T> = dyn FnMut(T) -> ControlFlow<()> + Send + 's;

/// A task's outputs, each with the counts up to it, and the rest of what came of it.
type Finished<T> = (Vec<(T, Tally)>, Outcome);

struct Pass<'p, 'f, T> {
    options: &'p Options,
    signals: Arc<Signals>,
    /// The feed, and how many tasks it has given.
    feed: Mutex<(Feed<'f>, u64)>,
    order: Mutex<Order<'p, T>>,
    advanced: Condvar,
}

impl<T> Pass<'_, '_, T> {
    /// Does tasks until there are no more. `taken` is told the weight of each.
    fn serve<S>(
        &self,
        init: &impl Fn() -> S,
        work: &impl Fn(&mut S, Item<'_>) -> Option<T>,
        taken: &mut dyn FnMut(usize),
    ) -> S {
        let _guard = StopOnPanic(self);
        let (mut state, mut worker) = (init(), Worker::new(self.options));
        loop {
            let mut feed = lock_soon(&self.feed);
            let task = if self.is_over() { None } else { feed.0.next(&mut worker.chunk) };
            let Some(task) = task else { return state };
            let number = feed.1;
            feed.1 += 1;
            drop(feed);
            taken(task.weight);
            let mut outputs = Vec::new();
            let outcome = worker.run(task, &mut |item, tally| {
                outputs.extend(work(&mut state, item).map(|output| (output, tally)));
            });
            self.finish(number, (outputs, outcome));
        }
    }

    /// Delivers what is next in order, and waits while too much is held up.
    fn finish(&self, number: u64, finished: Finished<T>) {
        let Ok(mut order) = self.order.lock() else { return self.stop() };
        if !self.is_over() && order.accept(number, finished).is_break() {
            self.stop();
        }
        if order.sleepers > 0 {
            self.advanced.notify_all();
        }
        order.sleepers += 1;
        let held_up =
            |order: &mut Order<'_, T>| order.waiting.len() > order.backlog && !self.is_over();
        self.advanced
            .wait_while(order, held_up)
            .unwrap_or_else(PoisonError::into_inner)
            .sleepers -= 1;
    }

    fn is_over(&self) -> bool {
        self.signals.stop.load(Ordering::Relaxed)
    }

    fn stop(&self) {
        self.signals.stop.store(true, Ordering::Relaxed);
    }
}

/// Ends the pass if the caller's code panics, so that no thread waits for that task.
struct StopOnPanic<'g, 'p, 'f, T>(&'g Pass<'p, 'f, T>);

impl<T> Drop for StopOnPanic<'_, '_, '_, T> {
    fn drop(&mut self) {
        if thread::panicking() {
            let _order = lock(&self.0.order);
            self.0.stop();
            self.0.advanced.notify_all();
        }
    }
}

/// A poisoned lock means a panic, which the scope passes on; until then the data will do.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// [`lock`] for a mutex that is mostly held for less time than it takes to sleep and be woken.
fn lock_soon<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    const TRIES: usize = 200;
    let attempt = |_| mutex.try_lock().inspect_err(|_| thread::yield_now()).ok();
    (0..TRIES).find_map(attempt).unwrap_or_else(|| lock(mutex))
}

/// The results so far, in input order.
struct Order<'s, T> {
    sink: &'s mut Sink<'s, T>,
    inputs: &'s [Input],
    /// How many of the inputs are known to be empty or not.
    known: usize,
    next: u64,
    /// Tasks that finished before their turn, and how many may.
    waiting: BTreeMap<u64, Finished<T>>,
    backlog: usize,
    sleepers: usize,
    report: Report,
    /// Whether any document, and the one now in pieces, had an array at the path asked for.
    matched: bool,
    pieces_matched: bool,
    error: Option<Error>,
}

impl<'s, T> Order<'s, T> {
    fn new(inputs: &'s [Input], report: Report, sink: &'s mut Sink<'s, T>) -> Self {
        Self {
            sink,
            inputs,
            known: 0,
            next: 0,
            waiting: BTreeMap::new(),
            backlog: BACKLOG,
            sleepers: 0,
            report,
            matched: false,
            pieces_matched: false,
            error: None,
        }
    }

    fn accept(&mut self, number: u64, finished: Finished<T>) -> ControlFlow<()> {
        self.waiting.insert(number, finished);
        while let Some(finished) = self.waiting.remove(&self.next) {
            self.next += 1;
            self.deliver(finished)?;
        }
        ControlFlow::Continue(())
    }

    /// Notes that the inputs since the last one with any content, up to `index`, had none.
    fn note_empty_before(&mut self, index: usize) {
        let empty = self.inputs.get(self.known..index).unwrap_or_default().iter();
        let texts =
            empty.filter(|input| !matches!(input.origin, Origin::Documents(_) | Origin::Rows(_)));
        self.report.empty_inputs.extend(texts.map(|input| input.name.clone()));
        self.known = index + 1;
    }

    fn deliver(&mut self, (outputs, outcome): Finished<T>) -> ControlFlow<()> {
        if let Some(input) = outcome.content_of {
            self.note_empty_before(input);
        }
        let stop = outputs
            .into_iter()
            .find_map(|(output, tally)| (self.sink)(output).is_break().then_some(tally));
        let (tally, report) = (stop.unwrap_or(outcome.tally), &mut self.report);
        let room = (Report::MAX_LISTED - report.skips.len()).min(tally.skipped as usize);
        report.skips.extend(outcome.skips.into_iter().take(room));
        report.documents += tally.documents;
        report.skipped += tally.skipped;
        report.unmatched += tally.unmatched;
        report.listed_objects += tally.listed_objects;
        for ((all, count), first) in
            report.oddities().into_iter().zip(tally.oddities).zip(outcome.oddities)
        {
            Occurrences::add(all, count, first);
        }
        outcome.omitted.into_iter().for_each(|(path, why)| report.omit(why, path));
        report.stopped = stop.is_some();
        self.matched |= outcome.matched;
        if let Some(last) = outcome.last_piece {
            self.pieces_matched |= outcome.matched;
            report.unmatched += u64::from(last && !std::mem::take(&mut self.pieces_matched));
        }
        self.error = outcome.error.filter(|_| !report.stopped);
        if report.stopped || self.error.is_some() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}
