//! `infer --plan` and `infer --state`: the default method, going on from an earlier run's file.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use clap::ArgMatches;
use jsonloom::{Draft, Plan, Summary};

use super::auto::{AutoFlags, PlanFlags};
use super::first_given;
use crate::guard::Content;
use crate::input::InputArgs;
use crate::messages::name;
use crate::output::OutputArgs;
use crate::report::{warn_of_change, warn_of_input};
use crate::saved;

#[derive(clap::Args)]
#[command(next_help_heading = "Method auto: saved state")]
pub(super) struct StateFlags {
    /// Follow this plan, from `jsonloom plan`, and make none
    #[arg(long, value_name = "FILE")]
    plan: Option<PathBuf>,

    /// Add the input to the summary in this file, or create it, and print the schema of all of it
    #[arg(long, value_name = "FILE")]
    state: Option<PathBuf>,
}

/// A plan from before this run, and the file that it is in.
type Earlier<'f> = (Plan, &'f Path);

impl StateFlags {
    pub(super) fn are_given(&self) -> bool {
        self.plan.is_some() || self.state.is_some()
    }

    pub(super) fn infer(
        &self,
        (auto, given): (&AutoFlags, &ArgMatches),
        input: &InputArgs,
        (output, draft): (&OutputArgs, Draft),
    ) -> Result<()> {
        let (state, strictness) = (self.state.as_deref(), auto.strictness());
        ensure!(state != Some(Path::new("-")), "--state needs a file, to read and to replace");
        let mut guard = output.guard(Content::Schema)?;
        if state.is_some() {
            guard = guard.writes(state, Content::Summary)?;
        }
        self.plan.iter().try_for_each(|plan| guard.reads(plan, Content::Plan))?;
        let _lock = state.map(saved::lock).transpose()?;
        let old = state.map(existing).transpose()?.flatten();
        let earlier = self.earlier(old.as_ref(), given)?;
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
        earlier.iter().for_each(|(plan, source)| saved::warn_of_bounds(plan, source, strictness));
        let schema = summary.settle(strictness).to_document(draft);
        match state {
            Some(path) => saved::save_after(output, Some(&schema), path, &summary),
            None => output.write(&schema),
        }
    }

    /// The plan of the `old` state or of `--plan`, which must agree and leave no room for hints.
    fn earlier(&self, old: Option<&Summary>, given: &ArgMatches) -> Result<Option<Earlier<'_>>> {
        let stored = old.map(|old| old.plan().clone()).zip(self.state.as_deref());
        let named = self.plan.as_deref().map(saved::plan).transpose()?.zip(self.plan.as_deref());
        if let (Some((stored, state)), Some((named, plan))) = (&stored, &named) {
            let (state, plan) = (name(state), name(plan));
            ensure!(stored == named, "{state} was made under another plan than {plan}");
        }
        let earlier = stored.or(named);
        // A saved plan is followed in one pass anyway.
        let hint = first_given::<PlanFlags>(given, &["one-pass"]);
        if let (Some((_, source)), Some(hint)) = (&earlier, hint) {
            bail!(
                "--{hint} steers planning, but the plan in {} is already made; give it to \
                 `jsonloom plan`, or to the run that creates a state",
                name(source)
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
