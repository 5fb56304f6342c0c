//! Seeded random documents, classes and plans.

use jsonloom_gold::{
    ArrayClass, Arrays, Caps, Class, Entity, KeyPattern, NumberClass, Objects, Plan, PlanBuilder,
    Position, PositionId, Record, StringClass, Tag, Tagged, Tuple,
};
use jsonloom_json::Pointer;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed, TestRng};
use serde_json::{Value, json};

const KEYS: &[&str] = &["a", "b", "c", "t", "0", "k1"];

pub(crate) const NUMBERS: &[NumberClass] = &[
    NumberClass::None,
    NumberClass::Min,
    NumberClass::Max,
    NumberClass::Range,
    NumberClass::Either,
];
pub(crate) const STRINGS: &[StringClass] =
    &[StringClass::Plain, StringClass::MinLength, StringClass::Finite];
pub(crate) const ARRAYS: &[ArrayClass] =
    &[ArrayClass::List, ArrayClass::Positional, ArrayClass::PositionalOpen];

pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() }
}

pub(crate) fn below(rng: &mut TestRng, bound: usize) -> usize {
    rng.next_u32() as usize % bound
}

pub(crate) fn pick<T: Copy>(rng: &mut TestRng, choices: &[T]) -> T {
    choices[below(rng, choices.len())]
}

/// Documents over few keys and values, so that they often meet at one position.
pub(crate) fn documents() -> impl Strategy<Value = Vec<Value>> {
    let leaf = select(
        json!([null, true, false, 0, 1, 1.0, -6, 2.5, "x", "y", "é", "2031-04-09"])
            .as_array()
            .unwrap()
            .clone(),
    );
    let object = |inner: BoxedStrategy<Value>| {
        prop::collection::vec((select(KEYS), inner), 0..5).prop_map(Value::from_iter)
    };
    let value = leaf.prop_recursive(3, 20, 4, move |inner| {
        prop_oneof![prop::collection::vec(inner.clone(), 0..4).prop_map(Value::from), object(inner)]
    });
    prop::collection::vec(prop_oneof![4 => object(value.clone().boxed()), 1 => value], 1..14)
}

/// Plans that have nothing to do with the documents, with small caps, with or without a class.
pub(crate) fn plans() -> impl Strategy<Value = Plan> {
    Just(()).prop_perturb(|(), mut rng| {
        let rng = &mut rng;
        let mut plan = Plan::builder();
        if below(rng, 2) == 0 {
            let class = pick(rng, &[Class::new(), Class::structural()]);
            let class = class.numbers(pick(rng, NUMBERS)).multiple_of(below(rng, 2) == 0);
            plan.class(class.strings(pick(rng, STRINGS)).arrays(pick(rng, ARRAYS)));
        }
        let cap = |rng: &mut TestRng| pick(rng, &[Some(2), Some(3), None]);
        plan.caps(Caps::new().keys(cap(rng)).tags(cap(rng)).values(cap(rng)));
        let mut slots = vec![PositionId::ROOT];
        slots.extend((0..3).map(|_| plan.add(Position::default())));
        let shared = plan.add(Position::default());
        plan[shared].objects = objects(rng, &mut plan, &slots, None, 1);
        let planned = below(rng, slots.len() + 1);
        for &slot in &slots[..planned] {
            plan[slot].objects = objects(rng, &mut plan, &slots, Some(shared), 2);
            plan[slot].arrays = arrays(rng, &mut plan, &slots, true);
            plan[slot].enumerate = pick(rng, &[None, None, Some(true), Some(false)]);
        }
        plan.build().unwrap()
    })
}

fn some_keys(rng: &mut TestRng) -> Vec<&'static str> {
    KEYS.iter().copied().filter(|_| below(rng, 3) == 0).collect()
}

fn objects(
    rng: &mut TestRng,
    plan: &mut PlanBuilder,
    slots: &[PositionId],
    shared: Option<PositionId>,
    depth: u8,
) -> Objects {
    let fields = some_keys(rng).into_iter().map(|key| (key.to_owned(), pick(rng, slots))).collect();
    let mut variant = |rng: &mut TestRng| {
        let mut variant = Position::default();
        variant.objects = objects(rng, plan, slots, shared, depth - 1);
        variant.name = pick(rng, &[None, Some("part")]).map(str::to_owned);
        plan.add(variant)
    };
    match (below(rng, 5), shared) {
        (0, Some(shared)) => Objects::Shared(shared),
        (1 | 2, _) if depth > 0 => {
            let path = pick(rng, &[&["t"][..], &["a"], &["a", "t"]]);
            let mut union = Tagged::new(path.iter().copied(), variant(rng));
            let both = variant(rng);
            union.variants =
                [("x".into(), both), (Tag::Null, both), (Tag::Integer(1), variant(rng))].into();
            union.common = fields;
            Objects::Tagged(union)
        }
        (3, _) if depth > 0 => {
            Objects::Entities(vec![entity(variant(rng), rng), entity(variant(rng), rng)])
        }
        _ => {
            let mut record = Record::default();
            record.fields = fields;
            record.rest = (below(rng, 2) == 0).then(|| pick(rng, slots));
            record.key_pattern = (below(rng, 2) == 0).then(|| KeyPattern::new("", 'a'..='t'));
            Objects::Record(record)
        }
    }
}

fn entity(position: PositionId, rng: &mut TestRng) -> Entity {
    Entity::new(some_keys(rng).into_iter().map(|key| Pointer::from_iter([key])), position)
}

fn arrays(rng: &mut TestRng, plan: &mut PlanBuilder, slots: &[PositionId], split: bool) -> Arrays {
    match below(rng, 4) {
        0 => Arrays::List(pick(rng, slots)),
        1 => {
            let mut tuple = Tuple::default();
            tuple.items = (0..below(rng, 3)).map(|_| pick(rng, &slots[..2])).collect();
            tuple.rest = (below(rng, 2) == 0).then(|| pick(rng, &slots[..2]));
            Arrays::Tuple(tuple)
        }
        2 if split => Arrays::Entities(
            (0..2)
                .map(|_| {
                    let mut variant = Position::default();
                    variant.arrays = arrays(rng, plan, slots, false);
                    entity(plan.add(variant), rng)
                })
                .collect(),
        ),
        _ => Arrays::Unplanned,
    }
}
