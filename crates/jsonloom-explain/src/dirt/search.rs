//! [`run`]: a pass over the documents that finds the first examples of each kind of dirt.
//!
//! Each thread keeps its first few, and the first few of all those are the same on any number of
//! threads. The pass also counts formats, since a summary only knows whether all strings have one.

use std::collections::BTreeMap;

use jsonloom_gold::Plan;
use jsonloom_gold::view::{Place, format_of};
use jsonloom_json::{Error, Item, Kind, Node, Position, Reader};

use super::{Dirt, Example, RARE, Test, is_rare, rules};
use crate::sightings::Sightings;
use crate::survey::Survey;
use crate::walk::{Path, Walk};
use crate::words;

/// How many examples of one kind of dirt are kept.
const MAX_EXAMPLES: usize = 3;

/// Gives `dirt` its examples, and returns the dirt that is in formats and where each place was seen.
pub(super) fn run(
    survey: &Survey,
    plan: &Plan,
    root: Place<'_>,
    dirt: &mut [Dirt],
    reader: &mut Reader,
) -> Result<(Vec<Dirt>, Sightings), Error> {
    let places = rules::places(root);
    let mut watches = vec![Watch::default(); places.last().map_or(0, |last| last.index() + 1)];
    for (index, dirt) in dirt.iter().enumerate() {
        watches[dirt.place].tests.push((index, &dirt.test));
    }
    for place in places.iter().filter(|place| place.format().is_none()) {
        watches[place.index()].max_misfits = place.count(Kind::String) / RARE;
    }

    let shows_values = survey.shows_values;
    let init = || {
        let wanted = watches.iter().map(Watch::kinds).collect();
        (Finds { wanted, ..Finds::default() }, Walk::new(root))
    };
    let step = |(finds, walk): &mut (Finds, Walk<'_>), item: Item<'_>| {
        let search = Search { watches: &watches, shows_values, item };
        let is_placed =
            walk.item(item, &mut |place: Place<'_>, value: Node<'_>, path: Path<'_>| {
                if finds
                    .wanted
                    .get(place.index())
                    .is_some_and(|it| it & 1 << value.kind() as u8 != 0)
                {
                    search.test(finds, place.index(), value, path);
                }
            });
        finds.needs_whole |= !is_placed;
    };
    let mut pass = reader.restoring(|reader| {
        plan.set_parts_of(reader, Reader::LARGE_DOCUMENT);
        reader.fold(init, step)
    });
    if pass.as_ref().is_ok_and(|(threads, _)| threads.iter().any(|(finds, _)| finds.needs_whole)) {
        pass = reader.restoring(|reader| {
            reader.set_parts(None);
            reader.fold(init, step)
        });
    }
    let (mut finds, mut sightings) = (Finds::default(), Sightings::default());
    for (own, walk) in pass?.0 {
        finds.merge(own);
        sightings.merge(walk.finish());
    }

    for (index, cases) in finds.dirt {
        dirt[index].examples = cases.first.into_values().collect();
    }
    let mut formats = |place: Place<'_>| finds.formats.remove(&place.index());
    let misfits = places.into_iter().filter_map(|place| misfits(survey, place, formats(place)?));
    Ok((misfits.collect(), sightings))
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
    let message = format!("another format in {few} of {all}, usually {usual}");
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

impl Watch<'_> {
    /// A bit for each kind of value that it looks at.
    fn kinds(&self) -> u8 {
        self.tested_kinds() | u8::from(self.max_misfits > 0) << Kind::String as u8
    }

    fn tested_kinds(&self) -> u8 {
        self.tests.iter().fold(0, |kinds, (_, test)| kinds | 1 << test.kind() as u8)
    }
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
    /// For each place, a bit for each kind of value that is still looked at.
    wanted: Vec<u8>,
    /// Whether a part of a document could not be placed without the rest.
    needs_whole: bool,
}

impl Finds {
    fn merge(&mut self, other: Self) {
        for (index, cases) in other.dirt {
            self.dirt.entry(index).or_default().merge(cases);
        }
        for (place, formats) in other.formats {
            let own = self.formats.entry(place).or_default();
            formats.into_iter().for_each(|(key, cases)| own.entry(key).or_default().merge(cases));
        }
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

/// The search in one document.
struct Search<'a> {
    watches: &'a [Watch<'a>],
    shows_values: bool,
    item: Item<'a>,
}

impl Search<'_> {
    #[inline(never)]
    fn test(&self, finds: &mut Finds, place: usize, value: Node<'_>, path: Path<'_>) {
        let watch = &self.watches[place];
        for &(index, test) in &watch.tests {
            if let Some(found) = test.catches(value) {
                self.note(finds.dirt.entry(index).or_default(), found, path);
            }
        }
        if let Some(text) = value.as_str().filter(|_| watch.max_misfits > 0) {
            let formats = finds.formats.entry(place).or_default();
            if formats.get(&None).is_none_or(|plain| plain.count <= watch.max_misfits) {
                self.note(formats.entry(format_of(text)).or_default(), value, path);
            } else {
                finds.wanted[place] = watch.tested_kinds();
            }
        }
    }

    fn note(&self, cases: &mut Cases, found: Node<'_>, path: Path<'_>) {
        cases.add((self.item.position(), found.offset()), || {
            let input = words::visible(self.item.input());
            Example {
                location: match self.item.locate(found) {
                    Some(location) => format!("{input}:{location}"),
                    None => input,
                },
                value: words::scalar(found).filter(|_| self.shows_values),
                path: words::path(path.pointer().segments()),
            }
        });
    }
}
