//! [`hear`]: finds the rules that have held at each place, and has them judged.
//!
//! What the user has set, what the data has broken and what a place means are decided here. The
//! rest is put to the judge.

use std::collections::BTreeMap;

use jsonloom_json::Kind;
use jsonloom_judge::{Claim, Evidence, Judge, Reason, Rule, Verdict};

use super::context::{self, Context, Role, is_record, key_counts};
use super::strictness::{Closure, Strictness};
use super::verdicts::{Verdicts, is_kept};
use crate::summary::{Counts, PlaceId};
use crate::view::{Place, Seen, View};
use crate::{Class, Meaning, Objects, Position, Record, StringClass, Summary};

/// With fewer documents than this, things are counted by occurrence and not by document.
const FEW_DOCUMENTS: u64 = 5;

const TAGGED_WORTH: f64 = 1.0;
const UNTAGGED_WORTH: f64 = 1.0;
const SETTLED: u64 = 30;
const SETTLED_NULL: u64 = 30;
const NAMED_TAGS: f64 = 0.0;
const ALPHA_TAGS: f64 = 1.0;
const ALPHA_KINDS: f64 = 1.0;
const ARRIVING_TAGS: f64 = 1.0;
const ALPHA: f64 = 0.1;

/// Where a verdict goes.
type Slot = fn(&mut Verdicts) -> &mut Option<Verdict>;

/// The verdicts on every place, still without names and values.
pub(super) fn hear(summary: &Summary, strictness: Strictness) -> Vec<Verdicts> {
    let view = View::new(summary);
    let contexts = context::of(&view);
    let places = || view.places().zip(&contexts).filter_map(|(place, at)| Some((place, (*at)?)));
    let values = || places().filter(|(_, at)| at.role == Role::Value).map(|(place, _)| place);
    let by_occurrence = summary.documents() < FEW_DOCUMENTS;
    let most = values().map(|place| place.count(Kind::Object)).max().unwrap_or(0);
    let mut court = Court {
        summary,
        strictness,
        class: summary.plan().class(),
        by_occurrence,
        totals: values().fold([0.0; 7], |mut totals, place| {
            KINDS.iter().for_each(|&kind| totals[kind as usize] += place.count(kind) as f64);
            totals[ANY] += place.total() as f64;
            totals
        }),
        judge: Judge::new(summary.documents().max(if by_occurrence { most } else { 0 })),
        verdicts: vec![Verdicts::default(); contexts.len()],
        pending: Vec::new(),
    };
    for (place, context) in places() {
        let counts = &summary.places[place.index()];
        Hearing { court: &mut court, place, counts, context }.hold();
    }

    let (decided, mut verdicts) = (court.judge.decide(strictness.risk), court.verdicts);
    for (id, slot, claim) in court.pending {
        *slot(&mut verdicts[id]) = Some(decided[claim]);
    }
    let mut unions = BTreeMap::new();
    for (place, context) in places() {
        let union = match context.role {
            Role::Variant { outermost, .. } if is_kept(verdicts[outermost].required) => {
                view.places().nth(outermost)
            }
            _ => None,
        };
        let own = &mut verdicts[place.index()];
        for (key, seen, _) in place.fields() {
            let mut is_common = |union: Place<'_>| {
                let counts =
                    unions.entry(union.index()).or_insert_with(|| owned(key_counts(union)));
                counts.get(key) == Some(&union.count(Kind::Object))
            };
            if seen.times == place.count(Kind::Object)
                && (is_kept(own.required) || union.is_some_and(&mut is_common))
            {
                own.required_keys.insert(key.to_owned());
            }
        }
        if is_kept(own.listed) {
            let superseded = |_| Verdict::by(Reason::Superseded, false);
            (own.format, own.pattern) = (own.format.map(superseded), own.pattern.map(superseded));
        }
    }
    verdicts
}

fn owned(counts: BTreeMap<&str, u64>) -> BTreeMap<String, u64> {
    counts.into_iter().map(|(key, count)| (key.to_owned(), count)).collect()
}

/// Every kind but null, and the index after those of all kinds.
const KINDS: [Kind; 5] = [Kind::Boolean, Kind::Number, Kind::String, Kind::Array, Kind::Object];
const ANY: usize = 6;

/// What the hearings of all places share.
struct Court<'s> {
    summary: &'s Summary,
    strictness: Strictness,
    /// Under a class every rule that held is kept, as in the papers.
    class: Option<Class>,
    by_occurrence: bool,
    /// How many values the documents have of each kind, and of [`ANY`].
    totals: [f64; 7],
    judge: Judge,
    verdicts: Vec<Verdicts>,
    pending: Vec<(PlaceId, Slot, Claim)>,
}

/// The hearing of one place.
struct Hearing<'h, 's> {
    court: &'h mut Court<'s>,
    place: Place<'h>,
    counts: &'h Counts,
    context: Context<'h>,
}

impl Hearing<'_, '_> {
    fn hold(&mut self) {
        let has = |kind| self.counts.count(kind) > 0;
        if self.context.role == Role::Value {
            self.kinds();
        }
        if has(Kind::Object) && is_record(self.place) {
            self.record();
        } else if has(Kind::Object) && self.place.shared().is_none() {
            self.union();
        }
        if has(Kind::Array) && !self.counts.elements.prefix.is_empty() {
            self.tuple();
        }
        if has(Kind::String) {
            self.listed();
            self.shape();
        }
        if self.court.strictness.bounds
            && (has(Kind::Number) || has(Kind::String) || has(Kind::Array))
        {
            self.bounds();
        }
    }

    /// Decides with no estimate.
    fn rule(&mut self, slot: Slot, reason: Reason, is_kept: bool) {
        *slot(&mut self.court.verdicts[self.place.index()]) = Some(Verdict::by(reason, is_kept));
    }

    /// Puts a rule that guards this `share` of the data to the judge.
    fn claim(&mut self, slot: Slot, evidence: Evidence, share: f64) {
        if self.court.class.is_some() {
            return self.rule(slot, Reason::Unbroken, true);
        }
        let claim = self.court.judge.claim(evidence, share);
        self.court.pending.push((self.place.index(), slot, claim));
    }

    /// How often so many `cases` of this place were seen, one document counting once.
    fn sightings(&self, cases: u64) -> u64 {
        if self.court.by_occurrence { cases } else { cases.min(self.place.documents()) }
    }

    fn evidence(&self, rule: Rule, cases: u64) -> Evidence {
        Evidence::new(rule, self.sightings(cases)).burst(self.context.burst)
    }

    /// The evidence of `things` that were seen among this place's values of one kind.
    fn evidence_of(&self, rule: Rule, kind: Kind, things: impl Iterator<Item = Seen>) -> Evidence {
        let (cases, by_occurrence) = (self.counts.count(kind), self.court.by_occurrence);
        let sightings = |seen: Seen| if by_occurrence { seen.times } else { seen.documents };
        let all = self.sightings(cases) as f64;
        self.evidence(rule, cases).things(things.map(|seen| sightings(seen) as f64 / all))
    }

    /// This place's share of all values of a kind.
    fn share(&self, kind: Kind) -> f64 {
        self.counts.count(kind) as f64 / self.court.totals[kind as usize]
    }

    fn presence(&self) -> f64 {
        self.place.documents() as f64 / self.court.summary.documents().max(1) as f64
    }

    fn part(&self, count: u64, all: u64) -> f64 {
        let many = all as f64 / self.sightings(all) as f64;
        1.0 - (1.0 - count as f64 / all as f64).powf(many)
    }

    fn kinds(&mut self) {
        let (total, nulls) = (self.place.total(), self.counts.count(Kind::Null));
        if nulls == total {
            let is_exact = self.court.class.is_some();
            return self.rule(|it| &mut it.kinds, Reason::Vacuous, is_exact);
        }
        let share = (total as f64 / self.court.totals[ANY]).powf(ALPHA_KINDS) * self.presence().powf(1.0 - ALPHA_KINDS);
        let seen = KINDS.map(|kind| self.counts.count(kind)).into_iter().filter(|&count| count > 0);
        let kinds = seen.map(|count| self.part(count, total - nulls));
        let evidence = self.evidence(Rule::Kinds, total - nulls).things(kinds);
        self.court.judge.study(&evidence);
        let one = KINDS.iter().any(|&kind| self.counts.count(kind) == total - nulls);
        if one && self.sightings(total - nulls) >= SETTLED {
            self.rule(|it| &mut it.kinds, Reason::Unbroken, true);
        } else {
            self.claim(|it| &mut it.kinds, evidence, share);
        }
        self.never(|it| &mut it.not_null, Rule::NotNull, nulls, total);
        self.never(
            |it| &mut it.whole,
            Rule::Whole,
            self.place.fractions(),
            self.counts.count(Kind::Number),
        );
    }

    /// The rule against something that so many of some `cases` were.
    fn never(&mut self, slot: Slot, rule: Rule, count: u64, cases: u64) {
        if cases == 0 {
            return;
        }
        let evidence = self.evidence(rule, cases).things([self.part(count, cases)]);
        self.court.judge.study(&evidence);
        if count == 0 && self.sightings(cases) >= SETTLED_NULL {
            self.rule(slot, Reason::Unbroken, true);
        } else if count == 0 {
            self.claim(slot, evidence, (cases as f64 / self.court.totals[ANY]).powf(ALPHA_KINDS) * self.presence().powf(1.0 - ALPHA_KINDS));
        }
    }

    /// The share of all objects that this place's keys guard. A variant's also stop the objects of
    /// other variants from passing for its own, and without a tag nothing else does.
    fn object_share(&self) -> f64 {
        let Role::Variant { union, among, is_tagged, .. } = self.context.role else {
            return self.share(Kind::Object);
        };
        let objects = self.court.summary.places[union].count(Kind::Object) as f64;
        let weight = if is_tagged { TAGGED_WORTH / among as f64 } else { UNTAGGED_WORTH };
        self.share(Kind::Object) + weight * objects / self.court.totals[Kind::Object as usize]
    }

    fn required(&mut self, keys: impl Iterator<Item = u64>) -> Evidence {
        let objects = self.counts.count(Kind::Object);
        let lacks: Vec<_> =
            keys.map(|count| self.part(objects.saturating_sub(count), objects)).collect();
        let has_any = lacks.contains(&0.0);
        let evidence = self.evidence(Rule::Required, objects).things(lacks);
        if has_any {
            self.claim(|it| &mut it.required, evidence.clone(), self.object_share());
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

    fn record(&mut self) {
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
        let seen = |key: &String| members.named.get(&**key).map(|member| member.seen);
        let (mut keys, mut rarer) = (Vec::new(), Vec::new());
        for (pair, ..) in pairs.filter(|(_, pair, _)| members.together & pair == 0) {
            if let Some((a, b)) = seen(&pair[0]).zip(seen(&pair[1])) {
                keys.push(pair.clone());
                rarer.push(a.count.min(b.count));
            }
        }
        if keys.is_empty() {
            return;
        }
        self.court.verdicts[self.place.index()].rival_keys = keys;
        if self.court.strictness.closure == Closure::Open {
            return self.rule(slot, Reason::Closure, false);
        }
        let evidence = self.evidence(Rule::Apart, self.counts.count(Kind::Object));
        self.claim(slot, evidence, self.share(Kind::Object));
    }

    fn union(&mut self) {
        if !matches!(self.context.role, Role::Variant { .. }) {
            self.required(key_counts(self.place).into_values());
        }
        if !self.place.position().is_some_and(|at| matches!(at.objects, Objects::Tagged(_))) {
            return;
        } else if self.counts.members.rest.is_some() {
            return self.rule(|it| &mut it.closed, Reason::TooMany, false);
        }
        let tags = self.place.variants(Kind::Object).into_iter().flat_map(|variant| variant.tags);
        let Some(Objects::Tagged(union)) = self.place.position().map(|at| &at.objects) else { return };
        if ARRIVING_TAGS > 0.0 && self.place.position().is_some_and(|at| at.is_arriving) { return self.rule(|it| &mut it.closed, Reason::Grows, false); }
        let named = NAMED_TAGS > 0.0 && Meaning::of_key(&union.path[0], &union.path[union.path.len() - 1]) == Meaning::Vocabulary;
        let evidence = self.evidence_of(if named { Rule::Vocabulary } else { Rule::Tags }, Kind::Object, tags.map(|(_, seen)| seen));
        self.closed(evidence, false, self.share(Kind::Object).powf(ALPHA_TAGS) * self.presence().powf(1.0 - ALPHA_TAGS));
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

    fn tuple(&mut self) {
        let (elements, slot): (_, Slot) = (&self.counts.elements, |it| &mut it.tuple);
        if !elements.is_uniform() || self.court.class.is_some() {
            self.rule(slot, Reason::Unbroken, true);
        } else if elements.is_fixed() {
            let evidence = self.evidence(Rule::Length, self.counts.count(Kind::Array));
            self.claim(slot, evidence, self.share(Kind::Array));
        } else {
            self.rule(slot, Reason::Broken, false);
        }
    }

    fn listed(&mut self) {
        let (strictness, class) = (self.court.strictness, self.court.class);
        let pinned = self.place.position().and_then(|position| position.enumerate);
        let slot: Slot = |it| &mut it.listed;
        let reason = match (pinned, self.place.strings()) {
            _ if !strictness.values => Reason::TurnedOff,
            (Some(false), _) => Reason::Hint,
            (Some(true), Some(_)) => return self.rule(slot, Reason::Hint, true),
            _ if !strictness.enums => Reason::TurnedOff,
            _ if strictness.closure == Closure::Open => Reason::Closure,
            (_, None) => Reason::TooMany,
            _ if class.is_some_and(|class| class.strings == StringClass::Finite) => {
                return self.rule(slot, Reason::Unbroken, true);
            }
            _ if class.is_some() => Reason::TurnedOff,
            _ if self.place.format().is_some() => Reason::Superseded,
            (_, Some(values)) if matches!(values[..], [("", _)]) => Reason::Vacuous,
            (_, Some(values)) => {
                let words = values.iter().map(|&(text, _)| (text, 1));
                let odd = values.len() == 1 || self.context.is_element;
                let rule = match self.context.meaning().with_values(words) {
                    Meaning::Vocabulary if odd => Rule::Values,
                    Meaning::Vocabulary => Rule::Vocabulary,
                    Meaning::Unknown if odd => Rule::Guess,
                    Meaning::Unknown => Rule::Values,
                    Meaning::Data => return self.rule(slot, Reason::Look, false),
                    _ => return self.rule(slot, Reason::Name, false),
                };
                if self.place.position().is_some_and(|at| at.is_arriving) { return self.rule(slot, Reason::Grows, false); }
                let evidence = self.evidence_of(rule, Kind::String, values.iter().map(|it| it.1));
                return self.claim(slot, evidence, self.share(Kind::String).powf(ALPHA) * self.presence().powf(1.0 - ALPHA));
            }
        };
        self.rule(slot, reason, false);
    }

    /// The format that all strings have, or else the planned pattern.
    fn shape(&mut self) {
        let strictness = self.court.strictness;
        let (slot, is_allowed): (Slot, _) =
            match self.place.position().and_then(|at| at.pattern.as_ref()) {
                _ if self.place.format().is_some() => (|it| &mut it.format, strictness.formats),
                Some(_) if self.counts.strings.misses_pattern => {
                    return self.rule(|it| &mut it.pattern, Reason::Broken, false);
                }
                Some(pattern) => (
                    |it| &mut it.pattern,
                    strictness.patterns && (strictness.values || !pattern.quotes_data()),
                ),
                None => return,
            };
        if is_allowed {
            let rule = if self.place.format().is_some() { Rule::Format } else { Rule::Pattern };
            let evidence = self.evidence(rule, self.counts.count(Kind::String));
            self.claim(slot, evidence, self.share(Kind::String).powf(ALPHA) * self.presence().powf(1.0 - ALPHA));
        } else {
            self.rule(slot, Reason::TurnedOff, false);
        }
    }

    fn bounds(&mut self) {
        let slot: Slot = |it| &mut it.bounds;
        if self.place.position().is_some_and(|position| position.grows) {
            self.rule(slot, Reason::Grows, false);
        } else if self.counts.count(Kind::Number) > 0
            && self.context.meaning() == Meaning::Identifier
        {
            self.rule(slot, Reason::Name, false);
        } else {
            let total = self.place.total();
            self.claim(
                slot,
                self.evidence(Rule::Bounds, total),
                total as f64 / self.court.totals[ANY],
            );
        }
    }
}
