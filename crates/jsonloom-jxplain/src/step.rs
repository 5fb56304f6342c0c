//! [`Step`]: one way into objects and arrays alike, whose indices the paper also calls keys.

use indexmap::IndexMap;
use jsonloom_json::{Kind, Node, Segment};

/// A map that keeps the order in which its keys came.
pub(crate) type Table<K, V> = IndexMap<K, V, foldhash::fast::RandomState>;

/// The kinds of value that hold others.
pub(crate) const COMPLEX: [Kind; 2] = [Kind::Object, Kind::Array];

/// The way from a value to one inside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Step<'a> {
    Key(&'a str),
    Index(usize),
    /// To any value of a collection of this kind.
    Any(Kind),
}

impl From<Step<'_>> for Segment {
    fn from(step: Step<'_>) -> Self {
        match step {
            Step::Key(key) => key.into(),
            Step::Index(index) => index.into(),
            Step::Any(_) => Self::Any,
        }
    }
}

/// The values directly inside `value`.
pub(crate) fn fields(value: Node<'_>) -> impl Iterator<Item = (Step<'_>, Node<'_>)> {
    let members = value.as_object().into_iter().flatten();
    let elements = value.as_array().into_iter().flatten().enumerate();
    (members.map(|(key, member)| (Step::Key(key), member)))
        .chain(elements.map(|(index, element)| (Step::Index(index), element)))
}

/// The values directly inside any of `bag`.
pub(crate) fn nested<'a>(bag: &[Node<'a>]) -> impl Iterator<Item = Node<'a>> {
    bag.iter().flat_map(|&value| fields(value)).map(|(_, field)| field)
}

/// The values directly inside any of `bag`, in a bag for each step. Indices come in order.
pub(crate) fn by_step<'a>(bag: &[Node<'a>]) -> Table<Step<'a>, Vec<Node<'a>>> {
    let mut bags = Table::<_, Vec<_>>::default();
    for (step, field) in bag.iter().flat_map(|&value| fields(value)) {
        bags.entry(step).or_default().push(field);
    }
    bags
}

/// The values of `bag` that are of this kind, if there are any.
pub(crate) fn of_kind<'a>(bag: &[Node<'a>], kind: Kind) -> Option<Vec<Node<'a>>> {
    let values: Vec<_> = bag.iter().copied().filter(|value| value.kind() == kind).collect();
    (!values.is_empty()).then_some(values)
}
