//! Names for definitions, made from the keys and tags in the data.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use foldhash::HashMap;
use jsonloom_json::Kind;

use crate::summary::{Member, PlaceId};
use crate::{Position, PositionId, Summary, Tag};

/// The longest name, in characters, before any number that sets it apart.
const MAX_NAME: usize = 60;

/// How many lists and maps may lie between a key and the objects that are named after it.
const MAX_LEVELS: usize = 4;

/// Words for each unnamed position whose objects are shared, chosen among the keys that lead to it.
pub(super) fn of_shared(summary: &Summary) -> HashMap<PlaceId, String> {
    let position = |id| summary.plan().get(PositionId(id));
    let mut votes = HashMap::<PlaceId, BTreeMap<String, u64>>::default();
    let is_union =
        |id| position(id).is_some_and(|at| matches!(at.objects, crate::Objects::Tagged(_)));
    let records = summary.places.iter().enumerate().filter(|&(id, _)| !is_union(id));
    for (key, member) in records.flat_map(|(_, place)| &place.members.named) {
        let inner =
            |&id: &PlaceId| summary.places[id].elements.rest.or(summary.places[id].members.rest);
        for (level, id) in
            std::iter::successors(Some(member.place), inner).take(MAX_LEVELS).enumerate()
        {
            let Some(target) = position(id).and_then(Position::shared) else { continue };
            let words = if level == 0 { key.to_string() } else { singular(key) };
            let count = votes.entry(target.0).or_default().entry(type_name(&words)).or_default();
            *count = summary.places[id].count(Kind::Object).max(*count);
        }
    }
    let root = position(0).and_then(Position::shared).map(|target| target.0);
    votes.retain(|&id, _| position(id).is_some_and(|at| at.name.is_none()));
    votes.into_iter().map(|(id, names)| (id, elect(&names, Some(id) == root))).collect()
}

/// The last word that several names end in (`QuotedStatus`, `RetweetedStatus`), or else the
/// commonest name. Documents that hold their like are named after none of their parts.
fn elect(names: &BTreeMap<String, u64>, is_root: bool) -> String {
    let mut endings = BTreeMap::<&str, usize>::new();
    for name in names.keys() {
        *endings.entry(&name[name.rfind(char::is_uppercase).unwrap_or(0)..]).or_default() += 1;
    }
    let is_noun = |ending: &str| ending.len() > 2;
    let ending = endings
        .into_iter()
        .find(|&(ending, count)| count >= 2 && 2 * count > names.len() && is_noun(ending));
    let commonest = names.iter().max_by_key(|&(name, &count)| (count, Reverse(name.len())));
    let fallback = commonest.filter(|_| !is_root).map_or("Node", |(name, _)| name);
    ending.map_or(fallback, |(ending, _)| ending).to_owned()
}

/// Words for the variant that has these values of the tag at `path`: the commonest two.
pub(super) fn of_variant(path: &[String], tags: &[(Tag, &Member)]) -> String {
    let mut tags: Vec<_> = tags.iter().collect();
    tags.sort_by_key(|(_, member)| Reverse(member.seen.count));
    let words = tags.iter().take(2).map(|(tag, _)| {
        // A namespace is the same for all variants.
        let local = if let Tag::String(text) = tag { text.rsplit([':', '#']).next() } else { None };
        match local
            .filter(|text| text.len() > 1 && text.starts_with(|c: char| c.is_ascii_alphabetic()))
        {
            Some(text) => text.to_owned(),
            None => format!("{} {tag}", path.join(" ")),
        }
    });
    let mut words: Vec<_> = words.collect();
    words.dedup_by_key(|words| type_name(words));
    words.join(" or ")
}

/// `words` as a name that code generators take as it is: `pull_request` gives `PullRequest`.
pub(super) fn type_name(words: &str) -> String {
    let mut name = String::new();
    for word in words.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()) {
        let (first, rest) = word.split_at(1);
        name.push_str(&first.to_ascii_uppercase());
        let shouts = !rest.contains(|c: char| c.is_ascii_lowercase());
        name.push_str(&if shouts { rest.to_ascii_lowercase() } else { rest.to_owned() });
    }
    name.truncate(MAX_NAME);
    name
}

/// What to call one element of something called `name`, by the commonest English plurals.
pub(super) fn singular(name: &str) -> String {
    let ends = |endings: &[&str]| endings.iter().any(|ending| name.ends_with(ending));
    if let Some(stem) = name.strip_suffix("ies") {
        format!("{stem}y")
    } else if ends(&["ss", "us", "is"]) {
        name.to_owned()
    } else {
        let plural =
            if ends(&["sses", "iases", "tuses", "xes", "ches", "shes"]) { "es" } else { "s" };
        name.strip_suffix(plural).or_else(|| name.strip_suffix("ren")).unwrap_or(name).to_owned()
    }
}
