//! Unions told apart by a tag: which key's value decides the most about its siblings.

use jsonloom_gold::Tag;
use jsonloom_json::{Kind, Node};
use jsonloom_variants as variants;

use crate::profile::{Contrast, Space};
use crate::tree::{Groups, Id, Key, Tree, spread, text_of};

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

/// Objects split by the value of one key.
pub(crate) struct Split {
    pub(crate) key: Key,
    /// The values of each variant, and its objects.
    pub(crate) variants: Vec<(Vec<Tag>, Vec<Id>)>,
    pub(crate) untagged: Vec<Id>,
}

/// The objects by their value under a key.
struct Column<'t> {
    key: Key,
    tagged: Vec<(Node<'t>, Vec<Id>)>,
    untagged: Vec<Id>,
}

/// The best split of `objects` on a key that is not `used`, with the bits that it saves.
pub(crate) fn best<'t>(
    tree: &Tree<'t>,
    space: &mut Space<'t>,
    objects: &[Id],
    fields: &Groups<Key>,
    used: &[Key],
) -> Option<(Split, f32)> {
    let is_plausible = |(key, values): &(&Key, &Vec<Id>)| {
        !used.contains(key) && 2 * values.len() >= objects.len() && has_few_values(tree, values)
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
    let columns =
        keys.into_iter().take(MAX_CANDIDATES).map(|(&key, _)| Column::new(tree, objects, key));
    let scored = columns.filter_map(|column| Some((column.score(tree, space)?, column)));
    let (score, column) = scored.reduce(|best, next| if next.0 > best.0 { next } else { best })?;
    Some((column.split(space, is_same_variant), score))
}

/// The split of `objects` on `key` that a hint asks for: a variant for each value.
pub(crate) fn pinned<'t>(
    tree: &Tree<'t>,
    space: &mut Space<'t>,
    objects: &[Id],
    key: Key,
) -> Split {
    let mut column = Column::new(tree, objects, key);
    column.tagged.truncate(MAX_VALUES);
    column.split(space, |_| false)
}

fn is_same_variant(contrast: Contrast) -> bool {
    contrast.decided < 0.4 && contrast.clashes < 1.0
}

/// Whether these could be a tag's values: they repeat, they differ, and they look like names.
fn has_few_values(tree: &Tree<'_>, values: &[Id]) -> bool {
    let max = MAX_VALUES.min(values.len() / 2);
    let (mut distinct, mut data) = (foldhash::HashSet::default(), 0);
    for item in values.iter().map(|&id| &tree[id]) {
        if distinct.insert(item.spelling) {
            data += usize::from(looks_like_data(item.node));
            if matches!(item.kind, Kind::Array | Kind::Object) || distinct.len().max(4 * data) > max
            {
                return false;
            }
        }
    }
    distinct.len() > 1 && 4 * data <= distinct.len()
}

/// Whether a scalar looks like an id, a time or a measure. Where one thing is repeated in many
/// documents, these predict its shape as well as any tag, but say nothing about the next thing.
fn looks_like_data(value: Node<'_>) -> bool {
    let text = text_of(value);
    text.bytes().filter(u8::is_ascii_digit).count() >= 4
        || text.len() > 80
        || value.as_number().is_some_and(|number| !number.is_written_as_integer())
}

impl<'t> Column<'t> {
    fn new(tree: &Tree<'t>, objects: &[Id], key: Key) -> Self {
        let mut groups = indexmap::IndexMap::<
            _,
            (Option<Node<'t>>, Vec<Id>),
            foldhash::fast::RandomState,
        >::default();
        for &object in objects {
            let (spelling, value) =
                tree.member(object, key).map(|id| (tree[id].spelling, tree[id].node)).unzip();
            groups.entry(spelling).or_insert((value, Vec::new())).1.push(object);
        }
        let mut column = Self { key, tagged: Vec::new(), untagged: Vec::new() };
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
        let prior = if known.iter().all(|(value, ..)| is_word(value)) { 1.0 } else { 0.4 };
        // Each variant repeats the keys that it shares, so wide records must differ by more.
        let stands_apart = |index: usize| {
            clusters[..index].iter().all(|earlier| {
                let contrast = space.contrast(&earlier.profile, &clusters[index].profile);
                contrast.clashes >= 1.0
                    && contrast.decided * prior >= (contrast.shared / 16.0).max(0.5)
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
        (saved > 0.0).then_some(saved * prior * if self.untagged.is_empty() { 3.0 } else { 1.0 })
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
        Split { key: self.key, variants, untagged: self.untagged }
    }
}
