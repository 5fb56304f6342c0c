//! Unions told apart by a tag: which key's value decides the most about its siblings.

use jsonloom_gold::{Meaning, Tag};
use jsonloom_json::{Kind, Node, Number};
use jsonloom_variants as variants;

use crate::pins::Pins;
use crate::profile::{Contrast, Space};
use crate::tree::{Groups, Id, Key, Tree, spread};

/// The most values that a tag is believed to have.
const MAX_VALUES: usize = 256;

/// The most keys that are tried as the tag of one union. Of more, the stages pick which.
const MAX_CANDIDATES: usize = 24;

/// How many objects the stages are shown for that.
const MAX_SHOWN: usize = 256;

/// The largest share of objects whose tag value may be new. Beyond it, the key is an identifier.
const MAX_NOVELTY: f32 = 0.25;

/// The bits that it costs to list one value of a tag.
const VALUE_COST: f32 = 4.0;

/// The share of the objects that must have a tag. Less finds unions that are mostly untagged.
const MIN_PRESENCE: f32 = 0.5;

/// The most numbers that a tag has, unless its key says that it is one. More are counts or sizes.
const MAX_NUMBERS: usize = 4;

/// What a tag's bits are multiplied by: if its values are not all words, and if every object has it.
/// They decide between keys that tell much the same.
const PRIOR_OTHER: f32 = 0.2;
const PRIOR_EVERYWHERE: f32 = 3.0;

/// Two variants must differ in one feature for so many shared keys, and in so many at least. Asking
/// less finds more tags, and more keys that only correlate with a shape.
const KEYS_PER_DIFFERENCE: f32 = 16.0;
const MIN_DIFFERENCE: f32 = 0.5;

/// Values whose objects differ in fewer features than this share a variant. More gives fewer and
/// looser variants.
const SAME_VARIANT: f32 = 0.4;

/// Objects split by the value of one key.
pub(crate) struct Split {
    pub(crate) key: Key,
    /// The key of the tag inside the object at `key`, if it stands one object down.
    pub(crate) inner: Option<Key>,
    /// The values of each variant, and its objects.
    pub(crate) variants: Vec<(Vec<Tag>, Vec<Id>)>,
    pub(crate) untagged: Vec<Id>,
}

/// The objects by their value under a key.
struct Column<'t> {
    key: Key,
    inner: Option<Key>,
    tagged: Vec<(Node<'t>, Vec<Id>)>,
    untagged: Vec<Id>,
}

/// The best split of `objects` on a key that is not `used`, with the bits that it saves.
pub(crate) fn best<'t>(
    tree: &Tree<'t>,
    pins: &Pins,
    space: &mut Space<'t>,
    objects: &[Id],
    fields: &Groups<Key>,
    used: &[Key],
) -> Option<(Split, f32)> {
    let is_plausible = |(key, values): &(&Key, &Vec<Id>)| {
        !used.contains(key)
            && values.len() as f32 >= MIN_PRESENCE * objects.len() as f32
            && may_be_tag(tree, pins, tree[objects[0]].key, values)
    };
    let mut keys: Vec<_> = fields.iter().filter(is_plausible).collect();
    keys.sort_by_key(|(_, values)| {
        (objects.len() - values.len(), tree[values[0]].kind != Kind::String)
    });
    if keys.len() > MAX_CANDIDATES {
        let shown = || spread(objects, MAX_SHOWN).map(|id| tree[id].node);
        let proposals =
            [variants::Tree::new().propose(shown()), variants::Cfd::new().propose(shown())];
        let rank = |key: &str| {
            proposals.iter().filter_map(|all| all.iter().position(|one| one.key == key)).min()
        };
        keys.sort_by_cached_key(|&(&key, _)| rank(tree.text(key)).unwrap_or(usize::MAX));
    }
    let columns = keys
        .into_iter()
        .take(MAX_CANDIDATES)
        .map(|(&key, _)| Column::new(tree, objects, key, None));
    let mut scored: Vec<_> =
        columns.filter_map(|column| Some((column.score(tree, space)?, column))).collect();
    for (key, inner) in one_down(tree, pins, objects, fields).filter(|(key, _)| !used.contains(key))
    {
        // What it says about its own object is for a union there to say.
        let column = Column::new(tree, objects, key, Some(inner));
        let score = column.score(tree, &mut space.without(key));
        scored.extend(score.map(|score| (score, column)));
    }
    let (score, column) =
        scored.into_iter().reduce(|best, next| if next.0 > best.0 { next } else { best })?;
    Some((column.split(space, is_same_variant), score))
}

/// The split of `objects` on `key` that a hint asks for: a variant for each value.
pub(crate) fn pinned<'t>(
    tree: &Tree<'t>,
    space: &mut Space<'t>,
    objects: &[Id],
    key: Key,
) -> Split {
    let mut column = Column::new(tree, objects, key, None);
    column.tagged.truncate(MAX_VALUES);
    column.split(space, |_| false)
}

fn is_same_variant(contrast: Contrast) -> bool {
    contrast.decided < SAME_VARIANT && contrast.clashes < 1.0
}

/// The keys of tags that stand one object down, as in `kind.name`. Only a key that says so is tried.
fn one_down<'a>(
    tree: &'a Tree<'_>,
    pins: &'a Pins,
    objects: &'a [Id],
    fields: &'a Groups<Key>,
) -> impl Iterator<Item = (Key, Key)> {
    let everywhere = fields.iter().filter(|(_, values)| values.len() == objects.len());
    let pairs = everywhere.flat_map(move |(&key, values)| {
        tree.children(values[0]).map(move |child| (key, tree[child].key, values))
    });
    let plausible = pairs.filter(move |&(key, inner, holders)| {
        let values =
            || holders.iter().map(|&holder| tree.member(holder, inner)).collect::<Option<Vec<_>>>();
        tree.meaning(key, inner) == Meaning::Vocabulary
            && values().is_some_and(|values| may_be_tag(tree, pins, key, &values))
    });
    plausible.map(|(key, inner, _)| (key, inner)).take(MAX_CANDIDATES)
}

/// Whether these could be the values of a tag in the objects under `outer`: they repeat, they
/// differ, and neither their key nor their look says that they identify or measure something.
///
/// Where one thing is repeated in many documents, its id predicts its shape as well as any tag, but
/// says nothing about the next thing.
fn may_be_tag(tree: &Tree<'_>, pins: &Pins, outer: Key, values: &[Id]) -> bool {
    let meaning = tree.meaning(outer, tree[values[0]].key);
    if !meaning.may_be_tag() || pins.last_ban(values).is_some() {
        return false;
    }
    let max = MAX_VALUES.min(values.len() / 2);
    let mut distinct = foldhash::HashMap::default();
    for item in values.iter().map(|&id| &tree[id]) {
        distinct.entry(item.spelling).or_insert((item.node, 0)).1 += 1;
        if matches!(item.kind, Kind::Array | Kind::Object) || distinct.len() > max {
            return false;
        }
    }
    let numbers = || distinct.values().filter_map(|(value, _)| value.as_number());
    let words = distinct.values().filter_map(|&(value, times)| Some((value.as_str()?, times)));
    distinct.len() > 1
        && meaning.with_values(words).may_be_tag()
        && numbers().all(Number::is_written_as_integer)
        && (meaning == Meaning::Vocabulary
            || numbers().count() <= MAX_NUMBERS
                && numbers().all(|number| number.as_str().len() < 4))
}

impl<'t> Column<'t> {
    fn new(tree: &Tree<'t>, objects: &[Id], key: Key, inner: Option<Key>) -> Self {
        let mut groups = indexmap::IndexMap::<
            _,
            (Option<Node<'t>>, Vec<Id>),
            foldhash::fast::RandomState,
        >::default();
        for &object in objects {
            let tag =
                [key].into_iter().chain(inner).try_fold(object, |at, key| tree.member(at, key));
            let (spelling, value) = tag.map(|id| (tree[id].spelling, tree[id].node)).unzip();
            groups.entry(spelling).or_insert((value, Vec::new())).1.push(object);
        }
        let mut column = Self { key, inner, tagged: Vec::new(), untagged: Vec::new() };
        for (value, objects) in groups.into_values() {
            match value.filter(|&value| Tag::of(value).is_some()) {
                Some(value) => column.tagged.push((value, objects)),
                None => column.untagged.extend(objects),
            }
        }
        column.untagged.sort_unstable();
        column
    }

    /// The bits that knowing the tag saves, if it is worth a union at all.
    ///
    /// A value seen once could not have been predicted, so it counts for nothing. Nor does `null`,
    /// which says that a value is missing and not which it is.
    fn score(&self, tree: &Tree<'t>, space: &mut Space<'t>) -> Option<f32> {
        let weighed =
            self.tagged.iter().map(|(value, objects)| (value, objects, tree.weight(objects)));
        let (known, novel): (Vec<_>, Vec<_>) = weighed.partition(|&(.., weight)| weight >= 2.0);
        let total = known.iter().map(|&(.., weight)| weight).sum::<f32>() + novel.len() as f32;
        let known: Vec<_> =
            known.into_iter().filter(|(value, ..)| value.kind() != Kind::Null).collect();
        if novel.len() as f32 > MAX_NOVELTY * total || known.len() < 2 {
            return None;
        }
        let profiles = known.iter().map(|(_, objects, _)| space.profile(objects)).collect();
        let clusters = space.cluster(profiles, is_same_variant);

        // Words are what tags are made of. Numbers, flags and phrases more often just correlate.
        let is_word = |value: &Node<'_>| {
            value.as_str().is_some_and(|text| {
                !text.contains(' ') && !text.starts_with(|c: char| c.is_ascii_digit())
            })
        };
        let prior = if known.iter().all(|(value, ..)| is_word(value)) { 1.0 } else { PRIOR_OTHER };
        // Each variant repeats the keys that it shares, so wide records must differ by more.
        let stands_apart = |index: usize| {
            clusters[..index].iter().all(|earlier| {
                let contrast = space.contrast(&earlier.profile, &clusters[index].profile);
                contrast.clashes >= 1.0
                    && contrast.decided * prior
                        >= (contrast.shared / KEYS_PER_DIFFERENCE).max(MIN_DIFFERENCE)
            })
        };
        if !(1..clusters.len()).any(stands_apart) {
            return None;
        }
        let weight = |members: &[usize]| members.iter().map(|&index| known[index].2 - 1.0).sum();
        let mut groups: Vec<_> =
            clusters.into_iter().map(|c| (c.profile, weight(&c.members))).collect();
        if !self.untagged.is_empty() {
            groups.push((space.profile(&self.untagged), tree.weight(&self.untagged)));
        }
        let saved = space.information(&groups) - VALUE_COST * known.len() as f32;
        // A key that every object has makes the plainer union, and can have others below it.
        (saved > 0.0).then_some(
            saved * prior * if self.untagged.is_empty() { PRIOR_EVERYWHERE } else { 1.0 },
        )
    }

    fn split(self, space: &mut Space<'t>, like: fn(Contrast) -> bool) -> Split {
        let profiles = self.tagged.iter().map(|(_, objects)| space.profile(objects)).collect();
        let variant = |members: Vec<usize>| {
            let tags = members.iter().filter_map(|&index| Tag::of(self.tagged[index].0)).collect();
            let mut objects: Vec<_> =
                members.iter().flat_map(|&index| &self.tagged[index].1).copied().collect();
            objects.sort_unstable();
            (tags, objects)
        };
        let variants =
            space.cluster(profiles, like).into_iter().map(|c| variant(c.members)).collect();
        Split { key: self.key, inner: self.inner, variants, untagged: self.untagged }
    }
}
