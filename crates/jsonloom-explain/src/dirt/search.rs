//! [`run`]: a pass over the documents that finds the first examples of each kind of dirt.
//!
//! Each thread keeps its first few, and the first few of all those are the same on any number of
//! threads. The pass also counts formats, since a summary only knows whether all strings have one.

use std::collections::BTreeMap;

use jsonloom_gold::view::{Place, format_of};
use jsonloom_json::{
    Error, Item, Kind, Node, Part, Pointer, Position, Reader, Segment, Value, with_stack,
};

use super::{Dirt, Example, RARE, Test, is_rare, rules};
use crate::survey::Survey;
use crate::words;

/// How many examples of one kind of dirt are kept.
const MAX_EXAMPLES: usize = 3;

/// Gives `dirt` its examples, and returns the dirt that is in formats.
pub(super) fn run(
    survey: &Survey,
    root: Place<'_>,
    dirt: &mut [Dirt],
    reader: &mut Reader,
) -> Result<Vec<Dirt>, Error> {
    let places = rules::places(root);
    let mut watches = vec![Watch::default(); places.last().map_or(0, |last| last.index() + 1)];
    for (index, dirt) in dirt.iter().enumerate() {
        watches[dirt.place].tests.push((index, &dirt.test));
    }
    for place in places.iter().filter(|place| place.format().is_none()) {
        watches[place.index()].max_misfits = place.count(Kind::String) / RARE;
    }
    if dirt.is_empty() && watches.iter().all(|watch| watch.max_misfits == 0) {
        return Ok(Vec::new());
    }

    let shows_values = survey.strictness.allows_values();
    let step = |finds: &mut Finds, item: Item<'_>| {
        Walk { watches: &watches, shows_values, item, path: Vec::new(), finds }.start(root);
    };
    reader.set_parts(Some(Reader::LARGE_DOCUMENT));
    let mut pass = reader.fold(Finds::default, step);
    reader.set_parts(None);
    if pass.as_ref().is_ok_and(|(threads, _)| threads.iter().any(|finds| finds.needs_whole)) {
        pass = reader.fold(Finds::default, step);
    }
    let mut finds = pass?.0.into_iter().fold(Finds::default(), Finds::merge);

    for (index, cases) in finds.dirt {
        dirt[index].examples = cases.first.into_values().collect();
    }
    let mut formats = |place: Place<'_>| finds.formats.remove(&place.index());
    Ok(places.into_iter().filter_map(|place| misfits(survey, place, formats(place)?)).collect())
}

/// The strings at `place` that miss the format of nearly all others.
fn misfits(survey: &Survey, place: Place<'_>, mut formats: Formats) -> Option<Dirt> {
    let strings = place.count(Kind::String);
    let is_usual = |cases: &Cases| is_rare(strings.saturating_sub(cases.count), strings);
    let usual = formats.iter().find_map(|(&format, cases)| format.filter(|_| is_usual(cases)))?;
    let count = strings - formats.remove(&Some(usual))?.count;
    let mut cases = Cases::default();
    formats.into_values().for_each(|more| cases.merge(more));
    let (few, all) = (words::number(count), words::count(strings, "string"));
    let message = format!("no plain {usual} in {few} of {all}");
    let dirt = Dirt::new(survey, place, Test::Format, (count, strings), &message);
    Some(Dirt { examples: cases.first.into_values().collect(), ..dirt })
}

/// What to look for at one place.
#[derive(Clone, Default)]
struct Watch<'d> {
    /// Each with the index of its dirt.
    tests: Vec<(usize, &'d Test)>,
    /// With more strings than this that have no format, none is nearly everywhere.
    max_misfits: u64,
}

/// The strings of each format, and those of none.
type Formats = BTreeMap<Option<&'static str>, Cases>;

/// What one thread has found.
#[derive(Default)]
struct Finds {
    /// By the index of the dirt.
    dirt: foldhash::HashMap<usize, Cases>,
    /// By the index of the place.
    formats: foldhash::HashMap<usize, Formats>,
    /// Whether a part of a document could not be placed without the rest.
    needs_whole: bool,
}

impl Finds {
    fn merge(mut self, other: Self) -> Self {
        for (index, cases) in other.dirt {
            self.dirt.entry(index).or_default().merge(cases);
        }
        for (place, formats) in other.formats {
            let own = self.formats.entry(place).or_default();
            formats.into_iter().for_each(|(key, cases)| own.entry(key).or_default().merge(cases));
        }
        self
    }
}

/// How many values passed a test, and the first of them.
#[derive(Default)]
struct Cases {
    count: u64,
    first: BTreeMap<(Position, usize), Example>,
}

impl Cases {
    fn add(&mut self, at: (Position, usize), example: impl FnOnce() -> Example) {
        self.count += 1;
        let is_early = self.first.last_key_value().is_some_and(|(&last, _)| at < last);
        if self.first.len() < MAX_EXAMPLES || is_early {
            self.merge(Self { count: 0, first: [(at, example())].into() });
        }
    }

    fn merge(&mut self, other: Self) {
        self.count += other.count;
        self.first.extend(other.first);
        while self.first.len() > MAX_EXAMPLES {
            self.first.pop_last();
        }
    }
}

/// One step of a path, as cheap as the walk needs it.
#[derive(Clone, Copy)]
enum Step<'a> {
    Key(&'a str),
    Index(usize),
    Any,
}

/// The search in one document.
struct Walk<'a> {
    watches: &'a [Watch<'a>],
    shows_values: bool,
    item: Item<'a>,
    path: Vec<Step<'a>>,
    finds: &'a mut Finds,
}

impl<'a> Walk<'a> {
    fn start(&mut self, root: Place<'_>) {
        let place = match self.item.part() {
            Part::Element { path, .. } => self.elements_at(root, path),
            Part::Whole | Part::Spine(_) => Some(root),
        };
        match place {
            Some(place) => self.value(place, self.item.node()),
            None => self.finds.needs_whole = true,
        }
    }

    /// The place of the elements of the list at `path`, if only records lie on the way.
    fn elements_at<'v>(&mut self, mut place: Place<'v>, path: &'a Pointer) -> Option<Place<'v>> {
        for segment in path.segments() {
            let Segment::Key(key) = segment else { return None };
            place = std::iter::successors(Some(place), |place| place.shared()).last()?;
            let (step, field) = field(place, key)?;
            self.path.push(step);
            place = field;
        }
        self.path.push(Step::Any);
        place.other_elements().filter(|_| place.elements().next().is_none())
    }

    fn value(&mut self, mut place: Place<'_>, value: Node<'a>) {
        self.test(place, value);
        if !matches!(value.kind(), Kind::Object | Kind::Array) {
            return;
        }
        while let Some(next) = place.route(value) {
            place = next;
            self.test(place, value);
        }
        with_stack(|| match value.value() {
            Value::Object(object) => {
                object.iter().for_each(|(key, value)| self.enter(field(place, key), value));
            }
            Value::Array(array) => {
                let mut tuple = place.elements().enumerate().map(|(i, at)| (Step::Index(i), at));
                let rest = place.other_elements().map(|rest| (Step::Any, rest));
                array.iter().for_each(|value| self.enter(tuple.next().or(rest), value));
            }
            _ => {}
        });
    }

    fn enter(&mut self, inner: Option<(Step<'a>, Place<'_>)>, value: Node<'a>) {
        let Some((step, place)) = inner else { return };
        self.path.push(step);
        self.value(place, value);
        self.path.pop();
    }

    fn test(&mut self, place: Place<'_>, value: Node<'_>) {
        let Self { watches, shows_values, item, path, finds } = self;
        let Some(watch) = watches.get(place.index()) else { return };
        let note = |cases: &mut Cases, found: Node<'_>| {
            cases.add((item.position(), found.offset()), || Example {
                location: match item.locate(found) {
                    Some(location) => format!("{}:{location}", words::visible(item.input())),
                    None => words::visible(item.input()),
                },
                value: words::scalar(found).filter(|_| *shows_values),
                path: words::path(&path.iter().map(|&step| segment(step)).collect()),
            });
        };
        for &(index, test) in &watch.tests {
            if let Some(found) = test.catches(value) {
                note(finds.dirt.entry(index).or_default(), found);
            }
        }
        if let Some(text) = value.as_str().filter(|_| watch.max_misfits > 0) {
            let formats = finds.formats.entry(place.index()).or_default();
            if formats.get(&None).is_none_or(|plain| plain.count <= watch.max_misfits) {
                note(formats.entry(format_of(text)).or_default(), value);
            }
        }
    }
}

/// The step and the place for the value of `key`. A map's keys are data, and stay out of the path.
fn field<'k, 'v>(place: Place<'v>, key: &'k str) -> Option<(Step<'k>, Place<'v>)> {
    let field = place.field(key)?;
    let is_rest = place.other_fields().is_some_and(|rest| rest.index() == field.index());
    Some((if is_rest { Step::Any } else { Step::Key(key) }, field))
}

fn segment(step: Step<'_>) -> Segment {
    match step {
        Step::Key(key) => key.into(),
        Step::Index(index) => index.into(),
        Step::Any => Segment::Any,
    }
}
