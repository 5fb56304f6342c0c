//! [`Walk`]: visits each value of a document with its place in the summary and its path.
//!
//! The paths that it has met form a tree of *stops*. Most values arrive at a known stop by the layout
//! of their object, so that no key is looked up and no path is built.

use foldhash::HashMap;
use jsonloom_gold::view::Place;
use jsonloom_gold::{Arrays, Objects};
use jsonloom_json::{Array, Item, Kind, Node, Object, Part, Pointer, Segment, with_stack};

use crate::sightings::{Sightings, Step};
use crate::survey::holder;

/// The most stops and layouts that are kept from one document to the next. Recursive data has no
/// end of paths.
const MAX_KEPT: usize = 1 << 17;

/// The stack is checked once in this many levels of containers.
const STACK_CHECK_INTERVAL: usize = 8;

/// A place, as reached by one path.
struct Stop<'v> {
    place: Place<'v>,
    /// The stop before it, and the way from there. The root comes after itself.
    before: usize,
    way: Way,
    /// How many steps its path has.
    depth: usize,
    /// A bit for each kind of value that has been here, and for each that is handed on.
    kinds: u8,
    routed: u8,
    /// The stop last reached by [`Way::Any`] or [`Way::Here`], or 0.
    last: usize,
    /// The layout of the last object, and where its stops start in [`Walk::members`].
    recent: (u64, usize),
}

/// From a stop to the next.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Way {
    /// The index of the key in [`Walk::keys`].
    Key(usize),
    Index(usize),
    Any,
    /// No step: to a variant or a shared place.
    Here,
}

/// One thread's walks over documents.
pub(crate) struct Walk<'v> {
    stops: Vec<Stop<'v>>,
    /// By the stop before, the way and the index of the place.
    onward: HashMap<(usize, Way, usize), usize>,
    keys: indexmap::IndexSet<Box<str>, foldhash::fast::RandomState>,
    /// For a stop and a layout, where the stops of the values start in `members`. There, 0 is
    /// a value that has no place.
    layouts: HashMap<(usize, u64), usize>,
    members: Vec<usize>,
    sightings: Sightings,
}

/// The path of a value that is being visited.
#[derive(Clone, Copy)]
pub(crate) struct Path<'w>(&'w Walk<'w>, usize);

impl Path<'_> {
    fn steps(self) -> Vec<Step> {
        let Self(walk, mut stop) = self;
        let mut steps = Vec::new();
        while stop != 0 {
            steps.extend(match walk.stops[stop].way {
                Way::Key(index) => Some(Step::Key(walk.keys[index].to_string())),
                Way::Index(index) => Some(Step::Index(index)),
                Way::Any => Some(Step::Any),
                Way::Here => None,
            });
            stop = walk.stops[stop].before;
        }
        steps.reverse();
        steps
    }

    pub(crate) fn pointer(self) -> Pointer {
        self.steps().iter().map(Step::segment).collect()
    }
}

/// What is told of each value: at its place, and at every variant that takes it.
pub(crate) trait Visit: FnMut(Place<'_>, Node<'_>, Path<'_>) {}

impl<V: FnMut(Place<'_>, Node<'_>, Path<'_>)> Visit for V {}

impl<'v> Stop<'v> {
    fn new(place: Place<'v>, before: usize, way: Way, depth: usize) -> Self {
        let routed = place.position().map_or(0, |at| {
            u8::from(!matches!(at.objects, Objects::Record(_))) << Kind::Object as u8
                | u8::from(matches!(at.arrays, Arrays::Entities(_))) << Kind::Array as u8
        });
        Self { place, before, way, depth, kinds: 0, routed, last: 0, recent: (0, 0) }
    }
}

impl<'v> Walk<'v> {
    pub(crate) fn new(root: Place<'v>) -> Self {
        let (onward, keys, layouts, members, sightings) = Default::default();
        let stops = vec![Stop::new(root, 0, Way::Here, 0)];
        Self { stops, onward, keys, layouts, members, sightings }
    }

    /// Visits the values of `item`.
    ///
    /// Returns `false`, having visited none, for a part of a document that has no place without the rest.
    pub(crate) fn item(&mut self, item: Item<'_>, visit: &mut impl Visit) -> bool {
        if self.stops.len() + self.members.len() > MAX_KEPT {
            let sightings = std::mem::replace(self, Self::new(self.stops[0].place)).finish();
            self.sightings = sightings;
        }
        let stop = match item.part() {
            Part::Element { path, .. } => self.stop_at(path).and_then(|it| self.list_at(it)),
            Part::Member { path, key, .. } => {
                self.stop_at(path).and_then(|it| self.field_at(it, key.as_str()?))
            }
            Part::Whole | Part::Spine(_) => Some(0),
            _ => None,
        };
        stop.map(|stop| self.value(stop, item.node(), visit)).is_some()
    }

    /// Where it has seen each place.
    pub(crate) fn finish(mut self) -> Sightings {
        let mut sightings = std::mem::take(&mut self.sightings);
        for (index, stop) in self.stops.iter().enumerate() {
            for kind in Kind::ALL.into_iter().filter(|&kind| stop.kinds & 1 << kind as u8 != 0) {
                sightings.add(stop.place, kind, stop.depth, || Path(&self, index).steps());
            }
        }
        sightings
    }

    /// The stop at `path`, if only records lie on the way.
    fn stop_at(&mut self, path: &Pointer) -> Option<usize> {
        path.segments().iter().try_fold(0, |stop, segment| {
            let Segment::Key(key) = segment else { return None };
            self.field_at(stop, key)
        })
    }

    fn field_at(&mut self, stop: usize, key: &str) -> Option<usize> {
        let holder = self.go(stop, Way::Here, holder(self.stops[stop].place));
        self.member(holder, key)
    }

    /// The stop of the elements at `stop`, if they are a list's.
    fn list_at(&mut self, stop: usize) -> Option<usize> {
        let place = self.stops[stop].place;
        let rest = place.other_elements().filter(|_| place.elements().next().is_none())?;
        Some(self.go(stop, Way::Any, rest))
    }

    #[inline]
    fn go(&mut self, from: usize, way: Way, to: Place<'v>) -> usize {
        let last = self.stops[from].last;
        let is_last = |stop: &Stop<'_>| stop.way == way && stop.place.index() == to.index();
        if last != 0 && is_last(&self.stops[last]) { last } else { self.look_up(from, way, to) }
    }

    fn look_up(&mut self, from: usize, way: Way, to: Place<'v>) -> usize {
        let stop = *self.onward.entry((from, way, to.index())).or_insert_with(|| {
            let depth = self.stops[from].depth + usize::from(way != Way::Here);
            self.stops.push(Stop::new(to, from, way, depth));
            self.stops.len() - 1
        });
        self.stops[from].last = stop;
        stop
    }

    fn member(&mut self, stop: usize, key: &str) -> Option<usize> {
        let place = self.stops[stop].place;
        let field = place.field(key)?;
        let way = if place.other_fields().is_some_and(|rest| rest.index() == field.index()) {
            Way::Any
        } else {
            Way::Key(
                self.keys.get_index_of(key).unwrap_or_else(|| self.keys.insert_full(key.into()).0),
            )
        };
        Some(self.go(stop, way, field))
    }

    #[expect(clippy::inline_always, reason = "a call for each value costs more than the value")]
    #[inline(always)]
    fn value(&mut self, stop: usize, value: Node<'_>, visit: &mut impl Visit) {
        self.arrive(stop, value, visit);
        if matches!(value.kind(), Kind::Object | Kind::Array) {
            if self.stops[stop].depth.is_multiple_of(STACK_CHECK_INTERVAL) {
                with_stack(|| self.container(stop, value, visit));
            } else {
                self.container(stop, value, visit);
            }
        }
    }

    #[inline]
    fn arrive(&mut self, stop: usize, value: Node<'_>, visit: &mut impl Visit) {
        let at = &mut self.stops[stop];
        at.kinds |= 1 << value.kind() as u8;
        visit(at.place, value, Path(self, stop));
    }

    #[inline(never)]
    fn container(&mut self, mut stop: usize, value: Node<'_>, visit: &mut impl Visit) {
        while self.stops[stop].routed & 1 << value.kind() as u8 != 0
            && let Some(next) = self.stops[stop].place.route(value)
        {
            stop = self.go(stop, Way::Here, next);
            self.arrive(stop, value, visit);
        }
        if let Some(object) = value.as_object() {
            self.object(stop, object, visit);
        } else if let Some(array) = value.as_array() {
            self.array(stop, array, visit);
        }
    }

    #[inline]
    fn object(&mut self, stop: usize, object: Object<'_>, visit: &mut impl Visit) {
        let mut known = object.layout().map(|layout| self.members_of(stop, layout, object)..);
        for (key, value) in object.entries() {
            let member = match known.as_mut().and_then(Iterator::next) {
                Some(index) => self.members[index],
                None => self.member(stop, key.as_str().unwrap_or_default()).unwrap_or(0),
            };
            if member != 0 {
                self.value(member, value, visit);
            }
        }
    }

    /// Where the stops of the values of objects like this one start in `members`.
    #[inline]
    fn members_of(&mut self, stop: usize, layout: u64, object: Object<'_>) -> usize {
        if self.stops[stop].recent.0 != layout {
            let end = self.members.len();
            let start = *self.layouts.entry((stop, layout)).or_insert(end);
            if start == end {
                for key in object.keys() {
                    let member = self.member(stop, key).unwrap_or(0);
                    self.members.push(member);
                }
            }
            self.stops[stop].recent = (layout, start);
        }
        self.stops[stop].recent.1
    }

    fn array(&mut self, stop: usize, array: Array<'_>, visit: &mut impl Visit) {
        let place = self.stops[stop].place;
        let (rest, mut values) = (place.other_elements(), array.iter());
        for (index, (item, value)) in place.elements().zip(&mut values).enumerate() {
            let is_rest = rest.is_some_and(|rest| rest.index() == item.index());
            let next = self.go(stop, if is_rest { Way::Any } else { Way::Index(index) }, item);
            self.value(next, value, visit);
        }
        if let Some(rest) = rest.filter(|_| values.len() > 0) {
            let next = self.go(stop, Way::Any, rest);
            values.for_each(|value| self.value(next, value, visit));
        }
    }
}
