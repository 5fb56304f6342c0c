//! The changes in an object: in its fields, and in the keys that it does not declare.

use std::collections::BTreeSet;

use jsonloom_json::Segment;

use super::{ChangeWalk, Focus, Pair, View, words};
use crate::change::{Answer, ChangeKind, Effect};
use crate::logic::{Formula, Key, Test};
use crate::solve::Wanted;

/// What one side says of a key.
#[derive(Clone, Copy)]
struct Field {
    value: Formula,
    declared: bool,
    required: bool,
}

/// What an object does with the keys that it does not declare.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Rest {
    Closed,
    Open,
    Map,
}

impl ChangeWalk {
    pub(super) fn records(&mut self, views: Pair<&View>, limit: Effect) -> Effect {
        let keys: BTreeSet<_> = views.iter().flat_map(|view| view.facts.keys()).collect();
        let (rests, mut told) = self.other_keys(views, &keys, limit);
        // That a record became a map, or the reverse, says it for each of its fields.
        let for_entries = match rests {
            [Rest::Closed, Rest::Map] => limit.within(Effect::NARROWER),
            [Rest::Map, Rest::Closed] => limit.within(Effect::WIDER),
            _ => limit,
        };
        for key in &keys {
            let fields = views.map(|view| {
                let value = self.solver.field(&view.facts, key);
                let value = self.solver.graph.all(value);
                let declared = view.facts.fields.contains_key(key) && value != Formula::FALSE;
                Field { value, declared, required: view.facts.required.contains(key) }
            });
            told = told.or(self.under(&**key, |walk| walk.field(fields, limit, for_entries)));
        }
        told.or(self.facets(views, limit))
    }

    fn field(&mut self, [old, new]: Pair<Field>, limit: Effect, for_entries: Effect) -> Effect {
        let values = [old.value, new.value];
        let presence = Effect {
            narrower: Answer::when(new.required && !old.required),
            wider: Answer::when(old.required && !new.required),
        }
        .within(limit);
        self.focus = Focus { pair: values, presence };
        let is_absent = |field: Field| {
            !field.declared
                && !field.required
                && matches!(field.value, Formula::TRUE | Formula::FALSE)
        };
        let (kind, verb, field) = match [old, new].map(is_absent) {
            [true, false] => (ChangeKind::FieldAdded, "added", new),
            [false, true] => (ChangeKind::FieldRemoved, "removed", old),
            _ => {
                let message = if new.required { "now required" } else { "now optional" };
                let told = self.say(ChangeKind::Required, presence, message);
                let limit = if old.declared && new.declared { limit } else { for_entries };
                return told.or(self.compare(values, limit));
            }
        };
        let effect = self.effect(values, limit).or(presence);
        let need = if field.required { "required" } else { "optional" };
        let message = format!("{need} field {verb} ({})", self.type_of(field.value));
        self.say(kind, effect, message)
    }

    /// Compares what is under the keys other than `declared`.
    fn other_keys(
        &mut self,
        views: Pair<&View>,
        declared: &BTreeSet<Key>,
        limit: Effect,
    ) -> (Pair<Rest>, Effect) {
        let sets: Vec<_> =
            views.iter().flat_map(|v| &v.facts.members).map(|&(keys, _)| keys).collect();
        let undeclared = self.solver.graph.other_than(declared);
        let mut rests = [Rest::Closed; 2];
        let (mut told, mut moved, mut examples) = (Effect::NONE, Effect::NONE, [None, None]);
        // A value that only one side accepts breaks a rule that only the other side has. The keys
        // under no such rule are looked at only to tell whether an object is closed.
        let [old, new] = views.map(|view| BTreeSet::from_iter(&view.facts.members));
        let changed: BTreeSet<_> = old.symmetric_difference(&new).map(|rule| rule.0).collect();
        let same = old.intersection(&new).map(|rule| rule.0).chain([Formula::TRUE]);
        let mut seen = BTreeSet::new();
        for (at, keys) in changed.iter().copied().chain(same).enumerate() {
            if at >= changed.len() && !rests.contains(&Rest::Closed) {
                break;
            }
            let Some(regions) = self.solver.regions(vec![undeclared, keys], &sets, Wanted::Loosest)
            else {
                return ([Rest::Open; 2], told.or(self.give_up(limit)));
            };
            for region in regions.into_iter().filter(|region| seen.insert(region.sets.clone())) {
                let values = views.map(|view| self.solver.graph.all(region.values(&view.facts)));
                let allowed = values.map(|value| self.is_possible(value));
                for (side, rest) in rests.iter_mut().enumerate() {
                    if allowed[side] && *rest != Rest::Map {
                        *rest = if values[side] == Formula::TRUE { Rest::Open } else { Rest::Map };
                    }
                }
                let sure = region.key.answer();
                let limit = limit.within(Effect { narrower: sure, wider: sure });
                if allowed == [true; 2] {
                    told = told.or(self.under(Segment::Any, |walk| walk.compare(values, limit)));
                } else if let Some(side) = allowed.iter().position(|&allowed| allowed) {
                    moved = moved.or(self.effect(values, limit));
                    examples[side] = examples[side].take().or(region.name());
                }
            }
        }
        let message = match rests {
            [Rest::Closed, Rest::Open] => "object opened: other keys are now allowed".to_owned(),
            [Rest::Open, Rest::Closed] => "object closed: other keys are now rejected".to_owned(),
            [Rest::Closed, _] if views[1].facts.fields.is_empty() => {
                "record became a map".to_owned()
            }
            [_, Rest::Closed] if views[0].facts.fields.is_empty() => {
                "map became a record".to_owned()
            }
            _ => self.key_change(views, &examples),
        };
        (rests, told.or(self.say(ChangeKind::Keys, moved, message)))
    }

    /// How the allowed keys changed, given a key that only the old side allows and one for the new.
    fn key_change(&mut self, views: Pair<&View>, examples: &Pair<Option<Key>>) -> String {
        let [old, new] = views.map(|view| {
            let sets: Vec<_> = view.facts.members.iter().map(|&(keys, _)| keys).collect();
            let terms =
                self.solver.tests_in(&sets).into_iter().map(|test| self.solver.graph.term(test));
            let patterns = terms.filter_map(|term| match &term.test {
                Test::Pattern(pattern) => Some(words::quoted(pattern)),
                _ => None,
            });
            patterns.collect::<BTreeSet<_>>()
        });
        let only = |own: &BTreeSet<String>, other| {
            (!own.is_subset(other)).then(|| words::list(own.difference(other).cloned(), "and"))
        };
        let subject = if old == new { "allowed keys" } else { "key pattern" };
        let mut parts = vec![words::transition(subject, [only(&old, &new), only(&new, &old)])];
        for (example, verdict) in examples.iter().zip(["rejected", "allowed"]) {
            parts.extend(
                example.iter().map(|key| format!("{} is now {verdict}", words::quoted(key))),
            );
        }
        parts.join("; ")
    }
}
