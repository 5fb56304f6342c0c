//! [`Decision`]: a verdict or a reason in words, with the hint that would overrule it.

use jsonloom_gold::judge::{Reason, Verdict};
use jsonloom_gold::view::{Place, Seen};
use jsonloom_gold::{Reason as Planned, Verdicts};
use jsonloom_json::{Kind, Pointer};
use serde::Serialize;

use crate::survey::{Survey, tag_path};
use crate::trail::Trail;
use crate::words::{self, count};

/// How many of an enum's values its line quotes.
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
        } else if let Some(kinds) = self.verdicts.kinds.filter(|kinds| !kinds.is_kept) {
            all.push(self.looseness(kinds));
        } else {
            all.extend(self.format().into_iter().chain(self.enumeration()));
        }
        let Some(position) = self.place.position() else { return all };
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

    fn objects(&self) -> Vec<Decision> {
        let (place, variants) = (self.place, self.place.variants(Kind::Object));
        let objects = count(place.count(Kind::Object), "object");
        if !variants.is_empty() {
            let evidence = format!("{} in {objects}", count(variants.len() as u64, "variant"));
            let union = Decision::new("union", evidence, self.other_union());
            let tags: Vec<_> = variants.iter().flat_map(|it| &it.tags).map(|tag| tag.1).collect();
            let closure = self.closure("tag", &tags).filter(|_| self.survey.shows_values);
            return [union].into_iter().chain(closure).collect();
        }
        if let Some(values) = place.other_fields() {
            let evidence = format!("{} in {objects}", count(values.total(), "value"));
            let mut all = vec![Decision::new("map", evidence, self.hint("--record", Kind::Object))];
            if let Some(pattern) = place.position().and_then(|position| position.key_pattern())
                && self.survey.keeps(place, |verdicts| verdicts.key_pattern)
            {
                let evidence = format!("all match {}", words::visible(&pattern.to_string()));
                all.push(Decision::new("keys", evidence, Some("--open".to_owned())));
            }
            return all;
        }
        let keys: Vec<_> = place.fields().map(|(_, seen, _)| seen).collect();
        let always = keys.iter().filter(|key| key.times == place.count(Kind::Object)).count();
        let evidence =
            format!("{} in {objects}, {always} always there", count(keys.len() as u64, "key"));
        let hint = self.hint("--map", Kind::Object).filter(|_| !keys.is_empty());
        let mut all = vec![Decision::new("record", evidence, hint).routine(true)];
        let is_plain =
            self.survey.keeps(place, |it| it.closed) && keys.iter().all(|key| key.times > 1);
        all.extend(
            self.closure("key", &keys).map(|it| if is_plain { it.routine(true) } else { it }),
        );
        let is_spared = |(key, seen, _): (_, Seen, _)| {
            seen.times == place.count(Kind::Object) && !self.survey.requires(place, key)
        };
        if let Some(required) = self.verdicts.required
            && place.fields().any(is_spared)
        {
            let evidence = format!("a key may be in all of {objects} by chance");
            all.push(Decision::new("not required", evidence, more_risk(required)));
        }
        all
    }

    /// The hint for another union: on the likeliest other tag, or else on none.
    fn other_union(&self) -> Option<String> {
        let variants = self.place.variants(Kind::Object);
        let largest = variants.iter().map(|variant| variant.place).max_by_key(|at| at.total())?;
        let rivals = largest.fields().filter_map(|(key, seen, field)| {
            let values = field.strings()?.len() as u64;
            let always_has =
                |at: Place<'_>| at.fields().any(|own| own.0 == key && own.1.times == at.total());
            let is_used = self.survey.address(field).is_tag;
            let may_tag = values > 1 && values * REPEATS <= seen.times;
            (may_tag && !is_used && variants.iter().all(|variant| always_has(variant.place)))
                .then_some((values, key))
        });
        // A tag that is pinned goes above all unions, so it cannot replace an inner one.
        match rivals.min().filter(|_| self.survey.address(self.place).within.is_empty()) {
            _ if !self.survey.shows_values => None,
            Some((_, key)) => words::hint("--tag", &self.path(Kind::Object)?.join(key)),
            None => tag_path(self.place).map(|_| "--no-values".to_owned()),
        }
    }

    /// Whether other keys or tags than these `things` are admitted.
    fn closure(&self, noun: &str, things: &[Seen]) -> Option<Decision> {
        let Verdict { is_kept, reason, .. } = self.verdicts.closed?;
        let (verdict, hint) = if is_kept { ("closed", "--open") } else { ("open", "--closed") };
        let objects = count(self.place.count(Kind::Object), "object");
        let once = things.iter().filter(|seen| seen.times == 1).count();
        let all = count(things.len() as u64, noun);
        let mut evidence = match (reason, once) {
            (Reason::Closure, _) => {
                return Some(Decision::new(verdict, format!("by --{verdict}"), None).routine(true));
            }
            (Reason::TooMany, _) => {
                return Some(Decision::new(verdict, "too many tags to keep apart", None));
            }
            (_, 0) if is_kept => format!("{all} in {objects}, none seen only once"),
            _ if is_kept => format!("just {once} of {all} seen only once in {objects}"),
            _ if (1..things.len()).contains(&once) => {
                format!("{once} of {all} seen only once in {objects}, so more may come")
            }
            _ => format!("too little evidence against other {noun}s in {objects}"),
        };
        if let Some(other) = &self.verdicts.other_variant {
            evidence = format!("{evidence}; they go to {other}");
        }
        Some(Decision::new(verdict, evidence, Some(hint.to_owned())))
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
            Some(_) => Decision::new("no tuple", evidence, None),
            None => {
                // A list that holds itself is no tuple at any depth.
                let is_plain =
                    self.place.other_elements().is_some_and(|at| at.index() != self.place.index());
                let hint = self.hint("--tuple", Kind::Array).filter(|_| is_plain);
                Decision::new("list", evidence, hint).routine(true)
            }
        })
    }

    fn looseness(&self, kinds: Verdict) -> Decision {
        let values = count(self.place.total(), "value");
        let evidence = match kinds.reason {
            Reason::Vacuous => format!("nothing but null in {values}"),
            _ => format!("too many kinds in {values} to rule out others"),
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
            _ => Decision::new("no format", format!("{format}, but in only {strings}"), None),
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
            _ if once > 0 => {
                format!("{once} of {all} seen only once in {strings}, so more may come")
            }
            _ => format!("too little evidence for {all} in {strings}"),
        };
        let is_telling = match verdict.reason {
            Reason::Estimate => values.len() > 1 && values.len() as u64 * REPEATS <= total,
            reason => reason == Reason::Hint,
        };
        let hint = self.hint("--enum", Kind::String);
        Some(Decision::new("no enum", evidence, hint).routine(!is_telling))
    }
}

/// The hint to take all risks, if that would keep the rule.
fn more_risk(verdict: Verdict) -> Option<String> {
    verdict.is_within_reach.then(|| "--risk 1".to_owned())
}
