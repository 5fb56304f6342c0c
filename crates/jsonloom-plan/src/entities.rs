//! Unions without a tag: key sets that fall into groups with nothing in between.

use jsonloom_jxplain::EntityDiscovery;
use petgraph::unionfind::UnionFind;

use crate::profile::Space;
use crate::tree::{Groups, Id, Key, Tree};

/// The most key sets that are compared pair by pair. JXPLAIN groups any more beforehand.
const MAX_KEY_SETS: usize = 300;

/// The most entities in one union.
const MAX_ENTITIES: usize = 24;

/// The highest chance that the next object is of an entity not yet seen, which would be rejected.
const MAX_NOVELTY: f32 = 0.02;

/// The same where no key is in two entities. One record for them all would say next to nothing.
const MAX_NOVELTY_OF_STRANGERS: f32 = 0.05;

/// The entities that are counted as new before any is seen.
const PRIOR_NOVELTY: f32 = 0.5;

/// Groups that follow one another in fewer runs than this for each, and share over this part of the
/// keys that they usually have, are one record that drifts. More runs or a smaller part find fewer unions.
const MIN_RUNS: f32 = 4.0;
const SHARED: f32 = 0.125;

/// Two entities must differ in one feature for so many shared keys, and in so many at least. Asking
/// less finds more unions, each of which rejects the objects that fall between its entities.
const KEYS_PER_DIFFERENCE: f32 = 4.0;
const MIN_DIFFERENCE: f32 = 1.8;

/// One group of objects.
#[derive(Default)]
pub(crate) struct Group {
    /// Every key that any of them has, sorted.
    pub(crate) keys: Vec<Key>,
    /// The keys that all of them have, sorted.
    pub(crate) always: Vec<Key>,
    pub(crate) objects: Vec<Id>,
}

impl Group {
    fn join<'g>(parts: impl IntoIterator<Item = &'g Self>) -> Self {
        let mut all = Self::default();
        for part in parts {
            if all.objects.is_empty() {
                all.always.clone_from(&part.always);
            }
            all.always.retain(|key| part.always.binary_search(key).is_ok());
            all.keys.extend(&part.keys);
            all.objects.extend(&part.objects);
        }
        all.keys.sort_unstable();
        all.keys.dedup();
        all.objects.sort_unstable();
        all
    }
}

/// The entities of `objects`, the narrowest first, with the bits that telling them apart saves.
pub(crate) fn best<'t>(
    tree: &Tree<'t>,
    space: &mut Space<'t>,
    objects: &[Id],
) -> Option<(Vec<Group>, f32)> {
    let mut key_sets = Groups::<Vec<Key>>::default();
    let mut keys = Vec::new();
    for &object in objects {
        keys.clear();
        keys.extend(tree.children(object).map(|child| tree[child].key));
        // Most objects repeat an order of keys, so sorting waits until they are grouped.
        match key_sets.get_mut(&keys) {
            Some(objects) => objects.push(object),
            None => drop(key_sets.insert(keys.clone(), vec![object])),
        }
    }
    let mut sorted = Groups::<Vec<Key>>::default();
    for (mut keys, objects) in key_sets {
        keys.sort_unstable();
        sorted.entry(keys).or_default().extend(objects);
    }
    let exact =
        sorted.into_iter().map(|(keys, objects)| Group { always: keys.clone(), keys, objects });
    let mut groups: Vec<_> = exact.collect();
    if groups.len() > MAX_KEY_SETS {
        let discovery = EntityDiscovery::new().max_entities(MAX_KEY_SETS).ok()?;
        let partition = discovery.partition(groups.iter().map(|group| &group.keys));
        let join = |members: &[usize]| Group::join(members.iter().map(|&index| &groups[index]));
        groups = partition.entities().iter().map(|entity| join(entity.members())).collect();
    }
    groups = link(&groups, |a, b| are_near(&a.keys, &b.keys));
    loop {
        let before = groups.len();
        groups = link(&groups, |a, b| !are_distinct(a, b));
        if groups.len() == before {
            break;
        }
    }

    let weights: Vec<_> = groups.iter().map(|group| tree.weight(&group.objects)).collect();
    let all = Group::join(&groups);
    if is_drift(tree, &groups, all.always.len()) {
        return None;
    }
    // Those seen once, and in part those seen little more, stand for the ones still to come.
    let novel = weights.iter().map(|weight| weight.powi(-2)).sum::<f32>() + PRIOR_NOVELTY;
    let total: f32 = weights.iter().sum();
    let are_strangers =
        groups.iter().map(|group| group.keys.len()).sum::<usize>() == all.keys.len();
    let most = if are_strangers { MAX_NOVELTY_OF_STRANGERS } else { MAX_NOVELTY };
    if !(2..=MAX_ENTITIES).contains(&groups.len()) || novel > most * total {
        return None;
    }
    let profiles: Vec<_> =
        groups.iter().map(|group| space.profile(&group.objects)).zip(weights).collect();
    // Unlike a tag, an object's entity is not written in it, so saying which it is costs bits too.
    let labels: f32 = profiles.iter().map(|(_, weight)| weight * (total / weight).log2()).sum();
    let saved = space.information(&profiles);
    let stands_apart = |index: usize| {
        profiles[..index].iter().any(|(earlier, _)| {
            let contrast = space.contrast(earlier, &profiles[index].0);
            contrast.decided >= (contrast.shared / KEYS_PER_DIFFERENCE).max(MIN_DIFFERENCE)
        })
    };
    let is_believed = (1..profiles.len()).any(stands_apart);
    groups.sort_by_key(|group| group.keys.len());
    (saved > labels && is_believed).then_some((groups, saved))
}

/// Whether the groups are one record as it changed over time, or as several sources write it: they
/// follow one another in a few long runs, and have many keys `shared`.
fn is_drift(tree: &Tree<'_>, groups: &[Group], shared: usize) -> bool {
    let mut order: Vec<_> = (groups.iter().enumerate())
        .flat_map(|(index, group)| {
            group.objects.iter().map(move |&id| (tree[id].document, id, index))
        })
        .collect();
    order.sort_unstable();
    let runs = order.chunk_by(|a, b| a.2 == b.2).count();
    let usual = groups.iter().map(|group| group.always.len()).sum::<usize>() / groups.len().max(1);
    (runs as f32) < MIN_RUNS * groups.len() as f32 && shared as f32 > SHARED * usual as f32
}

fn common(a: &[Key], b: &[Key]) -> usize {
    a.iter().filter(|key| b.binary_search(key).is_ok()).count()
}

/// Whether two key sets differ as one record's do when some optional fields are left out.
fn are_near(a: &[Key], b: &[Key]) -> bool {
    let (both, longer) = (common(a, b), a.len().max(b.len()));
    if both == a.len().min(b.len()) {
        longer - both <= 2 || 2 * both > longer
    } else {
        4 * both >= 3 * (a.len() + b.len() - both)
    }
}

/// Whether each group always has a key that the other never has, or one has several.
fn are_distinct(a: &Group, b: &Group) -> bool {
    let own = |a: &Group, b: &Group| a.always.len() - common(&a.always, &b.keys);
    let (of_a, of_b) = (own(a, b), own(b, a));
    of_a.min(of_b) >= 1 || of_a.max(of_b) >= 3 && a.objects.len().min(b.objects.len()) >= 5
}

/// Merges the groups that a chain of `linked` pairs connects.
fn link(groups: &[Group], linked: impl Fn(&Group, &Group) -> bool) -> Vec<Group> {
    let mut sets = UnionFind::new(groups.len());
    for (later, group) in groups.iter().enumerate() {
        for (earlier, other) in groups[..later].iter().enumerate() {
            if !sets.equiv(earlier, later) && linked(other, group) {
                sets.union(earlier, later);
            }
        }
    }
    let mut linked = indexmap::IndexMap::<usize, Vec<&Group>>::new();
    for (index, group) in groups.iter().enumerate() {
        linked.entry(sets.find(index)).or_default().push(group);
    }
    linked.into_values().map(Group::join).collect()
}
