//! [`Survey`]: where each place is, beside what settling decided about it.

use std::collections::{BTreeMap, VecDeque};

use jsonloom_gold::judge::Verdict;
use jsonloom_gold::view::{Place, Variant};
use jsonloom_gold::{Objects, Settled, Verdicts};
use jsonloom_json::{Kind, Segment};

use crate::sightings::Sightings;
use crate::trail::Trail;
use crate::words;

/// How many tags a variant's label lists.
const MAX_TAGS: usize = 3;

#[derive(Debug)]
pub(crate) struct Survey {
    pub(crate) settled: Settled,
    pub(crate) shows_values: bool,
    pub(crate) sightings: Sightings,
    addresses: BTreeMap<usize, Address>,
    unknown: Address,
}

/// Where a place is.
#[derive(Debug, Default)]
pub(crate) struct Address {
    /// One of the shortest paths to it.
    pub(crate) path: Trail,
    /// The labels of the variants that it is, from the outermost union in.
    pub(crate) within: Vec<String>,
    /// The keys that those unions have as tags, and so require.
    pub(crate) tags: Vec<String>,
    /// Whether it is a union's tag, for which each variant has a schema of its own.
    pub(crate) is_tag: bool,
}

impl Survey {
    pub(crate) fn new(root: Place<'_>, settled: Settled, shows_values: bool) -> Self {
        let mut addresses = BTreeMap::new();
        // In the order of their depth in the documents.
        let mut pending = VecDeque::from([(root, Address::default())]);
        while let Some((place, address)) = pending.pop_front() {
            if addresses.contains_key(&place.index()) {
                continue;
            }
            let here = || Address { path: address.path.clone(), ..Address::default() };
            if let Some(target) = place.shared().filter(|_| place.count(Kind::Object) > 0) {
                pending.push_front((target, here()));
            }
            for kind in [Kind::Object, Kind::Array] {
                let tag = tag_path(place).filter(|_| kind == Kind::Object && shows_values);
                for (index, variant) in place.variants(kind).iter().enumerate().rev() {
                    let mut tags = address.tags.clone();
                    if let (Some([key]), false) = (tag, variant.is_untagged) {
                        tags.push(key.clone());
                    }
                    let within = [&address.within[..], &[label(variant, tag, index)]].concat();
                    pending.push_front((variant.place, Address { within, tags, ..here() }));
                }
                for (step, inner) in inside(place, kind) {
                    let is_tag = matches!(&step, Segment::Key(key) if address.tags.contains(key));
                    let path = address.path.join(step);
                    pending.push_back((inner, Address { path, is_tag, ..Address::default() }));
                }
            }
            addresses.insert(place.index(), address);
        }
        let (sightings, unknown) = Default::default();
        Self { settled, shows_values, sightings, addresses, unknown }
    }

    pub(crate) fn address(&self, place: Place<'_>) -> &Address {
        self.addresses.get(&place.index()).unwrap_or(&self.unknown)
    }

    pub(crate) fn verdicts(&self, place: Place<'_>) -> &Verdicts {
        self.settled.verdicts(place)
    }

    /// Whether the record at `place` requires `key`, which all its objects have.
    pub(crate) fn requires(&self, place: Place<'_>, key: &str) -> bool {
        self.verdicts(place).required_keys.contains(key)
            || self.address(place).tags.iter().any(|tag| tag == key)
    }

    /// Whether the rule that `pick` takes from the verdicts on `place` is kept.
    pub(crate) fn keeps(&self, place: Place<'_>, pick: fn(&Verdicts) -> Option<Verdict>) -> bool {
        pick(self.verdicts(place)).is_some_and(|verdict| verdict.is_kept)
    }
}

/// The keys that lead to the tag of the union at `place`, if it has one.
pub(crate) fn tag_path(place: Place<'_>) -> Option<&[String]> {
    if let Objects::Tagged(union) = &place.position()?.objects { Some(&union.path) } else { None }
}

/// The place that has the objects of `place`: itself, unless it shares them.
pub(crate) fn holder(place: Place<'_>) -> Place<'_> {
    std::iter::successors(Some(place), |place| place.shared()).last().unwrap_or(place)
}

/// The places directly inside `place`, with the step to each. A list of fixed length has one.
pub(crate) fn inside(place: Place<'_>, kind: Kind) -> Vec<(Segment, Place<'_>)> {
    let any = |rest| (Segment::Any, rest);
    if kind == Kind::Object {
        let fields = place.fields().map(|(key, _, field)| (key.into(), field));
        return fields.chain(place.other_fields().map(any)).collect();
    }
    let rest = place.other_elements();
    let is_uniform = place.elements().all(|item| Some(item.index()) == rest.map(Place::index));
    let items = place.elements().enumerate().filter(|(_, item)| !is_uniform && item.total() > 0);
    items.map(|(index, item)| (index.into(), item)).chain(rest.map(any)).collect()
}

/// Words for the variant at `index` of a union on `tag`.
fn label(variant: &Variant<'_>, tag: Option<&[String]>, index: usize) -> String {
    let Some(tag) = tag.map(|path| words::key(&path.join("/"))) else {
        let name = variant.place.position().and_then(|position| position.name.as_deref());
        let name = name.filter(|_| variant.tags.is_empty());
        return name.map_or_else(|| format!("variant {}", index + 1), words::visible);
    };
    let mut tags: Vec<_> = variant.tags.iter().collect();
    tags.sort_by_key(|(_, seen)| std::cmp::Reverse(seen.times));
    let tags = tags.iter().map(|(tag, _)| words::scalar(tag.to_document().root()));
    match words::list(tags.map(Option::unwrap_or_default), " | ", MAX_TAGS) {
        _ if variant.is_untagged => format!("without {tag}"),
        tags if tags.is_empty() => format!("any other {tag}"),
        tags => format!("{tag} = {tags}"),
    }
}
