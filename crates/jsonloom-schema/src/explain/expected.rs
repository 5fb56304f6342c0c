//! [`Expected`]: the types and the constants that a value should have been one of.

use foldhash::HashSet;
use jsonloom_json::Node;

use crate::program::{Constants, Rule};
use crate::run::is_integer;
use crate::text::{MAX_LISTED, alternatives, described, joined, literal, suggestion};
use crate::{Type, Types};

/// Of a union's branches, the most lists that are kept and the most constants that are counted.
const MAX_MERGED: usize = 256;

/// It borrows the lists, so that its size does not follow theirs.
#[derive(Default)]
pub(super) struct Expected<'a> {
    types: Types,
    lists: Vec<&'a Constants>,
}

impl<'a> Expected<'a> {
    pub(super) const NOTHING: &'a Self = &Self { types: Types::NONE, lists: Vec::new() };

    /// The keyword of `rule` for which `value` is the wrong constant or type, and what it wants.
    pub(super) fn unmet(rule: &'a Rule, value: Node<'_>) -> Option<(&'static str, Self)> {
        if let Some((keyword, list)) =
            rule.constants.iter().find(|(_, c)| c.position(value).is_none())
        {
            return Some((keyword, list.into()));
        }
        let wants_integer = rule.number.as_ref().is_some_and(|number| number.integer);
        let is_wrong = !rule.typed_kinds().contains(value.kind())
            || (wants_integer && value.as_number().is_some_and(|number| !is_integer(rule, number)));
        is_wrong.then(|| ("type", rule.types.into()))
    }

    /// Allows what `other` allows, too.
    pub(super) fn add(&mut self, other: &Self) {
        self.types = self.types.union(other.types);
        for &list in &other.lists {
            // One list beyond the limit shows that there are more.
            if self.lists.len() <= MAX_MERGED
                && !self.lists.iter().any(|&known| std::ptr::eq(known, list))
            {
                self.lists.push(list);
            }
        }
    }

    pub(super) fn message(&self, found: Node<'_>) -> String {
        let (constants, count) = self.constants();
        let types =
            self.types.iter().filter(|&t| t != Type::Integer || !self.types.contains(Type::Number));
        let types: Vec<_> = types.map(|name| name.to_string()).collect();
        let total = count.map(|count| count + types.len());
        let options = constants.into_iter().map(literal).chain(types);
        let options = if let Some(total) = total {
            alternatives(options, total)
        } else {
            joined(options.take(MAX_LISTED).chain(["one of many more".to_owned()]).collect(), "or")
        };
        let meant = found.as_str().filter(|_| count != Some(1)).and_then(|text| {
            let nearest =
                self.lists.iter().filter_map(|list| list.speller().nearest(text, |_| true));
            nearest.min_by_key(|&(edits, _)| edits).map(|(_, name)| name)
        });
        format!("expected {options}, found {}{}", described(found), suggestion(meant))
    }

    /// The first distinct constants, and how many there are if that is cheap to know.
    fn constants(&self) -> (Vec<Node<'a>>, Option<usize>) {
        if let [list] = self.lists[..] {
            return (list.iter().take(MAX_LISTED).collect(), Some(list.iter().len()));
        }
        let mut all = self.lists.iter().flat_map(|list| list.iter());
        let mut seen = HashSet::default();
        let distinct: Vec<_> =
            all.by_ref().take(MAX_MERGED).filter(|&constant| seen.insert(constant)).collect();
        let count = all.next().is_none().then_some(distinct.len());
        (distinct, count)
    }
}

impl From<Types> for Expected<'_> {
    fn from(types: Types) -> Self {
        Self { types, lists: Vec::new() }
    }
}

impl<'a> From<&'a Constants> for Expected<'a> {
    fn from(list: &'a Constants) -> Self {
        Self { types: Types::NONE, lists: vec![list] }
    }
}
