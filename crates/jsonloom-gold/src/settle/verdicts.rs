//! [`Verdicts`]: what is decided about each place, before any keyword is written.
//!
//! What the user has set and what the data has broken are decided here. The rest is put to the judge.

use std::collections::BTreeSet;

use jsonloom_json::{Document, Kind};
use jsonloom_judge::{Census, Evidence, Judge, Reason, Tally, Verdict};

use super::strictness::{Closure, Strictness};
use crate::summary::{Counts, PlaceId};
use crate::{Class, Objects, Position, PositionId, StringClass, Summary, stats};

/// What settling decided about one place. A rule that does not arise there has no verdict.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Verdicts {
    /// That it admits only the kinds of value that were seen.
    pub kinds: Option<Verdict>,
    /// That its record admits no other keys, or its union no other tags.
    pub closed: Option<Verdict>,
    /// That its record requires the keys that all its objects had.
    pub required: Option<Verdict>,
    /// That the keys of its map have the planned pattern.
    pub key_pattern: Option<Verdict>,
    /// That its arrays are the planned tuple.
    pub tuple: Option<Verdict>,
    /// That its strings are listed in an `enum`.
    pub listed: Option<Verdict>,
    /// That its strings have their format.
    pub format: Option<Verdict>,
    /// The strings and numbers in its `enum`.
    pub values: Vec<Document>,
    /// The name of its definition, if it has one.
    pub definition: Option<String>,
    /// The name of its union's definition for the tags that were not seen.
    pub other_variant: Option<String>,
}

pub(super) fn is_kept(verdict: Option<Verdict>) -> bool {
    verdict.is_some_and(|verdict| verdict.is_kept)
}

/// The verdicts on every place, still without names and values.
pub(super) fn of(summary: &Summary, strictness: Strictness) -> Vec<Verdicts> {
    let (mut census, mut untagged) = (Census::new(summary.documents()), BTreeSet::new());
    for (id, place) in summary.places.iter().enumerate() {
        match summary.plan().get(PositionId(id)).map(|position| &position.objects) {
            Some(Objects::Entities(all)) => untagged.extend(all.iter().map(|it| it.position.0)),
            Some(Objects::Tagged(union)) => untagged.extend([union.untagged.0]),
            Some(Objects::Shared(_)) => {}
            Some(Objects::Record(_)) | None => {
                census.add(evidence(place, Kind::Object, &members(place)));
            }
        }
    }
    let judge = Judge::new(census, strictness.risk);
    let hearing = |(id, place): (PlaceId, _)| Hearing {
        judge: &judge,
        strictness,
        class: summary.plan().class(),
        place,
        position: summary.plan().get(PositionId(id)),
        is_untagged: untagged.contains(&id),
    };
    summary.places.iter().enumerate().map(|place| hearing(place).verdicts()).collect()
}

fn tally(seen: stats::Tally) -> Tally {
    Tally::new(seen.count, seen.documents)
}

fn members(place: &Counts) -> Vec<Tally> {
    place.members.named.values().map(|member| tally(member.seen)).collect()
}

fn evidence<'e>(place: &Counts, kind: Kind, things: &'e [Tally]) -> Evidence<'e> {
    Evidence::new(tally(place.seen), place.count(kind), things)
}

/// The deciding of one place.
struct Hearing<'h> {
    judge: &'h Judge,
    strictness: Strictness,
    /// Under a class every rule that held is kept, as in the papers.
    class: Option<Class>,
    place: &'h Counts,
    position: Option<&'h Position>,
    /// Whether it is a variant that nothing but its keys identifies.
    is_untagged: bool,
}

fn unbroken() -> Verdict {
    Verdict::by(Reason::Unbroken, true)
}

impl Hearing<'_> {
    fn verdicts(&self) -> Verdicts {
        let (place, mut verdicts) = (self.place, Verdicts::default());
        verdicts.kinds = Some(self.kinds());
        if place.count(Kind::Object) > 0 {
            self.objects(&mut verdicts);
        }
        let elements = &place.elements;
        if place.count(Kind::Array) > 0 && !elements.prefix.is_empty() {
            let holds = !elements.is_uniform() || elements.is_fixed() || self.class.is_some();
            verdicts.tuple =
                Some(if holds { unbroken() } else { Verdict::by(Reason::Broken, false) });
        }
        if place.count(Kind::String) > 0 {
            verdicts.listed = Some(self.listed());
            verdicts.format = place.strings.format().map(|_| self.format(verdicts.listed));
        }
        verdicts
    }

    fn kinds(&self) -> Verdict {
        if self.class.is_some() {
            return unbroken();
        }
        let counts = [Kind::Boolean, Kind::Number, Kind::String, Kind::Array, Kind::Object]
            .map(|kind| self.place.count(kind));
        let kinds: Vec<_> = counts.iter().filter(|&&n| n > 0).map(|&n| Tally::new(n, n)).collect();
        let seen = self.place.seen;
        self.judge.no_other_kinds(Evidence::new(tally(seen), seen.count, &kinds))
    }

    fn objects(&self, verdicts: &mut Verdicts) {
        let (place, members) = (self.place, members(self.place));
        let evidence = evidence(place, Kind::Object, &members);
        let closed = |estimate| match self.strictness.closure {
            _ if self.class.is_some() => unbroken(),
            Closure::ByEvidence => estimate,
            closure => Verdict::by(Reason::Closure, closure == Closure::Closed),
        };
        let is_pooled = place.members.rest_count > 0;
        match self.position.map(|position| &position.objects) {
            Some(Objects::Tagged(_)) if is_pooled => {
                verdicts.closed = Some(Verdict::by(Reason::TooMany, false));
            }
            Some(Objects::Tagged(_)) => {
                verdicts.closed = Some(closed(self.judge.no_other_tags(evidence)))
            }
            Some(Objects::Entities(_) | Objects::Shared(_)) => {}
            Some(Objects::Record(_)) | None => {
                let is_exact = self.class.is_some() || self.is_untagged;
                verdicts.required =
                    Some(if is_exact { unbroken() } else { self.judge.no_missing_keys(evidence) });
                verdicts.key_pattern = self.key_pattern();
                if place.members.rest.is_none() || self.class.is_some() && !is_pooled {
                    verdicts.closed = Some(closed(self.judge.no_other_keys(evidence)));
                }
            }
        }
    }

    /// A map's pattern must match all of its keys, and none of its fields.
    fn key_pattern(&self) -> Option<Verdict> {
        let members = &self.place.members;
        let pattern = self.position?.key_pattern().filter(|_| members.rest_count > 0)?;
        // In some engines `$` also matches before a final line feed.
        let captures = |key: &str| pattern.matches(key.strip_suffix('\n').unwrap_or(key));
        Some(if members.misfits > 0 || members.named.keys().any(|key| captures(key)) {
            Verdict::by(Reason::Broken, false)
        } else if self.strictness.closure == Closure::Open {
            Verdict::by(Reason::Closure, false)
        } else {
            unbroken()
        })
    }

    fn listed(&self) -> Verdict {
        let dropped = |reason| Verdict::by(reason, false);
        let pinned = self.position.and_then(|position| position.enumerate);
        let strings = &self.place.strings;
        match (pinned, strings.values.all()) {
            _ if !self.strictness.values => dropped(Reason::TurnedOff),
            (Some(false), _) => dropped(Reason::Hint),
            (Some(true), Some(_)) => Verdict::by(Reason::Hint, true),
            _ if !self.strictness.enums => dropped(Reason::TurnedOff),
            _ if self.strictness.closure == Closure::Open => dropped(Reason::Closure),
            (_, None) => dropped(Reason::TooMany),
            _ if self.class.is_some_and(|class| class.strings == StringClass::Finite) => unbroken(),
            _ if self.class.is_some() => dropped(Reason::TurnedOff),
            _ if strings.format().is_some() => dropped(Reason::Superseded),
            (_, Some(values)) if matches!(values[..], [("", _)]) => dropped(Reason::Vacuous),
            (_, Some(values)) => {
                let values: Vec<_> = values.into_iter().map(|(_, seen)| tally(seen)).collect();
                self.judge.no_other_values(evidence(self.place, Kind::String, &values))
            }
        }
    }

    fn format(&self, listed: Option<Verdict>) -> Verdict {
        if is_kept(listed) {
            Verdict::by(Reason::Superseded, false)
        } else if self.strictness.formats {
            self.judge.no_other_format(evidence(self.place, Kind::String, &[]))
        } else {
            Verdict::by(Reason::TurnedOff, false)
        }
    }
}
