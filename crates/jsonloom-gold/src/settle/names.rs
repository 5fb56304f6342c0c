//! Names for definitions, made from tags, keys and parents. None depends on a count.

use std::collections::BTreeSet;

use jsonloom_schema::type_name;

use crate::Tag;

/// How many words of its way from the root a name may have.
const MAX_WORDS: usize = 4;

/// Tags that mean nothing without their key.
const BARE: [&str; 9] = ["True", "False", "Yes", "No", "On", "Off", "Null", "None", "Default"];

/// The end of the way from the root to a schema.
#[derive(Clone, Debug, Default)]
pub(super) struct Way {
    words: Vec<Word>,
    /// How many keys lead here.
    depth: usize,
}

#[derive(Clone, Debug)]
enum Word {
    Key(String),
    /// An element of what this key holds.
    Element(String),
    Variant(Label),
}

/// What tells a variant from the others of its union.
#[derive(Clone, Debug)]
pub(super) struct Label {
    words: String,
    /// Whether it needs the name of its union, as `other` does.
    is_vague: bool,
}

impl Label {
    pub(super) fn new(words: &str) -> Self {
        let is_vague = words == "other" || words.starts_with("without ") || words.len() < 3;
        Self { words: words.to_owned(), is_vague }
    }

    /// The label of the variant that has these sorted values of the tag at `path`: the first two.
    pub(super) fn of_tags<'t>(path: &[String], tags: impl Iterator<Item = &'t Tag>) -> Self {
        let word = |tag: &Tag| {
            // A namespace is the same for all variants.
            let text =
                if let Tag::String(text) = tag { text.rsplit([':', '#']).next() } else { None };
            let name = type_name(text.unwrap_or_default());
            if name.len() > 1 && starts_well(&name) && !BARE.contains(&&*name) {
                name
            } else {
                type_name(&format!("{} {tag}", path.join(" ")))
            }
        };
        let mut words: Vec<_> = tags.take(2).map(word).collect();
        words.dedup();
        Self::new(&words.join(" or "))
    }
}

impl Word {
    fn name(&self) -> String {
        match self {
            Self::Key(words) | Self::Variant(Label { words, .. }) => type_name(words),
            Self::Element(key) => {
                let name = type_name(key);
                let (start, last) = name.split_at(last_word(&name));
                // An inflector takes other words for plurals too, such as `data`.
                if last.ends_with('s') && last.len() > 3 || last == "Children" {
                    start.to_owned() + &type_name(&pluralizer::pluralize(last, 1, false))
                } else {
                    name
                }
            }
        }
    }
}

impl Way {
    fn then(&self, word: Word, keys: usize) -> Self {
        let kept = &self.words[self.words.len().saturating_sub(MAX_WORDS - 1)..];
        Self { words: [kept, &[word]].concat(), depth: self.depth + keys }
    }

    pub(super) fn key(&self, key: &str) -> Self {
        self.then(Word::Key(key.chars().take(200).collect()), 1)
    }

    pub(super) fn variant(&self, label: Label) -> Self {
        self.then(Word::Variant(label), 0)
    }

    /// The way to the elements or the values of a map here.
    pub(super) fn element(&self) -> Self {
        let mut way = self.clone();
        if let Some(Word::Key(key)) = way.words.pop_if(|word| matches!(word, Word::Key(_))) {
            way.words.push(Word::Element(key));
        }
        way
    }

    pub(super) fn depth(&self) -> usize {
        self.depth
    }

    /// Its names, the shortest first: `Payload`, `PushEventPayload` and so on.
    fn names(&self) -> Vec<String> {
        let (mut names, mut name, mut words) = (Vec::new(), String::new(), self.words.iter().rev());
        if let Some(Word::Variant(label)) = self.words.last() {
            name = words.next().map(Word::name).unwrap_or_default();
            names.extend((!label.is_vague).then(|| name.clone()));
            // The union's own name comes after a variant's, as in `TextNode`.
            let owner = words.next().map(Word::name).unwrap_or_default();
            if !name.ends_with(&owner) {
                name += &owner;
            }
            names.push(name.clone());
        }
        for word in words.map(Word::name) {
            if !name.starts_with(&word) {
                name.insert_str(0, &word);
            }
            names.push(name.clone());
        }
        names
    }
}

/// The names that a definition with these `uses` could have, the best first. There is one at least.
pub(super) fn choices(uses: &[Way]) -> Vec<String> {
    let nearest = uses.iter().map(Way::depth).min().unwrap_or(0);
    let mut all: Vec<_> = uses.iter().map(|way| (way.depth, way.names())).collect();
    all.sort_by_cached_key(|(depth, names)| {
        (*depth, names.first().map(String::len), names.clone())
    });
    let firsts: BTreeSet<_> = all.iter().filter_map(|(_, names)| names.first()).collect();
    let mut choices = all.first().map(|(_, names)| names.clone()).unwrap_or_default();
    // Documents that hold their like are named after none of their parts.
    if nearest == 0 && choices.is_empty() && uses.iter().any(|way| way.depth > 0) {
        choices.push("Node".to_owned());
    }
    // `QuotedStatus` and `RetweetedStatus` are each a `Status`.
    let ending = |name: &str| name[last_word(name)..].to_owned();
    if let Some(shared) = firsts.first().map(|name| ending(name))
        && firsts.len() > 1
        && shared.len() > 2
        && firsts.iter().all(|name| ending(name) == shared)
    {
        choices.insert(0, shared);
    }
    choices.extend(choices.is_empty().then(String::new));
    for name in choices.iter_mut().filter(|name| !starts_well(name)) {
        name.insert_str(0, "Item");
    }
    choices.iter_mut().for_each(|name| *name = type_name(name));
    choices.dedup();
    choices
}

fn starts_well(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_alphabetic())
}

/// Where the last word of a name starts.
fn last_word(name: &str) -> usize {
    name.rfind(|c: char| c.is_ascii_uppercase()).unwrap_or(0)
}
