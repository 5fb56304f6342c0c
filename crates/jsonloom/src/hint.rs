//! [`Hint`]: a decision that the user pins in advance.

use std::collections::BTreeSet;
use std::fmt;

use jsonloom_gold::{Arrays, Objects, Plan, Position, PositionId};
use jsonloom_json::{Kind, Node, Pointer, Segment, Value};
use jsonloom_plan::Choice;

/// What a [`Hint`] says about the values at its path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decision {
    /// The objects are maps: their keys are data.
    Map,
    /// The objects are records: their keys are fields.
    Record,
    /// The arrays are tuples, with a schema for each place.
    Tuple,
    /// The arrays are lists, with one schema for all elements.
    List,
    /// The value is the tag of the object that holds it.
    Tag,
    /// The strings and numbers are listed in an `enum`.
    Enum,
    /// They are not, nor are they a tag.
    NoEnum,
    /// The value is no tag.
    NoTag,
}

impl Decision {
    pub(crate) fn choice(self) -> Choice {
        match self {
            Self::Map => Choice::Map,
            Self::Record => Choice::Record,
            Self::Tuple => Choice::Tuple,
            Self::List => Choice::List,
            Self::Tag => Choice::Tag,
            Self::NoTag => Choice::NoTag,
            Self::Enum => Choice::Enum,
            Self::NoEnum => Choice::NoEnum,
        }
    }

    /// What it applies to, in words.
    pub(crate) fn subject(self) -> &'static str {
        match self {
            Self::Map | Self::Record => "object",
            Self::Tuple | Self::List => "array",
            Self::Tag | Self::NoTag => "value that can be a tag",
            Self::Enum | Self::NoEnum => "string or number",
        }
    }
}

impl fmt::Display for Decision {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Map => "map",
            Self::Record => "record",
            Self::Tuple => "tuple",
            Self::List => "list",
            Self::Tag => "tag",
            Self::NoTag => "no-tag",
            Self::Enum => "enum",
            Self::NoEnum => "no-enum",
        })
    }
}

/// A decision for the values at a path. It also holds wherever their definition is shared.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hint {
    decision: Decision,
    path: Pointer,
}

impl Hint {
    /// Pins `decision` at `path`.
    pub fn new(decision: Decision, path: Pointer) -> Self {
        Self { decision, path }
    }

    /// The decision.
    pub fn decision(&self) -> Decision {
        self.decision
    }

    /// Where it holds.
    pub fn path(&self) -> &Pointer {
        &self.path
    }

    /// Whether `plan` has its path, and reads the values there as it says.
    pub fn is_followed_by(&self, plan: &Plan) -> bool {
        let at = |path| positions_at(plan, path);
        let has_tag = || {
            let Some((Segment::Key(key), above)) = self.path.segments().split_last() else {
                return false;
            };
            let is_on = |at: &&Position, keys: &[&String]| matches!(&at.objects, Objects::Tagged(union) if union.path.iter().eq(keys.iter().copied()));
            at(above).iter().any(|at| is_on(at, &[key]))
                || matches!(above.split_last(), Some((Segment::Key(outer), above))
                    if at(above).iter().any(|at| is_on(at, &[outer, key])))
        };
        let is_map =
            |at: &Position| matches!(&at.objects, Objects::Record(it) if it.rest.is_some());
        let is_tuple = |at: &Position| matches!(at.arrays, Arrays::Tuple(_));
        let own = at(self.path.segments());
        let any = |test: &dyn Fn(&Position) -> bool| own.iter().any(|&at| test(at));
        !own.is_empty()
            && match self.decision {
                Decision::Map => any(&is_map),
                Decision::Record => !any(&is_map),
                Decision::Tuple => any(&is_tuple),
                Decision::List => !any(&is_tuple),
                Decision::Tag => has_tag(),
                Decision::NoTag => !has_tag(),
                Decision::Enum => any(&|at| at.enumerate == Some(true)),
                Decision::NoEnum => any(&|at| at.enumerate == Some(false)) && !has_tag(),
            }
    }

    /// Whether it says anything about `value`, which stands at the path `above`.
    pub(crate) fn matches(&self, above: &[Segment], value: Node<'_>) -> bool {
        let segments = self.path.segments();
        let agree = |(own, step): (&Segment, &Segment)| own == step || *own == Segment::Any;
        if segments.len() < above.len() || !segments.iter().zip(above).all(agree) {
            return false;
        }
        let mut pending = vec![(value, above.len(), false)];
        while let Some((value, depth, is_member)) = pending.pop() {
            let Some(segment) = segments.get(depth) else {
                if self.decision.choice().applies_to(value, is_member) {
                    return true;
                }
                continue;
            };
            let is_member = value.kind() == Kind::Object;
            let mut enter = |child| pending.push((child, depth + 1, is_member));
            match (segment, value.value()) {
                (Segment::Key(key), Value::Object(object)) => {
                    object.get(key).into_iter().for_each(enter)
                }
                (Segment::Key(key), Value::Array(array)) => {
                    key.parse()
                        .ok()
                        .and_then(|index| array.iter().nth(index))
                        .into_iter()
                        .for_each(enter);
                }
                (_, Value::Object(object)) => object.iter().for_each(|(_, child)| enter(child)),
                (_, Value::Array(array)) => array.iter().for_each(enter),
                _ => {}
            }
        }
        false
    }

    /// The path in `documents` that it would apply to and that is spelled most like its own.
    pub(crate) fn nearest(&self, documents: &[Node<'_>]) -> Option<Pointer> {
        let max_depth = self.path.segments().len() + 3;
        let mut paths = BTreeSet::new();
        let mut pending: Vec<_> =
            documents.iter().map(|&value| (value, Pointer::root(), false)).collect();
        while let Some((value, path, is_member)) = pending.pop() {
            // Where the hint has a `*`, a map's keys are not held against it.
            let has_any = self.path.segments().get(path.segments().len()) == Some(&Segment::Any);
            match value.value() {
                _ if path.segments().len() == max_depth => {}
                Value::Array(array) => {
                    pending.extend(
                        array.iter().take(64).map(|child| (child, path.join(Segment::Any), false)),
                    );
                }
                Value::Object(object) => pending.extend(object.iter().map(|(key, child)| {
                    (child, path.join(if has_any { Segment::Any } else { key.into() }), true)
                })),
                _ => {}
            }
            if self.decision.choice().applies_to(value, is_member) {
                paths.insert(path);
            }
        }
        let own = self.path.to_string();
        paths.into_iter().min_by_key(|path| strsim::levenshtein(&own, &path.to_string()))
    }
}

/// The positions that read the values at `path`: those it leads to, and those they hand objects to.
fn positions_at<'p>(plan: &'p Plan, path: &[Segment]) -> Vec<&'p Position> {
    let (mut pending, mut seen) = (vec![(PositionId::ROOT, 0)], BTreeSet::new());
    let mut found = Vec::new();
    while let Some((id, depth)) = pending.pop() {
        let Some(position) = plan.get(id).filter(|_| seen.insert((id, depth))) else { continue };
        let (mut beside, mut below) = (Vec::new(), Vec::new());
        let key = if let Some(Segment::Key(key)) = path.get(depth) { Some(key) } else { None };
        match &position.objects {
            Objects::Record(record) => match key {
                Some(key) => below.extend(record.fields.get(key).or(record.rest.as_ref())),
                None => below.extend(record.fields.values().chain(&record.rest)),
            },
            Objects::Tagged(union) => {
                beside.extend(union.variants.values().chain([&union.untagged]))
            }
            Objects::Entities(all) => beside.extend(all.iter().map(|entity| &entity.position)),
            Objects::Shared(target) => beside.push(target),
            _ => {}
        }
        let index = key.map(|key| key.parse::<usize>().ok());
        match (&position.arrays, index) {
            (Arrays::List(items), None | Some(Some(_))) => below.push(items),
            (Arrays::Tuple(tuple), Some(Some(index))) => below.extend(tuple.items.get(index)),
            (Arrays::Tuple(tuple), None) => below.extend(tuple.items.iter().chain(&tuple.rest)),
            _ => {}
        }
        pending.extend(beside.into_iter().map(|&id| (id, depth)));
        if depth == path.len() {
            found.push(position);
        } else {
            pending.extend(below.into_iter().map(|&id| (id, depth + 1)));
        }
    }
    found
}
