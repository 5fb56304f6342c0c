//! The paper's worked examples, with the paper's values.

use jsonloom_gold::{Class, Plan, Summary};
use jsonloom_jxplain::{Cluster, Clustering, EntityDiscovery, Jxplain};
use serde_json::{Value, json};

use crate::{documents, learned, oracle};

fn figure_1() -> [Value; 2] {
    [
        json!({"ts": 7, "event": "login", "user": {"geo": [43.4, -7.2], "name": "jbond"}}),
        json!({"ts": 8, "event": "serve", "files": ["q.jpg", "m.jpg"]}),
    ]
}

/// These are the entities of Example 8 and the tuple of Example 5. From one array, `files` has no
/// entropy, so it is a tuple too.
#[test]
fn figure_1_has_two_entities() {
    assert_eq!(
        learned(Jxplain::new(), figure_1()),
        "{event: S, ts: R, user: {geo: [R, R], name: S}} | {event: S, files: [S, S], ts: R}"
    );
}

#[test]
fn example_1_is_rejected_where_k_reduce_accepts_it() {
    let examples = documents(figure_1());
    let jxplain = oracle(&Jxplain::new().schema(&examples));
    let k_reduce = oracle(&Summary::of(&Plan::for_class(Class::structural()), &examples).schema());
    let [mut both, serve] = figure_1();
    both["files"] = serve["files"].clone();
    for invalid in [both, json!({"ts": 10, "event": "wat"})] {
        assert!(k_reduce.is_valid(&invalid) && !jxplain.is_valid(&invalid), "{invalid}");
    }
}

#[test]
fn example_7_has_an_entropy_of_ln_2() {
    let root = &Jxplain::new().designations(&documents(figure_1()))[0];
    assert!(root.path.is_root() && !root.is_collection);
    assert_eq!(format!("{:.3}", root.entropy), "0.693");
}

#[test]
fn example_11_merges_all_but_the_first() {
    let keys = |letters: &str| letters.chars().map(u32::from).collect::<Vec<_>>();
    let sets = ["ABE", "BCE", "CDE", "BD"].map(keys);
    let naive = EntityDiscovery::new().clustering(Clustering::Naive).partition(&sets);
    assert_eq!(naive.entities().iter().map(Cluster::features).collect::<Vec<_>>(), sets);

    let merged = EntityDiscovery::new().partition(&sets);
    let found: Vec<_> = merged.entities().iter().map(|e| (e.features(), e.members())).collect();
    assert_eq!(found, [(&keys("ABE")[..], &[0][..]), (&keys("BCDE"), &[1, 2, 3])]);
}
