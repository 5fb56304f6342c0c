//! [`Profile`]: how often each structural feature occurs in a group of values.
//!
//! A schema can say only what is possible, not what is likely. So two groups differ where one
//! always or never has a feature and the other does otherwise. Such a difference is believed as far
//! as it shortens the description of the sample by more than it costs to state.

use std::ops::Range;

use foldhash::HashMap;
use jsonloom_json::Kind;

use crate::outline::Outline;
use crate::tree::{Id, Key, NO_KEY, Tree, spread};

/// How many values of a group are looked at.
const MAX_ROWS: usize = 96;

/// How many levels of objects are looked into, and how many levels of any container.
const MAX_DEPTH: (u8, u8) = (3, 7);

/// How many children of one container are looked at, if they are entries and if they are fields.
const MAX_CHILDREN: [usize; 2] = [6, 512];

/// How many features are told apart. A profile has a count for each.
const MAX_FEATURES: usize = 4_000;

/// The bits that it costs to state a difference, and those beyond which it is certain.
const COST: f32 = 4.0;
const CERTAIN: f32 = 10.0;

/// One thing that a value may have: a key at some path, or a kind there.
struct Feature {
    /// The feature that a value must have for this one to be possible.
    parent: usize,
    /// How much a difference in it matters.
    weight: f32,
    /// Whether it is a key of the value itself, or of its elements.
    is_own_key: bool,
    /// The features of each kind of value at this path, or 0.
    kinds: [u32; 6],
    /// The last value that had it.
    last: Id,
    /// The key and the feature that last followed it: as the next key, or as a container's first.
    next: (Key, u32),
}

/// The features found in the values compared so far. Feature 0 is the value itself.
pub(crate) struct Space<'t> {
    tree: &'t Tree<'t>,
    outline: &'t Outline,
    features: Vec<Feature>,
    children: HashMap<(u32, Key), u32>,
    /// Where each value's features are in `found`.
    rows: HashMap<Id, Range<usize>>,
    found: Vec<u32>,
    /// The key of the values themselves that is not looked at.
    hidden: Option<Key>,
}

/// The weight of the values in a group that have each feature.
#[derive(Clone, Default)]
pub(crate) struct Profile(Vec<f32>);

/// How two groups differ.
#[derive(Clone, Copy, Default)]
pub(crate) struct Contrast {
    /// How many differences are believed, each weighed by how much it matters.
    pub(crate) believed: f32,
    /// The same, but where one group only sometimes has the feature, it counts for much less.
    pub(crate) decided: f32,
    /// How many features one group always has and the other never, believed or not.
    pub(crate) clashes: f32,
    /// How many keys both have.
    pub(crate) shared: f32,
}

impl<'t> Space<'t> {
    pub(crate) fn new(tree: &'t Tree<'t>, outline: &'t Outline) -> Self {
        let (children, rows) = Default::default();
        let mut space = Self {
            tree,
            outline,
            features: Vec::new(),
            children,
            rows,
            found: Vec::new(),
            hidden: None,
        };
        add(&mut space.features, 0, 0.0, false);
        space
    }

    /// A space in which what the values have under `key` makes no difference.
    pub(crate) fn without(&self, key: Key) -> Self {
        Self { hidden: Some(key), ..Self::new(self.tree, self.outline) }
    }

    pub(crate) fn profile(&mut self, values: &[Id]) -> Profile {
        let rows = spread(values, MAX_ROWS);
        let each = self.tree.weight(values).min(rows.len() as f32) / rows.len() as f32;
        let mut counts = Vec::new();
        for id in rows {
            let row = self.rows.get(&id).cloned().unwrap_or_else(|| {
                let start = self.found.len();
                self.walk(id, id, 0, (0, 0));
                self.rows.insert(id, start..self.found.len());
                start..self.found.len()
            });
            counts.resize(self.features.len(), 0.0);
            self.found[row].iter().for_each(|&feature| counts[feature as usize] += each);
        }
        Profile(counts)
    }

    /// Notes the features of `id`, which stands at `path` inside `row`.
    fn walk(&mut self, row: Id, id: Id, path: u32, (objects, containers): (u8, u8)) {
        let (tree, kind) = (self.tree, self.tree[id].kind);
        let own = self.note(row, kind, path, objects);
        let family = (kind == Kind::Object).then(|| self.outline.family_of(id));
        let is_record = family.is_some_and(|family| family.fixed.is_none());
        let depth = (objects + u8::from(is_record), containers + 1);
        if depth.0 > MAX_DEPTH.0 || depth.1 > MAX_DEPTH.1 {
            return;
        }
        let mut before = own as usize;
        for child in tree.children(id).take(MAX_CHILDREN[usize::from(is_record)]) {
            let key = family.map_or(NO_KEY, |family| family.field(tree[child].key));
            if id == row && Some(key) == self.hidden {
                continue;
            }
            let path = match self.features[before].next {
                (expected, path @ 1..) if expected == key => path,
                _ => {
                    let Some(path) = self.child(own, key, objects) else { continue };
                    self.features[before].next = (key, path);
                    path
                }
            };
            before = path as usize;
            if tree.children(child).is_empty() {
                self.note(row, tree[child].kind, path, depth.0);
            } else {
                self.walk(row, child, path, depth);
            }
        }
    }

    /// Notes that `row` has a value of this kind at `path`, and returns the feature of that.
    #[inline]
    fn note(&mut self, row: Id, kind: Kind, path: u32, objects: u8) -> u32 {
        if self.features[path as usize].kinds[kind as usize] == 0 {
            // A change of kind shows in two features, and is often only a missing value.
            let weight = if kind == Kind::Null { 0.0 } else { importance(objects) / 2.0 };
            self.features[path as usize].kinds[kind as usize] =
                add(&mut self.features, path, weight, false);
        }
        let own = self.features[path as usize].kinds[kind as usize];
        for feature in [path, own] {
            if std::mem::replace(&mut self.features[feature as usize].last, row) != row {
                self.found.push(feature);
            }
        }
        own
    }

    /// The feature of `key` in the `container`, unless there is no room for it.
    fn child(&mut self, container: u32, key: Key, objects: u8) -> Option<u32> {
        if self.features.len() >= MAX_FEATURES {
            return self.children.get(&(container, key)).copied();
        }
        Some(*self.children.entry((container, key)).or_insert_with(|| {
            // No schema of ours says that a collection is empty.
            let weight = if key == NO_KEY { 0.0 } else { importance(objects) };
            add(&mut self.features, container, weight, key != NO_KEY && objects == 0)
        }))
    }

    pub(crate) fn contrast(&self, a: &Profile, b: &Profile) -> Contrast {
        let mut contrast = Contrast::default();
        for (index, feature) in self.features.iter().enumerate() {
            let [(in_a, of_a), (in_b, of_b)] =
                [a, b].map(|p| (p.get(index), p.get(feature.parent)));
            if of_a == 0.0 || of_b == 0.0 || feature.weight == 0.0 {
                continue;
            }
            contrast.shared += f32::from(feature.is_own_key && in_a > 0.0 && in_b > 0.0);
            let is_pure = |part: f32, whole: f32| part == 0.0 || part >= whole;
            let gap = (in_a / of_a - in_b / of_b).abs();
            if gap == 0.0 || !(is_pure(in_a, of_a) || is_pure(in_b, of_b)) {
                continue;
            }
            let saved = bits(in_a + in_b, of_a + of_b) - bits(in_a, of_a) - bits(in_b, of_b);
            let belief = ((saved - COST) / (CERTAIN - COST)).clamp(0.0, 1.0);
            // A difference inside something that few values have matters as little.
            let reach = (of_a / a.weight()).min(of_b / b.weight());
            let believed = feature.weight * belief * gap * reach.sqrt();
            contrast.believed += believed;
            contrast.decided += believed * gap;
            contrast.clashes += feature.weight * f32::from(gap >= 1.0 && reach >= 1.0);
        }
        contrast
    }

    /// The bits saved in describing all features, if each value's group is known.
    ///
    /// Each profile comes with the weight of the whole group that it was sampled from.
    pub(crate) fn information(&self, groups: &[(Profile, f32)]) -> f32 {
        let saved = |(index, feature): (usize, &Feature)| {
            let (mut part, mut whole, mut apart) = (0.0, 0.0, 0.0);
            for (profile, weight) in groups {
                let scale = weight / profile.weight();
                let (own, parent) =
                    (profile.get(index) * scale, profile.get(feature.parent) * scale);
                (part, whole, apart) = (part + own, whole + parent, apart + bits(own, parent));
            }
            feature.weight * (bits(part, whole) - apart - COST).max(0.0)
        };
        self.features.iter().enumerate().map(saved).sum()
    }

    /// Sorts groups into clusters, the heaviest first. Each joins the nearest that it is `like`.
    pub(crate) fn cluster(
        &self,
        profiles: Vec<Profile>,
        like: fn(Contrast) -> bool,
    ) -> Vec<Cluster> {
        /// How many clusters a group is compared with.
        const MAX_RIVALS: usize = 64;
        let mut profiles: Vec<_> = profiles.into_iter().enumerate().collect();
        profiles.sort_by(|a, b| b.1.weight().total_cmp(&a.1.weight()));
        let mut clusters: Vec<Cluster> = Vec::new();
        for (index, profile) in profiles {
            let rivals = clusters.iter_mut().take(MAX_RIVALS);
            let contrasts =
                rivals.map(|cluster| (self.contrast(&cluster.profile, &profile), cluster));
            let distance = |contrast: &Contrast| contrast.believed + contrast.clashes;
            let nearest = (contrasts.filter(|(contrast, _)| like(*contrast)))
                .min_by(|a, b| distance(&a.0).total_cmp(&distance(&b.0)));
            match nearest {
                Some((_, cluster)) => {
                    cluster.members.push(index);
                    cluster.profile.absorb(&profile);
                }
                None => clusters.push(Cluster { members: vec![index], profile }),
            }
        }
        clusters
    }
}

/// Groups that are treated as one.
pub(crate) struct Cluster {
    /// Their indices, the heaviest first.
    pub(crate) members: Vec<usize>,
    pub(crate) profile: Profile,
}

impl Profile {
    fn get(&self, feature: usize) -> f32 {
        self.0.get(feature).copied().unwrap_or(0.0)
    }

    fn weight(&self) -> f32 {
        self.get(0)
    }

    fn absorb(&mut self, other: &Self) {
        self.0.resize(self.0.len().max(other.0.len()), 0.0);
        self.0.iter_mut().zip(&other.0).for_each(|(count, more)| *count += more);
    }
}

/// How much a difference matters that lies inside this many objects.
fn importance(objects: u8) -> f32 {
    if objects < 2 { 1.0 } else { 0.5 }
}

fn add(features: &mut Vec<Feature>, parent: u32, weight: f32, is_own_key: bool) -> u32 {
    features.push(Feature {
        parent: parent as usize,
        weight,
        is_own_key,
        kinds: [0; 6],
        last: Id::MAX,
        next: (NO_KEY, 0),
    });
    features.len() as u32 - 1
}

/// The bits needed to say which `part` of `whole` things have a feature.
pub(crate) fn bits(part: f32, whole: f32) -> f32 {
    let rest = whole - part;
    if part <= 0.0 || rest <= 0.0 {
        return 0.0;
    }
    part * (whole / part).log2() + rest * (whole / rest).log2()
}
