//! [`Auto`]: the default method. It decides on a sample, and learns from everything.

mod change;
mod ending;
mod sample;
mod specimen;
mod surprises;

use jsonloom_gold::{Plan, Strictness, Summary};
use jsonloom_json::{Item, Position, Reader, Report};
use jsonloom_plan::Planner;

use crate::fold::{self, Folded, Pass};
use crate::{Error, Hint};
use ending::Ruler;
use sample::Sample;
use specimen::Specimen;
use surprises::Surprises;

/// How often the input is folded again, at most.
const MAX_REFOLDS: usize = 2;

/// An input of up to this many samples' size is folded again for any change of plan.
const CHEAP: u64 = 40;

/// The default method, with its options.
#[derive(Clone, Debug)]
pub struct Auto {
    hints: Vec<Hint>,
    pub(crate) strictness: Strictness,
    one_pass: bool,
    sample_size: usize,
}

impl Default for Auto {
    fn default() -> Self {
        Self::new()
    }
}

impl Auto {
    /// The method with no hints, at the default strictness.
    pub fn new() -> Self {
        Self {
            hints: Vec::new(),
            strictness: Strictness::new(),
            one_pass: false,
            sample_size: 200_000,
        }
    }

    /// Adds a hint. Of two that contradict each other, the later wins.
    #[must_use]
    pub fn hint(mut self, hint: Hint) -> Self {
        self.hints.push(hint);
        self
    }

    /// Sets how much evidence a constraint needs.
    #[must_use]
    pub fn strictness(self, strictness: Strictness) -> Self {
        Self { strictness, ..self }
    }

    /// Sets whether to keep the first plan, made from the start of the input, whatever follows.
    /// A pipe is then not spooled beyond that start.
    #[must_use]
    pub fn one_pass(self, one_pass: bool) -> Self {
        Self { one_pass, ..self }
    }

    /// Sets how many values and keys the first sample has, and each later addition to it.
    #[must_use]
    pub fn sample_size(self, size: usize) -> Self {
        Self { sample_size: size.max(1), ..self }
    }

    /// The plan for the reader's documents. With [`Self::one_pass`], only their start is read.
    ///
    /// # Errors
    /// As [`Self::summarize`].
    pub fn plan(&self, reader: &mut Reader) -> Result<(Plan, Report), Error> {
        if self.one_pass {
            let (sample, report) = Sample::first(reader, self.sample_size, None)?;
            sample.check(&self.hints)?;
            return Ok((self.plan_for(&sample, reader)?, report));
        }
        let folded = self.summarize(reader)?;
        Ok((folded.summary.plan().clone(), folded.report))
    }

    /// Plans for the reader's documents and folds them all.
    ///
    /// # Errors
    /// If they cannot be read, or a hint matches nothing.
    pub fn summarize(&self, reader: &mut Reader) -> Result<Folded, Error> {
        self.summarize_until(reader, None)
    }

    /// [`Self::summarize`] for the documents before `end`.
    pub(crate) fn summarize_until(
        &self,
        reader: &mut Reader,
        end: Option<Position>,
    ) -> Result<Folded, Error> {
        let (mut sample, report) =
            spooling(reader, |reader| Sample::first(reader, self.sample_size, end))?;
        let mut plan = self.plan_for(&sample, reader)?;
        if sample.is_everything() {
            sample.check(&self.hints)?;
            let summary = Summary::of(&plan, sample.documents());
            let still_changing = ending::of_everything(&plan, &sample.documents());
            return Ok(Folded { summary, report, unforeseen: 0.0, still_changing });
        }
        let mut still_changing = None;
        for round in 0..if self.one_pass { 0 } else { MAX_REFOLDS } {
            let unmatched = sample.unmatched(&self.hints);
            let watcher = || (Surprises::new(self.sample_size, &unmatched), Ruler::default());
            let watch =
                |(surprises, ruler): &mut (Surprises<'_>, Ruler), item: Item<'_>, foreseen| {
                    surprises.watch(item, foreseen);
                    ruler.watch(item, foreseen);
                };
            let mut pass =
                spooling(reader, |reader| fold::pass(&plan, reader, end, watcher, watch))?;
            let (surprises, rulers) = std::mem::take(&mut pass.watchers).into_iter().unzip();
            let surprises = Surprises::merge(surprises);
            // A later plan has seen the end, so that nothing there is a surprise.
            if round == 0 {
                still_changing = Ruler::end_of(rulers).and_then(|end| {
                    ending::of_surprises(&plan, sample.documents(), &surprises, end)
                });
            }
            // One odd member of a long object, such as a `total`, would loosen all the others.
            let has_member = surprises.iter().any(Specimen::is_member);
            if unmatched.is_empty() && !has_member && !self.is_worth_a_plan(&pass) {
                return Ok(Folded { still_changing, ..pass.folded });
            }
            let grew = sample.extend(surprises);
            sample.check(&self.hints)?;
            let next = if grew { self.plan_for(&sample, reader)? } else { plan.clone() };
            let is_set_apart =
                has_member && change::fields_of_maps(&next) > change::fields_of_maps(&plan);
            if unmatched.is_empty() && !is_set_apart && !self.is_worth_a_pass(&pass, &next) {
                return Ok(Folded { still_changing, ..pass.folded });
            }
            plan = next;
        }
        sample.check(&self.hints)?;
        let pass = fold::pass(&plan, reader, end, || (), |(), _, _| {})?;
        Ok(Folded { still_changing, ..pass.folded })
    }

    fn plan_for(&self, sample: &Sample, reader: &Reader) -> Result<Plan, Error> {
        let mut planner = Planner::new()
            .values(self.strictness.allows_values())
            .threads(reader.thread_count())
            .bounds(self.strictness.wants_bounds());
        for hint in &self.hints {
            planner = planner.hint(hint.decision().choice(), hint.path().clone());
        }
        Ok(planner.plan(sample.documents())?)
    }

    fn is_cheap<W>(&self, pass: &Pass<W>) -> bool {
        pass.size <= CHEAP.saturating_mul(self.sample_size as u64)
    }

    /// Whether to plan again, which is mostly the work of one thread.
    fn is_worth_a_plan<W>(&self, pass: &Pass<W>) -> bool {
        self.is_cheap(pass)
            || pass.folded.unforeseen >= 0.25
            || change::is_called_for(&pass.folded.summary)
            || change::is_outgrown(&pass.folded.summary)
    }

    /// Whether to fold again under `next`. Nearly any large input has some surprise, and what a
    /// plan leaves out is still learned, so there it takes a change that touches much of the data.
    fn is_worth_a_pass<W>(&self, pass: &Pass<W>, next: &Plan) -> bool {
        let summary = &pass.folded.summary;
        summary.plan() != next
            && (self.is_cheap(pass)
                || pass.folded.unforeseen >= 0.5
                || change::is_outgrown(summary)
                || change::is_widespread(summary, next))
    }
}

/// Runs `pass` with what it reads from a pipe kept for the next.
pub(crate) fn spooling<T>(reader: &mut Reader, pass: impl FnOnce(&mut Reader) -> T) -> T {
    reader.restoring(|reader| {
        reader.set_spooling(true);
        pass(reader)
    })
}
