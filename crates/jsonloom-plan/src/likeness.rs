//! [`Portrait`]: enough of some objects to say whether others are the same kind of thing.

use foldhash::HashSet;
use foldhash::fast::RandomState;
use indexmap::IndexMap;
use jsonloom_json::Kind;

use crate::tree::{Groups, Id, Key, Tree, spread};

/// A key that this share of objects have is a usual one.
const USUAL: f32 = 0.9;

/// How many keys' words are compared, and the bytes in the longest word.
const MAX_WORDY_KEYS: usize = 8;
const MAX_WORD: usize = 48;

/// Objects could be drawn from an older group if it has this share of their keys. Less joins more
/// groups into one definition, which is shorter and looser.
const KNOWN: f32 = 0.7;

/// Objects with no other tie are the same thing if their keys overlap by this share, and by so many.
const OVERLAP: f32 = 0.75;
const MIN_SHARED: usize = 3;

/// What is known about two groups of objects before looking at them.
#[derive(Clone, Copy)]
pub(crate) enum Kinship {
    /// The older group holds the newer one, below this field.
    Ancestor(Key),
    /// They stand under the same key.
    Namesake,
    Stranger,
}

/// The keys of some objects, each with how many have it and a bit for each kind of its values.
pub(crate) struct Portrait {
    objects: f32,
    fields: IndexMap<Key, (f32, u16), RandomState>,
    /// Hashes of the words under the keys that all have. Tags are among these.
    words: HashSet<(Key, u64)>,
}

impl Portrait {
    pub(crate) fn new(tree: &Tree<'_>, objects: &[Id], fields: &Groups<Key>) -> Self {
        let kinds = |values| spread(values, 32).fold(0, |kinds, id| kinds | kind_bit(tree, id));
        let is_word = |&id: &Id| {
            tree[id].node.as_str().is_some_and(|text| (3..=MAX_WORD).contains(&text.len()))
        };
        let everywhere =
            fields.values().filter(|values| values.len() == objects.len()).take(MAX_WORDY_KEYS);
        let words = everywhere.flat_map(|values| spread(values, 64)).filter(is_word);
        Self {
            objects: objects.len() as f32,
            fields: fields
                .iter()
                .map(|(&key, values)| (key, (values.len() as f32, kinds(values))))
                .collect(),
            words: words.map(|id| (tree[id].key, tree[id].node.fingerprint())).collect(),
        }
    }

    pub(crate) fn absorb(&mut self, other: &Self) {
        self.objects += other.objects;
        self.words.extend(&other.words);
        for (&key, &(count, kinds)) in &other.fields {
            let field = self.fields.entry(key).or_default();
            *field = (field.0 + count, field.1 | kinds);
        }
    }

    pub(crate) fn keys(&self) -> impl Iterator<Item = Key> {
        self.fields.keys().copied()
    }

    fn presence(&self, key: Key) -> f32 {
        self.fields.get(&key).map_or(0.0, |(count, _)| count / self.objects)
    }

    pub(crate) fn has_all_kinds_of(&self, other: &Self) -> bool {
        let kinds =
            |portrait: &Self| portrait.fields.values().fold(0, |all, (_, kinds)| all | kinds);
        kinds(other) & !kinds(self) == 0
    }

    /// How alike these objects are to an `older` group, from 0 to 1, if they are the same thing.
    pub(crate) fn likeness(&self, older: &Self, kinship: Kinship) -> Option<f32> {
        let (mut overlap, mut known, mut shared, mut clashes) = (0.0, 0.0, 0, 0);
        for (&key, &(_, kinds)) in &self.fields {
            let Some(&(_, older_kinds)) = older.fields.get(&key) else { continue };
            overlap += self.presence(key).min(older.presence(key));
            known += self.presence(key);
            shared += 1;
            clashes += usize::from(kinds != 0 && older_kinds != 0 && kinds & older_kinds == 0);
        }
        let mass = |portrait: &Self| portrait.keys().map(|key| portrait.presence(key)).sum::<f32>();
        let jaccard = overlap / (mass(self) + mass(older) - overlap);
        let usual = || older.keys().filter(|&key| older.presence(key) >= USUAL);
        let usual_here = usual().filter(|&key| self.fields.contains_key(&key)).count();

        // With a reason to expect the same thing, it is enough that these could be drawn from it.
        let fits = known >= KNOWN * mass(self) && 3 * usual_here >= 2 * usual().count();
        let matches = jaccard >= OVERLAP && shared >= MIN_SHARED;
        // Variants of one union may share little but their tag, so its values speak for them.
        let same_core = usual_here == usual().count();
        let same_words = same_core && self.words.iter().any(|word| older.words.contains(word));
        let is_same = match kinship {
            Kinship::Namesake if same_words => true,
            _ if same_words && fits && older.keys().any(|key| older.presence(key) < USUAL) => true,
            Kinship::Ancestor(field) if self.fields.contains_key(&field) => fits,
            // These never lead further down, so they are the same only if the others need not.
            Kinship::Ancestor(field) => matches && older.presence(field) < USUAL,
            Kinship::Namesake => fits || matches,
            Kinship::Stranger => matches,
        };
        (is_same && 10 * clashes <= shared).then_some(jaccard)
    }
}

/// A bit for the kind of a value, or of an array's first leaf. `null` and `[]` fit anything.
fn kind_bit(tree: &Tree<'_>, mut id: Id) -> u16 {
    let shift = if tree[id].kind == Kind::Array { 6 } else { 0 };
    while let (Kind::Array, Some(first)) = (tree[id].kind, tree.children(id).next()) {
        id = first;
    }
    match tree[id].kind {
        Kind::Null | Kind::Array => 0,
        kind => 1 << (shift + kind as u16),
    }
}
