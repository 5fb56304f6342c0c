//! [`apply`]: the rules that tell likely dirt from the counts of one place.

use std::collections::{BTreeMap, BTreeSet};

use jsonloom_gold::Tag;
use jsonloom_gold::view::Place;
use jsonloom_json::{Kind, with_stack};

use super::{Dirt, RARE, Test, is_rare};
use crate::rows::kinds;
use crate::survey::{Survey, inside, tag_path};
use crate::words::{self, number, quoted};

/// A record with more rare keys than this has a long tail of them, and they are no dirt.
const MAX_STRAY_KEYS: usize = 3;

/// A stray key that resembles no other is in at most one object in this many.
const VERY_RARE: u64 = 1_000;

/// How many keys one finding names.
const MAX_NAMED: usize = 4;

/// A word is at least this many times as common as its misspelling.
const COMMONER: u64 = 20;

/// The most words that a rare one is compared with.
const MAX_RIVALS: usize = 100;

/// The shortest word, in characters, in which one edit is a slip and not another word.
const MIN_WORD: usize = 5;

/// Every place that holds anything, by index.
pub(super) fn places(root: Place<'_>) -> Vec<Place<'_>> {
    let (mut pending, mut all) = (vec![root], BTreeMap::new());
    while let Some(place) = pending.pop() {
        if all.insert(place.index(), place).is_none() {
            pending.extend(place.shared().filter(|_| place.count(Kind::Object) > 0));
            for kind in [Kind::Object, Kind::Array] {
                pending.extend(inside(place, kind).into_iter().map(|(_, inner)| inner));
                pending.extend(place.variants(kind).iter().map(|variant| variant.place));
            }
        }
    }
    all.into_values().collect()
}

pub(super) fn apply(survey: &Survey, place: Place<'_>) -> Vec<Dirt> {
    let mut rules = Rules { survey, place, dirt: Vec::new() };
    rules.kinds();
    if survey.address(place).within.is_empty() {
        rules.missing_keys(BTreeSet::new());
    }
    rules.stray_keys();
    rules.tags();
    if let Some(strings) = place.strings().filter(|_| !survey.address(place).is_tag) {
        let strings = strings.iter().map(|&(text, seen)| (text, seen.times)).collect();
        rules.spelling(&Words::new(strings), Kind::String, |text| Test::String(text.to_owned()));
    }
    rules.dirt
}

struct Rules<'a> {
    survey: &'a Survey,
    place: Place<'a>,
    dirt: Vec<Dirt>,
}

impl<'a> Rules<'a> {
    /// Notes that `count` of the place's values of `kind`, or of any, are `what`, if that is rare.
    fn note(&mut self, test: Test, count: u64, kind: Option<Kind>, what: &str, remark: &str) {
        let total = kind.map_or(self.place.total(), |kind| self.place.count(kind));
        if is_rare(count, total) {
            let cases = words::count(total, kind.map_or("value", Kind::name));
            let message = format!("{what} in {} of {cases}{remark}", number(count));
            self.dirt.push(Dirt::new(self.survey, self.place, test, (count, total), &message));
        }
    }

    /// A rare kind is dirt beside one usual kind. Values of several kinds are free in form, and a
    /// field that is nearly always null is merely seldom used.
    fn kinds(&mut self) {
        let (kinds, total) = (kinds(self.place), self.place.total());
        let mut usual =
            kinds.iter().filter(|&&(kind, count)| kind != Kind::Null && !is_rare(count, total));
        if let (Some(&(usual, _)), None) = (usual.next(), usual.next()) {
            let remark = format!(", usually {}", one(usual));
            for &(kind, count) in &kinds {
                self.note(Test::Kind(kind), count, None, one(kind), &remark);
            }
        }
        let fractions = self.place.fractions();
        self.note(
            Test::Fraction,
            fractions,
            Some(Kind::Number),
            "a fraction",
            ", usually an integer",
        );
    }

    /// Notes the keys that a few objects lack, and then those that a few of one variant lack.
    ///
    /// Keys that are missing equally often mostly go missing together, so they make one finding.
    fn missing_keys(&mut self, mut noted: BTreeSet<&'a str>) {
        let (place, objects) = (self.place, self.place.count(Kind::Object));
        if let Some([tag]) = tag_path(place) {
            noted.insert(tag);
        }
        let mut groups = BTreeMap::<u64, Vec<String>>::new();
        for (key, count) in key_counts(place) {
            let missing = objects.saturating_sub(count);
            if is_rare(missing, objects) && noted.insert(key) {
                groups.entry(missing).or_default().push(key.to_owned());
            }
        }
        for (missing, keys) in groups {
            let names = words::list(keys.iter().map(|key| quoted(key)), ", ", MAX_NAMED);
            let what = match keys.len() {
                1 => format!("key {names} missing"),
                _ => format!("keys {names} each missing"),
            };
            self.note(Test::Lacks(keys), missing, Some(Kind::Object), &what, "");
        }
        for variant in place.variants(Kind::Object) {
            let mut rules = Rules { place: variant.place, dirt: Vec::new(), ..*self };
            with_stack(|| rules.missing_keys(noted.clone()));
            self.dirt.append(&mut rules.dirt);
        }
    }

    /// A rare key is dirt if it looks misspelt, or is very rare in a record with no optional keys.
    fn stray_keys(&mut self) {
        let objects = self.place.count(Kind::Object);
        let keys =
            Words::new(self.place.fields().map(|(key, seen, _)| (key, seen.times)).collect());
        let optional: Vec<_> =
            keys.0.iter().filter(|key| objects.saturating_sub(key.1) > objects / RARE).collect();
        let is_rigid = optional.len() <= MAX_STRAY_KEYS
            && optional.iter().all(|&&(_, count)| count <= objects / VERY_RARE);
        for &(key, count) in optional {
            let meant = keys.meant(key, count).map(|key| format!(", close to {}", quoted(key)));
            if meant.is_some() || is_rigid {
                let (test, what) = (Test::Has(key.to_owned()), format!("key {}", quoted(key)));
                self.note(test, count, Some(Kind::Object), &what, &meant.unwrap_or_default());
            }
        }
    }

    fn tags(&mut self) {
        let Some(path) = tag_path(self.place) else { return };
        let variants = self.place.variants(Kind::Object);
        if let Some(untagged) = variants.iter().find(|variant| variant.is_untagged) {
            let what = format!("no tag at {}", quoted(&path.join("/")));
            let test = Test::Tag(path.to_vec(), None);
            self.note(test, untagged.place.total(), Some(Kind::Object), &what, "");
        }
        let tags = variants.iter().flat_map(|variant| &variant.tags);
        let mut kinds = BTreeMap::<Kind, u64>::new();
        tags.clone().for_each(|(tag, seen)| {
            *kinds.entry(tag.to_document().root().kind()).or_default() += seen.times;
        });
        for (kind, count) in kinds {
            let what = format!("{} as the tag {}", one(kind), quoted(&path.join("/")));
            self.note(Test::TagKind(path.to_vec(), kind), count, Some(Kind::Object), &what, "");
        }
        let tags = tags.filter_map(|(tag, seen)| {
            if let Tag::String(text) = tag { Some((text.as_str(), seen.times)) } else { None }
        });
        let test = |text: &str| Test::Tag(path.to_vec(), Some(text.into()));
        self.spelling(&Words::new(tags.collect()), Kind::Object, test);
    }

    /// Notes the rare ones among `words` that are near misses of common ones.
    fn spelling(&mut self, words: &Words<'_>, kind: Kind, test: impl Fn(&str) -> Test) {
        let noun = if kind == Kind::Object { "tag" } else { "value" };
        for &(word, count) in &words.0 {
            let Some(meant) = words.meant(word, count) else { continue };
            let (what, meant) = if self.survey.shows_values {
                (format!("{noun} {}", quoted(word)), quoted(meant))
            } else {
                (format!("a rare {noun}"), "a common one".to_owned())
            };
            self.note(test(word), count, Some(kind), &what, &format!(", close to {meant}"));
        }
    }
}

/// How many of the objects at `place` have each key, but for keys that some tag rules out.
fn key_counts(place: Place<'_>) -> BTreeMap<&str, u64> {
    let mut counts: BTreeMap<_, _> =
        place.fields().map(|(key, seen, _)| (key, seen.times)).collect();
    let variants = place.variants(Kind::Object);
    let parts: Vec<_> = variants.iter().map(|one| with_stack(|| key_counts(one.place))).collect();
    for (&key, count) in parts.iter().flatten() {
        *counts.entry(key).or_default() += count;
    }
    for (_, part) in variants.iter().zip(&parts).filter(|(variant, _)| !variant.tags.is_empty()) {
        counts.retain(|key, _| part.contains_key(key));
    }
    counts
}

/// Words with their counts, the commonest first.
struct Words<'a>(Vec<(&'a str, u64)>);

impl<'a> Words<'a> {
    fn new(mut words: Vec<(&'a str, u64)>) -> Self {
        words.sort_by_key(|&(word, count)| (std::cmp::Reverse(count), word));
        Self(words)
    }

    /// The much commoner word that `word`, seen `count` times, may be a misspelling of.
    fn meant(&self, word: &str, count: u64) -> Option<&'a str> {
        let rivals = self.0.iter().take(MAX_RIVALS).take_while(|rival| rival.1 / COMMONER >= count);
        rivals.map(|&(rival, _)| rival).find(|rival| is_near_miss(word, rival))
    }
}

/// Whether two words differ only in case, in separators, or by one slip that is not in a number.
fn is_near_miss(a: &str, b: &str) -> bool {
    let bare = |word: &str| word.to_lowercase().replace([' ', '\t', '\r', '\n', '_', '-'], "");
    let numbers = |word: &str| word.replace(|c: char| !c.is_numeric(), "");
    let (a, b) = (bare(a), bare(b));
    let is_slip = || {
        (MIN_WORD..=64).contains(&b.chars().count())
            && a.len().abs_diff(b.len()) <= 4
            && numbers(&a) == numbers(&b)
            && strsim::osa_distance(&a, &b) == 1
    };
    b.contains(char::is_alphabetic) && (a == b || is_slip())
}

fn one(kind: Kind) -> &'static str {
    match kind {
        Kind::Null => "null",
        Kind::Boolean => "a boolean",
        Kind::Number => "a number",
        Kind::String => "a string",
        Kind::Array => "an array",
        Kind::Object => "an object",
    }
}
