//! [`link`]: shortens the paths through a well-formed graph, and works out what each rule implies.

use std::ops::{BitAnd, BitOr};

use jsonloom_json::Kind;

use crate::program::{Applicator, Branches, Kinds, NumberRule, Rule, RuleId};

/// `order` is that of the well-formedness check, and `entries` are used from outside the graph.
pub(super) fn link(rules: &mut [Rule], order: &[RuleId], entries: &[RuleId]) {
    skip_references(rules, order, entries);
    let uses = count_uses(rules, entries);
    for &id in order.iter().rev() {
        join_chains(rules, id, &uses);
    }
    for &id in order {
        (rules[id].free, rules[id].possible) = kinds(rules, &rules[id]);
        rules[id].free_integers = asks_only_for_integers(&rules[id]);
    }
}

/// Points past each rule that only passes the value on to another.
fn skip_references(rules: &mut [Rule], order: &[RuleId], entries: &[RuleId]) {
    let mut targets: Vec<_> = (0..rules.len()).collect();
    for &id in order {
        let next = match rules[id].sole_applicator() {
            Some(&Applicator::Reference(next)) => next,
            Some(Applicator::AllOf(all)) if all.rules.len() == 1 => all.rules[0],
            _ => continue,
        };
        targets[id] = targets[next];
        if !entries.contains(&id) {
            rules[id].applicators.clear();
        }
    }
    for subschema in rules.iter_mut().flat_map(Rule::subschemas_mut) {
        *subschema = targets[*subschema];
    }
}

/// How many paths lead to each rule.
fn count_uses(rules: &mut [Rule], entries: &[RuleId]) -> Vec<usize> {
    // Finding out what was evaluated asks about subschemas a second time.
    let asks_twice =
        rules.iter().any(|r| r.unevaluated_items.or(r.unevaluated_properties).is_some());
    let mut uses = vec![0_usize; rules.len()];
    for &entry in entries {
        uses[entry] += 1;
    }
    for rule in rules.iter_mut() {
        let subschemas = rule.subschemas_mut();
        let nested = !subschemas.is_empty();
        for subschema in subschemas {
            uses[*subschema] += 1;
        }
        rule.nested = nested || !rule.applicators.is_empty();
    }
    for (rule, &uses) in rules.iter_mut().zip(&uses) {
        rule.reused = uses > 1 || asks_twice;
    }
    uses
}

/// Makes one chain of an `if` and the `if`s in its `else`, so that one look-up serves them all.
fn join_chains(rules: &mut [Rule], id: RuleId, uses: &[usize]) {
    let mut applicators = std::mem::take(&mut rules[id].applicators);
    for applicator in &mut applicators {
        let Applicator::If(chain) = applicator else { continue };
        while let Some(inner) = chain.otherwise.filter(|&id| uses[id] == 1).map(|id| &mut rules[id])
            && matches!(inner.sole_applicator(), Some(Applicator::If(_)))
            && let Some(Applicator::If(rest)) = inner.applicators.pop()
        {
            chain.conditions.rules.extend(rest.conditions.rules);
            chain.consequences.extend(rest.consequences);
            chain.otherwise = rest.otherwise;
        }
    }
    rules[id].applicators = applicators;
}

/// The kinds of which `rule` accepts all values, and those of which it may accept some.
fn kinds(rules: &[Rule], rule: &Rule) -> (Kinds, Kinds) {
    let mut free = rule.typed_kinds() & !rule.constrained_kinds();
    let mut possible = rule.typed_kinds();
    for (_, constants) in &rule.constants {
        (free, possible) = (Kinds::NONE, possible & constants.kinds);
    }
    let of = |id: &RuleId| (rules[*id].free, rules[*id].possible);
    let fold = |branches: &Branches, start, join: fn(Kinds, Kinds) -> Kinds| {
        branches.rules.iter().map(of).fold((start, start), |a, b| (join(a.0, b.0), join(a.1, b.1)))
    };
    for applicator in &rule.applicators {
        let (all, some) = match applicator {
            Applicator::Reference(target) => of(target),
            Applicator::AllOf(branches) => fold(branches, Kinds::ALL, Kinds::bitand),
            Applicator::AnyOf(branches) => fold(branches, Kinds::NONE, Kinds::bitor),
            Applicator::OneOf(branches) => {
                let (all, some) = fold(branches, Kinds::NONE, Kinds::bitor);
                let takers =
                    |kind| branches.rules.iter().filter(|id| of(id).1.contains(kind)).count();
                (all & Kinds::matching(|kind| takers(kind) == 1), some)
            }
            Applicator::Not(inner) => (!of(inner).1, !of(inner).0),
            Applicator::If(chain) => {
                let outcomes = chain.consequences.iter().flatten().chain(&chain.otherwise);
                (outcomes.fold(Kinds::ALL, |all, id| all & of(id).0), Kinds::ALL)
            }
            Applicator::Cycle(_) => (Kinds::NONE, Kinds::ALL),
            Applicator::Dependent(..) => (Kinds::matching(|kind| kind != Kind::Object), Kinds::ALL),
        };
        (free, possible) = (free & all, possible & some);
    }
    (free, possible)
}

/// Whether `type` is all that `rule` says about numbers, and it allows integers.
fn asks_only_for_integers(rule: &Rule) -> bool {
    let is_bare = |number: &NumberRule| number.bounds.is_empty() && number.multiple_of.is_none();
    rule.possible.contains(Kind::Number)
        && rule.constants.is_empty()
        && rule.applicators.is_empty()
        && rule.number.as_deref().is_some_and(is_bare)
}
