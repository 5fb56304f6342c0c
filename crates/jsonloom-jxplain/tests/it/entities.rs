//! Entity discovery, on sets and in documents, and the k-means baseline.

use std::collections::BTreeSet;

use jsonloom_jxplain::{Cluster, Clustering, EntityDiscovery, Jxplain, KMeansError, k_means};
use proptest::collection::vec;
use proptest::prelude::*;
use serde_json::json;

use crate::{documents, evidence, learned, seeded};

type Set = BTreeSet<u32>;

fn features(clusters: &[Cluster]) -> Vec<Set> {
    clusters.iter().map(|cluster| cluster.features().iter().copied().collect()).collect()
}

fn members(clusters: &[Cluster]) -> Vec<&[usize]> {
    clusters.iter().map(Cluster::members).collect()
}

/// Algorithms 6 and 7, line by line.
fn plain_bimax_naive(mut sets: Vec<Set>) -> Vec<Set> {
    sets.sort_by_key(|set| std::cmp::Reverse(set.len()));
    let mut entities = Vec::new();
    while let Some(k_max) = sets.first().cloned() {
        sets.retain(|set| !set.is_subset(&k_max));
        sets.sort_by_key(|set| set.is_disjoint(&k_max));
        entities.push(k_max);
    }
    entities
}

/// Sets over few features or over more than a signature has bits.
fn sets() -> impl Strategy<Value = Vec<Vec<u32>>> {
    prop_oneof![Just(12), Just(150)]
        .prop_flat_map(|n: u32| vec(vec((0..n).prop_map(|key| u32::MAX - key), 0..8), 0..50))
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn bimax_naive_is_the_papers(sets in sets()) {
        let found = EntityDiscovery::new().clustering(Clustering::Naive).partition(&sets);
        let sets = sets.into_iter().map(Set::from_iter).collect();
        prop_assert_eq!(features(found.entities()), plain_bimax_naive(sets));
    }

    #[test]
    fn merged_entities_hold_their_sets_and_have_no_cover(sets in sets(), cap in 1..60_usize) {
        let found = EntityDiscovery::new().max_entities(cap).unwrap().partition(&sets);
        let (entities, members) = (features(found.entities()), members(found.entities()));
        prop_assert!(found.naive_entities() <= cap);
        prop_assert_eq!(members.concat().len(), sets.len());
        for (index, set) in sets.iter().enumerate() {
            let first = entities.iter().position(|keys| set.iter().all(|key| keys.contains(key)));
            prop_assert!(members[first.unwrap()].contains(&index));
        }
        for (keys, members) in entities.iter().zip(members) {
            let is_own = |key| entities.iter().filter(|other| other.contains(key)).count() == 1;
            prop_assert!(!members.is_empty() && (keys.is_empty() || keys.iter().any(is_own)));
        }
    }
}

#[test]
fn optional_fields_merge_but_a_foreign_key_does_not() {
    let sets = [[0, 1, 2], [0, 2, 3], [0, 1, 3], [0, 8, 9]];
    let found = EntityDiscovery::new().partition(sets);
    assert_eq!(members(found.entities()), [&[0, 1, 2][..], &[3]]);
    assert_eq!((found.distinct_sets(), found.naive_entities()), (4, 4));
}

#[test]
fn an_entity_that_had_its_turn_still_covers() {
    // The last two each have a key of their own, and together all the keys of the first.
    let sets = [&[0, 1, 2, 3][..], &[0, 1, 8], &[2, 3, 9]];
    assert_eq!(members(EntityDiscovery::new().partition(sets).entities()), [[0, 1, 2]]);
}

#[test]
fn a_cover_has_no_entity_to_spare() {
    // The first is the greedy choice to cover the last, but the other two make it needless.
    let sets = [
        &[1, 2, 3, 4, 10, 11, 12][..],
        &[0, 1, 2, 20, 21, 22, 23],
        &[3, 4, 5, 30, 31, 32, 33],
        &[0, 1, 2, 3, 4, 5],
    ];
    assert_eq!(members(EntityDiscovery::new().partition(sets).entities()), [&[0][..], &[1, 2, 3]]);
}

#[test]
fn past_the_cap_the_last_entity_takes_the_rest() {
    let capped = |cap| EntityDiscovery::new().max_entities(cap).unwrap().partition([[0], [1], [2]]);
    assert_eq!(members(capped(2).entities()), [&[0][..], &[1, 2]]);
    assert!(capped(2).is_capped() && !capped(3).is_capped());
    let values = [json!({"a": 1}), json!({"b": 1})];
    assert!(evidence(Jxplain::new().max_entities(1).unwrap(), values)[1].contains("the cap"));
}

#[test]
fn features_are_paths_outside_collections() {
    let values = ["x", "y", "z"].map(|key| json!({"at": [0], "map": {key: {"n": 1}}}));
    let vectors = Jxplain::new().feature_vectors(&documents(values));
    let paths: Vec<_> = vectors.paths().iter().map(ToString::to_string).collect();
    assert_eq!(paths, ["/at", "/at/0", "/map"]);
    assert_eq!(vectors.vectors(), [[0, 1, 2]; 3]);
}

#[test]
fn nested_paths_tell_entities_apart() {
    let values = [json!({"id": 1, "body": {"a": 1}}), json!({"id": "x", "body": {"b": 1}})];
    assert_eq!(learned(Jxplain::new(), values), "{body: {a: R}, id: R} | {body: {b: R}, id: S}");
    let values = [json!([1, {"a": 1}]), json!(["x", {"b": 1}])];
    assert_eq!(learned(Jxplain::new(), values), "[R, {a: R}] | [S, {b: R}]");
}

#[test]
fn entities_are_found_inside_collections() {
    let values = [json!([]), json!([{"a": 1}]), json!([{"b": "x"}, {"a": 2}])];
    assert_eq!(learned(Jxplain::new(), values), "[{a: R} | {b: S}]*");
}

#[test]
fn naive_keeps_apart_what_merge_joins() {
    let values =
        || [json!({"a": 1, "b": "x"}), json!({"b": "x", "c": true}), json!({"a": 1, "c": true})];
    assert_eq!(learned(Jxplain::new(), values()), "{a?: R, b?: S, c?: B}");
    assert_eq!(
        evidence(Jxplain::new(), values())[1],
        "entities: Bimax-Naive finds 3 among 3 sets of paths, and GreedyMerge leaves 1"
    );
    let naive = Jxplain::new().clustering(Clustering::Naive);
    assert_eq!(learned(naive, values()), "{a: R, b: S} | {b: S, c: B} | {a: R, c: B}");
}

/// Section 7.3: even with the true k, it splits the wide entity and starves the narrow ones.
#[test]
fn k_means_follows_distance_where_bimax_follows_subsets() {
    let sets: [Vec<u32>; 4] = [(0..20).collect(), (0..10).collect(), vec![30], vec![31]];
    assert_eq!(members(&k_means(&sets, 3).unwrap()), [&[0][..], &[1], &[2, 3]]);
    let bimax = EntityDiscovery::new().partition(&sets);
    assert_eq!(members(bimax.entities()), [&[0, 1][..], &[2], &[3]]);
}

#[test]
fn k_means_makes_no_more_clusters_than_it_can() {
    assert_eq!(members(&k_means([[1], [2], [1]], 5).unwrap()), [&[0, 2][..], &[1]]);
    assert_eq!(k_means([[0; 0]; 0], 1), Ok(Vec::new()));
    assert_eq!(k_means([[1]], 0), Err(KMeansError::NoClusters));
    let too_large = KMeansError::TooLarge { points: 12_000, dimensions: 12_000 };
    assert_eq!(k_means((0..12_000).map(|key| [key]), 2), Err(too_large));
}
