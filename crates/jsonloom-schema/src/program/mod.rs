//! [`Program`]: a compiled schema, as a graph of [`Rule`]s in which no draft or URI is left.

mod constants;
mod dispatch;
mod kinds;
mod table;

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use foldhash::{HashMap, HashSet};
use jsonloom_json::NumberBuf;

pub(crate) use constants::Constants;
pub(crate) use dispatch::{Branches, Choice, TagIndex};
pub(crate) use kinds::{KINDS, Kinds};
pub(crate) use table::Table;

use crate::Types;
use crate::format::Format;
use crate::load::{Dialect, Source};
use crate::path::PointerWalk;
use crate::pattern::Pattern;
use crate::spelling::Speller;
use crate::warning::Finding;

/// An index into [`Program::rules`].
pub(crate) type RuleId = usize;

#[derive(Debug)]
pub(crate) struct Program {
    pub(crate) rules: Vec<Rule>,
    pub(crate) root: RuleId,
    /// The node of the first source that the root was compiled from, and its dialect.
    pub(crate) start: (usize, Dialect),
    /// The documents that it was compiled from, the schema itself first.
    pub(crate) sources: Vec<Source>,
    /// The flaws for which a strict compilation would have failed.
    pub(crate) tolerated: Vec<Finding>,
    /// The dialect at the root of each resource.
    pub(crate) dialects: HashMap<Address, Dialect>,
    pub(crate) targets: Targets,
}

/// A source, and the id of a node in it.
pub(crate) type Address = (usize, usize);

/// Where each reference leads, unless that depends on the way by which it is reached.
pub(crate) type Targets = HashMap<Address, Option<(Address, Dialect)>>;

impl Program {
    /// The rules that the root leads to, which leaves out unused definitions.
    pub(crate) fn reachable(&self) -> Vec<&Rule> {
        reachable(&self.rules, vec![self.root], Rule::part_schemas)
    }

    /// The URI of the schema that each rule was compiled from; only a fragment in the main document.
    pub(crate) fn schema_paths(&self, rules: Vec<RuleId>) -> HashMap<RuleId, String> {
        let mut by_source = BTreeMap::<_, Vec<_>>::new();
        for rule in rules {
            by_source.entry(self.rules[rule].origin.source).or_default().push(rule);
        }
        let mut paths = HashMap::default();
        for (position, rules) in by_source {
            let source = &self.sources[position];
            let uri = if position == 0 { "" } else { crate::uri::display(&source.uri) };
            let node = |&rule: &RuleId| self.rules[rule].origin.node;
            let pointers = PointerWalk::pointers(source.document.root(), rules.iter().map(node));
            for rule in rules {
                paths.entry(rule).or_insert_with(|| format!("{uri}#{}", pointers[&node(&rule)]));
            }
        }
        paths
    }
}

/// The rules that `pending` lead to in place and by `step`, each once.
pub(crate) fn reachable(
    rules: &[Rule],
    mut pending: Vec<RuleId>,
    step: impl Fn(&Rule) -> Vec<RuleId>,
) -> Vec<&Rule> {
    let (mut seen, mut found) = (HashSet::default(), Vec::new());
    while let Some(id) = pending.pop() {
        if seen.insert(id) {
            pending.extend(rules[id].applicators.iter().flat_map(Applicator::subschemas));
            pending.extend(step(&rules[id]));
            found.push(&rules[id]);
        }
    }
    found
}

/// Where a rule was written.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Origin {
    pub(crate) source: usize,
    pub(crate) node: usize,
    pub(crate) dialect: Dialect,
}

/// One schema. The default is `true`.
#[derive(Debug, Default)]
#[expect(clippy::struct_excessive_bools, reason = "they are independent facts about the schema")]
pub(crate) struct Rule {
    pub(crate) origin: Origin,
    /// Whether it is the schema `false`.
    pub(crate) never: bool,
    pub(crate) types: Types,
    /// `enum` and `const`, each with its keyword.
    pub(crate) constants: Vec<(&'static str, Constants)>,
    pub(crate) number: Option<Box<NumberRule>>,
    pub(crate) string: Option<Box<StringRule>>,
    pub(crate) array: Option<Box<ArrayRule>>,
    pub(crate) object: Option<Box<ObjectRule>>,
    pub(crate) applicators: Vec<Applicator>,
    pub(crate) unevaluated_items: Option<RuleId>,
    pub(crate) unevaluated_properties: Option<RuleId>,

    // Linking works out the rest.
    /// The kinds of which it accepts every value.
    pub(crate) free: Kinds,
    /// Whether it accepts every number that is written as an integer.
    pub(crate) free_integers: bool,
    /// The kinds of which it may accept some value.
    pub(crate) possible: Kinds,
    /// Whether it has subschemas or closes a cycle.
    pub(crate) nested: bool,
    /// Whether it can be asked about one value more than once.
    pub(crate) reused: bool,
}

/// A keyword that applies subschemas to the value itself.
#[derive(Debug)]
pub(crate) enum Applicator {
    /// `$ref`, `$dynamicRef` or `$recursiveRef`.
    Reference(RuleId),
    AllOf(Branches),
    AnyOf(Branches),
    OneOf(Branches),
    Not(RuleId),
    If(Chain),
    /// An entry of `dependentSchemas`.
    Dependent(Box<str>, RuleId),
    /// Stands for the step that would close the cycle through the schemas at these paths.
    Cycle(Vec<String>),
}

/// `if`, `then` and `else`, with each `else` that is only another `if` joined on.
#[derive(Debug, Default)]
pub(crate) struct Chain {
    pub(crate) conditions: Branches,
    /// The `then` of each condition.
    pub(crate) consequences: Vec<Option<RuleId>>,
    pub(crate) otherwise: Option<RuleId>,
}

/// Inclusive limits on a count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Limits {
    pub(crate) min: usize,
    pub(crate) max: usize,
}

impl Limits {
    pub(crate) const NONE: Self = Self { min: 0, max: usize::MAX };

    #[inline]
    pub(crate) fn contains(self, count: usize) -> bool {
        self.min <= count && count <= self.max
    }
}

#[derive(Debug)]
pub(crate) struct NumberRule {
    /// Whether `type` allows integers and no other numbers.
    pub(crate) integer: bool,
    pub(crate) bounds: Vec<Bound>,
    pub(crate) multiple_of: Option<NumberBuf>,
}

#[derive(Debug)]
pub(crate) struct Bound {
    pub(crate) keyword: &'static str,
    pub(crate) limit: NumberBuf,
    /// How a number inside the bound compares with the limit.
    pub(crate) side: std::cmp::Ordering,
    pub(crate) exclusive: bool,
}

#[derive(Debug)]
pub(crate) struct StringRule {
    pub(crate) length: Limits,
    pub(crate) pattern: Option<Arc<Pattern>>,
    pub(crate) format: Option<Format>,
}

#[derive(Debug)]
pub(crate) struct ArrayRule {
    /// The rule that it is part of.
    pub(crate) owner: RuleId,
    pub(crate) length: Limits,
    pub(crate) unique: bool,
    pub(crate) prefix: Vec<RuleId>,
    /// For the elements after the prefix.
    pub(crate) rest: Option<RuleId>,
    pub(crate) contains: Option<(RuleId, Limits)>,
}

#[derive(Debug)]
pub(crate) struct ObjectRule {
    /// The rule that it is part of.
    pub(crate) owner: RuleId,
    pub(crate) size: Limits,
    /// The keys under `properties` or `required`.
    pub(crate) keys: Table<Property>,
    /// How many of `keys` are required.
    pub(crate) required: usize,
    pub(crate) patterns: Vec<(Arc<Pattern>, RuleId)>,
    pub(crate) additional: Option<RuleId>,
    pub(crate) names: Option<RuleId>,
    pub(crate) dependencies: Vec<Dependency>,
    /// Over `keys`, once a message needs it.
    pub(crate) speller: OnceLock<Box<Speller>>,
}

impl ObjectRule {
    pub(crate) fn speller(&self) -> &Speller {
        self.speller.get_or_init(|| Box::new(Speller::new(self.keys.iter().map(|(key, _)| key))))
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Property {
    pub(crate) rule: Option<RuleId>,
    pub(crate) required: bool,
}

/// That an object with `key` must also have `needs`.
#[derive(Debug)]
pub(crate) struct Dependency {
    pub(crate) keyword: &'static str,
    pub(crate) key: Box<str>,
    pub(crate) needs: Box<str>,
}

impl Applicator {
    pub(crate) fn subschemas(&self) -> Vec<RuleId> {
        match self {
            Self::Reference(rule) | Self::Not(rule) | Self::Dependent(_, rule) => vec![*rule],
            Self::AllOf(list) | Self::AnyOf(list) | Self::OneOf(list) => list.rules.clone(),
            Self::Cycle(_) => Vec::new(),
            Self::If(Chain { conditions, consequences, otherwise }) => {
                let outcomes = consequences.iter().flatten().chain(otherwise);
                conditions.rules.iter().chain(outcomes).copied().collect()
            }
        }
    }

    pub(crate) fn subschemas_mut(&mut self) -> Vec<&mut RuleId> {
        match self {
            Self::Reference(rule) | Self::Not(rule) | Self::Dependent(_, rule) => vec![rule],
            Self::AllOf(list) | Self::AnyOf(list) | Self::OneOf(list) => {
                list.rules.iter_mut().collect()
            }
            Self::Cycle(_) => Vec::new(),
            Self::If(chain) => (chain.conditions.rules.iter_mut())
                .chain(chain.consequences.iter_mut().flatten())
                .chain(&mut chain.otherwise)
                .collect(),
        }
    }
}

impl Rule {
    /// Every subschema, whether of the value itself or of a part.
    pub(crate) fn subschemas_mut(&mut self) -> Vec<&mut RuleId> {
        let mut all: Vec<_> =
            self.applicators.iter_mut().flat_map(Applicator::subschemas_mut).collect();
        all.extend(self.unevaluated_items.iter_mut().chain(&mut self.unevaluated_properties));
        if let Some(array) = self.array.as_deref_mut() {
            all.extend(array.prefix.iter_mut().chain(&mut array.rest));
            all.extend(array.contains.as_mut().map(|(rule, _)| rule));
        }
        if let Some(object) = self.object.as_deref_mut() {
            all.extend(object.keys.values_mut().flat_map(|property| &mut property.rule));
            all.extend(object.patterns.iter_mut().map(|(_, rule)| rule));
            all.extend(object.additional.iter_mut().chain(&mut object.names));
        }
        all
    }

    /// The subschemas of the value's elements, members and keys.
    fn part_schemas(&self) -> Vec<RuleId> {
        let mut all = Vec::from_iter(self.unevaluated_items);
        all.extend(self.unevaluated_properties);
        if let Some(array) = &self.array {
            all.extend(array.prefix.iter().chain(&array.rest));
            all.extend(array.contains.map(|(rule, _)| rule));
        }
        if let Some(object) = &self.object {
            all.extend(object.keys.iter().filter_map(|(_, property)| property.rule));
            all.extend(object.patterns.iter().map(|&(_, rule)| rule));
            all.extend(object.additional.iter().chain(&object.names));
        }
        all
    }

    pub(crate) fn closes_cycle(&self) -> bool {
        matches!(self.applicators[..], [Applicator::Cycle(_)])
    }

    /// The kinds that `type` allows.
    pub(crate) fn typed_kinds(&self) -> Kinds {
        match self.types {
            _ if self.never => Kinds::NONE,
            types if types.is_empty() => Kinds::ALL,
            types => types.iter().map(crate::Type::kind).collect(),
        }
    }

    /// The kinds for which it has keywords of their own.
    pub(crate) fn constrained_kinds(&self) -> Kinds {
        use jsonloom_json::Kind;
        Kinds::matching(|kind| match kind {
            Kind::Null | Kind::Boolean => false,
            Kind::Number => self.number.is_some(),
            Kind::String => self.string.is_some(),
            Kind::Array => self.array.is_some() || self.unevaluated_items.is_some(),
            Kind::Object => self.object.is_some() || self.unevaluated_properties.is_some(),
        })
    }

    /// Its one applicator, if it has no other keyword.
    pub(crate) fn sole_applicator(&self) -> Option<&Applicator> {
        let bare = self.typed_kinds() == Kinds::ALL
            && self.constants.is_empty()
            && self.constrained_kinds() == Kinds::NONE;
        match &self.applicators[..] {
            [applicator] if bare => Some(applicator),
            _ => None,
        }
    }
}
