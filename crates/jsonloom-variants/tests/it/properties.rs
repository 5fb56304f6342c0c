//! What holds on any input, tried on seeded random ones.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use jsonloom_gold::Summary;
use jsonloom_json::Document;
use jsonloom_schema::{Draft, Schema};
use jsonloom_variants::{Amount, Cfd, Notice, Tree, Unions};
use serde_json::{Map, Value, json};

use crate::tree::{fixed, keys};
use crate::{documents, numbered, oracle};

/// A value over so few keys and scalars that rules and splits turn up by chance.
fn random(rng: &mut Rng, depth: usize) -> Value {
    let scalars =
        [json!(null), json!(true), json!(1), json!(1.0), json!(2.5), json!("a"), json!("")];
    match rng.usize(..if depth == 0 { 1 } else { 2 + 2 * depth }) {
        0 | 1 => rng.choice(scalars).unwrap(),
        2 => (0..rng.usize(..4)).map(|_| random(rng, depth - 1)).collect(),
        _ => {
            let mut object = Map::new();
            let tag = rng.usize(..3);
            object.extend((rng.usize(..50) > 0).then(|| ("t".to_owned(), json!(tag))));
            object.insert("n".to_owned(), json!(f64::from(rng.u8(..)) / 2.0));
            for (at, key) in ["a", "b/~", "\u{fffd}", "*"].into_iter().enumerate() {
                if at == tag || rng.usize(..6) == 0 {
                    object.insert(key.to_owned(), random(rng, depth - 1));
                }
            }
            object.into()
        }
    }
}

/// Checks that what `infer` gives accepts its input, and that most runs have a union to check.
fn check_soundness(infer: impl Fn(&mut Rng, &[Document]) -> (bool, [Schema; 2])) {
    let mut unions = 0;
    for seed in 0..100 {
        let mut rng = Rng::with_seed(seed);
        let values: Vec<_> = (0..rng.usize(..30)).map(|_| random(&mut rng, 3)).collect();
        let (has_union, schemas) = infer(&mut rng, &documents(&values));
        unions += usize::from(has_union);
        for schema in schemas {
            let oracle = oracle(&schema, *rng.choice(Draft::ALL).unwrap());
            for value in &values {
                assert!(oracle.is_valid(value), "seed {seed}: {schema} rejects {value}");
            }
        }
    }
    assert!(unions > 40, "only {unions} runs found a union");
}

fn budget(rng: &mut Rng) -> u64 {
    if rng.usize(..4) == 0 { rng.u64(..30_000) } else { u64::MAX }
}

#[test]
fn trees_are_sound() {
    check_soundness(|rng, input| {
        let tree = if rng.usize(..4) == 0 { Tree::new() } else { fixed(rng.f64()) };
        let found = tree.budget(budget(rng)).infer(input);
        let folded = Summary::of(found.plan(), input).schema();
        (!keys(&found).is_empty(), [found.schema().clone(), folded])
    });
}

#[test]
fn dependencies_are_sound() {
    check_soundness(|rng, input| {
        let cfd = Cfd::new()
            .min_support(Amount::share(rng.f64() / 3.0).unwrap())
            .heuristics(rng.bool())
            .presence(rng.bool())
            .max_outliers(Amount::count(rng.usize(..3)))
            .unions(if rng.bool() { Unions::IfThen } else { Unions::AnyOf });
        let found = cfd.budget(budget(rng)).infer(input);
        let folded = Summary::of(found.plan(), input).schema();
        (!found.rules().is_empty(), [found.schema().clone(), folded])
    });
}

type Flat = BTreeMap<String, u8>;

/// The similarities of the groups of every valid grouping, by trying all splits (chapter 6).
fn all_groupings(group: &[&Flat], threshold: f64) -> Vec<Vec<f64>> {
    let union: BTreeSet<_> = group.iter().flat_map(|object| object.keys()).collect();
    let common = || union.iter().filter(|&&key| group.iter().all(|o| o.contains_key(key)));
    let similarity = common().count() as f64 / union.len() as f64;
    if similarity >= threshold {
        return vec![vec![similarity]];
    }
    let mut all = Vec::new();
    for &key in common() {
        let mut parts = BTreeMap::<_, Vec<_>>::new();
        group.iter().for_each(|&object| parts.entry(object[key]).or_default().push(object));
        if parts.len() > 1 {
            all.extend(parts.values().fold(vec![Vec::new()], |heads, part| {
                let tails = all_groupings(part, threshold);
                let join = |head: Vec<_>| tails.iter().map(move |tail| [&head[..], tail].concat());
                heads.into_iter().flat_map(join).collect()
            }));
        }
    }
    all
}

#[test]
fn the_bounded_search_finds_what_brute_force_does() {
    let (mut deep, mut impossible) = (0, 0);
    for seed in 0..400 {
        let mut rng = Rng::with_seed(seed);
        let object = |rng: &mut Rng| -> Flat {
            let present =
                |key: u8| (key < 4 || rng.bool()).then(|| (key.to_string(), rng.u8(..2 + key % 2)));
            (0..8).filter_map(present).collect()
        };
        let objects: Vec<_> = (0..rng.usize(2..11)).map(|_| object(&mut rng)).collect();
        let threshold = 0.5 + rng.f64() / 2.0;
        let all = all_groupings(&objects.iter().collect::<Vec<_>>(), threshold);
        let found = fixed(threshold).infer(&numbered(objects.len(), |i| json!(objects[i])));
        let root = &found.trees()[0].root;
        let Some(fewest) = all.iter().map(Vec::len).min() else {
            assert!(matches!(found.notices(), [Notice::NoKey { .. }]), "seed {seed}");
            impossible += 1;
            continue;
        };
        let means = all.iter().filter(|g| g.len() == fewest).map(|g| g.iter().sum::<f64>());
        let highest = means.fold(0.0, f64::max) / fewest as f64;
        assert_eq!(root.groups(), fewest, "seed {seed}");
        assert!((root.mean_similarity() - highest).abs() < 1e-9, "seed {seed}");
        deep += usize::from(fewest > 3);
    }
    assert!(deep > 100 && impossible > 0, "{deep} deep trees, {impossible} without a grouping");
}

/// An id, a price, and fields of few or many values, some optional, that decide nothing.
fn decoys(rng: &mut Rng, id: usize) -> Map<String, Value> {
    let mut object = Map::new();
    object.insert("id".to_owned(), json!(id));
    object.insert("price".to_owned(), json!(f64::from(rng.u8(..5)) + 0.99));
    for field in 0..16 {
        if field % 2 == 0 || rng.bool() {
            object.insert(format!("k{field}"), json!(format!("v{}", rng.usize(..2 + field))));
        }
    }
    object
}

#[test]
fn a_tag_planted_among_decoys_is_found() {
    for seed in 0..25 {
        let mut rng = Rng::with_seed(seed);
        let (tag, variants) = (format!("k{}x", rng.usize(..16)), rng.usize(2..5));
        let input = numbered(150, |id| {
            let (mut object, variant) = (decoys(&mut rng, id), rng.usize(..variants));
            object.insert(tag.clone(), json!(format!("v{variant}")));
            object.insert(format!("own{variant}"), json!([]));
            object.insert("body".to_owned(), (0..=variant).fold(json!(id), |v, _| json!([v])));
            object.into()
        });
        let forest = Tree::new().infer(&input);
        assert_eq!(keys(&forest), [format!(" /{tag}")], "seed {seed}");
        assert_eq!(forest.trees()[0].root.groups(), variants, "seed {seed}");
        let found = Cfd::new().infer(&input);
        let tags: BTreeSet<_> = found.rules().iter().map(|rule| &rule.tag).collect();
        assert_eq!(tags, [&tag].into(), "seed {seed}");
    }
}

#[test]
fn decoys_alone_give_no_tag() {
    for seed in 0..25 {
        let mut rng = Rng::with_seed(seed);
        let input = numbered(rng.usize(10..150), |id| decoys(&mut rng, id).into());
        assert_eq!(keys(&Tree::new().infer(&input)), [""; 0], "seed {seed}");
    }
}

#[test]
fn the_deepest_documents_need_no_large_stack() {
    for (open, close) in [(r#"{"k":"#, "}"), ("[", "]")] {
        let members = [r#"{"t":1,"v":[]}"#, r#"{"t":2,"v":{},"w":[]}"#].repeat(10).join(",");
        let text = format!("{}[{members}]{}", open.repeat(995), close.repeat(995));
        let document = Document::parse(text).unwrap();
        let run = || {
            let (forest, found) = (Tree::new().infer([&document]), Cfd::new().infer([&document]));
            (keys(&forest).len(), found.rules().len())
        };
        let small = std::thread::Builder::new().stack_size(256 << 10);
        let found = std::thread::scope(|s| small.spawn_scoped(s, run).unwrap().join().unwrap());
        assert_eq!(found, (1, 2));
    }
}
