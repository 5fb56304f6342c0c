//! [`walk`]: visits each value of a document with its place in the summary and its path.

use std::borrow::Cow;

use jsonloom_gold::view::Place;
use jsonloom_json::{Item, Kind, Node, Part, Pointer, Segment, Value, with_stack};

use crate::survey::holder;

/// One step of a path, as cheap as the walk needs it. The order is that of the tree's rows.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Step<'a> {
    Key(Cow<'a, str>),
    Index(usize),
    /// Any element of a list, or any key of a map: such a key is data, and stays out of paths.
    Any,
}

impl Step<'_> {
    pub(crate) fn to_static(&self) -> Step<'static> {
        match self {
            Self::Key(key) => Step::Key(key.to_string().into()),
            Self::Index(index) => Step::Index(*index),
            Self::Any => Step::Any,
        }
    }
}

pub(crate) fn pointer(path: &[Step<'_>]) -> Pointer {
    let segment = |step: &Step<'_>| match step {
        Step::Key(key) => Segment::from(&**key),
        Step::Index(index) => Segment::from(*index),
        Step::Any => Segment::Any,
    };
    path.iter().map(segment).collect()
}

/// Visits the values of `item`: each at its place, and at every variant that takes it.
///
/// Returns `false`, having visited none, for a part of a document that has no place without the rest.
pub(crate) fn walk<'a>(
    root: Place<'_>,
    item: Item<'a>,
    visit: impl FnMut(Place<'_>, Node<'a>, &[Step<'a>]),
) -> bool {
    let mut walk = Visitor { path: Vec::new(), visit };
    let place = match item.part() {
        Part::Element { path, .. } => walk.elements_at(root, path),
        Part::Whole | Part::Spine(_) => Some(root),
        _ => None,
    };
    place.map(|place| walk.value(place, item.node())).is_some()
}

struct Visitor<'a, V> {
    path: Vec<Step<'a>>,
    visit: V,
}

impl<'a, V: FnMut(Place<'_>, Node<'a>, &[Step<'a>])> Visitor<'a, V> {
    /// The place of the elements of the list at `path`, if only records lie on the way.
    fn elements_at<'v>(&mut self, mut place: Place<'v>, path: &'a Pointer) -> Option<Place<'v>> {
        for segment in path.segments() {
            let Segment::Key(key) = segment else { return None };
            place = holder(place);
            let field = place.field(key)?;
            self.path.push(step(Step::Key(key.into()), field, place.other_fields()));
            place = field;
        }
        self.path.push(Step::Any);
        place.other_elements().filter(|_| place.elements().next().is_none())
    }

    fn value(&mut self, mut place: Place<'_>, value: Node<'a>) {
        (self.visit)(place, value, &self.path);
        if !matches!(value.kind(), Kind::Object | Kind::Array) {
            return;
        }
        while let Some(next) = place.route(value) {
            place = next;
            (self.visit)(place, value, &self.path);
        }
        with_stack(|| match value.value() {
            Value::Object(object) => {
                let rest = place.other_fields();
                for (key, value) in object {
                    self.enter(Step::Key(key.into()), place.field(key), rest, value);
                }
            }
            Value::Array(array) => {
                let (mut tuple, rest) = (place.elements(), place.other_elements());
                for (index, value) in array.iter().enumerate() {
                    self.enter(Step::Index(index), tuple.next().or(rest), rest, value);
                }
            }
            _ => {}
        });
    }

    fn enter(
        &mut self,
        own: Step<'a>,
        to: Option<Place<'_>>,
        rest: Option<Place<'_>>,
        value: Node<'a>,
    ) {
        let Some(place) = to else { return };
        self.path.push(step(own, place, rest));
        self.value(place, value);
        self.path.pop();
    }
}

/// A value's `own` step, unless it leads `to` the place of all the `rest`.
fn step<'a>(own: Step<'a>, to: Place<'_>, rest: Option<Place<'_>>) -> Step<'a> {
    if rest.map(Place::index) == Some(to.index()) { Step::Any } else { own }
}
