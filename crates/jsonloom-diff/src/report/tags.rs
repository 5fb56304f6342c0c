//! The changes in a tagged union, whose variants are matched by the value of the tag.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;
use jsonloom_json::Kind;

use super::{ChangeWalk, Focus, Pair, View, words};
use crate::change::{ChangeKind, Effect};
use crate::logic::{Formula, Key, Scalar, Test};

/// Up to this many values of a tag are looked at one by one.
const FEW_VALUES: usize = 8;

/// The objects with some value of the tag, on each side that has any.
type Variant = Pair<Option<View>>;

impl ChangeWalk {
    /// Compares variant by variant, if a key other than those in `tags` tells variants apart.
    pub(super) fn tagged(
        &mut self,
        views: Pair<&View>,
        limit: Effect,
        tags: &[Key],
    ) -> Option<Effect> {
        let tag = self.tag(views, tags)?;
        let values = self.solver.tag_values(&views.map(|view| view.formula)).remove(&tag)?;
        let values = Vec::from_iter(values);
        let name = words::name(&tag);
        let tags = [tags, std::slice::from_ref(&tag)].concat();

        // Values that lead to the same branches on both sides are one variant.
        let (mut groups, mut numbers) = (Vec::<(Variant, Vec<&Scalar>)>::new(), HashMap::default());
        for value in self.suspects(views, &tag, &values, limit) {
            if !self.solver.spend(1) {
                break;
            }
            let only = self.solver.graph.among([value.clone()]);
            let (variant, test) = self.variant(views, &tag, Some(only));
            let signatures = variant.each_ref().map(|side| {
                let mut signature = self.signature(side.as_ref()?);
                let own = |view: &&View| view.facts.held.contains(&test);
                signature.1.retain(|&other| other != test || views.iter().any(own));
                Some(signature)
            });
            let number = *numbers.entry(signatures).or_insert(groups.len());
            match groups.get_mut(number) {
                Some((_, values)) => values.push(value),
                None => groups.push((variant, vec![value])),
            }
        }
        let mut told = Effect::NONE;
        for (variant, values) in groups {
            let label = format!("{name} = {}", words::literals(values, "or"));
            told = told.or(self.compare_variant(&variant, label, limit, &tags));
        }
        let others = !self.solver.graph.among(values);
        for (value, label) in
            [(Some(others), format!("any other {name}")), (None, format!("no {name}"))]
        {
            let (variant, _) = self.variant(views, &tag, value);
            told = told.or(self.compare_variant(&variant, label, limit, &tags));
        }
        Some(told)
    }

    /// Those of `values` whose variant may have changed. Long runs without a change go at once.
    fn suspects<'v>(
        &mut self,
        views: Pair<&View>,
        tag: &Key,
        values: &'v [Scalar],
        limit: Effect,
    ) -> Vec<&'v Scalar> {
        if values.len() <= FEW_VALUES || !self.solver.spend(values.len()) {
            return values.iter().collect();
        }
        let tagged = self.solver.graph.tagged(tag, values.iter().cloned());
        let pair = views.map(|view| self.solver.graph.all([view.formula, tagged]));
        if self.effect(pair, limit) == Effect::NONE {
            return Vec::new();
        }
        let runs = values.chunks(values.len().div_ceil(4));
        runs.flat_map(|run| self.suspects(views, tag, run, limit)).collect()
    }

    /// The objects whose tag meets `value`, or that lack it, and the test for that.
    fn variant(
        &mut self,
        views: Pair<&View>,
        tag: &Key,
        value: Option<Formula>,
    ) -> (Variant, Formula) {
        let graph = &mut self.solver.graph;
        let test = graph.add(Test::Field(tag.clone()), [value.unwrap_or(Formula::FALSE)]);
        let present = graph.test(Test::Required(tag.clone())).signed(value.is_some());
        let variant = views.map(|view| {
            let formula = self.solver.graph.all([view.formula, test, present]);
            self.view(Kind::Object, formula).filter(|_| self.is_possible(formula))
        });
        (variant, test)
    }

    fn compare_variant(
        &mut self,
        variant: &Variant,
        label: String,
        limit: Effect,
        tags: &[Key],
    ) -> Effect {
        let pair =
            variant.each_ref().map(|side| side.as_ref().map_or(Formula::FALSE, |v| v.formula));
        let is_catch_all = |View { facts, clauses, .. }: &View| {
            facts.members.is_empty()
                && clauses.is_empty()
                && facts.keys().iter().all(|key| tags.contains(key))
        };
        let (kind, message) = match variant.each_ref().map(|side| side.as_ref().map(is_catch_all)) {
            [None, _] => (ChangeKind::VariantAdded, format!("variant added: {label}")),
            [_, None] => (ChangeKind::VariantRemoved, format!("variant removed: {label}")),
            [Some(true), Some(false)] => (
                ChangeKind::VariantAdded,
                format!("variant added: {label}, where any fields were allowed"),
            ),
            [Some(false), Some(true)] => (
                ChangeKind::VariantRemoved,
                format!("variant removed: {label}, where any fields are now allowed"),
            ),
            _ => {
                return self.in_variant(label, pair, |walk| {
                    walk.compare_as(Kind::Object, pair, limit, Effect::NONE, tags)
                });
            }
        };
        let effect = self.effect(pair, limit);
        let union = std::mem::replace(&mut self.focus, Focus::on(pair));
        self.say(kind, effect, message);
        self.focus = union;
        effect
    }

    /// The key whose listed values take part in the most options of the unions on both sides.
    fn tag(&mut self, views: Pair<&View>, fixed: &[Key]) -> Option<Key> {
        let mut scores = BTreeMap::<Key, (usize, usize)>::new();
        let clauses = views
            .iter()
            .filter(|view| view.facts.kind == Kind::Object)
            .flat_map(|view| &view.clauses);
        for clause in clauses {
            // For each key, the options that list values for it, and their different tests.
            let mut uses = BTreeMap::<Key, (BTreeSet<Formula>, BTreeSet<Formula>)>::new();
            for &option in &clause.options {
                for (test, key, _) in self.solver.tag_tests(&[option]) {
                    let (options, tests) = uses.entry(key).or_default();
                    options.insert(option);
                    tests.insert(test);
                }
            }
            for (key, (options, tests)) in uses.into_iter().filter(|(key, _)| !fixed.contains(key))
            {
                let is_condition = tests.iter().any(|test| !test.is_positive());
                if is_condition || (tests.len() > 1 && 2 * options.len() > clause.options.len()) {
                    let score = scores.entry(key).or_default();
                    *score = (score.0 + options.len(), score.1 + tests.len());
                }
            }
        }
        // Of two keys in all options, the one with fewer values is the outer tag.
        let best =
            scores.into_iter().min_by_key(|&(_, (options, tests))| (Reverse(options), tests));
        best.map(|(key, _)| key)
    }
}
