//! `infer --plan` and `infer --state`: the default method, going on from an earlier run's file.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use clap::ArgMatches;
use jsonloom::{Draft, Hint, Plan, Reader, Strictness, Summary};

use super::auto::AutoFlags;
use super::heading::HeadingFlags;
use crate::guard::{Content, Guard};
use crate::input::InputArgs;
use crate::messages::name;
use crate::output::OutputArgs;
use crate::report::{warn_of_change, warn_of_input};
use crate::saved;

#[derive(clap::Args)]
#[command(next_help_heading = "Method auto: saved state")]
pub(crate) struct StateFlags {
    /// Follow this plan, from `jsonloom plan`, and make none
    #[arg(long, value_name = "FILE")]
    plan: Option<PathBuf>,

    /// Add the input to the summary in this file, which `infer` creates or replaces
    #[arg(long, value_name = "FILE")]
    state: Option<PathBuf>,
}

/// A plan from before this run, and the file that it is in.
type Earlier<'f> = (Plan, &'f Path);

impl StateFlags {
    pub(crate) fn are_given(&self) -> bool {
        self.plan.is_some() || self.state.is_some()
    }

    pub(super) fn infer(
        &self,
        (auto, given): (&AutoFlags, &ArgMatches),
        input: &InputArgs,
        (output, draft, heading): (&OutputArgs, Option<Draft>, &HeadingFlags),
    ) -> Result<()> {
        let state = self.state.as_deref();
        ensure!(state != Some(Path::new("-")), "--state needs a file, to read and to replace");
        let mut guard = output.guard(Content::Schema)?;
        if state.is_some() {
            guard = guard.writes(state, Content::Summary)?;
        }
        self.plan.iter().try_for_each(|plan| guard.reads(plan, Content::Plan))?;
        let _lock = state.map(saved::lock).transpose()?;
        let old = state.map(existing).transpose()?.flatten();
        let last = old.as_ref().map(Summary::settings).unwrap_or_default();
        let (strictness, draft) = (auto.strictness_or(last.0, given), draft.unwrap_or(last.1));
        let earlier = self.earlier(old.as_ref(), &auto.hints(given))?;
        match (state, &earlier) {
            (Some(_), Some((plan, source))) => saved::refuse_values(plan, source, strictness)?,
            (Some(_), None) if !strictness.allows_values() => ensure!(
                !given.contains_id("tag") && !given.contains_id("enum"),
                "--tag and --enum would put values in the state, which --no-values forbids"
            ),
            _ => {}
        }

        let (reader, progress) = input.reader(&guard)?;
        // A day without data is no error.
        let mut reader = reader.allow_empty(old.as_ref().is_some_and(|old| old.documents() > 0));
        let folded = match &earlier {
            Some((plan, _)) => jsonloom::fold(plan, &mut reader)?,
            None => auto.method(given).summarize(&mut reader)?,
        };
        drop(progress);
        warn_of_input(&folded.report);
        warn_of_change(folded.still_changing);
        earlier.iter().for_each(|(_, source)| saved::warn_of_fit(&folded, source));

        let summary =
            if let Some(old) = old { old.merge(&folded.summary)? } else { folded.summary };
        earlier
            .iter()
            .for_each(|(plan, source)| saved::warn_of_strictness(plan, source, strictness));
        let schema = heading.document(summary.settle(strictness), draft);
        match state {
            Some(path) => saved::save_after(
                output,
                Some(&schema),
                path,
                &summary.with_settings(strictness, draft),
            ),
            None => output.write(&schema),
        }
    }

    /// The summary of the state and of any input, for a run that saves nothing, and its strictness.
    pub(crate) fn look(
        &self,
        (auto, given): (&AutoFlags, &ArgMatches),
        guard: &Guard,
        reader: Option<&mut Reader>,
    ) -> Result<(Summary, Strictness)> {
        self.plan.iter().try_for_each(|plan| guard.reads(plan, Content::Plan))?;
        self.state.iter().try_for_each(|state| guard.reads(state, Content::Summary))?;
        guard.check()?;
        let old = self.state.as_deref().map(saved::summary).transpose()?;
        let strictness =
            auto.strictness_or(old.as_ref().map(Summary::settings).unwrap_or_default().0, given);
        let (plan, source) =
            self.earlier(old.as_ref(), &auto.hints(given))?.context("no plan was named")?;
        saved::warn_of_strictness(&plan, source, strictness);
        let mut summary = old.unwrap_or_else(|| jsonloom::gold::Fold::new(&plan).finish());
        if let Some(reader) = reader {
            let folded = jsonloom::fold(&plan, reader)?;
            warn_of_input(&folded.report);
            saved::warn_of_fit(&folded, source);
            // The input's own summary has the evidence of a plan's file.
            summary = folded.summary.merge(&summary)?;
        }
        ensure!(summary.documents() > 0, "there are no documents");
        Ok((summary, strictness))
    }

    pub(crate) fn has_state(&self) -> bool {
        self.state.is_some()
    }

    /// The plan of the `old` state or of `--plan`, which must agree and follow the `hints`.
    fn earlier(&self, old: Option<&Summary>, hints: &[Hint]) -> Result<Option<Earlier<'_>>> {
        let stored = old.map(|old| old.plan().clone()).zip(self.state.as_deref());
        let named = self.plan.as_deref().map(saved::plan).transpose()?.zip(self.plan.as_deref());
        if let (Some((stored, state)), Some((named, plan))) = (&stored, &named) {
            let (state, plan) = (name(state), name(plan));
            ensure!(stored == named, "{state} was made under another plan than {plan}");
        }
        let earlier = stored.or(named);
        let Some((plan, source)) = &earlier else { return Ok(None) };
        // Of two hints for one path, the later may have overruled the earlier.
        let stands = |&(at, hint): &(usize, &Hint)| {
            hints[at + 1..].iter().all(|it| it.path() != hint.path())
        };
        if let Some((_, hint)) =
            hints.iter().enumerate().filter(stands).find(|it| !it.1.is_followed_by(plan))
        {
            bail!(
                "--{} steers planning, but the plan in {} is already made, and reads {} otherwise; \
                 give it to `jsonloom plan`, or to the run that creates a state",
                hint.decision(),
                name(source),
                hint.path().for_shell().unwrap_or_default(),
            );
        }
        Ok(earlier)
    }
}

/// The summary at `path`, unless there is no such file.
fn existing(path: &Path) -> Result<Option<Summary>> {
    let exists = path.try_exists().with_context(|| format!("cannot read {}", name(path)))?;
    exists.then(|| saved::summary(path)).transpose()
}
