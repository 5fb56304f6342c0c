//! Finds the pattern of a map's keys, where they have one.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use jsonloom_gold::KeyPattern;

use super::prefix;

/// The distinct keys needed to believe in a pattern of digits, and in one with letters.
const MIN_KEYS: [usize; 2] = [5, 100];

/// The keys that each class of characters has to turn up in. A rarer one suggests more to come.
const MIN_KEYS_IN_CLASS: usize = 3;

/// More kinds of punctuation than this are free text.
const MAX_PUNCTUATION: usize = 2;

pub(crate) fn key_pattern(keys: &[&str]) -> Option<KeyPattern> {
    let prefix = prefix(keys)?;
    let mut classes = BTreeMap::<(char, char), usize>::new();
    for key in keys {
        let mut own: Vec<_> = key[prefix.len()..].chars().map(|c| class(c).into_inner()).collect();
        own.sort_unstable();
        own.dedup();
        own.into_iter().for_each(|class| *classes.entry(class).or_default() += 1);
    }
    let cases = classes.keys().filter(|(first, _)| first.is_ascii_alphabetic()).count();
    let punctuation = classes.keys().filter(|(first, last)| first == last).count();
    let pattern = KeyPattern::new(prefix, classes.keys().flat_map(|&(first, last)| first..=last));
    (keys.len() >= *MIN_KEYS.get(cases)?
        && punctuation <= MAX_PUNCTUATION
        && classes.values().all(|&keys| keys >= MIN_KEYS_IN_CLASS)
        && keys.iter().all(|key| pattern.matches(key)))
    .then_some(pattern)
}

fn class(character: char) -> RangeInclusive<char> {
    let mut classes = ['0'..='9', 'a'..='z', 'A'..='Z'].into_iter();
    classes.find(|class| class.contains(&character)).unwrap_or(character..=character)
}
