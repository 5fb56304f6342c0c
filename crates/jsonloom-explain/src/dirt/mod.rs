//! [`Dirt`]: the few exceptions to a rule that nearly all values keep.
//!
//! `rules` suspects them from the summary's counts, and `search` finds them in the documents.

mod rules;
mod search;

use jsonloom_gold::Plan;
use jsonloom_gold::Tag;
use jsonloom_gold::view::Place;
use jsonloom_json::{Error, Kind, Node, Reader};
use serde::Serialize;

use crate::sightings::Sightings;
use crate::survey::Survey;

/// An exception is at most one case in this many.
const RARE: u64 = 100;

/// The most kinds of dirt that are looked for in the documents; the rarest are.
const MAX_LOCATED: usize = 500;

#[derive(Debug, Serialize)]
pub(crate) struct Dirt {
    /// The place whose values are tested.
    #[serde(skip)]
    pub(crate) place: usize,
    #[serde(skip)]
    test: Test,
    /// Where it is: the path of its first example, if it has any.
    pub(crate) path: String,
    pub(crate) message: String,
    /// How many exceptions there are, and among how many cases.
    #[serde(skip)]
    count: u64,
    #[serde(skip)]
    out_of: u64,
    /// The first few, in input order.
    pub(crate) examples: Vec<Example>,
}

/// Where one exception is.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Example {
    /// Its file, line and column.
    pub(crate) location: String,
    /// The value, if it is a scalar and may be shown.
    pub(crate) value: Option<String>,
    #[serde(skip)]
    path: String,
}

/// What makes a value an exception.
#[derive(Debug)]
enum Test {
    Kind(Kind),
    Fraction,
    /// It lacks any of these keys.
    Lacks(Vec<String>),
    Has(String),
    String(String),
    /// It has this tag, or with `None` has none, at the end of these keys.
    Tag(Vec<String>, Option<Tag>),
    /// Its tag is of this kind.
    TagKind(Vec<String>, Kind),
    /// It misses a format; the search itself counts these.
    Format,
}

impl Test {
    /// The kind of the values that it can catch.
    fn kind(&self) -> Kind {
        match self {
            Self::Kind(kind) => *kind,
            Self::Fraction => Kind::Number,
            Self::String(_) | Self::Format => Kind::String,
            Self::Lacks(_) | Self::Has(_) | Self::Tag(..) | Self::TagKind(..) => Kind::Object,
        }
    }

    /// The value to point at, if `value` is an exception.
    fn catches<'a>(&self, value: Node<'a>) -> Option<Node<'a>> {
        let is_caught = match self {
            Self::Kind(kind) => value.kind() == *kind,
            Self::Fraction => !value.as_number()?.is_written_as_integer(),
            Self::Lacks(keys) => {
                let object = value.as_object()?;
                keys.iter().any(|key| object.get(key).is_none())
            }
            Self::Has(key) => return value.get(key),
            Self::String(text) => value.as_str()? == text,
            Self::Tag(path, tag) => {
                let found = path.iter().try_fold(value.as_object()?.node(), |at, key| at.get(key));
                return (found.and_then(Tag::of) == *tag).then(|| found.unwrap_or(value));
            }
            Self::TagKind(path, kind) => {
                let found = path.iter().try_fold(value, |at, key| at.get(key))?;
                return (found.kind() == *kind && Tag::of(found).is_some()).then_some(found);
            }
            Self::Format => false,
        };
        is_caught.then_some(value)
    }
}

impl Dirt {
    fn new(survey: &Survey, place: Place<'_>, test: Test, share: (u64, u64), what: &str) -> Self {
        let address = survey.address(place);
        let message = match &address.within[..] {
            [] => what.to_owned(),
            labels => format!("{what} ({})", labels.join(" › ")),
        };
        let (path, (count, out_of)) = (address.path.label(), share);
        Self { place: place.index(), test, path, message, count, out_of, examples: Vec::new() }
    }
}

/// Whether `count` of `total` cases are exceptions.
fn is_rare(count: u64, total: u64) -> bool {
    count > 0 && count <= total / RARE
}

/// Puts the rarest first.
fn rank(dirt: &mut [Dirt]) {
    let cross = |a: &Dirt, b: &Dirt| u128::from(a.count) * u128::from(b.out_of);
    dirt.sort_by(|a, b| cross(a, b).cmp(&cross(b, a)).then_with(|| a.path.cmp(&b.path)));
}

/// The dirt that the counts show, without examples.
pub(crate) fn suspect(survey: &Survey, root: Place<'_>) -> Vec<Dirt> {
    let places = rules::places(root).into_iter();
    let mut dirt: Vec<_> = places.flat_map(|place| rules::apply(survey, place)).collect();
    rank(&mut dirt);
    dirt
}

/// All dirt, with examples from the reader's documents, and where these have each place.
pub(crate) fn locate(
    survey: &Survey,
    plan: &Plan,
    root: Place<'_>,
    reader: &mut Reader,
) -> Result<(Vec<Dirt>, Sightings), Error> {
    let mut dirt = suspect(survey, root);
    let located = dirt.len().min(MAX_LOCATED);
    let (misfits, sightings) = search::run(survey, plan, root, &mut dirt[..located], reader)?;
    dirt.extend(misfits);
    for dirt in &mut dirt {
        dirt.examples.first().into_iter().for_each(|first| dirt.path.clone_from(&first.path));
    }
    rank(&mut dirt);
    Ok((dirt, sightings))
}
