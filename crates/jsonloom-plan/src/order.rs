//! [`measure`]: what the order of the sample says, which no summary can know.
//!
//! The sample is cut into stretches. Were its documents independent, each key, tag and kind would
//! be spread over them as by dice. Where they come in bursts the spread is wider, by a factor that
//! is the length of a burst: the *design effect* of survey sampling.

use std::collections::BTreeMap;

use jsonloom_gold::view::{Place, View};
use jsonloom_gold::{Plan, PlanError, PositionId, Summary, Tag};
use jsonloom_json::{Kind, Node};

use crate::parallel;

/// The fewest and the most stretches, each of two documents or more. No burst is found to be longer
/// than a stretch, so more stretches trust the counts more.
const MIN_STRETCHES: usize = 8;
const MAX_STRETCHES: usize = 16;

/// A spread of up to this is taken for chance. Less finds bursts in shuffled data.
const NOISE: f64 = 3.0;

/// The weight of the belief that there are no bursts. A thing in `n` documents weighs the root of `n`.
const SHRINK: f64 = 3.0;

/// Words are still arriving if over this share of the last of so many parts has new ones.
const ARRIVING: f64 = 0.1;
const PARTS: usize = 4;

/// What only some of the documents at a position have.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Thing<'v> {
    Key(&'v str),
    Kind(Kind),
    Tag(Tag),
    Word(&'v str),
}

/// What a position holds, stretch by stretch. Stretches that lack it are left out.
struct Course<'v> {
    documents: Vec<u64>,
    /// How many of those have each thing.
    things: BTreeMap<Thing<'v>, Vec<u64>>,
    has_containers: bool,
}

/// `plan` with the length of a burst, and with where new words or tags are still arriving.
pub(crate) fn measure(
    plan: Plan,
    documents: &[Node<'_>],
    threads: usize,
) -> Result<Plan, PlanError> {
    let count = (documents.len() / 2).min(MAX_STRETCHES);
    if count < MIN_STRETCHES {
        return Ok(plan);
    }
    let cut = |stretch: usize| stretch * documents.len() / count;
    let fold = |&stretch: &usize| {
        Summary::of(&plan, documents[cut(stretch)..cut(stretch + 1)].iter().copied())
    };
    let summaries = parallel::map(threads, &(0..count).collect::<Vec<_>>(), fold);
    let views: Vec<_> = summaries.iter().map(View::new).collect();
    // The planned places come first, in the same order in every view.
    let mut stretches: Vec<_> = views.iter().map(View::places).collect();
    let next = |_| Course::new(stretches.iter_mut().filter_map(Iterator::next));
    let courses: Vec<_> = plan.positions().map(next).collect();
    let spreads: Vec<_> = courses.iter().map(Course::spread).collect();
    let usual = spreads.iter().copied().fold(Spread::default(), Spread::plus).burst();

    let mut builder = plan.to_builder();
    for (((id, _), course), spread) in plan.positions().zip(&courses).zip(spreads) {
        let burst = usual.max(spread.burst());
        #[expect(clippy::cast_sign_loss, reason = "it is 1 or more")]
        if (course.has_containers || id == PositionId::ROOT) && burst > 1.0 {
            builder[id].burst = Some(burst.round() as u32);
        }
        builder[id].is_arriving = course.is_arriving(usual > 1.0);
    }
    builder.build()
}

impl<'v> Course<'v> {
    fn new(places: impl Iterator<Item = Place<'v>>) -> Self {
        let places: Vec<_> = places.filter(|place| place.total() > 0).collect();
        let mut things = BTreeMap::<_, Vec<u64>>::new();
        let has_words = places.iter().all(|place| place.strings().is_some());
        for (stretch, place) in places.iter().enumerate() {
            let mut note = |thing, documents: u64| {
                things.entry(thing).or_insert_with(|| vec![0; places.len()])[stretch] = documents;
            };
            place.fields().for_each(|(key, seen, _)| note(Thing::Key(key), seen.documents));
            for (tag, seen) in place.variants(Kind::Object).into_iter().flat_map(|it| it.tags) {
                note(Thing::Tag(tag), seen.documents);
            }
            for (word, seen) in place.strings().into_iter().flatten().filter(|_| has_words) {
                note(Thing::Word(word), seen.documents);
            }
            for kind in Kind::ALL.into_iter().filter(|&kind| place.count(kind) > 0) {
                note(Thing::Kind(kind), place.count(kind).min(place.documents()));
            }
        }
        let has_containers = [Kind::Array, Kind::Object]
            .into_iter()
            .any(|kind| things.contains_key(&Thing::Kind(kind)));
        Self {
            documents: places.iter().map(|place| place.documents()).collect(),
            things,
            has_containers,
        }
    }

    /// The spread of its keys, tags and kinds.
    fn spread(&self) -> Spread {
        let structure = self.things.iter().filter(|(thing, _)| !matches!(thing, Thing::Word(_)));
        structure
            .map(|(_, some)| Spread::of(some, &self.documents))
            .fold(Spread::default(), Spread::plus)
    }

    /// Whether its last stretches have many words or tags that the earlier ones lack. If it is in
    /// one stretch only, and that `is_bursty`, nothing shows that they have stopped.
    fn is_arriving(&self, is_bursty: bool) -> bool {
        let listed =
            self.things.iter().filter(|(thing, _)| matches!(thing, Thing::Word(_) | Thing::Tag(_)));
        let late = self.documents.len() - self.documents.len().div_ceil(PARTS);
        let new = listed.filter(|(_, some)| some[..late].iter().all(|&count| count == 0));
        // A thing that was seen once is in the counts already.
        let new: u64 = new.map(|(_, some)| some.iter().sum::<u64>() - 1).sum();
        (late > 0 || is_bursty)
            && new as f64 > ARRIVING * self.documents[late..].iter().sum::<u64>() as f64
    }
}

/// The mean spread of some things.
#[derive(Clone, Copy, Default)]
struct Spread {
    sum: f64,
    weight: f64,
}

impl Spread {
    /// Pearson's statistic over its degrees of freedom, for a thing in `some` of `all` documents.
    fn of(some: &[u64], all: &[u64]) -> Self {
        let (count, total) = (some.iter().sum::<u64>() as f64, all.iter().sum::<u64>() as f64);
        let (share, rarer) = (count / total, count.min(total - count));
        if rarer < 2.0 || all.len() < 2 {
            return Self::default();
        }
        let deviation = |(&some, &all): (&u64, &u64)| {
            let expected = all as f64 * share;
            (some as f64 - expected).powi(2) / (expected * (1.0 - share))
        };
        let spread = some.iter().zip(all).map(deviation).sum::<f64>() / (all.len() - 1) as f64;
        Self { sum: rarer.sqrt() * spread, weight: rarer.sqrt() }
    }

    fn plus(self, other: Self) -> Self {
        Self { sum: self.sum + other.sum, weight: self.weight + other.weight }
    }

    fn burst(self) -> f64 {
        let mean = (self.sum + SHRINK) / (self.weight + SHRINK);
        if mean > NOISE { mean } else { 1.0 }
    }
}
