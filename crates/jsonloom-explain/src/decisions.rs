//! [`Decision`]: one verdict on a place, with its evidence and the hint that would overrule it.

use jsonloom_gold::view::{Place, Seen};
use jsonloom_gold::{Closure, Strictness};
use jsonloom_json::{Kind, Pointer};
use serde::Serialize;

use crate::survey::{Survey, Verdict, tag_path};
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
    pub(crate) fn new(verdict: &str, evidence: String, hint: Option<String>) -> Self {
        Self { verdict: verdict.to_owned(), evidence, hint, is_routine: false }
    }

    pub(crate) fn routine(self, is_routine: bool) -> Self {
        Self { is_routine, ..self }
    }
}

/// A place, as it is reached by one path.
pub(crate) struct Site<'a> {
    place: Place<'a>,
    path: &'a Pointer,
    verdict: &'a Verdict,
    survey: &'a Survey,
    strictness: Strictness,
}

impl<'a> Site<'a> {
    pub(crate) fn new(survey: &'a Survey, place: Place<'a>, path: &'a Pointer) -> Self {
        Self { place, path, verdict: survey.of(place), survey, strictness: survey.strictness }
    }

    /// The decisions on its values of every kind but the objects that it shares.
    pub(crate) fn decisions(&self) -> Vec<Decision> {
        let mut all = Vec::new();
        if self.place.count(Kind::Object) > 0 && self.place.shared().is_none() {
            all.extend(self.objects());
        }
        all.extend(self.arrays());
        if self.verdict.is_loose {
            all.push(self.looseness());
        } else if self.verdict.is_tag {
            let evidence = "its value says which variant its object is".to_owned();
            all.push(Decision::new("tag", evidence, None).routine(true));
        } else {
            all.extend(self.format().into_iter().chain(self.enumeration()));
        }
        // The plan's own words stand in for ours, and come first where we have none.
        for line in self.place.position().into_iter().flat_map(|at| at.evidence.iter().rev()) {
            let line = words::with_commas(&words::visible(line));
            let (verdict, evidence) = line.split_once(": ").unwrap_or(("plan", &line));
            let source = if evidence.contains(char::is_numeric) { " (sample)" } else { "" };
            let planned = Decision::new(verdict, format!("{evidence}{source}"), None);
            match all.iter_mut().find(|own| verdict.starts_with(&own.verdict)) {
                Some(own) if evidence.ends_with("by a hint") => *own = planned,
                Some(own) => *own = Decision { hint: own.hint.take(), ..planned },
                None => all.insert(0, planned),
            }
        }
        all
    }

    /// A path for a hint on its values of this kind.
    fn path(&self, kind: Kind) -> Pointer {
        self.survey.sightings.path(self.place, kind).unwrap_or_else(|| self.path.clone())
    }

    fn hint(&self, flag: &str, kind: Kind) -> Option<String> {
        words::hint(flag, &self.path(kind))
    }

    fn has(&self, closure: Closure) -> bool {
        self.strictness == self.strictness.closure(closure)
    }

    fn objects(&self) -> Vec<Decision> {
        let (place, variants) = (self.place, self.place.variants(Kind::Object));
        let objects = count(place.count(Kind::Object), "object");
        if !variants.is_empty() {
            let evidence = format!("{} in {objects}", count(variants.len() as u64, "variant"));
            let mut all = vec![Decision::new("union", evidence, self.other_union())];
            if tag_path(place).is_some() && self.strictness.allows_values() {
                let tags = variants.iter().flat_map(|variant| &variant.tags);
                let is_capped = variants.iter().any(|v| v.tags.is_empty() && !v.is_untagged);
                all.push(if is_capped {
                    Decision::new("open", "too many tags to keep apart".to_owned(), None)
                } else {
                    self.closure("tag", &tags.map(|&(_, seen)| seen).collect::<Vec<_>>())
                });
            }
            return all;
        }
        if let Some(values) = place.other_fields() {
            let evidence = format!("{} in {objects}", count(values.total(), "value"));
            let pattern = self.verdict.key_pattern.as_ref().map(|pattern| {
                Decision::new("keys", format!("all match {pattern}"), Some("--open".to_owned()))
            });
            let map = Decision::new("map", evidence, self.hint("--record", Kind::Object));
            return [map].into_iter().chain(pattern).collect();
        }
        let keys: Vec<_> = place.fields().map(|(_, seen, _)| seen).collect();
        let always = keys.iter().filter(|key| key.times == place.count(Kind::Object)).count();
        let evidence =
            format!("{} in {objects}, {always} always there", count(keys.len() as u64, "key"));
        let hint = self.hint("--map", Kind::Object).filter(|_| !keys.is_empty());
        let mut all = vec![Decision::new("record", evidence, hint).routine(true)];
        let closure = self.closure("key", &keys);
        let is_plain = self.verdict.is_closed && keys.iter().all(|key| key.times > 1);
        all.push(if is_plain { closure.routine(true) } else { closure });
        if self.verdict.required.len() < always {
            let evidence = format!("a key may be in all of {objects} by chance");
            let hint = self.more_risk(|bold| bold.required.len() == always);
            all.push(Decision::new("not required", evidence, hint));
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
            let is_used = self.survey.of(field).is_tag;
            let may_tag = values > 1 && values * REPEATS <= seen.times;
            (may_tag && !is_used && variants.iter().all(|variant| always_has(variant.place)))
                .then_some((values, key))
        });
        // A tag that is pinned goes above all unions, so it cannot replace an inner one.
        match rivals.min().filter(|_| self.verdict.label.is_none()) {
            _ if !self.strictness.allows_values() => None,
            Some((_, key)) => words::hint("--tag", &self.path(Kind::Object).join(key)),
            None => tag_path(self.place).map(|_| "--no-values".to_owned()),
        }
    }

    /// Whether other keys or tags than these `things` are admitted.
    fn closure(&self, noun: &str, things: &[Seen]) -> Decision {
        let is_closed = self.verdict.is_closed;
        let verdict = if is_closed { "closed" } else { "open" };
        if self.has(if is_closed { Closure::Closed } else { Closure::Open }) {
            return Decision::new(verdict, format!("by --{verdict}"), None).routine(true);
        }
        let objects = count(self.place.count(Kind::Object), "object");
        let once = things.iter().filter(|seen| seen.times == 1).count();
        let all = count(things.len() as u64, noun);
        let mut evidence = match once {
            0 if is_closed => format!("{all} in {objects}, none seen only once"),
            _ if is_closed => format!("just {once} of {all} seen only once in {objects}"),
            _ if (1..things.len()).contains(&once) => {
                format!("{once} of {all} seen only once in {objects}, so more may come")
            }
            _ => format!("too little evidence against other {noun}s in {objects}"),
        };
        if let Some(other) = &self.verdict.other {
            evidence = format!("{evidence}; they go to {other}");
        }
        let hint = if is_closed { "--open" } else { "--closed" };
        Decision::new(verdict, evidence, self.has(Closure::ByEvidence).then(|| hint.to_owned()))
    }

    fn arrays(&self) -> Option<Decision> {
        let (min, max) = self.place.lengths()?;
        let from = if min == max { String::new() } else { format!("{} to ", words::number(min)) };
        let arrays = count(self.place.count(Kind::Array), "array");
        let evidence = format!("{arrays} of {from}{}", count(max, "element"));
        Some(if self.verdict.is_tuple {
            Decision::new("tuple", evidence, self.hint("--list", Kind::Array))
        } else if self.place.elements().next().is_some() {
            // The sample looked like tuples, and the rest of the input did not bear that out.
            Decision::new("no tuple", evidence, None)
        } else {
            // A list that holds itself is no tuple at any depth.
            let is_plain =
                self.place.other_elements().is_some_and(|at| at.index() != self.place.index());
            let hint = self.hint("--tuple", Kind::Array).filter(|_| is_plain);
            Decision::new("list", evidence, hint).routine(true)
        })
    }

    /// The hint to take all risks, if the verdict is then `as_wanted`.
    fn more_risk(&self, as_wanted: impl Fn(&Verdict) -> bool) -> Option<String> {
        as_wanted(self.survey.at_highest_risk(self.place)).then(|| "--risk 1".to_owned())
    }

    fn looseness(&self) -> Decision {
        let values = count(self.place.total(), "value");
        let evidence = if self.place.count(Kind::Null) == self.place.total() {
            format!("nothing but null in {values}")
        } else {
            format!("too many kinds in {values} to rule out others")
        };
        Decision::new("any type", evidence, self.more_risk(|bold| !bold.is_loose))
    }

    fn format(&self) -> Option<Decision> {
        let format = self.place.format().filter(|_| self.verdict.listed.is_empty())?;
        let strings = count(self.place.count(Kind::String), "string");
        let decision = if self.verdict.has_format {
            let evidence = format!("{format} in all of {strings}");
            Decision::new("format", evidence, Some("--no-formats".to_owned()))
        } else if self.strictness == self.strictness.formats(false) {
            Decision::new("no format", "by --no-formats".to_owned(), None)
        } else {
            Decision::new("no format", format!("{format}, but in only {strings}"), None)
        };
        Some(decision.routine(true))
    }

    fn enumeration(&self) -> Option<Decision> {
        let (listed, total) = (&self.verdict.listed, self.place.count(Kind::String));
        let pinned = self.place.position().and_then(|position| position.enumerate);
        let strings = count(total, "string");
        if !listed.is_empty() {
            let values = words::list(listed.iter().cloned(), ", ", MAX_LISTED);
            let reason = match pinned {
                Some(true) => "by a hint".to_owned(),
                _ => format!("and no other in {strings}"),
            };
            let evidence = format!("{values}, {reason}");
            return Some(Decision::new("enum", evidence, self.hint("--no-enum", Kind::String)));
        }
        if total == 0 || !self.strictness.allows_values() {
            return None;
        }
        let values = self.place.strings().unwrap_or_default();
        let once = values.iter().filter(|(_, seen)| seen.times == 1).count();
        let all = count(values.len() as u64, "value");
        let (evidence, is_routine) = match self.place.format() {
            _ if pinned == Some(false) => ("by a hint".to_owned(), false),
            _ if self.strictness == self.strictness.enums(false) => ("by --no-enums".into(), true),
            _ if self.has(Closure::Open) => ("by --open".to_owned(), true),
            _ if values.is_empty() => ("too many values, or long ones".to_owned(), true),
            Some(format) => (format!("the strings have the format {format}"), true),
            None if matches!(values[..], [("", _)]) => ("every string is empty".to_owned(), true),
            None => {
                let evidence = if once > 0 {
                    format!("{once} of {all} seen only once in {strings}, so more may come")
                } else {
                    format!("too little evidence for {all} in {strings}")
                };
                (evidence, values.len() == 1 || values.len() as u64 * REPEATS > total)
            }
        };
        Some(
            Decision::new("no enum", evidence, self.hint("--enum", Kind::String))
                .routine(is_routine),
        )
    }
}
