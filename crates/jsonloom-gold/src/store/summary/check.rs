//! [`check`]: refuses counts that no documents could give.
//!
//! Settling ends only because whatever it follows was seen: each value at a place came from a
//! place that counted it on the way. A checksum does not vouch for that, since anyone can make one.

use jsonloom_json::{Kind, NumberBuf};

use crate::stats::{Tally, Values};
use crate::summary::Counts;
use crate::{Arrays, Entity, Objects, Plan, PositionId};

type Checked = Result<(), &'static str>;

/// What the other places say that one place has seen.
#[derive(Clone, Copy, Default)]
struct Inflow {
    count: u64,
    /// Whether it also takes elements. Nothing counts those, and those of a long array may be in
    /// another summary than the array.
    takes_elements: bool,
    /// The one kind that it takes, if values are handed to it whole.
    only: Option<Kind>,
}

pub(super) fn check(plan: &Plan, documents: u64, places: &[Counts]) -> Checked {
    let mut flows = Flows { places, into: vec![Inflow::default(); places.len()] };
    flows.send(0, documents, None);
    for (id, place) in places.iter().enumerate() {
        let position = plan.get(PositionId(id));
        scalars(place)?;
        flows.objects(place, position.map(|position| &position.objects))?;
        flows.arrays(place, position.map(|position| &position.arrays))?;
    }
    places.iter().zip(flows.into).try_for_each(|(place, inflow)| {
        let count = place.seen.count;
        let adds_up = count == inflow.count || inflow.takes_elements && count > inflow.count;
        ensure(
            adds_up && inflow.only.is_none_or(|kind| place.count(kind) == count),
            "a place has seen other values than those that lead to it",
        )
    })
}

struct Flows<'s> {
    places: &'s [Counts],
    into: Vec<Inflow>,
}

impl Flows<'_> {
    fn send(&mut self, to: usize, count: u64, only: Option<Kind>) {
        let inflow = &mut self.into[to];
        (inflow.count, inflow.only) = (inflow.count.saturating_add(count), only);
    }

    /// How many values went to a variant that alone has counted them.
    fn variant(&mut self, id: PositionId, kind: Kind) -> u64 {
        let count = self.places[id.0].seen.count;
        self.send(id.0, count, Some(kind));
        count
    }

    fn entities(&mut self, place: &Counts, entities: &[Entity], kind: Kind) -> Checked {
        let split = sum(entities.iter().map(|entity| self.variant(entity.position, kind)));
        ensure(split == place.count(kind), "the entities of a union do not add up")
    }

    fn objects(&mut self, place: &Counts, objects: Option<&Objects>) -> Checked {
        let (members, count) = (&place.members, place.count(Kind::Object));
        let only = matches!(objects, Some(Objects::Tagged(_))).then_some(Kind::Object);
        members.named.values().for_each(|member| self.send(member.place, member.seen.count, only));
        members.rest.iter().for_each(|&rest| self.send(rest, members.rest_count, only));
        // The other members of a long object may be in another summary than the object.
        let seen = || members.named.values().map(|member| member.seen);
        ensure(
            seen().all(|seen| is_possible(seen) && seen.count <= count)
                && members.misfits <= members.rest_count
                && (members.rest_count == 0 || members.rest.is_some()),
            "a place has more members than its objects could have",
        )?;
        match objects {
            Some(Objects::Record(_)) | None => Ok(()),
            Some(Objects::Entities(entities)) => self.entities(place, entities, Kind::Object),
            Some(Objects::Shared(target)) => {
                self.send(target.0, count, Some(Kind::Object));
                Ok(())
            }
            Some(Objects::Tagged(union)) => {
                let tagged = || {
                    seen().map(|seen| seen.count).chain(members.rest.map(|_| members.rest_count))
                };
                let split = sum(tagged().chain([self.variant(union.untagged, Kind::Object)]));
                ensure(
                    split == count && tagged().all(|count| count > 0),
                    "the variants of a union do not add up",
                )
            }
        }
    }

    fn arrays(&mut self, place: &Counts, arrays: Option<&Arrays>) -> Checked {
        if let Some(Arrays::Entities(entities)) = arrays {
            return self.entities(place, entities, Kind::Array);
        }
        let elements = &place.elements;
        for &id in elements.prefix.iter().chain(&elements.rest) {
            self.into[id].takes_elements = true;
        }
        let (min, max) = (elements.min_len, elements.max_len);
        ensure(
            if place.count(Kind::Array) > 0 { min <= max } else { (min, max) == (u64::MAX, 0) },
            "the lengths of a place's arrays are impossible",
        )
    }
}

fn scalars(place: &Counts) -> Checked {
    ensure(is_possible(place.seen), "a place is in an impossible number of documents")?;
    let strings = place.count(Kind::String);
    ensure(
        listed(&place.strings.values)?.is_none_or(|listed| listed == strings),
        "the strings of a place do not add up",
    )?;
    let numbers = place.count(Kind::Number);
    let mut is_sound = place.numbers.fractions <= numbers;
    if let Some(detail) = &place.numbers.detail {
        let is_finite =
            |text: &str| text.parse().is_ok_and(|n: NumberBuf| n.as_number().is_finite());
        is_sound &= numbers > 0
            && listed(&detail.values)?.is_none_or(|listed| listed <= numbers)
            && detail.values.0.iter().flatten().all(|(text, _)| is_finite(text))
            && detail.min.iter().zip(&detail.max).all(|(min, max)| min <= max)
            && detail.gcd.iter().all(|gcd| *gcd > NumberBuf::from(0_u64));
    }
    ensure(is_sound, "the numbers of a place are impossible")
}

/// How many sightings a set of values has, unless it has collapsed.
fn listed(values: &Values) -> Result<Option<u64>, &'static str> {
    let Some(values) = &values.0 else { return Ok(None) };
    let are_seen = values.values().all(|&seen| is_possible(seen) && seen.count > 0);
    ensure(are_seen, "a value has impossible counts")?;
    Ok(Some(sum(values.values().map(|seen| seen.count))))
}

fn is_possible(seen: Tally) -> bool {
    (seen.count.min(1)..=seen.count).contains(&seen.documents)
}

/// Adds as merging does.
fn sum(counts: impl Iterator<Item = u64>) -> u64 {
    counts.fold(0, u64::saturating_add)
}

fn ensure(holds: bool, otherwise: &'static str) -> Checked {
    if holds { Ok(()) } else { Err(otherwise) }
}
