//! [`index`]: gives each list of branches its decision tree (Goulet's method three, section 7.2).

use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;

use jsonloom_json::Kind;

use super::tags::{ABSENT, Allowed, Tag, Tags};
use crate::program::{Applicator, Branches, Chain, Choice, KINDS, Kinds, Rule, RuleId, TagIndex};

/// The most tags that one decision looks up in turn.
const MAX_DEPTH: usize = 4;

/// Roughly the most entries that the tree of one list may have for each of its branches.
const ENTRIES_PER_BRANCH: usize = 4_096;

pub(super) fn index(rules: &mut [Rule], order: &[RuleId], by_tag: bool) {
    let tags = by_tag.then(|| Tags::new(rules, order));
    let mut trees = Vec::new();
    for applicator in rules.iter().flat_map(|rule| &rule.applicators) {
        let gates: Vec<_> = match applicator {
            Applicator::AllOf(all) => all.rules.iter().map(|&id| guard(rules, id)).collect(),
            Applicator::AnyOf(any)
            | Applicator::OneOf(any)
            | Applicator::If(Chain { conditions: any, .. }) => {
                any.rules.iter().map(|&id| Some(id)).collect()
            }
            _ => continue,
        };
        trees.push(KINDS.map(|kind| {
            let kinds = |gate: Option<RuleId>| gate.map_or(Kinds::ALL, |id| rules[id].possible);
            let candidates =
                (0..gates.len()).filter(|&at| kinds(gates[at]).contains(kind)).collect();
            match &tags {
                Some(tags) if kind == Kind::Object => {
                    let budget = ENTRIES_PER_BRANCH * gates.len();
                    Planter { tags, gates: &gates, budget }.grow(candidates, 0)
                }
                _ => Choice::Candidates(candidates),
            }
        }));
    }
    drop(tags);
    let lists = rules.iter_mut().flat_map(|rule| &mut rule.applicators).filter_map(branches);
    for (list, tree) in lists.zip(trees) {
        list.by_kind = tree;
    }
}

fn branches(applicator: &mut Applicator) -> Option<&mut Branches> {
    match applicator {
        Applicator::AllOf(list) | Applicator::AnyOf(list) | Applicator::OneOf(list) => Some(list),
        Applicator::If(chain) => Some(&mut chain.conditions),
        _ => None,
    }
}

/// The condition without which a member of an `allOf` says nothing.
fn guard(rules: &[Rule], member: RuleId) -> Option<RuleId> {
    match rules[member].sole_applicator()? {
        Applicator::If(Chain { conditions, otherwise: None, .. }) => match conditions.rules[..] {
            [condition] => Some(condition),
            _ => None,
        },
        _ => None,
    }
}

struct Planter<'a, 'p> {
    tags: &'a Tags<'p>,
    /// For each branch, the rule that a value must pass for the branch to matter.
    gates: &'a [Option<RuleId>],
    budget: usize,
}

/// How the candidates would be split by one key.
struct Split<'p> {
    key: &'p str,
    tags: BTreeSet<Tag>,
    /// The sum over the tags of the candidates that each leaves.
    entries: usize,
    /// The candidates left if the key is absent.
    absent: usize,
}

impl<'p> Planter<'_, 'p> {
    fn allowed(&self, position: usize, key: &str) -> Option<&Allowed> {
        self.tags.keys[self.gates[position]?].get(key)
    }

    fn grow(&mut self, candidates: Vec<usize>, depth: usize) -> Choice {
        let worthwhile = candidates.len() > 1 && depth < MAX_DEPTH;
        let Some(split) = worthwhile.then(|| self.best_split(&candidates)).flatten() else {
            return Choice::Candidates(candidates);
        };
        self.budget -= split.entries;
        let mut lists: BTreeMap<_, _> = split.tags.iter().map(|&tag| (tag, Vec::new())).collect();
        let (mut unlisted, mut absent) = (Vec::new(), Vec::new());
        for position in candidates {
            let allowed = self.allowed(position, split.key);
            let allows = |tag| allowed.is_none_or(|allowed| allowed.contains(tag));
            absent.extend(allows(ABSENT).then_some(position));
            let finite = allowed.filter(|allowed| !allowed.all_but);
            unlisted.extend(finite.is_none().then_some(position));
            for &tag in finite.map_or(&split.tags, |finite| &finite.listed) {
                if let Some(list) = lists.get_mut(&tag).filter(|_| allows(tag)) {
                    list.push(position);
                }
            }
        }
        let tags = self.tags;
        let (mut choices, mut places) = (Vec::new(), BTreeMap::new());
        let mut place = |list: Vec<usize>| {
            *places.entry(list).or_insert_with_key(|list| {
                choices.push(self.grow(list.clone(), depth + 1));
                choices.len() - 1
            })
        };
        Choice::ByTag(Box::new(TagIndex {
            key: split.key.into(),
            tags: split.tags.iter().map(|&tag| tags.constants[tag]).collect(),
            listed: lists.into_values().map(&mut place).collect(),
            unlisted: place(unlisted),
            absent: place(absent),
            choices,
            leading_on: OnceLock::new(),
        }))
    }

    /// Of the keys that tell candidates apart, the one that most require, then that leaves fewest.
    fn best_split(&self, candidates: &[usize]) -> Option<Split<'p>> {
        let mut by_key = BTreeMap::<_, Vec<_>>::new();
        for gate in candidates.iter().filter_map(|&position| self.gates[position]) {
            for (&key, allowed) in &self.tags.keys[gate] {
                by_key.entry(key).or_default().push(allowed);
            }
        }
        let splits = by_key.into_iter().map(|(key, sets)| {
            let listed = sets.iter().flat_map(|set| set.listed.iter().copied());
            let tags: BTreeSet<_> = listed.filter(|&tag| tag != ABSENT).collect();
            let indifferent = candidates.len() - sets.len();
            let allowed = |set: &&Allowed| {
                let listed = set.listed.range(..ABSENT).count();
                if set.all_but { tags.len() - listed } else { listed }
            };
            let entries = indifferent * tags.len() + sets.iter().map(allowed).sum::<usize>();
            let absent = indifferent + sets.iter().filter(|set| set.contains(ABSENT)).count();
            Split { key, tags, entries, absent }
        });
        splits
            .filter(|split| split.entries < candidates.len() * split.tags.len())
            .filter(|split| split.entries <= self.budget)
            .min_by(|a, b| {
                let mean = (a.entries * b.tags.len()).cmp(&(b.entries * a.tags.len()));
                a.absent.cmp(&b.absent).then(mean)
            })
    }
}
