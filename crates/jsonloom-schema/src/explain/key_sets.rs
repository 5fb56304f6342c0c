//! The words for schemas that only require keys, as branches of a union or under `not`.

use jsonloom_json::{Kind, Node};

use crate::program::{Applicator, Kinds, Limits, ObjectRule, Rule, RuleId};
use crate::text::{alternatives, described, every, quoted};

/// The rule for objects, if requiring its keys is all that the schema `id` asks of an object.
fn key_set(rules: &[Rule], id: RuleId) -> Option<&ObjectRule> {
    let rule = &rules[id];
    let object = rule.object.as_deref()?;
    let is_free = |id: RuleId| rules[id].free == Kinds::ALL;
    let is_bare = rule.possible.contains(Kind::Object)
        && rule.constants.is_empty()
        && rule.applicators.is_empty()
        && rule.unevaluated_properties.is_none()
        && object.size == Limits::NONE
        && object.patterns.is_empty()
        && object.dependencies.is_empty()
        && object.additional.into_iter().chain(object.names).all(is_free)
        && object.required > 0
        && object.required == object.keys.len()
        && object.keys.iter().filter_map(|(_, property)| property.rule).all(is_free);
    is_bare.then_some(object)
}

fn key_sets<'r>(rules: &'r [Rule], branches: &[RuleId]) -> Option<Vec<&'r ObjectRule>> {
    branches.iter().map(|&id| key_set(rules, id)).collect()
}

fn keys(set: &ObjectRule) -> impl Iterator<Item = &str> {
    set.keys.iter().map(|(key, _)| key)
}

/// Such as `"a" or ("b" and "c")`.
fn choice(sets: &[&ObjectRule]) -> String {
    let group = |set: &&ObjectRule| {
        let all = every(keys(set).map(quoted), set.required);
        if set.required > 1 { format!("({all})") } else { all }
    };
    alternatives(sets.iter().map(group), sets.len())
}

fn not_together<'k>(keys: impl Iterator<Item = &'k str>, count: usize) -> String {
    let keys = every(keys.map(quoted), count);
    if count == 1 {
        format!("the key {keys} is not allowed here")
    } else {
        format!("the keys {keys} are not allowed together")
    }
}

/// For an object that meets none of `branches`.
pub(super) fn none_met(rules: &[Rule], branches: &[RuleId]) -> Option<String> {
    let sets = key_sets(rules, branches).filter(|sets| sets.len() > 1)?;
    let noun = if sets.iter().all(|set| set.required == 1) { "a key" } else { "keys" };
    Some(format!("missing {noun}: expected {}", choice(&sets)))
}

/// For a value that meets the two branches `met` of a `oneOf`, of which `branches` can concern it.
pub(super) fn both_met(
    rules: &[Rule],
    branches: &[RuleId],
    met: [RuleId; 2],
    value: Node<'_>,
) -> Option<String> {
    let (first, second) = (key_set(rules, met[0])?, key_set(rules, met[1])?);
    let choice = key_sets(rules, branches).map(|sets| choice(&sets));
    if value.kind() != Kind::Object {
        return Some(format!("expected an object with {}, found {}", choice?, described(value)));
    }
    let both: Vec<_> =
        keys(first).chain(keys(second).filter(|key| first.keys.get(key).is_none())).collect();
    let clash = not_together(both.iter().copied(), both.len());
    Some(match choice {
        Some(choice) => format!("{clash}; expected only one of {choice}"),
        None => clash,
    })
}

/// For a value that `inner`, under `not`, accepts.
pub(super) fn forbidden(rules: &[Rule], inner: RuleId, value: Node<'_>) -> Option<String> {
    let branches = match &rules[inner].applicators[..] {
        [Applicator::AnyOf(any)] if rules[inner].object.is_none() => &any.rules[..],
        _ => &[inner],
    };
    let mut sets = key_sets(rules, branches)?.into_iter();
    let met = sets.find(|set| keys(set).all(|key| value.get(key).is_some()))?;
    Some(not_together(keys(met), met.required))
}
