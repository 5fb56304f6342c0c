//! [`report`]: walks two schemas side by side, and says what differs at each place in the data.
//!
//! The solver decides in which directions each place moved, and the walk only finds the words. No
//! change claims more than the places around it moved, and a move that nothing below explains gets
//! a change of its own. The walk is breadth first, so it meets each thing at its shortest path.

mod arrays;
mod entities;
mod examples;
mod facets;
mod log;
mod records;
mod tags;
mod values;
mod words;

use std::collections::VecDeque;

use jsonloom_json::{Kind, Segment, with_stack};

use crate::change::{Answer, Change, ChangeKind, Effect};
use crate::logic::{Formula, KINDS, Key, Test};
use crate::solve::{Clause, ENTRY, Facts, Outcome, Solver};
use examples::Focus;
use log::{Log, Pair, Position, Signature, Step, Subject};

/// The fuel that a change costs, so that the report stays bounded too.
const CHANGE_COST: usize = 500;

pub(crate) fn report(
    solver: Solver,
    roots: Pair<Formula>,
    effect: Effect,
    examples: bool,
) -> Vec<Change> {
    let (at, log, waiting, foci) = Default::default();
    let mut walk = ChangeWalk { solver, at, focus: Focus::on(roots), log, waiting, foci };
    walk.compare(roots, effect);
    while let Some((at, pair, effect)) = walk.waiting.pop_front() {
        (walk.at, walk.focus) = (at, Focus::on(pair));
        walk.explain(pair, effect);
        walk.solver.release();
    }
    (walk.at, walk.focus) = (Position::default(), Focus::on(roots));
    // A recursive schema may have been taken to explain its own change.
    walk.unexplained(roots, effect, walk.log.effect());
    if examples {
        walk.find_examples(roots);
    }
    walk.log.finish()
}

/// The values of one kind that a formula accepts.
struct View {
    formula: Formula,
    facts: Facts,
    clauses: Vec<Clause>,
}

/// Its methods compare something, list the changes as far as `limit` allows, and give their effect.
struct ChangeWalk {
    solver: Solver,
    at: Position,
    focus: Focus,
    log: Log,
    /// The focus of each change in the log.
    foci: Vec<Focus>,
    /// The places that are known to have moved, and are not explained yet.
    waiting: VecDeque<(Position, Pair<Formula>, Effect)>,
}

impl ChangeWalk {
    fn compare(&mut self, pair: Pair<Formula>, limit: Effect) -> Effect {
        let effect = self.effect(pair, limit);
        if effect != Effect::NONE {
            self.waiting.push_back((self.at, pair, effect));
        }
        effect
    }

    fn explain(&mut self, pair: Pair<Formula>, effect: Effect) -> Effect {
        if pair.iter().all(|formula| self.solver.graph.definitions.contains(formula)) {
            self.once(Subject::Definitions(pair), effect, |walk| walk.compare_kinds(pair, effect))
        } else {
            self.compare_kinds(pair, effect)
        }
    }

    fn compare_kinds(&mut self, pair: Pair<Formula>, effect: Effect) -> Effect {
        let mut told = self.types(pair, effect);
        for kind in KINDS {
            let pair = pair.map(|formula| self.solver.restricted(formula, kind));
            if pair.iter().all(|&formula| self.is_possible(formula)) {
                told = told.or(with_stack(|| self.compare_as(kind, pair, effect, told, &[])));
            }
        }
        self.unexplained(pair, effect, told)
    }

    /// Compares values of one kind. The type has explained `told`, and `tags` are already fixed.
    fn compare_as(
        &mut self,
        kind: Kind,
        pair: Pair<Formula>,
        limit: Effect,
        told: Effect,
        tags: &[Key],
    ) -> Effect {
        self.focus = Focus::on(pair);
        let effect = self.effect(pair, limit);
        if effect == Effect::NONE {
            return effect;
        }
        if !self.solver.spend(1) {
            return self.unexplained(pair, effect, Effect::NONE);
        }
        let [Some(old), Some(new)] = pair.map(|formula| self.view(kind, formula)) else {
            return self.unexplained(pair, effect, Effect::NONE);
        };
        let views = [&old, &new];
        let work = |walk: &mut Self| {
            let told = match kind {
                Kind::Object | Kind::Array => walk.containers(views, effect, tags),
                _ => told.or(walk.scalars(views, effect)),
            };
            walk.unexplained(pair, effect, told)
        };
        // Scalars that merely look alike are listed each at its own path.
        let is_defined = |view: &&View| {
            view.facts.held.iter().any(|held| self.solver.graph.definitions.contains(held))
        };
        if matches!(kind, Kind::Object | Kind::Array) || views.iter().all(is_defined) {
            self.once(Subject::Views(views.map(|view| self.signature(view))), effect, work)
        } else {
            work(self)
        }
    }

    fn containers(&mut self, views: Pair<&View>, limit: Effect, tags: &[Key]) -> Effect {
        let union = self.tagged(views, limit, tags).or_else(|| self.entities(views, limit, tags));
        if !self.solver.spend(1) {
            return union.unwrap_or_default().or(self.give_up(limit));
        }
        union.unwrap_or_else(|| match views[0].facts.kind {
            Kind::Object => self.records(views, limit),
            _ => self.arrays(views, limit),
        })
    }

    /// Lists the changes in `subject` by `work`, or adds this place to them if they are listed.
    fn once(
        &mut self,
        subject: Subject,
        effect: Effect,
        work: impl FnOnce(&mut Self) -> Effect,
    ) -> Effect {
        self.solver.keep(subject.bytes());
        if let Some(inside) = self.log.enter(subject, effect, self.at) {
            self.visit(inside, work);
        }
        effect
    }

    fn view(&mut self, kind: Kind, formula: Formula) -> Option<View> {
        let (facts, clauses) = self.solver.outline(Facts::new(kind), formula)?;
        Some(View { formula, facts, clauses })
    }

    fn signature(&self, view: &View) -> Signature {
        let is_test =
            |&f: &Formula| !matches!(self.solver.graph.term(f).test, Test::All | Test::One);
        let tests = view.facts.held.iter().copied().filter(is_test).collect();
        (view.facts.kind, tests, view.clauses.clone())
    }

    fn is_possible(&mut self, formula: Formula) -> bool {
        !self.solver.solve(&[formula]).is_empty()
    }

    /// Whether some value meets `own` and not `other`.
    fn exceeds(&mut self, own: Formula, other: Formula) -> Answer {
        self.solver.solve(&[own, !other]).answer()
    }

    fn effect(&mut self, [old, new]: Pair<Formula>, limit: Effect) -> Effect {
        let mut ask = |limit, own, other| match limit {
            Answer::No => limit,
            _ => self.exceeds(own, other).min(limit),
        };
        Effect { narrower: ask(limit.narrower, old, new), wider: ask(limit.wider, new, old) }
    }

    /// Lists a change at the current place, unless it has no effect.
    fn say(&mut self, kind: ChangeKind, effect: Effect, message: impl Into<String>) -> Effect {
        if effect != Effect::NONE {
            let (place, message) = (self.log.place(self.at), message.into());
            self.solver.keep(2 * (2 * ENTRY + place.bytes() + message.len()));
            self.solver.spend(CHANGE_COST);
            let (also, examples) = Default::default();
            self.log.push(self.at, Change { place, also, kind, effect, message, examples });
            self.foci.push(self.focus);
        }
        effect
    }

    /// Says that changes at the current place may be missing from the list.
    fn give_up(&mut self, limit: Effect) -> Effect {
        let doubt = Effect { narrower: Answer::Undecided, wider: Answer::Undecided };
        self.say(
            ChangeKind::Other,
            limit.within(doubt),
            "cannot be compared, because of too many cases",
        )
    }

    /// Lists the part of `effect` that `told` leaves, by an example or by what is in the way.
    fn unexplained(&mut self, [old, new]: Pair<Formula>, effect: Effect, told: Effect) -> Effect {
        let left = effect.beyond(told);
        let ways =
            [(Effect::NARROWER, [old, !new], "rejects"), (Effect::WIDER, [new, !old], "accepts")];
        for (way, goal, verb) in ways {
            let part = left.within(way);
            if part == Effect::NONE {
                continue;
            }
            let message = match self.solver.solve(&goal) {
                Outcome::Found(Some(value)) => {
                    format!(
                        "now {verb} values such as {}",
                        words::example(value.to_document().root())
                    )
                }
                Outcome::Unknown(obstacle) => format!("cannot be compared, because of {obstacle}"),
                _ => format!("now {verb} more values"),
            };
            self.say(ChangeKind::Other, part, message);
        }
        effect
    }

    fn under(
        &mut self,
        step: impl Into<Segment>,
        work: impl FnOnce(&mut Self) -> Effect,
    ) -> Effect {
        self.step(Step::Segment(step.into()), work)
    }

    fn in_variant(
        &mut self,
        label: String,
        pair: Pair<Formula>,
        work: impl FnOnce(&mut Self) -> Effect,
    ) -> Effect {
        self.step(Step::Variant(label, pair), work)
    }

    fn step(&mut self, step: Step, work: impl FnOnce(&mut Self) -> Effect) -> Effect {
        self.solver.keep(step.bytes());
        let next = self.log.step(self.at, step);
        self.visit(next, work)
    }

    fn visit(&mut self, at: Position, work: impl FnOnce(&mut Self) -> Effect) -> Effect {
        let outer = (std::mem::replace(&mut self.at, at), self.focus);
        let effect = with_stack(|| work(self));
        (self.at, self.focus) = outer;
        effect
    }
}
