//! [`Branches`]: subschemas with an index that says which of them a value can concern.

use std::sync::OnceLock;

use jsonloom_json::Node;

use super::{Constants, KINDS, RuleId};

/// The subschemas of an `anyOf`, a `oneOf` or an `allOf`, or the conditions of an `if` chain.
#[derive(Debug, Default)]
pub(crate) struct Branches {
    pub(crate) rules: Vec<RuleId>,
    /// The choice for each kind of value. Linking fills it in.
    pub(crate) by_kind: [Choice; KINDS.len()],
}

/// A decision tree over tag keys, whose leaves are positions in [`Branches::rules`].
#[derive(Debug)]
pub(crate) enum Choice {
    Candidates(Vec<usize>),
    ByTag(Box<TagIndex>),
}

#[derive(Debug)]
pub(crate) struct TagIndex {
    pub(crate) key: Box<str>,
    pub(crate) tags: Constants,
    /// For each of `tags`, its place in `choices`.
    pub(crate) listed: Vec<usize>,
    /// The place for any other value.
    pub(crate) unlisted: usize,
    /// The place for objects without the key.
    pub(crate) absent: usize,
    pub(crate) choices: Vec<Choice>,
    /// Those of `tags` that leave some branch, once a message needs them.
    pub(crate) leading_on: OnceLock<Box<Constants>>,
}

impl Default for Choice {
    fn default() -> Self {
        Self::Candidates(Vec::new())
    }
}

impl TagIndex {
    #[inline]
    pub(crate) fn choose(&self, tag: Option<Node<'_>>) -> &Choice {
        let place = |tag| self.tags.position(tag).map_or(self.unlisted, |at| self.listed[at]);
        &self.choices[tag.map_or(self.absent, place)]
    }

    pub(crate) fn leading_on(&self) -> &Constants {
        let is_dead_end =
            |tag| matches!(self.choose(Some(tag)), Choice::Candidates(left) if left.is_empty());
        self.leading_on
            .get_or_init(|| Box::new(self.tags.iter().filter(|&tag| !is_dead_end(tag)).collect()))
    }
}

impl Branches {
    pub(crate) fn new(rules: Vec<RuleId>) -> Self {
        Self { rules, ..Self::default() }
    }

    /// The positions of the branches that `value` can concern, and the last tag that said so.
    #[inline]
    pub(crate) fn select(&self, value: Node<'_>) -> (&[usize], Option<&TagIndex>) {
        let (mut choice, mut last) = (&self.by_kind[value.kind() as usize], None);
        loop {
            match choice {
                Choice::Candidates(positions) => return (positions, last),
                Choice::ByTag(index) => {
                    (choice, last) = (index.choose(value.get(&index.key)), Some(&**index));
                }
            }
        }
    }

    /// The branches that `value` can concern, in order.
    #[inline]
    pub(crate) fn candidates(&self, value: Node<'_>) -> impl Iterator<Item = RuleId> + use<'_> {
        self.select(value).0.iter().map(|&position| self.rules[position])
    }
}
