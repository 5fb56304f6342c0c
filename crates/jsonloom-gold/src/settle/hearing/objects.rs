//! The rules about objects: their keys, and the tags of their unions.

use jsonloom_json::Kind;
use jsonloom_judge::{Evidence, Reason, Rule};

use super::{Hearing, Slot};
use crate::settle::context::{Role, key_counts};
use crate::strictness::Closure;
use crate::{Objects, Position, Record};

/// The share of a union's objects that one variant's keys guard besides its own: with a tag, this
/// over the number of variants. More keeps the keys of rare variants, on less evidence.
const TAGGED_WORTH: f64 = 2.0;
const UNTAGGED_WORTH: f64 = 0.5;

impl Hearing<'_, '_> {
    /// The share of all objects that this place's keys guard. A variant's also stop the objects of
    /// other variants from passing for its own, and without a tag nothing else does.
    fn object_share(&self) -> f64 {
        let Role::Variant { union, among, is_tagged, .. } = self.context.role else {
            return self.share();
        };
        let objects = self.court.summary.places[union].count(Kind::Object) as f64;
        let weight = if is_tagged { TAGGED_WORTH / among as f64 } else { UNTAGGED_WORTH };
        self.share() + weight * objects / self.court.objects
    }

    fn required(&mut self, keys: impl Iterator<Item = u64>) -> Evidence {
        let objects = self.counts.count(Kind::Object);
        let lacks: Vec<_> =
            keys.map(|count| self.part(objects.saturating_sub(count), objects)).collect();
        let has_any = lacks.contains(&0.0);
        let evidence = self.evidence(Rule::Required, objects).things(lacks);
        if has_any {
            self.describe(|it| &mut it.required, evidence.clone(), self.object_share());
        }
        evidence
    }

    fn closed(&mut self, evidence: Evidence, is_empty: bool, share: f64) {
        let slot: Slot = |it| &mut it.closed;
        match self.court.strictness.closure {
            Closure::ByEvidence if is_empty && self.court.class.is_none() => {
                self.rule(slot, Reason::Vacuous, false);
            }
            Closure::ByEvidence => self.claim(slot, evidence, share),
            closure => self.rule(slot, Reason::Closure, closure == Closure::Closed),
        }
    }

    pub(super) fn record(&mut self) {
        let (place, members) = (self.place, &self.counts.members);
        let evidence = self.required(place.fields().map(|(_, seen, _)| seen.times));
        self.court.judge.study(&evidence);
        self.rivals();
        if members.rest_count > 0 {
            self.key_pattern();
        } else if members.rest.is_none() || self.court.class.is_some() {
            let keys = place.fields().map(|(_, seen, _)| seen);
            let evidence = self.evidence_of(Rule::Keys, Kind::Object, keys);
            self.court.judge.study(&evidence);
            self.closed(evidence, members.named.is_empty(), self.object_share());
        }
    }

    fn rivals(&mut self) {
        let (members, slot): (_, Slot) = (&self.counts.members, |it| &mut it.apart);
        let record = self.place.position().and_then(Position::record);
        let pairs = record.into_iter().flat_map(Record::rival_pairs);
        let is_seen = |key: &String| members.named.contains_key(&**key);
        let keys: Vec<_> = pairs
            .filter(|(pair, bit, _)| members.together & bit == 0 && pair.iter().all(is_seen))
            .map(|(pair, ..)| pair.clone())
            .collect();
        if keys.is_empty() {
            return;
        }
        self.court.verdicts[self.place.index()].rival_keys = keys;
        if self.court.strictness.closure == Closure::Open {
            return self.rule(slot, Reason::Closure, false);
        }
        let evidence = self.evidence(Rule::Apart, self.counts.count(Kind::Object));
        self.claim(slot, evidence, self.share());
    }

    pub(super) fn union(&mut self) {
        if !matches!(self.context.role, Role::Variant { .. }) {
            self.required(key_counts(self.place).into_values());
        }
        if !self.place.position().is_some_and(|at| matches!(at.objects, Objects::Tagged(_))) {
            return;
        } else if self.counts.members.rest.is_some() {
            return self.rule(|it| &mut it.closed, Reason::TooMany, false);
        } else if self.is_arriving() && self.court.strictness.closure == Closure::ByEvidence {
            return self.rule(|it| &mut it.closed, Reason::Grows, false);
        }
        let tags = self.place.variants(Kind::Object).into_iter().flat_map(|variant| variant.tags);
        let evidence = self.evidence_of(Rule::Tags, Kind::Object, tags.map(|(_, seen)| seen));
        self.closed(evidence, false, self.share());
    }

    /// A map's pattern must match all of its keys, and none of its fields.
    fn key_pattern(&mut self) {
        let (members, slot): (_, Slot) = (&self.counts.members, |it| &mut it.key_pattern);
        let Some(pattern) = self.place.position().and_then(|at| at.key_pattern()) else { return };
        // In some engines `$` also matches before a final line feed.
        let captures = |key: &str| pattern.matches(key.strip_suffix('\n').unwrap_or(key));
        if members.misfits > 0 || members.named.keys().any(|key| captures(key)) {
            self.rule(slot, Reason::Broken, false);
        } else if self.court.strictness.closure == Closure::Open {
            self.rule(slot, Reason::Closure, false);
        } else {
            self.rule(slot, Reason::Unbroken, true);
        }
    }
}
