//! [`Refiner`]: the second pass, which turns families of objects into the positions of a plan.
//!
//! Each family is taken once all that hold it are done. Its uses are clustered, so that those that
//! do not differ share a definition. Each cluster is split into variants. Then each field is
//! clustered over the variants, so that they share what the split does not decide.

use std::collections::{BTreeMap, BTreeSet};

use jsonloom_gold::{
    Arrays, Entity, Objects, PlanBuilder, Position, PositionId, Reason, Record, Tagged, Tuple,
};
use jsonloom_json::{Kind, Pointer, with_stack};
use jsonloom_jxplain::key_space_entropy;

use crate::outline::Outline;
use crate::pins::Choice;
use crate::pins::Pins;
use crate::profile::{Contrast, Space};
use crate::tree::{Groups, Id, Key, NO_KEY, Tree};
use crate::tuples::{self, Layout};
use crate::{entities, rivals, scalars, shapes, tags};

/// How many unions may lie directly inside one another.
const MAX_LEVELS: usize = 3;

/// Two uses of a record get definitions of their own if they differ in one feature for so many
/// shared keys, and in so many at least. Asking less gives longer schemas on thinner evidence.
const KEYS_PER_DIFFERENCE: f32 = 12.0;
const MIN_DIFFERENCE: f32 = 0.4;

/// Some values, and the position that they go to.
pub(crate) type Bag = (PositionId, Vec<Id>);

pub(crate) struct Refiner<'t> {
    tree: &'t Tree<'t>,
    outline: &'t Outline,
    pins: &'t Pins,
    /// Whether the plan may hold values of the data as tags.
    tags: bool,
    /// Whether to look for what grows.
    bounds: bool,
    plan: PlanBuilder,
    /// For each family, the positions where its objects stand.
    uses: Vec<Vec<Bag>>,
    /// The strings at each position that has any.
    strings: Vec<Bag>,
}

/// The records that the objects of one cluster end up in.
#[derive(Default)]
struct Leaves {
    records: Vec<(PositionId, Vec<Id>, Groups<Key>)>,
    /// Each tagged union, with its stretch of the records.
    unions: Vec<(PositionId, std::ops::Range<usize>)>,
}

impl<'t> Refiner<'t> {
    /// The plan, and the strings of each position, whose patterns it still lacks.
    pub(crate) fn run(
        tree: &'t Tree<'t>,
        outline: &'t Outline,
        pins: &'t Pins,
        tags: bool,
        bounds: bool,
    ) -> (PlanBuilder, Vec<Bag>) {
        let uses = vec![Vec::new(); outline.families.len()];
        let (plan, strings) = Default::default();
        let mut refiner = Self { tree, outline, pins, tags, bounds, plan, uses, strings };
        refiner.values(PositionId::ROOT, &tree.documents().collect::<Vec<_>>());
        let mut recursive = Vec::new();
        for &index in &outline.order {
            let family = &outline.families[index];
            if family.is_recursive {
                // Its uses are not all known until it is planned, so they cannot be told apart.
                let definition = refiner.add();
                refiner.objects(definition, &family.objects);
                recursive.push((index, definition));
            } else {
                refiner.family(index);
            }
        }
        for (index, definition) in recursive {
            for (position, _) in &refiner.uses[index] {
                refiner.plan[*position].objects = Objects::Shared(definition);
            }
            // It is known last, and is the first thing to say.
            let definition = &mut refiner.plan[definition];
            definition.add_reason(Reason::Recursive { places: refiner.uses[index].len() });
            definition.evidence.rotate_right(1);
            definition.reasons.rotate_right(1);
        }
        (refiner.plan, refiner.strings)
    }

    fn add(&mut self) -> PositionId {
        self.plan.add(Position::default())
    }

    /// Plans a position for `values`. Its objects wait for their family's turn.
    fn values(&mut self, position: PositionId, values: &[Id]) {
        self.all_but_arrays(position, values);
        let arrays = self.of_kind(values, Kind::Array);
        with_stack(|| self.arrays(position, &arrays));
    }

    fn all_but_arrays(&mut self, position: PositionId, values: &[Id]) {
        let mut kinds = [None; 6];
        values.iter().for_each(|&id| kinds[self.tree[id].kind as usize] = Some(self.tree[id].kind));
        self.plan[position].kinds = kinds.into_iter().flatten().collect();
        self.plan[position].enumerate = self.pins.choice(values, Choice::Enum, Choice::NoEnum);
        self.plan[position].grows = self.bounds && scalars::grows(self.tree, values);
        if self.plan[position].kinds.contains(&Kind::String) {
            self.strings.push((position, self.of_kind(values, Kind::String)));
        }
        let objects = self.of_kind(values, Kind::Object);
        if let Some(&first) = objects.first() {
            self.uses[self.outline.index_of(first)].push((position, objects));
        }
    }

    fn of_kind(&self, values: &[Id], kind: Kind) -> Vec<Id> {
        values.iter().copied().filter(|&id| self.tree[id].kind == kind).collect()
    }

    fn child(&mut self, values: &[Id]) -> PositionId {
        let position = self.add();
        self.values(position, values);
        position
    }

    fn arrays(&mut self, position: PositionId, arrays: &[Id]) {
        let elements = tuples::elements(self.tree, arrays);
        if elements.is_empty() {
            return;
        }
        let pinned = self.pins.choice(arrays, Choice::Tuple, Choice::List);
        let mut tuple = Tuple::default();
        match tuples::decide(self.tree, arrays, pinned) {
            Layout::List => {
                self.plan[position].arrays = Arrays::List(self.child(&elements));
                return;
            }
            Layout::Nested(all) => {
                let element = self.add();
                self.all_but_arrays(element, &all);
                self.plan[element].add_reason(Reason::NestedLists);
                self.plan[element].arrays = Arrays::List(element);
                self.plan[position].arrays = Arrays::List(element);
                return;
            }
            Layout::Uniform(len) => {
                let all = self.child(&elements);
                (tuple.items, tuple.rest) = (vec![all; len], Some(all));
            }
            Layout::Mixed(places) => {
                tuple.items = places.iter().map(|place| self.child(place)).collect()
            }
        }
        let (arrays, length) = (arrays.len(), tuple.items.len());
        self.plan[position].add_reason(match tuple.rest {
            _ if pinned.is_some() => Reason::TupleByHint,
            Some(_) => Reason::FixedLength { arrays, length },
            None => Reason::MixedPlaces { arrays, places: length },
        });
        self.plan[position].arrays = Arrays::Tuple(tuple);
    }

    /// Clusters `bags`, and gives each cluster's indices and all of its values.
    fn pool(&self, bags: &[&[Id]]) -> Vec<(Vec<usize>, Vec<Id>)> {
        let members = if bags.len() == 1 {
            vec![vec![0]]
        } else {
            let mut space = Space::new(self.tree, self.outline);
            let profiles = bags.iter().map(|bag| space.profile(bag)).collect();
            space
                .cluster(profiles, is_same_thing)
                .into_iter()
                .map(|cluster| cluster.members)
                .collect()
        };
        let with_values = |members: Vec<usize>| {
            let mut values: Vec<_> =
                members.iter().flat_map(|&index| bags[index]).copied().collect();
            values.sort_unstable();
            (members, values)
        };
        members.into_iter().map(with_values).collect()
    }

    fn family(&mut self, index: usize) {
        let uses = std::mem::take(&mut self.uses[index]);
        let objects = &self.outline.families[index].objects;
        // The uses of a tagged union differ in which variants they happened to show.
        let is_union = || {
            let (fields, space) =
                (self.tree.fields(objects), &mut Space::new(self.tree, self.outline));
            tags::best(self.tree, self.pins, space, objects, &fields, &[]).is_some_and(
                |(split, _)| {
                    let shows = |variant: &[Id], bag: &[Id]| {
                        bag.iter().any(|id| variant.binary_search(id).is_ok())
                    };
                    let is_shared = |(_, variant): &(_, Vec<Id>)| {
                        uses.iter().filter(|(_, bag)| shows(variant, bag)).count() > 1
                    };
                    split.untagged.is_empty() && split.variants.iter().any(is_shared)
                },
            )
        };
        let mut clusters = self.pool(&uses.iter().map(|(_, bag)| &bag[..]).collect::<Vec<_>>());
        if clusters.len() > 1 && self.tags && is_union() {
            clusters = vec![((0..uses.len()).collect(), objects.clone())];
        }
        for (members, objects) in clusters {
            let mut position = uses[members[0]].0;
            if members.len() > 1 {
                position = self.add();
                self.plan[position]
                    .add_reason(Reason::Shared { objects: objects.len(), places: members.len() });
                members.iter().for_each(|&member| {
                    self.plan[uses[member].0].objects = Objects::Shared(position)
                });
            }
            self.objects(position, &objects);
        }
    }

    /// Plans a position for `objects`, which are all of one family.
    fn objects(&mut self, position: PositionId, objects: &[Id]) {
        debug_assert!(objects.is_sorted(), "`Tree::weight` counts runs of one document");
        debug_assert!(
            objects
                .iter()
                .all(|&id| self.outline.index_of(id) == self.outline.index_of(objects[0]))
        );
        if self.outline.family_of(objects[0]).fixed.is_some() {
            return self.map(position, objects);
        }
        let mut leaves = Leaves::default();
        self.union(position, objects, &[], &mut leaves);

        let mut records = vec![Record::default(); leaves.records.len()];
        let mut owners = indexmap::IndexMap::<Key, Vec<usize>>::new();
        for (leaf, (.., fields)) in leaves.records.iter().enumerate() {
            fields.keys().for_each(|&key| owners.entry(key).or_default().push(leaf));
        }
        for (key, owners) in owners {
            let name = self.tree.text(key);
            let bags: Vec<_> =
                owners.iter().map(|&leaf| &leaves.records[leaf].2[&key][..]).collect();
            for (members, values) in self.pool(&bags) {
                let field = self.child(&values);
                for member in members {
                    let record = &mut records[owners[member]];
                    record.fields.insert(name.to_owned(), field);
                    if bags[member].len() == leaves.records[owners[member]].1.len() {
                        record.always.insert(name.to_owned());
                    }
                }
            }
        }
        for (union, stretch) in leaves.unions {
            if let Objects::Tagged(union) = &mut self.plan[union].objects {
                union.common = common_fields(&records[stretch]);
            }
        }
        for ((leaf, objects, fields), mut record) in leaves.records.into_iter().zip(records) {
            record.order = fields.keys().map(|&key| self.tree.text(key)).collect();
            let rivals = rivals::find(self.tree, &objects, &fields).into_iter();
            record.rivals =
                rivals.map(|pair| pair.map(|key| self.tree.text(key).to_owned())).collect();
            self.plan[leaf].objects = Objects::Record(record);
        }
    }

    fn map(&mut self, position: PositionId, objects: &[Id]) {
        let (tree, family) = (self.tree, self.outline.family_of(objects[0]));
        let mut record = Record::default();
        let (mut keys, mut counts, mut values) = (Vec::new(), Vec::new(), Vec::new());
        for (key, bag) in tree.fields(objects) {
            if family.field(key) == NO_KEY {
                keys.push(tree.text(key));
                counts.push(bag.len());
                values.extend(bag);
            } else {
                record.fields.insert(tree.text(key).to_owned(), self.child(&bag));
            }
        }
        values.sort_unstable();
        record.rest = Some(self.child(&values));
        record.key_pattern = shapes::key_pattern(&keys);
        let entropy_tenths = whole(10.0 * key_space_entropy(counts, objects.len()));
        self.plan[position].add_reason(Reason::Map {
            keys: keys.len(),
            objects: objects.len(),
            entropy_tenths,
        });
        self.plan[position].objects = Objects::Record(record);
    }

    /// Splits `objects` by the best union, if any is worth it, and its variants likewise.
    ///
    /// `used` has the tag of each union above, or `NO_KEY` for one without a tag.
    fn union(&mut self, position: PositionId, objects: &[Id], used: &[Key], leaves: &mut Leaves) {
        let (tree, fields) = (self.tree, self.tree.fields(objects));
        let mut space = Space::new(tree, self.outline);
        if let Some(key) = self.pins.tag(tree, objects, used) {
            let split = tags::pinned(tree, &mut space, objects, key);
            return self.tagged(position, split, None, used, leaves);
        }
        let may_split = used.len() < MAX_LEVELS;
        let by_tag = (may_split && self.tags)
            .then(|| tags::best(tree, self.pins, &mut space, objects, &fields, used));
        let by_keys = (may_split && !used.contains(&NO_KEY))
            .then(|| entities::best(tree, &mut space, objects));
        match (by_tag.flatten(), by_keys.flatten()) {
            (Some((split, saved)), rival) if rival.as_ref().is_none_or(|rival| saved > rival.1) => {
                self.tagged(position, split, Some(saved), used, leaves);
            }
            (_, Some((groups, saved))) => {
                let mut entities = Vec::new();
                for group in &groups {
                    let variant = self.add();
                    self.plan[variant].name = Some(entity_name(tree, group, &groups));
                    self.union(variant, &group.objects, &[used, &[NO_KEY]].concat(), leaves);
                    let paths = group.keys.iter().map(|&key| Pointer::from_iter([tree.text(key)]));
                    entities.push(Entity::new(paths, variant));
                }
                self.plan[position].add_reason(Reason::KeySets {
                    entities: groups.len(),
                    objects: objects.len(),
                    bits: whole(saved),
                });
                self.plan[position].objects = Objects::Entities(entities);
            }
            _ => leaves.records.push((position, objects.to_vec(), fields)),
        }
    }

    fn tagged(
        &mut self,
        position: PositionId,
        split: tags::Split,
        saved: Option<f32>,
        used: &[Key],
        leaves: &mut Leaves,
    ) {
        let first = leaves.records.len();
        let path = [split.key].into_iter().chain(split.inner).map(|key| self.tree.text(key));
        let used = [used, &[split.key]].concat();
        let mut union = Tagged::new(path, self.add());
        for (tags, objects) in split.variants {
            let variant = self.add();
            with_stack(|| self.union(variant, &objects, &used, leaves));
            union.variants.extend(tags.into_iter().map(|tag| (tag, variant)));
        }
        leaves.unions.push((position, first..leaves.records.len()));
        if !split.untagged.is_empty() {
            with_stack(|| self.union(union.untagged, &split.untagged, &used, leaves));
        }
        let values = union.variants.len();
        let variants = union.variants.values().collect::<BTreeSet<_>>().len();
        self.plan[position].add_reason(match saved {
            Some(saved) => Reason::Tag { values, variants, bits: whole(saved) },
            None => Reason::TagByHint { values, variants },
        });
        self.plan[position].objects = Objects::Tagged(union);
    }
}

#[expect(clippy::cast_sign_loss, reason = "bits and entropy are never negative")]
fn whole(number: impl Into<f64>) -> u64 {
    number.into().round_ties_even() as u64
}

/// Whether two groups of values are better pooled: a wide record is not repeated for a trifle.
fn is_same_thing(contrast: Contrast) -> bool {
    contrast.believed < (contrast.shared / KEYS_PER_DIFFERENCE).max(MIN_DIFFERENCE)
        && contrast.clashes < contrast.shared.max(1.0)
}

/// The fields that go to one position in at least two of `records`, and in most that have them.
fn common_fields(records: &[Record]) -> BTreeMap<String, PositionId> {
    let mut counts = BTreeMap::<&str, BTreeMap<PositionId, usize>>::new();
    for (key, &field) in records.iter().flat_map(|record| &record.fields) {
        *counts.entry(key).or_default().entry(field).or_default() += 1;
    }
    let common = |(key, counts): (&str, BTreeMap<PositionId, usize>)| {
        let all: usize = counts.values().sum();
        let (field, _) =
            counts.into_iter().find(|&(_, count)| count >= 2 && 4 * count >= 3 * all)?;
        Some((key.to_owned(), field))
    };
    counts.into_iter().filter_map(common).collect()
}

/// Words for an entity: the first key that it always has and no other does.
fn entity_name(tree: &Tree<'_>, group: &entities::Group, all: &[entities::Group]) -> String {
    let rivals =
        |key: &Key| all.iter().filter(|other| other.keys.binary_search(key).is_ok()).count();
    let keys = tree.children(group.objects[0]).map(|child| tree[child].key);
    let telling = keys.filter(|key| group.always.binary_search(key).is_ok()).min_by_key(rivals);
    telling.map_or_else(|| "other".to_owned(), |key| format!("with {}", tree.text(key)))
}
