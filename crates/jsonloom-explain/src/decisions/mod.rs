//! [`Decision`]: a verdict or a reason in words, with the hint that would overrule it.

mod objects;
mod scalars;

use jsonloom_gold::judge::{Reason, Verdict};
use jsonloom_gold::view::Place;
use jsonloom_gold::{Reason as Planned, Verdicts};
use jsonloom_json::{Kind, Pointer};
use serde::Serialize;

use crate::survey::Survey;
use crate::trail::Trail;
use crate::words::{self, count};

/// How many values, or pairs of keys, a line quotes.
const MAX_LISTED: usize = 4;

/// Strings that come this often each, on average, look like an enum to a reader.
const REPEATS: u64 = 4;

#[derive(Debug, Serialize)]
pub(crate) struct Decision {
    /// What was decided, such as `map` or `no enum`.
    pub(crate) verdict: String,
    pub(crate) evidence: String,
    /// The flag that would overrule it, quoted for a shell.
    pub(crate) hint: Option<String>,
    /// Whether it goes without saying, so that a short report leaves it out.
    #[serde(skip)]
    pub(crate) is_routine: bool,
}

impl Decision {
    pub(crate) fn new(verdict: &str, evidence: impl Into<String>, hint: Option<String>) -> Self {
        Self { verdict: verdict.to_owned(), evidence: evidence.into(), hint, is_routine: false }
    }

    pub(crate) fn routine(self, is_routine: bool) -> Self {
        Self { is_routine, ..self }
    }
}

/// A place, as it is reached by one path.
pub(crate) struct Site<'a> {
    place: Place<'a>,
    path: &'a Trail,
    verdicts: &'a Verdicts,
    survey: &'a Survey,
}

impl<'a> Site<'a> {
    pub(crate) fn new(survey: &'a Survey, place: Place<'a>, path: &'a Trail) -> Self {
        Self { place, path, verdicts: survey.verdicts(place), survey }
    }

    /// The decisions on its values of every kind but the objects that it shares.
    pub(crate) fn decisions(&self) -> Vec<Decision> {
        let mut all = Vec::new();
        if self.place.count(Kind::Object) > 0 && self.place.shared().is_none() {
            all.extend(self.objects());
        }
        all.extend(self.arrays());
        if self.survey.address(self.place).is_tag {
            let evidence = "its value says which variant its object is";
            all.push(Decision::new("tag", evidence, None).routine(true));
        } else {
            all.extend(self.scalars());
        }
        let Some(position) = self.place.position() else { return all };
        if let Some(burst) = position.burst {
            let evidence = format!(
                "about {} in a row are worth one observation",
                count(burst.into(), "document")
            );
            all.push(Decision::new("bursts", evidence, None).routine(self.place.index() != 0));
        }
        // The plan's own reasons stand in for ours, and come first where we have none.
        for &reason in position.reasons.iter().rev() {
            let (subject, is_hinted) = match reason {
                Planned::Tag { .. } | Planned::KeySets { .. } => ("union", false),
                Planned::TagByHint { .. } => ("union", true),
                _ => (reason.decision(), reason == Planned::TupleByHint),
            };
            let is_counted = !matches!(reason, Planned::TupleByHint | Planned::NestedLists);
            let grounds = reason.grounds(words::number) + if is_counted { " (sample)" } else { "" };
            let planned = Decision::new(reason.decision(), grounds, None);
            match all.iter_mut().find(|own| own.verdict == subject) {
                Some(own) => {
                    *own = Decision { hint: own.hint.take().filter(|_| !is_hinted), ..planned }
                }
                None => all.insert(0, planned),
            }
        }
        // A plan from a file has only lines of text.
        if position.reasons.is_empty() {
            let lines = position.evidence.iter().map(|line| words::visible(line));
            all.splice(..0, lines.map(|line| Decision::new("plan", line, None)));
        }
        all
    }

    /// A path for a hint on its values of this kind.
    fn path(&self, kind: Kind) -> Option<Pointer> {
        self.survey.sightings.path(self.place, kind).or_else(|| self.path.whole())
    }

    fn hint(&self, flag: &str, kind: Kind) -> Option<String> {
        words::hint(flag, &self.path(kind)?)
    }

    fn arrays(&self) -> Option<Decision> {
        let (min, max) = self.place.lengths()?;
        let from = if min == max { String::new() } else { format!("{} to ", words::number(min)) };
        let arrays = count(self.place.count(Kind::Array), "array");
        let evidence = format!("{arrays} of {from}{}", count(max, "element"));
        Some(match self.verdicts.tuple {
            Some(tuple) if tuple.is_kept => {
                Decision::new("tuple", evidence, self.hint("--list", Kind::Array))
            }
            // The sample looked like tuples, and the rest of the input did not bear that out.
            Some(tuple) if tuple.reason == Reason::Broken => {
                Decision::new("no tuple", evidence, None)
            }
            Some(tuple) => Decision::new(
                "no tuple",
                format!("{evidence}, but {}", doubt(tuple)),
                more_risk(tuple),
            ),
            None => {
                // A list that holds itself is no tuple at any depth.
                let is_plain =
                    self.place.other_elements().is_some_and(|at| at.index() != self.place.index());
                let hint = self.hint("--tuple", Kind::Array).filter(|_| is_plain);
                Decision::new("list", evidence, hint).routine(true)
            }
        })
    }
}

/// Why the judge dropped a rule that had held.
fn doubt(verdict: Verdict) -> String {
    let chance = match 100.0 * verdict.chance {
        ..0.01 => "under 0.01%".to_owned(),
        percent @ ..1.0 => format!("{percent:.2}%"),
        percent => format!("{percent:.0}%"),
    };
    match verdict.reason {
        Reason::Spent => format!("the risk went to rules that catch more; this one's is {chance}"),
        _ => format!("a risk of {chance} is too much for what it catches"),
    }
}

/// The hint to take all risks, if that would keep the rule.
fn more_risk(verdict: Verdict) -> Option<String> {
    verdict.is_within_reach.then(|| "--risk 1".to_owned())
}
