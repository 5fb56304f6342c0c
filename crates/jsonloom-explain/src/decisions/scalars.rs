//! The decisions on a place's types, strings and numbers.

use jsonloom_gold::judge::{Reason, Verdict};
use jsonloom_json::Kind;

use super::{Decision, MAX_LISTED, REPEATS, Site, doubt, more_risk};
use crate::words::{self, count};

impl Site<'_> {
    pub(super) fn scalars(&self) -> Vec<Decision> {
        if let Some(kinds) = self.verdicts.kinds.filter(|kinds| !kinds.is_kept) {
            return vec![self.looseness(kinds)];
        }
        let values = count(self.place.total(), "value");
        let allowance = |verdict: Option<Verdict>, what, seen| {
            let verdict = verdict.filter(|verdict| !verdict.is_kept)?;
            let evidence = format!("{seen} in {values}, but {}", doubt(verdict));
            Some(Decision::new(what, evidence, more_risk(verdict)))
        };
        let null = allowance(self.verdicts.not_null, "may be null", "no null");
        let fraction = allowance(self.verdicts.whole, "any number", "no fraction");
        let all =
            [null, fraction, self.format(), self.pattern(), self.enumeration(), self.bounds()];
        all.into_iter().flatten().collect()
    }

    fn pattern(&self) -> Option<Decision> {
        let (pattern, verdict) =
            self.place.position()?.pattern.as_ref().zip(self.verdicts.pattern)?;
        let (pattern, strings) =
            (words::visible(pattern.as_str()), count(self.place.count(Kind::String), "string"));
        let (evidence, hint) = match verdict.reason {
            _ if verdict.is_kept => {
                let evidence = format!("{pattern} in all of {strings}");
                return Some(Decision::new("pattern", evidence, Some("--no-patterns".to_owned())));
            }
            Reason::Superseded => return None,
            Reason::TurnedOff => ("by --no-patterns or --no-values".to_owned(), None),
            Reason::Broken => (format!("{pattern} held in the sample, but not later"), None),
            _ => (
                format!("{pattern} in all of {strings}, but {}", doubt(verdict)),
                more_risk(verdict),
            ),
        };
        Some(Decision::new("no pattern", evidence, hint).routine(true))
    }

    fn bounds(&self) -> Option<Decision> {
        let verdict = self.verdicts.bounds?;
        let evidence = match verdict.reason {
            _ if verdict.is_kept => {
                let evidence = format!("rounded out from {}", count(self.place.total(), "value"));
                return Some(Decision::new("bounds", evidence, None).routine(true));
            }
            Reason::Grows => "the values grow over the input".to_owned(),
            Reason::Name => "the key says that it is an id or a time".to_owned(),
            _ => doubt(verdict),
        };
        Some(Decision::new("no bounds", evidence, more_risk(verdict)))
    }

    fn looseness(&self, kinds: Verdict) -> Decision {
        let values = count(self.place.total(), "value");
        let evidence = match kinds.reason {
            Reason::Vacuous => format!("nothing but null in {values}"),
            _ => format!("no other kind in {values}, but {}", doubt(kinds)),
        };
        Decision::new("any type", evidence, more_risk(kinds))
    }

    fn format(&self) -> Option<Decision> {
        let (format, verdict) = self.place.format().zip(self.verdicts.format)?;
        let strings = count(self.place.count(Kind::String), "string");
        let decision = match verdict.reason {
            _ if verdict.is_kept => {
                let evidence = format!("{format} in all of {strings}");
                Decision::new("format", evidence, Some("--no-formats".to_owned()))
            }
            Reason::Superseded => return None,
            Reason::TurnedOff => Decision::new("no format", "by --no-formats", None),
            _ => Decision::new(
                "no format",
                format!("{format} in all of {strings}, but {}", doubt(verdict)),
                more_risk(verdict),
            ),
        };
        Some(decision.routine(true))
    }

    fn enumeration(&self) -> Option<Decision> {
        let total = self.place.count(Kind::String);
        let strings = count(total, "string");
        if !self.verdicts.values.is_empty() {
            let listed =
                self.verdicts.values.iter().filter_map(|value| words::scalar(value.root()));
            let null = (self.place.count(Kind::Null) > 0).then(|| "null".to_owned());
            let values =
                words::list(listed.chain(null).collect::<Vec<_>>().into_iter(), ", ", MAX_LISTED);
            let evidence = match self.verdicts.listed.map(|listed| listed.reason) {
                Some(Reason::Hint) | None => format!("{values}, by a hint"),
                Some(_) => format!("{values}, and no other in {strings}"),
            };
            return Some(Decision::new("enum", evidence, self.hint("--no-enum", Kind::String)));
        }
        let verdict = self.verdicts.listed.filter(|_| self.survey.shows_values)?;
        let values = self.place.strings().unwrap_or_default();
        let once = values.iter().filter(|(_, seen)| seen.times == 1).count();
        let all = count(values.len() as u64, "value");
        let evidence = match verdict.reason {
            Reason::Hint => "by a hint".to_owned(),
            Reason::TurnedOff => "by --no-enums".to_owned(),
            Reason::Closure => "by --open".to_owned(),
            Reason::TooMany => "too many values, or long ones".to_owned(),
            Reason::Superseded => format!("the strings have the format {}", self.place.format()?),
            Reason::Vacuous => "every string is empty".to_owned(),
            Reason::Name => {
                "the key says that they are ids, names, amounts, text or of a long list".to_owned()
            }
            Reason::Grows => "new values were still arriving at the end of the input".to_owned(),
            Reason::Look => "they look like numbers, codes, addresses or sentences".to_owned(),
            _ if once > 0 => {
                format!("{once} of {all} seen only once in {strings}, so more may come")
            }
            _ => format!("{all} in {strings}, but {}", doubt(verdict)),
        };
        let is_telling = match verdict.reason {
            Reason::Estimate | Reason::Spent | Reason::Name | Reason::Look | Reason::Grows => {
                values.len() > 1 && values.len() as u64 * REPEATS <= total
            }
            reason => reason == Reason::Hint,
        };
        let hint = self.hint("--enum", Kind::String);
        Some(Decision::new("no enum", evidence, hint).routine(!is_telling))
    }
}
