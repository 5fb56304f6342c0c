//! The changes in the types of a value, and in the scalars that are listed for it.

use std::collections::BTreeSet;

use jsonloom_json::Kind;
use jsonloom_schema::Type;

use super::{ChangeWalk, Pair, View, words};
use crate::change::{Answer, ChangeKind, Effect};
use crate::logic::{Formula, Scalar};

impl ChangeWalk {
    pub(super) fn types(&mut self, pair: Pair<Formula>, limit: Effect) -> Effect {
        let [old, new] = pair.map(|formula| self.presence(formula));
        let lost = |own: &[Answer], other: &[Answer]| {
            let gone = own.iter().zip(other).filter(|&(_, &other)| other == Answer::No);
            gone.map(|(&own, _)| own).max().unwrap_or_default()
        };
        let effect = Effect { narrower: lost(&old, &new), wider: lost(&new, &old) };
        if effect == Effect::NONE {
            return effect;
        }
        let message = words::transition("type", [old, new].map(|types| Some(type_names(types))));
        self.say(ChangeKind::Type, effect.within(limit), message)
    }

    /// The types that `formula` allows, in words.
    pub(super) fn type_of(&mut self, formula: Formula) -> String {
        type_names(self.presence(formula))
    }

    /// For each type, whether `formula` accepts a value of it; for `number`, one with a fraction.
    fn presence(&mut self, formula: Formula) -> [Answer; 7] {
        let whole = self.solver.graph.whole();
        Type::ALL.map(|each| {
            let values = self.solver.restricted(formula, each.kind());
            let part = match each {
                Type::Integer => whole,
                Type::Number => !whole,
                _ => Formula::TRUE,
            };
            self.solver.solve(&[values, part]).answer()
        })
    }

    pub(super) fn scalars(&mut self, views: Pair<&View>, limit: Effect) -> Effect {
        let (kind, pair) = (views[0].facts.kind, views.map(|view| view.formula));
        let mut named = self.solver.mentioned(&pair);
        named.extend([true, false].map(Scalar::Boolean));
        named.retain(|value| value.kind() == kind);
        let unnamed = !self.solver.graph.among(named.iter().cloned());
        let is_open = pair.map(|formula| !self.solver.solve(&[formula, unnamed]).is_empty());
        let [old, new] = pair.map(|formula| -> BTreeSet<_> {
            named.iter().filter(|value| self.solver.meets(value, formula) == Some(true)).collect()
        });

        let mut told = Effect::NONE;
        for (own, other, way, verb) in
            [(&old, &new, Effect::NARROWER, "removed"), (&new, &old, Effect::WIDER, "added")]
        {
            let values: Vec<_> = own.difference(other).copied().collect();
            let plural = if values.len() == 1 { "" } else { "s" };
            if !values.is_empty() {
                let message = format!("value{plural} {verb}: {}", words::literals(values, "and"));
                told = told.or(self.say(ChangeKind::Enum, way.within(limit), message));
            }
        }
        let (way, lead, values) = match is_open {
            [false, false] => return told,
            [true, false] => (Effect::NARROWER, "now", new),
            [false, true] => (Effect::WIDER, "no longer", old),
            [true, true] => return told.or(self.facets(views, limit)),
        };
        let message = format!("{lead} limited to {}", words::literals(values, "or"));
        told.or(self.say(ChangeKind::Enum, way.within(limit), message))
    }
}

fn type_names(presence: [Answer; 7]) -> String {
    let types = Type::ALL.into_iter().zip(presence).filter(|&(_, answer)| answer != Answer::No);
    let mut types: Vec<_> = types.map(|(each, _)| each).collect();
    if types.len() == Type::ALL.len() {
        return "any".to_owned();
    }
    if types.contains(&Type::Number) {
        types.retain(|&each| each == Type::Number || each.kind() != Kind::Number);
    }
    words::list(types.iter().map(Type::to_string), "or")
}
