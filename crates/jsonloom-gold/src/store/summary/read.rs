//! [`read`]: the second line of a summary's file, as places that have the shape of its plan.

use std::collections::BTreeMap;

use jsonloom_json::{Kind, Node, NumberBuf, Object, with_stack};

use super::FORMATS;
use crate::stats::{Detail, Numbers, Strings, Tally, Values};
use crate::store::expect::{self, Read, each, fault, optional, required};
use crate::store::{KINDS, plan};
use crate::summary::{Counts, Elements, Member, Members, PlaceId};
use crate::{Arrays, Objects, Plan, PositionId, Table};

/// The keys of a place, by what they are about.
const KEYS: [&[&str]; 5] = [
    &["documents", "object", "array", "string", "number", "boolean", "null"],
    &["fractions", "numbers"],
    &["format", "minLength", "maxLength", "missesPattern", "values"],
    &["members", "otherMembers", "misfits", "together", "rest"],
    &["minItems", "maxItems", "repeats", "tuple", "elements"],
];

type Fields = BTreeMap<String, PositionId>;

static NO_FIELDS: Fields = Fields::new();

/// What the plan lets the objects at a place lead to.
#[derive(Clone, Copy)]
enum Leads<'p> {
    /// These fields, and for other keys this position or else unplanned places.
    ByKey(&'p Fields, Option<PositionId>),
    ByTag(&'p crate::Tagged),
    /// They are handed on whole, so the place has no members.
    Elsewhere,
}

const UNPLANNED: Leads<'static> = Leads::ByKey(&NO_FIELDS, None);

/// The plan, the number of documents and the places.
pub(super) fn read(body: Node<'_>) -> Read<'_, (Plan, u64, Vec<Counts>)> {
    let body = expect::record(body, &["documents", "plan", "places"])?;
    let plan = plan::read(required(body, "plan")?)?;
    let places = expect::array(required(body, "places")?)?;
    if places.len() != plan.len() {
        return fault(places.node(), "expected a place for each position of the plan");
    }
    let mut reader =
        PlacesReader { keys: KEYS.concat(), places: vec![Counts::default(); plan.len()] };
    for ((id, position), node) in plan.positions().zip(places) {
        let leads = match &position.objects {
            Objects::Record(record) => Leads::ByKey(&record.fields, record.rest),
            Objects::Tagged(union) => Leads::ByTag(union),
            Objects::Entities(_) | Objects::Shared(_) => Leads::Elsewhere,
        };
        reader.places[id.0] = reader.place(node, leads, &position.arrays)?;
    }
    Ok((plan, expect::count(required(body, "documents")?)?, reader.places))
}

struct PlacesReader {
    keys: Vec<&'static str>,
    places: Vec<Counts>,
}

impl PlacesReader {
    fn place<'d>(&mut self, node: Node<'d>, leads: Leads<'_>, arrays: &Arrays) -> Read<'d, Counts> {
        let at = expect::record(node, &self.keys)?;
        let mut kinds = [0; 6];
        for (word, kind) in KINDS {
            kinds[kind as usize] = count(at, word)?;
        }
        let total = kinds.into_iter().fold(0, u64::saturating_add);
        Ok(Counts {
            seen: Tally::new(total, count(at, "documents")?),
            kinds,
            numbers: Numbers {
                fractions: count(at, "fractions")?,
                detail: optional(at, "numbers", detail)?.map(Box::new),
            },
            strings: Strings {
                formats: optional(at, "format", |format| expect::choice(format, &FORMATS))?
                    .unwrap_or_default(),
                values: values(at)?,
                min_length: optional(at, "minLength", expect::count)?,
                max_length: optional(at, "maxLength", expect::count)?,
                misses_pattern: flag(at, "missesPattern")?,
            },
            members: self.members(at, leads)?,
            elements: self.elements(at, arrays)?,
        })
    }

    fn unplanned<'d>(&mut self, node: Node<'d>, leads: Leads<'_>) -> Read<'d, PlaceId> {
        let place = with_stack(|| self.place(node, leads, &Arrays::Unplanned))?;
        self.places.push(place);
        Ok(self.places.len() - 1)
    }

    /// The `planned` place or else the one `written`, of which there may not be both.
    fn child<'d>(
        &mut self,
        planned: Option<PositionId>,
        written: Option<Node<'d>>,
        leads: Leads<'_>,
    ) -> Read<'d, Option<PlaceId>> {
        match (planned, written) {
            (Some(_), Some(node)) => fault(node, "a planned place is written as an unplanned one"),
            (None, Some(node)) => self.unplanned(node, leads).map(Some),
            (planned, None) => Ok(planned.map(|planned| planned.0)),
        }
    }

    fn members<'d>(&mut self, at: Object<'d>, leads: Leads<'_>) -> Read<'d, Members> {
        let (rest, inner) = match leads {
            Leads::ByKey(_, rest) => (rest, UNPLANNED),
            Leads::ByTag(union) => (None, Leads::ByKey(&union.common, None)),
            Leads::Elsewhere => {
                return none_of(at, &["members", "otherMembers", "misfits", "together", "rest"]);
            }
        };
        let mut named = Table::default();
        for node in each(at, "members")? {
            let (key, seen, written) = entry(node)?;
            let (key, planned) = if let Leads::ByTag(union) = leads {
                let tag = expect::tag(key)?;
                (tag.key().into(), union.variants.get(&tag))
            } else {
                let key = expect::string(key)?;
                (
                    key.into(),
                    if let Leads::ByKey(fields, _) = leads { fields.get(key) } else { None },
                )
            };
            let is_stray = planned.is_none() && rest.is_some();
            let Some(place) = self.child(planned.copied(), written, inner)?.filter(|_| !is_stray)
            else {
                return fault(node, "a member has no place in the plan");
            };
            if named.insert(key, Member { seen, ..Member::new(place) }).is_some() {
                return fault(node, "a member is listed twice");
            }
        }
        Ok(Members {
            named,
            rest: self.child(rest, at.get("rest"), inner)?,
            rest_count: count(at, "otherMembers")?,
            misfits: count(at, "misfits")?,
            together: count(at, "together")?,
        })
    }

    fn elements<'d>(&mut self, at: Object<'d>, arrays: &Arrays) -> Read<'d, Elements> {
        let (items, rest) = match arrays {
            Arrays::Unplanned => (&[][..], None),
            Arrays::List(items) => (&[][..], Some(*items)),
            Arrays::Tuple(tuple) => (&tuple.items[..], tuple.rest),
            Arrays::Entities(_) => {
                return none_of(at, &["minItems", "maxItems", "repeats", "tuple", "elements"]);
            }
        };
        let mut prefix: Vec<_> = items.iter().map(|item| item.0).collect();
        if *arrays != Arrays::Unplanned {
            none_of::<()>(at, &["tuple"])?;
        }
        for item in each(at, "tuple")? {
            prefix.push(self.unplanned(item, UNPLANNED)?);
        }
        Ok(Elements {
            min_len: optional(at, "minItems", expect::count)?.unwrap_or(u64::MAX),
            max_len: count(at, "maxItems")?,
            repeats: flag(at, "repeats")?,
            prefix,
            rest: self.child(rest, at.get("elements"), UNPLANNED)?,
        })
    }
}

/// Empty statistics, for a place whose position lets it have none of these keys.
fn none_of<'d, T: Default>(at: Object<'d>, keys: &[&str]) -> Read<'d, T> {
    match keys.iter().find(|key| at.get(key).is_some()) {
        Some(key) => fault(at.node(), format!("a place has {key:?}, which its position rules out")),
        None => Ok(T::default()),
    }
}

/// A key, tag or value with its tally, and perhaps its place.
fn entry(node: Node<'_>) -> Read<'_, (Node<'_>, Tally, Option<Node<'_>>)> {
    let mut parts = expect::array(node)?.iter();
    let [Some(key), Some(count), Some(documents), place, None] = [(); 5].map(|()| parts.next())
    else {
        return fault(node, "expected a key or value and two counts");
    };
    Ok((key, Tally::new(expect::count(count)?, expect::count(documents)?), place))
}

fn values(at: Object<'_>) -> Read<'_, Values> {
    if at.get("values").is_some_and(|values| values.kind() == Kind::Null) {
        return Ok(Values(None));
    }
    let mut values = Table::default();
    for node in each(at, "values")? {
        let (text, seen, place) = entry(node)?;
        if place.is_some() || values.insert(expect::string(text)?.into(), seen).is_some() {
            return fault(node, "expected each value once, with two counts");
        }
    }
    Ok(Values(Some(values)))
}

fn detail(node: Node<'_>) -> Read<'_, Detail> {
    let at = expect::record(node, &["min", "max", "gcd", "nonFinite", "values"])?;
    Ok(Detail {
        min: optional(at, "min", number)?,
        max: optional(at, "max", number)?,
        gcd: optional(at, "gcd", number)?,
        non_finite: flag(at, "nonFinite")?,
        values: values(at)?,
    })
}

fn number(node: Node<'_>) -> Read<'_, NumberBuf> {
    node.as_number().map_or_else(|| fault(node, "expected a number"), |number| Ok(number.into()))
}

fn count<'d>(at: Object<'d>, key: &str) -> Read<'d, u64> {
    Ok(optional(at, key, expect::count)?.unwrap_or(0))
}

fn flag<'d>(at: Object<'d>, key: &str) -> Read<'d, bool> {
    Ok(optional(at, key, expect::boolean)?.unwrap_or(false))
}
