//! The changes in a union without a tag, whose variants are matched by their keys.

use std::collections::BTreeSet;

use foldhash::HashSet;
use jsonloom_json::Kind;

use super::{ChangeWalk, Pair, View, words};
use crate::change::{Answer, ChangeKind, Effect};
use crate::logic::{Formula, Key, Test};
use crate::solve::Clause;

/// The share of their keys that two objects need in common to be versions of one variant.
const MIN_LIKENESS: f64 = 0.5;

impl ChangeWalk {
    /// Compares variant by variant, if a side is a union.
    pub(super) fn entities(
        &mut self,
        views: Pair<&View>,
        limit: Effect,
        tags: &[Key],
    ) -> Option<Effect> {
        let kind = views[0].facts.kind;
        let sides = [0, 1].map(|side| self.alternatives(views[side], views[1 - side]));
        if sides.iter().all(Option::is_none) || !self.solver.spend(1) {
            return None;
        }
        let [old, new] = sides;
        let sides = [(old, views[0]), (new, views[1])].map(|(variants, whole)| {
            variants.unwrap_or_else(|| Vec::from_iter(self.view(kind, whole.formula)))
        });
        let signatures =
            sides.each_ref().map(|all| all.iter().map(|v| self.signature(v)).collect::<Vec<_>>());
        // A variant that is on both sides is no version of any other.
        let changed = [0, 1].map(|side| {
            let others: HashSet<_> = signatures[1 - side].iter().collect();
            let is_changed = |&at: &usize| !others.contains(&signatures[side][at]);
            (0..sides[side].len()).filter(is_changed).collect::<Vec<_>>()
        });
        if kind == Kind::Object
            && let Some(single) = (0..2)
                .find(|&s| sides[s].len() == 1 && changed[s].len() == 1 && sides[1 - s].len() > 1)
        {
            return self.record_and_union(views, single, &sides[1 - single], limit);
        }

        let (mut told, mut pairs) = (Effect::NONE, BTreeSet::new());
        for (side, kind, verb) in
            [(0, ChangeKind::VariantRemoved, "removed"), (1, ChangeKind::VariantAdded, "added")]
        {
            for &at in &changed[side] {
                let own = &sides[side][at];
                let excess = self.exceeds(own.formula, views[1 - side].formula);
                self.solver.spend(changed[1 - side].len() * own.facts.held.len());
                let scores = changed[1 - side]
                    .iter()
                    .rev()
                    .map(|&other| (other, likeness(own, &sides[1 - side][other])));
                // Of those with the same keys, the likeliest has the most constraints in common.
                let common = |at: usize| {
                    own.facts.held.intersection(&sides[1 - side][at].facts.held).count()
                };
                match scores
                    .filter(|&(_, score)| score >= MIN_LIKENESS)
                    .max_by(|a, b| a.1.total_cmp(&b.1).then_with(|| common(a.0).cmp(&common(b.0))))
                {
                    _ if excess == Answer::No => {}
                    Some((other, _)) => {
                        pairs.extend([if side == 0 { [at, other] } else { [other, at] }])
                    }
                    None => {
                        let effect = away_from(side, excess).within(limit);
                        let message = format!("variant {verb}: {}", label(&sides[side], at));
                        told = told.or(self.say(kind, effect, message));
                    }
                }
            }
        }
        for [old, new] in pairs {
            let pair = [sides[0][old].formula, sides[1][new].formula];
            let narrower = self.exceeds(pair[0], views[1].formula);
            let limit =
                limit.within(Effect { narrower, wider: self.exceeds(pair[1], views[0].formula) });
            let label =
                if sides[1].len() > 1 { label(&sides[1], new) } else { label(&sides[0], old) };
            let compare = |walk: &mut Self| walk.compare_as(kind, pair, limit, Effect::NONE, tags);
            told = told.or(self.in_variant(label, pair, compare));
        }
        Some(told)
    }

    /// `view` restricted to each branch of its first union of shapes that `other` does not share.
    fn alternatives(&mut self, view: &View, other: &View) -> Option<Vec<View>> {
        let is_shape = |&option: &Formula| {
            option.is_positive()
                && !matches!(self.solver.graph.term(option).test, Test::Required(_))
        };
        let others: HashSet<_> = other.clauses.iter().collect();
        let is_wanted =
            |c: &Clause| c.is_union() && c.options.iter().all(is_shape) && !others.contains(c);
        let union = view.clauses.iter().position(is_wanted)?;
        let mut shared = view.facts.clone();
        shared.choices.remove(union);
        let mut variants = Vec::new();
        for &option in &view.clauses[union].options {
            self.solver.spend(shared.held.len()).then_some(())?;
            let formula = self.solver.graph.all([view.formula, option]);
            let outline = self.solver.outline(shared.clone(), option);
            variants.extend(outline.map(|(facts, clauses)| View { formula, facts, clauses }));
        }
        Some(variants)
    }

    /// Compares the record on side `single` with the fields that the `variants` have between them.
    fn record_and_union(
        &mut self,
        views: Pair<&View>,
        single: usize,
        variants: &[View],
        limit: Effect,
    ) -> Option<Effect> {
        let hull = self.hull(variants);
        let hull = self.view(Kind::Object, hull)?;
        let mut records = views;
        records[1 - single] = &hull;
        let told = self.records(records, limit);
        let goal = [views[single].formula, hull.formula, !views[1 - single].formula];
        let effect = away_from(single, self.solver.solve(&goal).answer()).within(limit);
        let union = format!("union of {} variants", variants.len());
        let message = if single == 0 {
            format!("record became a {union}")
        } else {
            format!("{union} became one record")
        };
        Some(told.or(self.say(ChangeKind::Other, effect, message)))
    }

    /// A record that accepts all that `variants` do.
    fn hull(&mut self, variants: &[View]) -> Formula {
        let keys: BTreeSet<_> = variants.iter().flat_map(|variant| variant.facts.keys()).collect();
        let mut all = Vec::new();
        for key in &keys {
            let value = |variant: &View| {
                let value = self.solver.field(&variant.facts, key);
                self.solver.graph.all(value)
            };
            let mut values: Vec<_> = variants.iter().map(value).collect();
            values.retain(|&value| value != Formula::FALSE);
            let value = self.solver.graph.any(values);
            all.push(self.solver.graph.add(Test::Field(key.clone()), [value]));
            if variants.iter().all(|variant| variant.facts.required.contains(key)) {
                all.push(self.solver.graph.test(Test::Required(key.clone())));
            }
        }
        let others = self.solver.graph.other_than(&keys);
        let closed = self.solver.graph.add(Test::Members, [others, Formula::FALSE]);
        if variants.iter().all(|variant| self.exceeds(variant.formula, closed) == Answer::No) {
            all.push(closed);
        }
        self.solver.graph.all(all)
    }
}

/// The effect of values that only the old side, 0, or only the new side, 1, accepts.
fn away_from(side: usize, answer: Answer) -> Effect {
    let way = if side == 0 { Effect::NARROWER } else { Effect::WIDER };
    way.within(Effect { narrower: answer, wider: answer })
}

/// From 0 to 1, how alike two objects are by their keys, or two arrays by their shapes.
fn likeness(a: &View, b: &View) -> f64 {
    if a.facts.kind == Kind::Array {
        return if a.facts.prefix() == b.facts.prefix() { 1.0 } else { MIN_LIKENESS };
    }
    let (a, b) = (a.facts.keys(), b.facts.keys());
    if a == b { 1.0 } else { a.intersection(&b).count() as f64 / a.union(&b).count() as f64 }
}

/// Words for the variant `at`: the required key that is rarest among the others, or its number.
fn label(variants: &[View], at: usize) -> String {
    let own = &variants[at].facts;
    let sharing =
        |key: &&Key| variants.iter().filter(|other| other.facts.required.contains(*key)).count();
    match own.required.iter().min_by_key(sharing) {
        Some(key) if sharing(&key) == 1 => format!("with {}", words::quoted(key)),
        Some(_) => format!("with {}", words::list(own.required.iter().map(words::quoted), "and")),
        None => format!("{} {} of {}", own.kind, at + 1, variants.len()),
    }
}
