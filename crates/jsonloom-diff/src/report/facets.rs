//! The changes in keywords that have no subschemas: bounds, formats, patterns and `uniqueItems`.

use jsonloom_json::Kind;

use super::{ChangeWalk, Pair, View, words};
use crate::change::{ChangeKind, Effect};
use crate::logic::{Formula, Scalar, Test};

/// What can change, by its name in a message.
const FACETS: [(&str, ChangeKind); 6] = [
    ("minimum", ChangeKind::Bounds),
    ("maximum", ChangeKind::Bounds),
    ("multipleOf", ChangeKind::Bounds),
    ("format", ChangeKind::Format),
    ("pattern", ChangeKind::Pattern),
    ("constraint", ChangeKind::Unique),
];

impl ChangeWalk {
    pub(super) fn facets(&mut self, views: Pair<&View>, limit: Effect) -> Effect {
        // In a union of strings or numbers, a keyword that seems gone may have moved to a branch.
        let is_scalar = !matches!(views[0].facts.kind, Kind::Object | Kind::Array);
        if is_scalar && views.iter().any(|view| !view.clauses.is_empty()) {
            return Effect::NONE;
        }
        let mut told = Effect::NONE;
        for (name, kind) in FACETS {
            let [old, new] = views.map(|view| self.facet(view, name));
            if old != new {
                let tests =
                    [&old, &new].map(|side| self.solver.graph.all(side.iter().map(|t| t.0)));
                let wordings = [old, new].map(|side| {
                    (!side.is_empty()).then(|| words::list(side.into_iter().map(|t| t.1), "and"))
                });
                let effect = self.effect_of(views, tests, limit);
                told = told.or(self.say(kind, effect, words::transition(name, wordings)));
            }
        }
        if views[0].facts.kind == Kind::Array {
            told
        } else {
            told.or(self.counts(views, None, limit))
        }
    }

    /// The change in the least and most characters, elements or members, led by `lead` if given.
    pub(super) fn counts(
        &mut self,
        views: Pair<&View>,
        lead: Option<&str>,
        limit: Effect,
    ) -> Effect {
        let kind = views[0].facts.kind;
        let ranges = views.map(|view| (view.facts.min, view.facts.max));
        if ranges[0] == ranges[1] {
            return Effect::NONE;
        }
        let tests = ranges.map(|(min, max)| {
            let ends = [Test::AtLeast(kind, min), Test::AtMost(kind, max)];
            let ends = ends.map(|end| self.solver.graph.test(end));
            self.solver.graph.all(ends)
        });
        let subject = if kind == Kind::Object { "number of keys" } else { "length" };
        let change = words::transition(subject, ranges.map(|range| Some(range_text(range))));
        let effect = self.effect_of(views, tests, limit);
        match lead {
            Some(lead) => self.say(ChangeKind::Tuple, effect, format!("{lead}: {change}")),
            None => self.say(ChangeKind::Bounds, effect, change),
        }
    }

    /// Whether each side's test rejects something that the other side accepts.
    fn effect_of(
        &mut self,
        [old, new]: Pair<&View>,
        tests: Pair<Formula>,
        limit: Effect,
    ) -> Effect {
        let narrower = self.exceeds(old.formula, tests[1]);
        Effect { narrower, wider: self.exceeds(new.formula, tests[0]) }.within(limit)
    }

    /// The tests of `view` that belong to the facet `name`, each in words.
    fn facet(&mut self, view: &View, name: &str) -> Vec<(Formula, String)> {
        let whole = self.solver.graph.whole();
        let mut tests = Vec::new();
        for &test in view.facts.tests.iter().filter(|&&test| test != whole) {
            let term = self.solver.graph.term(test);
            if let Some((_, text)) = describe(&term.test).filter(|&(facet, _)| facet == name) {
                tests.push((test, if test.is_positive() { text } else { format!("not {text}") }));
            }
        }
        tests.sort();
        tests
    }
}

fn describe(test: &Test) -> Option<(&'static str, String)> {
    let number =
        |number: &jsonloom_json::NumberBuf| words::literal(&Scalar::Number(number.clone()));
    let bound = |limit, exclusive| number(limit) + if exclusive { " (exclusive)" } else { "" };
    Some(match test {
        Test::Minimum { limit, exclusive } => ("minimum", bound(limit, *exclusive)),
        Test::Maximum { limit, exclusive } => ("maximum", bound(limit, *exclusive)),
        Test::MultipleOf(unit) => ("multipleOf", number(unit)),
        Test::Format(name) => ("format", (*name).to_owned()),
        Test::Pattern(pattern) => ("pattern", words::quoted(pattern)),
        Test::Unique => ("constraint", "uniqueItems".to_owned()),
        _ => return None,
    })
}

fn range_text(range: (u64, u64)) -> String {
    match range {
        (0, u64::MAX) => "any".to_owned(),
        (min, u64::MAX) => format!("at least {min}"),
        (min, max) if min == max => format!("exactly {min}"),
        (0, max) => format!("at most {max}"),
        (min, max) => format!("{min}..{max}"),
    }
}
