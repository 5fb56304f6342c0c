//! The decisions on a place's objects: record, map or union, and what they may and must have.

use jsonloom_gold::judge::{Reason, Verdict};
use jsonloom_gold::view::{Place, Seen};
use jsonloom_json::Kind;

use super::{Decision, MAX_LISTED, REPEATS, Site, doubt, more_risk};
use crate::survey::tag_path;
use crate::words::{self, count};

impl Site<'_> {
    pub(super) fn objects(&self) -> Vec<Decision> {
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
            let evidence = format!("a key is in all of {objects}, but {}", doubt(required));
            all.push(Decision::new("not required", evidence, more_risk(required)));
        }
        all.extend(self.rivals());
        all
    }

    fn rivals(&self) -> Option<Decision> {
        let verdict = self.verdicts.apart.filter(|verdict| verdict.reason != Reason::Closure)?;
        let pair = |[a, b]: &[String; 2]| format!("{} with {}", words::key(a), words::key(b));
        let pairs = words::list(self.verdicts.rival_keys.iter().map(pair), ", ", MAX_LISTED);
        let evidence =
            format!("never {pairs} in {}", count(self.place.count(Kind::Object), "object"));
        Some(if verdict.is_kept {
            Decision::new("apart", evidence, Some("--open".to_owned()))
        } else {
            let evidence = format!("{evidence}, but {}", doubt(verdict));
            Decision::new("not apart", evidence, more_risk(verdict)).routine(true)
        })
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
            None => {
                let path = self.path(Kind::Object)?;
                let path =
                    tag_path(self.place)?.iter().fold(path, |path, key| path.join(key.as_str()));
                words::hint("--no-tag", &path)
            }
        }
    }

    /// Whether other keys or tags than these `things` are admitted.
    fn closure(&self, noun: &str, things: &[Seen]) -> Option<Decision> {
        let closed @ Verdict { is_kept, reason, .. } = self.verdicts.closed?;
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
            (Reason::Grows, _) => {
                format!("new {noun}s were still arriving at the end of the input")
            }
            (Reason::Vacuous, _) => format!("nothing but empty ones in {objects}"),
            (_, 0) if is_kept => format!("{all} in {objects}, none seen only once"),
            _ if is_kept => format!("just {once} of {all} seen only once in {objects}"),
            _ if (1..things.len()).contains(&once) => {
                format!("{once} of {all} seen only once in {objects}, so more may come")
            }
            _ => format!("{all} in {objects}, but {}", doubt(closed)),
        };
        if let Some(other) = &self.verdicts.other_variant {
            evidence = format!("{evidence}; they go to {other}");
        }
        Some(Decision::new(verdict, evidence, Some(hint.to_owned())))
    }
}
