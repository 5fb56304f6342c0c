//! [`Tags`]: for each rule, the values that it allows under each key of an object.
//!
//! Every set here may hold too much and never too little, so a branch that it rules out is certain
//! to fail.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use foldhash::HashMap;
use jsonloom_json::{Kind, Node};

use crate::program::{Applicator, Kinds, Rule, RuleId};

/// A constant, by its place in [`Tags::constants`]; or [`ABSENT`].
pub(super) type Tag = usize;

/// What an object without the key has under it.
pub(super) const ABSENT: Tag = usize::MAX;

/// The most keys that are followed for one rule; those with the fewest values are kept.
const MAX_KEYS: usize = 64;

/// The `listed` values, or all but those.
#[derive(Clone, Debug)]
pub(super) struct Allowed {
    pub(super) listed: Rc<BTreeSet<Tag>>,
    pub(super) all_but: bool,
}

impl Allowed {
    fn new(listed: impl IntoIterator<Item = Tag>, all_but: bool) -> Self {
        Self { listed: Rc::new(listed.into_iter().collect()), all_but }
    }

    pub(super) fn contains(&self, tag: Tag) -> bool {
        self.listed.contains(&tag) != self.all_but
    }

    fn complement(&self) -> Self {
        Self { listed: Rc::clone(&self.listed), all_but: !self.all_but }
    }

    fn union(mut self, other: &Self) -> Self {
        match (self.all_but, other.all_but) {
            (false, false) => Rc::make_mut(&mut self.listed).extend(other.listed.iter()),
            (false, true) => return other.clone().union(&self),
            (true, _) => Rc::make_mut(&mut self.listed).retain(|&tag| !other.contains(tag)),
        }
        self
    }

    fn intersection(&self, other: &Self) -> Self {
        self.complement().union(&other.complement()).complement()
    }
}

pub(super) type Keys<'p> = BTreeMap<&'p str, Allowed>;

pub(super) struct Tags<'p> {
    rules: &'p [Rule],
    pub(super) constants: Vec<Node<'p>>,
    numbers: HashMap<Node<'p>, Tag>,
    /// What each rule allows as the value itself, if that is known.
    values: Vec<Option<Allowed>>,
    /// What each rule allows under each key.
    pub(super) keys: Vec<Keys<'p>>,
}

impl<'p> Tags<'p> {
    pub(super) fn new(rules: &'p [Rule], order: &[RuleId]) -> Self {
        let mut tags = Self {
            rules,
            constants: Vec::new(),
            numbers: HashMap::default(),
            values: vec![None; rules.len()],
            keys: vec![Keys::new(); rules.len()],
        };
        // Numbered in the order of the text, which is the order that messages list them in.
        let mut written: Vec<_> = rules.iter().filter(|rule| !rule.constants.is_empty()).collect();
        written.sort_by_key(|rule| (rule.origin.source, rule.origin.node));
        for value in written.iter().flat_map(|rule| &rule.constants).flat_map(|(_, c)| c.iter()) {
            tags.numbers.entry(value).or_insert_with(|| {
                tags.constants.push(value);
                tags.constants.len() - 1
            });
        }
        for &id in order {
            tags.values[id] = tags.values_of(&rules[id]);
        }
        for &id in order {
            tags.keys[id] = tags.keys_of(&rules[id]);
        }
        tags
    }

    fn values_of(&self, rule: &'p Rule) -> Option<Allowed> {
        let mut parts: Vec<_> = (rule.constants.iter())
            .map(|(_, listed)| Allowed::new(listed.iter().map(|value| self.numbers[&value]), false))
            .collect();
        for applicator in &rule.applicators {
            match applicator {
                Applicator::Reference(target) => parts.extend(self.values[*target].clone()),
                Applicator::AllOf(all) => {
                    parts.extend(all.rules.iter().filter_map(|&id| self.values[id].clone()));
                }
                Applicator::AnyOf(any) | Applicator::OneOf(any) => {
                    parts.extend(any.rules.iter().try_fold(Allowed::new([], false), |sum, &id| {
                        Some(sum.union(self.values[id].as_ref()?))
                    }));
                }
                Applicator::Not(inner) => {
                    parts.extend(self.exactly(*inner).map(Allowed::complement));
                }
                Applicator::If(_) | Applicator::Dependent(..) | Applicator::Cycle(_) => {}
            }
        }
        parts.into_iter().reduce(|all, part| all.intersection(&part))
    }

    /// The values that the rule accepts, if it is nothing but a list of them.
    fn exactly(&self, id: RuleId) -> Option<&Allowed> {
        let rule = &self.rules[id];
        let kinds = rule.constants.first()?.1.kinds;
        let in_doubt = kinds & (!rule.typed_kinds() | rule.constrained_kinds());
        self.values[id].as_ref().filter(|_| in_doubt == Kinds::NONE && rule.applicators.is_empty())
    }

    fn keys_of(&self, rule: &'p Rule) -> Keys<'p> {
        let mut keys = Keys::new();
        let mut require = |key, allowed: &Allowed| {
            (keys.entry(key))
                .and_modify(|known: &mut Allowed| *known = known.intersection(allowed))
                .or_insert_with(|| allowed.clone());
        };
        for (key, property) in rule.object.iter().flat_map(|object| object.keys.iter()) {
            if let Some(mut allowed) = property.rule.and_then(|id| self.values[id].clone()) {
                if allowed.contains(ABSENT) == property.required {
                    Rc::make_mut(&mut allowed.listed).insert(ABSENT);
                }
                require(key, &allowed);
            }
        }
        for applicator in &rule.applicators {
            let mut require_all =
                |keys: &Keys<'p>| keys.iter().for_each(|(k, set)| require(k, set));
            match applicator {
                Applicator::Reference(target) => require_all(&self.keys[*target]),
                Applicator::AllOf(all) => {
                    all.rules.iter().for_each(|&id| require_all(&self.keys[id]));
                }
                Applicator::AnyOf(any) | Applicator::OneOf(any) => {
                    require_all(&self.common(&any.rules));
                }
                Applicator::Not(_)
                | Applicator::If(_)
                | Applicator::Dependent(..)
                | Applicator::Cycle(_) => {}
            }
        }
        if keys.len() > MAX_KEYS {
            let mut ranked: Vec<_> = keys.into_iter().collect();
            ranked.sort_by_key(|(_, allowed)| allowed.listed.len());
            return ranked.into_iter().take(MAX_KEYS).collect();
        }
        keys
    }

    /// The keys that every branch for objects restricts, each with all that they allow.
    fn common(&self, branches: &[RuleId]) -> Keys<'p> {
        let mut branches = (branches.iter())
            .filter(|&&id| self.rules[id].possible.contains(Kind::Object))
            .map(|&id| &self.keys[id]);
        let first = branches.next().cloned().unwrap_or_default();
        branches.fold(first, |common, branch| {
            let widen = |(key, allowed): (_, Allowed)| Some((key, allowed.union(branch.get(key)?)));
            common.into_iter().filter_map(widen).collect()
        })
    }
}
