//! [`Meaning`]: what the words in a key and the look of its values say about a place.
//!
//! Counts cannot tell five connections from five log levels. These are general habits of naming, and
//! `docs/methods/auto.md` has them as a table. No name of a particular dataset belongs here.

use std::sync::LazyLock;

use foldhash::HashMap;

/// What the values at a place stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Meaning {
    /// The key says that they are words from a fixed list.
    Vocabulary,
    /// Nothing says what they are.
    Unknown,
    /// The key says that they identify something or count on, so that new ones keep coming.
    Identifier,
    /// The key says that they are amounts or measures.
    Measure,
    /// The key says that they are names, versions or free text, which have no one shape.
    Text,
    /// The key says that they are messages, or from a long list such as that of countries. They are
    /// never all there is, but may say which kind of thing an object is.
    Message,
    /// Whatever the key says, they look like numbers, codes, addresses or sentences.
    Data,
}

/// The last words of keys, in the singular.
const WORDS: [(Meaning, &str); 5] = [
    (
        Meaning::Vocabulary,
        "action category class direction event format kind level method mode op opcode outcome phase \
         policy priority protocol rank role scheme severity stage state status strategy style tier \
         type typename unit variant verb visibility",
    ),
    (
        Meaning::Identifier,
        "addr address at checksum commit conn connection counter created date day digest epoch etag \
         guid hash id index ip month offset phone pid port ref revision seq sequence serial session \
         sha thread tid time timestamp token ts uid updated uptime uuid year",
    ),
    (
        Meaning::Measure,
        "amount byte cost count duration height length milli ms price second size total width",
    ),
    (
        Meaning::Text,
        "author branch caption city column comment description dir directory domain email expr \
         expression field file filename folder host hostname href key label link login name \
         namespace note ns owner password path pattern query secret summary table text title uri url user username \
         value version",
    ),
    (
        Meaning::Message,
        "code country currency genre keyword lang language locale message msg region tag timezone \
         topic",
    ),
];

/// A text of this many words is a sentence.
const SENTENCE: usize = 4;

/// A text with this many digits is a number, a date or a code.
const DIGITS: usize = 4;

/// A text of over this many bytes is no word.
const LONGEST_WORD: usize = 80;

impl Meaning {
    /// What `key` says. A `name` is vocabulary if the word or the `outer` key before it is, as in
    /// `eventName` or `kind.name`.
    pub fn of_key(outer: &str, key: &str) -> Self {
        let (outer, own) = (words(outer), words(key));
        let mut last = outer.iter().chain(&own).rev();
        match (own.last().and(last.next()), last.next()) {
            (Some(word), Some(before)) if word == "name" && of_word(before) == Self::Vocabulary => {
                Self::Vocabulary
            }
            (word, _) => word.map_or(Self::Unknown, |word| of_word(word)),
        }
    }

    /// This, unless a third of `values`, each with how often it was seen, look like data.
    #[must_use]
    pub fn with_values<'v>(self, values: impl IntoIterator<Item = (&'v str, u64)>) -> Self {
        let (mut data, mut all) = (0_u128, 0_u128);
        for (text, times) in values {
            all += u128::from(times);
            data += u128::from(if self.looks_like_data(text) { times } else { 0 });
        }
        if self.may_be_tag() && data > 0 && 3 * data >= all { Self::Data } else { self }
    }

    /// Whether the values may be listed as all that there are.
    pub fn may_be_listed(self) -> bool {
        matches!(self, Self::Vocabulary | Self::Unknown)
    }

    /// Whether the values may tell the variants of a union apart.
    pub fn may_be_tag(self) -> bool {
        self.may_be_listed() || self == Self::Message
    }

    fn looks_like_data(self, text: &str) -> bool {
        let is_digit = |c: char| c.is_ascii_digit();
        let is_number =
            text.trim_start_matches(|c: char| !c.is_alphanumeric()).starts_with(is_digit);
        let is_sentence = text.split_whitespace().count() >= SENTENCE || text.len() > LONGEST_WORD;
        // Under a key such as `type`, `int32`, `user.created` and `text/plain` are words too.
        let is_address =
            || text.contains(char::is_alphabetic) && text.contains(['.', '/', '@', '\\']);
        is_number
            || is_sentence
            || text.matches(is_digit).count() >= DIGITS
            || self != Self::Vocabulary
                && (text.ends_with(is_digit) || text != "N/A" && is_address())
    }
}

fn of_word(word: &str) -> Meaning {
    static MEANINGS: LazyLock<HashMap<&str, Meaning>> = LazyLock::new(|| {
        let lists = WORDS.iter().rev();
        lists.flat_map(|&(meaning, all)| all.split(' ').map(move |word| (word, meaning))).collect()
    });
    let find = |word: &str| MEANINGS.get(word);
    let singulars = [("s", ""), ("es", ""), ("ies", "y")].into_iter();
    let mut singulars =
        singulars.filter_map(|(end, own)| Some(word.strip_suffix(end)?.to_owned() + own));
    // Words are often run together, as in `surname` and `userid`, but `valid` is no id.
    let compound = || match word.strip_suffix("id") {
        Some(start) => find(start).and(find("id")),
        None => word.strip_suffix("name").and(find("name")),
    };
    let found = find(word).or_else(|| singulars.find_map(|word| find(&word))).or_else(compound);
    found.copied().unwrap_or(Meaning::Unknown)
}

/// The words of a key in any style, in lower case: `serverIPAddress` has three.
fn words(key: &str) -> Vec<String> {
    let (mut words, letters) = (Vec::<String>::new(), key.as_bytes());
    for (at, letter) in letters.iter().enumerate().filter(|(_, it)| it.is_ascii_alphabetic()) {
        let before = at.checked_sub(1).map_or(b' ', |before| letters[before]);
        // The `s` of `userIDs` starts no word.
        let next_is_word =
            letters.get(at + 1).is_some_and(u8::is_ascii_lowercase) && letters[at + 1..] != *b"s";
        let goes_on = before.is_ascii_alphabetic()
            && (letter.is_ascii_lowercase() || before.is_ascii_uppercase() && !next_is_word);
        match words.last_mut() {
            Some(word) if goes_on => word.push(letter.to_ascii_lowercase().into()),
            _ => words.push(char::from(letter.to_ascii_lowercase()).into()),
        }
    }
    words
}

#[cfg(test)]
mod tests {
    use super::Meaning::{self, Data, Identifier, Text, Unknown, Vocabulary};

    #[test]
    fn the_last_word_of_a_key_decides() {
        for (outer, key, expected) in [
            ("", "file_type", Vocabulary),
            ("", "typeOfFile", Text),
            ("", "serverIPAddress", Identifier),
            ("", "userIDs", Identifier),
            ("", "status", Vocabulary),
            ("", "eventName", Vocabulary),
            ("kind", "name", Vocabulary),
            ("user", "name", Text),
            ("type", "", Unknown),
            ("", "grid", Unknown),
            ("", "hashes", Identifier),
            ("", "cities", Text),
            ("", "userid", Identifier),
            ("", "surname", Text),
        ] {
            assert_eq!(Meaning::of_key(outer, key), expected, "{outer} {key}");
        }
    }

    #[test]
    fn values_that_look_like_data_overrule_the_key() {
        for (meaning, text, expected) in [
            (Unknown, "in stock", Unknown),
            (Unknown, "19.99", Data),
            (Unknown, "worker7", Data),
            (Unknown, "example.org", Data),
            (Vocabulary, "int32", Vocabulary),
            (Vocabulary, "user.created", Vocabulary),
            (Vocabulary, "Could not find that file", Data),
        ] {
            assert_eq!(meaning.with_values([(text, 1)]), expected, "{text}");
        }
    }
}
