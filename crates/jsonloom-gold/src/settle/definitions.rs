//! [`Definitions`]: which places are printed once under `$defs`, and what they are called.

use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, VecDeque};

use foldhash::HashMap;
use jsonloom_json::Kind;
use jsonloom_schema::{DefNames, Reference, Schema};

use super::names::{self, Way};
use crate::summary::PlaceId;
use crate::{Objects, PositionId, Summary};

/// Lists of lists deeper than this are not repeated in place.
const MAX_INLINE_DEPTH: usize = 4;

/// The `$defs` of a schema in the making.
pub(super) struct Definitions {
    /// For each planned place, whether it is used twice and worth a name.
    wanted: Vec<bool>,
    of_places: HashMap<PlaceId, DefId>,
    pending: VecDeque<(PlaceId, DefId)>,
    defs: Vec<Definition>,
}

/// The index of a definition, which references hold in place of its name until all are known.
pub(super) type DefId = usize;

struct Definition {
    body: Schema,
    uses: Vec<Way>,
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
            of_places: HashMap::default(),
            pending: VecDeque::new(),
            defs: Vec::new(),
        }
    }

    /// A reference to the place, if it gets a definition.
    pub(super) fn refer(&mut self, id: PlaceId, way: &Way) -> Option<Schema> {
        if self.wanted.get(id) != Some(&true) {
            return None;
        } else if id == 0 {
            return Some(Reference::Root.into());
        }
        let def = *self.of_places.entry(id).or_insert_with(|| {
            self.pending.push_back((id, self.defs.len()));
            self.defs.push(Definition { body: true.into(), uses: Vec::new() });
            self.defs.len() - 1
        });
        self.defs[def].uses.push(way.clone());
        Some(reference(def))
    }

    /// A place that was referred to and is still to be written, with the shortest way to it so far.
    pub(super) fn next_pending(&mut self) -> Option<(PlaceId, DefId, Way)> {
        let (id, def) = self.pending.pop_front()?;
        Some((id, def, self.defs[def].uses.iter().min_by_key(|way| way.depth())?.clone()))
    }

    pub(super) fn fill(&mut self, def: DefId, body: Schema) {
        self.defs[def].body = body;
    }

    /// Enters a definition that has one use, and refers to it.
    pub(super) fn define(&mut self, way: Way, body: Schema) -> (DefId, Schema) {
        self.defs.push(Definition { body, uses: vec![way] });
        (self.defs.len() - 1, reference(self.defs.len() - 1))
    }

    /// Puts the distinct definitions into `root`, and gives the name of each that was entered.
    pub(super) fn finish(mut self, root: &mut Schema) -> Vec<String> {
        let firsts = self.join_equals();
        let own = self.names(&firsts);
        let names: Vec<_> = firsts.iter().map(|first| own[first].clone()).collect();
        let rename = |schema: &mut Schema| redirect(schema, |def| names[def].clone());
        rename(root);
        for (def, Definition { mut body, .. }) in self.defs.into_iter().enumerate() {
            if let Some(root) = root.keywords_mut().filter(|_| firsts[def] == def) {
                rename(&mut body);
                root.defs.insert(names[def].clone(), body);
            }
        }
        names
    }

    /// For each definition, the first that is equal to it, which takes over its uses.
    fn join_equals(&mut self) -> Vec<DefId> {
        let mut firsts: Vec<_> = (0..self.defs.len()).collect();
        loop {
            let (mut known, mut pairs) = (HashMap::default(), Vec::new());
            for def in (0..firsts.len()).filter(|&def| firsts[def] == def) {
                match known.entry(&self.defs[def].body) {
                    Entry::Occupied(first) => pairs.push((def, *first.get())),
                    Entry::Vacant(none) => drop(none.insert(def)),
                }
            }
            if pairs.is_empty() {
                return firsts;
            }
            for (def, first) in pairs {
                firsts[def] = first;
                let uses = std::mem::take(&mut self.defs[def].uses);
                self.defs[first].uses.extend(uses);
            }
            firsts = firsts.iter().map(|&first| firsts[first]).collect();
            // Those that referred to equal ones may now be equal too.
            for Definition { body, .. } in &mut self.defs {
                redirect(body, |def| firsts[def].to_string());
            }
        }
    }

    /// Each takes its first free name, those nearest to the root first. Where several at one depth
    /// want the same name, all go on to their next.
    fn names(&self, firsts: &[DefId]) -> HashMap<DefId, String> {
        let mut levels = BTreeMap::<_, Vec<_>>::new();
        for (def, Definition { uses, .. }) in self.defs.iter().enumerate() {
            if firsts[def] == def {
                let depth = uses.iter().map(Way::depth).min();
                levels.entry(depth).or_default().push((def, names::choices(uses)));
            }
        }
        let (mut taken, mut names) = (DefNames::new(""), HashMap::default());
        for mut level in levels.into_values() {
            while !level.is_empty() {
                let mut wishes = HashMap::<String, usize>::default();
                level.iter().for_each(|(_, own)| *wishes.entry(own[0].clone()).or_default() += 1);
                level.retain_mut(|(def, own)| {
                    let name = own.remove(0);
                    let is_settled = own.is_empty() || wishes[&name] == 1 && !taken.is_taken(&name);
                    if is_settled {
                        names.insert(*def, taken.claim(&name));
                    }
                    !is_settled
                });
            }
        }
        names
    }
}

fn reference(def: DefId) -> Schema {
    Reference::Def(def.to_string()).into()
}

/// Makes each reference to a definition in `schema` lead to the name that `to` gives for it.
fn redirect(schema: &mut Schema, to: impl Fn(DefId) -> String) {
    schema.for_each_reference(|reference| {
        if let Reference::Def(name) = reference
            && let Ok(def) = name.parse()
        {
            *name = to(def);
        }
    });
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
