//! [`Graph`]: schemas as formulas over a few tests, in which no draft or reference is left.

mod merge;
mod scalar;

use std::collections::BTreeSet;
use std::ops::Not;
use std::sync::Arc;

use foldhash::HashMap;
use jsonloom_json::{Kind, Node, NumberBuf, Value, with_stack};

pub(crate) use merge::merge;
pub(crate) use scalar::{Key, Scalar};

/// Every kind, those with the simplest values first.
pub(crate) const KINDS: [Kind; 6] =
    [Kind::String, Kind::Number, Kind::Boolean, Kind::Null, Kind::Object, Kind::Array];

/// A term of a [`Graph`], or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Formula(u32);

impl Formula {
    pub(crate) const TRUE: Self = Self(0);
    pub(crate) const FALSE: Self = Self(1);

    fn new(index: usize) -> Self {
        Self(index as u32 * 2)
    }

    pub(crate) fn index(self) -> usize {
        self.0 as usize / 2
    }

    pub(crate) fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    /// Itself if `keep`, and otherwise its negation.
    pub(crate) fn signed(self, keep: bool) -> Self {
        if keep { self } else { !self }
    }
}

impl Not for Formula {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// What a term asks of a value. As in JSON Schema, a test for one kind passes all other kinds.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Test {
    /// It meets all the parts.
    All,
    /// It meets exactly one part.
    One,
    Is(Kind),
    Among(BTreeSet<Scalar>),
    Minimum {
        limit: NumberBuf,
        exclusive: bool,
    },
    Maximum {
        limit: NumberBuf,
        exclusive: bool,
    },
    MultipleOf(NumberBuf),
    /// It has at least this many characters, elements or members.
    AtLeast(Kind, u64),
    /// It has at most this many.
    AtMost(Kind, u64),
    Pattern(Key),
    Format(&'static str),
    /// The element at this index, if there is one, meets the part.
    Element(usize),
    /// The elements from this index on meet the part.
    Elements(usize),
    Unique,
    Required(Key),
    /// The value under this key, if there is one, meets the part.
    Field(Key),
    /// Under each key that meets the first part, the value meets the second.
    Members,
    /// A keyword that is not reasoned about. It means the same wherever `detail` and parts do.
    Opaque {
        keyword: &'static str,
        kind: Option<Kind>,
        detail: String,
    },
    /// Something whose meaning is unknown, and which equals nothing else.
    Unread(&'static str),
}

impl Test {
    /// The one kind that it can reject.
    pub(crate) fn kind(&self) -> Option<Kind> {
        match self {
            Self::All | Self::One | Self::Is(_) | Self::Among(_) | Self::Unread(_) => None,
            Self::Minimum { .. } | Self::Maximum { .. } | Self::MultipleOf(_) => Some(Kind::Number),
            Self::AtLeast(kind, _) | Self::AtMost(kind, _) => Some(*kind),
            Self::Pattern(_) | Self::Format(_) => Some(Kind::String),
            Self::Element(_) | Self::Elements(_) | Self::Unique => Some(Kind::Array),
            Self::Required(_) | Self::Field(_) | Self::Members => Some(Kind::Object),
            Self::Opaque { kind, .. } => *kind,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Term {
    pub(crate) test: Test,
    pub(crate) parts: Vec<Formula>,
}

impl Term {
    /// Puts the parts in their normal order, where their order does not count.
    fn new(test: Test, mut parts: Vec<Formula>) -> Self {
        if matches!(test, Test::All | Test::One) {
            parts.sort_unstable();
        }
        if test == Test::All {
            parts.dedup();
            parts.retain(|&part| part != Formula::TRUE);
        }
        Self { test, parts }
    }

    /// The memory that it takes in a graph, apart from the texts that it shares.
    fn bytes(&self) -> usize {
        let listed = if let Test::Among(values) = &self.test { 400 + 48 * values.len() } else { 0 };
        192 + 4 * self.parts.len() + listed
    }
}

/// Terms that refer to each other. Every cycle leads into a part of the value.
#[derive(Debug)]
pub(crate) struct Graph {
    terms: Vec<Arc<Term>>,
    known: HashMap<Arc<Term>, Formula>,
    /// The formulas that a reference leads to.
    pub(crate) definitions: BTreeSet<Formula>,
    bytes: usize,
}

impl Graph {
    pub(crate) fn new() -> Self {
        let (terms, known, definitions) = Default::default();
        let mut graph = Self { terms, known, definitions, bytes: 0 };
        graph.reserve();
        graph
    }

    /// The memory of the terms that have been added.
    pub(crate) fn bytes(&self) -> usize {
        self.bytes
    }

    /// The term of `formula`, whatever its sign.
    pub(crate) fn term(&self, formula: Formula) -> Arc<Term> {
        Arc::clone(&self.terms[formula.index()])
    }

    /// A formula that can be referred to before [`Self::define`] says what it is.
    pub(crate) fn reserve(&mut self) -> Formula {
        self.terms.push(Arc::new(Term::new(Test::All, Vec::new())));
        Formula::new(self.terms.len() - 1)
    }

    pub(crate) fn define(&mut self, reserved: Formula, test: Test, parts: Vec<Formula>) {
        self.terms[reserved.index()] = Arc::new(Term::new(test, parts));
    }

    pub(crate) fn add(&mut self, test: Test, parts: impl Into<Vec<Formula>>) -> Formula {
        let term = Term::new(test, parts.into());
        match (&term.test, &term.parts[..]) {
            (Test::All, []) => Formula::TRUE,
            (Test::All | Test::One, &[only]) => only,
            (Test::One, []) | (Test::All, [Formula::FALSE, ..]) => Formula::FALSE,
            _ => *self.known.entry(Arc::new(term)).or_insert_with_key(|term| {
                self.bytes += term.bytes();
                self.terms.push(Arc::clone(term));
                Formula::new(self.terms.len() - 1)
            }),
        }
    }

    /// A formula of unknown meaning, which equals no other.
    pub(crate) fn unread(&mut self, what: &'static str) -> Formula {
        let unread = self.reserve();
        self.define(unread, Test::Unread(what), Vec::new());
        unread
    }

    pub(crate) fn test(&mut self, test: Test) -> Formula {
        self.add(test, [])
    }

    pub(crate) fn all(&mut self, parts: impl IntoIterator<Item = Formula>) -> Formula {
        self.add(Test::All, Vec::from_iter(parts))
    }

    pub(crate) fn any(&mut self, parts: impl IntoIterator<Item = Formula>) -> Formula {
        !self.all(parts.into_iter().map(Not::not))
    }

    pub(crate) fn among(&mut self, values: impl IntoIterator<Item = Scalar>) -> Formula {
        let values = BTreeSet::from_iter(values);
        if values.is_empty() { Formula::FALSE } else { self.test(Test::Among(values)) }
    }

    /// The strings that are none of `keys`.
    pub(crate) fn other_than<'k>(&mut self, keys: impl IntoIterator<Item = &'k Key>) -> Formula {
        !self.among(keys.into_iter().cloned().map(Scalar::String))
    }

    /// The objects that have one of `values` under `key`.
    pub(crate) fn tagged(
        &mut self,
        key: &Key,
        values: impl IntoIterator<Item = Scalar>,
    ) -> Formula {
        let values = self.among(values);
        let field = self.add(Test::Field(key.clone()), [values]);
        let [object, required] =
            [Test::Is(Kind::Object), Test::Required(key.clone())].map(|t| self.test(t));
        self.all([object, required, field])
    }

    /// The terms with this test and more than `least` parts.
    pub(crate) fn wide_terms(&self, test: &Test, least: usize) -> Vec<Formula> {
        let is_wanted =
            |&at: &usize| self.terms[at].test == *test && self.terms[at].parts.len() > least;
        (0..self.terms.len()).filter(is_wanted).map(Formula::new).collect()
    }

    /// The numbers that are whole, and all other kinds.
    pub(crate) fn whole(&mut self) -> Formula {
        self.test(Test::MultipleOf(1_u64.into()))
    }

    /// The formula that only `value` meets.
    pub(crate) fn constant(&mut self, value: Node<'_>) -> Formula {
        let mut all = Vec::new();
        let size = match value.value() {
            Value::Array(array) => {
                for (index, element) in array.iter().enumerate() {
                    let element = with_stack(|| self.constant(element));
                    all.push(self.add(Test::Element(index), [element]));
                }
                all.push(self.test(Test::AtLeast(Kind::Array, array.len() as u64)));
                array.len()
            }
            Value::Object(object) => {
                for (key, member) in object {
                    let member = with_stack(|| self.constant(member));
                    all.push(self.add(Test::Field(key.into()), [member]));
                    all.push(self.test(Test::Required(key.into())));
                }
                object.len()
            }
            _ => return self.among(Scalar::of(value)),
        };
        all.push(self.test(Test::Is(value.kind())));
        all.push(self.test(Test::AtMost(value.kind(), size as u64)));
        self.all(all)
    }
}
