//! [`Definitions`]: which places are printed once under `$defs`, and what they are called.

use std::collections::{BTreeMap, VecDeque};

use foldhash::HashMap;
use jsonloom_json::Kind;
use jsonloom_schema::{DefNames, Reference, Schema};

use super::names::{self, type_name};
use crate::summary::PlaceId;
use crate::{Objects, PositionId, Summary};

/// Lists of lists deeper than this are not repeated in place.
const MAX_INLINE_DEPTH: usize = 4;

/// The `$defs` of a schema in the making.
pub(super) struct Definitions {
    /// For each planned place, whether it is used twice and worth a name.
    wanted: Vec<bool>,
    /// What to call the places whose objects are shared, unless the plan says.
    voted: HashMap<PlaceId, String>,
    names: HashMap<PlaceId, String>,
    taken: DefNames,
    pending: VecDeque<(PlaceId, String)>,
    defs: BTreeMap<String, Schema>,
}

impl Definitions {
    pub(super) fn new(summary: &Summary) -> Self {
        let plan = summary.plan();
        let mut uses = vec![0_usize; summary.places.len()];
        uses[0] = 1;
        for (id, place) in summary.places.iter().enumerate().filter(|(_, p)| p.seen.count > 0) {
            let mut children: Vec<_> = place.children().collect();
            if place.elements.is_uniform() {
                // The places of a list of fixed length are printed as one.
                children.truncate(children.len() - place.elements.prefix.len());
            }
            match plan.get(PositionId(id)).map(|position| &position.objects) {
                _ if place.count(Kind::Object) == 0 => {}
                // The place that shares them may itself be repeated.
                Some(Objects::Shared(target)) => children.extend([target.0; 2]),
                Some(Objects::Tagged(union)) => children.extend(union.common.values().map(|f| f.0)),
                _ => {}
            }
            children.into_iter().for_each(|child| uses[child] += 1);
        }
        let wanted = |id| uses[id] > 1 && !is_brief(summary, id, MAX_INLINE_DEPTH);
        Self {
            wanted: (0..plan.len()).map(wanted).collect(),
            voted: names::of_shared(summary),
            names: HashMap::default(),
            taken: DefNames::new(""),
            pending: VecDeque::new(),
            defs: BTreeMap::new(),
        }
    }

    /// A reference to the place, if it gets a definition. The first use names it.
    pub(super) fn refer(&mut self, id: PlaceId, words: &str) -> Option<Schema> {
        if self.wanted.get(id) != Some(&true) {
            return None;
        } else if id == 0 {
            return Some(Reference::Root.into());
        }
        if !self.names.contains_key(&id) {
            let voted = self.voted.remove(&id);
            let name = self.claim(&[voted.as_deref().unwrap_or(words)]);
            self.names.insert(id, name.clone());
            self.pending.push_back((id, name));
        }
        Some(Reference::Def(self.names[&id].clone()).into())
    }

    /// A place that was referred to and is still to be defined.
    pub(super) fn next_pending(&mut self) -> Option<(PlaceId, String)> {
        self.pending.pop_front()
    }

    /// Takes a name for a variant of the union called `owner`.
    pub(super) fn claim_variant(&mut self, label: &str, owner: &str) -> String {
        let (short, owner) = (type_name(label), type_name(owner));
        let long = if short.ends_with(&owner) { short.clone() } else { format!("{short}{owner}") };
        let is_vague = label == "other" || label.starts_with("without ");
        if is_vague || short.len() < 3 {
            self.claim(&[&long])
        } else {
            self.claim(&[&short, &long])
        }
    }

    /// Takes the first of `choices` that is free, or else the last with a number.
    fn claim(&mut self, choices: &[&str]) -> String {
        let mut base = String::new();
        for choice in choices {
            base = type_name(choice);
            if !base.starts_with(|first: char| first.is_ascii_alphabetic()) {
                base.insert_str(0, "Item");
            }
            if !self.taken.is_taken(&base) {
                break;
            }
        }
        self.taken.claim(&base)
    }

    /// Enters a definition, and refers to it.
    pub(super) fn define(&mut self, name: String, body: Schema) -> Schema {
        self.defs.insert(name.clone(), body);
        Reference::Def(name).into()
    }

    pub(super) fn finish(self) -> BTreeMap<String, Schema> {
        self.defs
    }
}

/// Whether a place's schema is as short to repeat as to refer to: it spells out one field at most.
fn is_brief(summary: &Summary, id: PlaceId, depth: usize) -> bool {
    let (place, position) = (&summary.places[id], summary.plan().get(PositionId(id)));
    let (members, elements) = (&place.members, &place.elements);
    let is_scalar = |id: PlaceId| {
        summary.places[id].count(Kind::Object) + summary.places[id].count(Kind::Array) == 0
    };
    let has_brief_objects = match position.map(|position| &position.objects) {
        Some(Objects::Shared(_)) => true,
        Some(Objects::Tagged(_) | Objects::Entities(_)) => false,
        _ => {
            members.named.len() + members.rest.iter().len() <= 1 && place.children().all(is_scalar)
        }
    };
    depth > 0
        && (place.count(Kind::Object) == 0 || has_brief_objects)
        && position.is_none_or(|at| !matches!(at.arrays, crate::Arrays::Entities(_)))
        && elements.is_uniform()
        && elements.rest.is_none_or(|rest| is_brief(summary, rest, depth - 1))
}
