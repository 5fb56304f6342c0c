//! [`hear`]: finds the rules that have held at each place, and has them judged.
//!
//! What the user has set, what the data has broken and what a place means are decided here. The
//! rest is put to the judge.

mod objects;
mod values;

use std::collections::BTreeMap;

use jsonloom_json::Kind;
use jsonloom_judge::{Claim, Evidence, Judge, Reason, Rule, Verdict};

use super::context::{self, Context, Role, is_record, key_counts};
use super::verdicts::{Verdicts, is_kept};
use crate::strictness::Strictness;
use crate::summary::{Counts, PlaceId};
use crate::view::{Place, Seen, View};
use crate::{Class, Summary};

/// With fewer documents than this, things are counted by occurrence and not by document.
const FEW_DOCUMENTS: u64 = 5;

/// Fewer documents than this cannot bear out the default risk. They are examples, and people expect
/// them to be described: with their types, and the keys and formats that all of them have.
const EXAMPLES: u64 = 20;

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
    let documents = summary.documents().max(if by_occurrence { most } else { 0 });
    let mut court = Court {
        summary,
        strictness,
        class: summary.plan().class(),
        by_occurrence,
        are_examples: summary.documents() < EXAMPLES && strictness.risk >= Strictness::DEFAULT_RISK,
        objects: values().map(|place| place.count(Kind::Object) as f64).sum(),
        arrays: values().map(|place| place.count(Kind::Array) as f64).sum(),
        judge: Judge::new(documents),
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

/// What the hearings of all places share.
struct Court<'s> {
    summary: &'s Summary,
    strictness: Strictness,
    /// Under a class every rule that held is kept, as in the papers.
    class: Option<Class>,
    by_occurrence: bool,
    /// Whether the documents are [`EXAMPLES`], and no lower risk was asked for.
    are_examples: bool,
    /// How many of each the documents hold, at any depth.
    objects: f64,
    arrays: f64,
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

    /// The same, unless the rule describes a place that all of a few examples have.
    fn describe(&mut self, slot: Slot, evidence: Evidence, share: f64) {
        if self.court.are_examples && self.place.documents() == self.court.summary.documents() {
            self.rule(slot, Reason::Unbroken, true);
        } else {
            self.claim(slot, evidence, share);
        }
    }

    /// How often so many `cases` of this place were seen, one document counting once.
    fn sightings(&self, cases: u64) -> u64 {
        if self.court.by_occurrence { cases } else { cases.min(self.place.documents()) }
    }

    fn evidence(&self, rule: Rule, cases: u64) -> Evidence {
        let burst = match rule {
            // Words mix even where structure comes in bursts. Where they do not, they are arriving.
            Rule::Tags => 1,
            Rule::Vocabulary | Rule::Values => self.context.burst.isqrt().isqrt(),
            _ => self.context.burst,
        };
        Evidence::new(rule, self.sightings(cases)).burst(burst)
    }

    fn is_arriving(&self) -> bool {
        self.place.position().is_some_and(|position| position.is_arriving)
    }

    /// The evidence of `things` that were seen among this place's values of one kind.
    fn evidence_of(&self, rule: Rule, kind: Kind, things: impl Iterator<Item = Seen>) -> Evidence {
        let (cases, by_occurrence) = (self.counts.count(kind), self.court.by_occurrence);
        let sightings = |seen: Seen| if by_occurrence { seen.times } else { seen.documents };
        let all = self.sightings(cases) as f64;
        self.evidence(rule, cases).things(things.map(|seen| sightings(seen) as f64 / all))
    }

    /// This place's share of all objects.
    fn share(&self) -> f64 {
        self.counts.count(Kind::Object) as f64 / self.court.objects
    }

    /// The share of documents that have this place.
    fn presence(&self) -> f64 {
        self.place.documents() as f64 / self.court.summary.documents().max(1) as f64
    }

    /// The share of documents that have one of `count` things among `all`, were they spread evenly.
    fn part(&self, count: u64, all: u64) -> f64 {
        let many = all as f64 / self.sightings(all) as f64;
        1.0 - (1.0 - count as f64 / all as f64).powf(many)
    }
}
