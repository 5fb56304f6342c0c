//! What the order of the documents says.

use jsonloom::gold::PositionId;
use jsonloom::{Auto, Method, Reader};
use serde_json::{Value, json};

use crate::{check, lines, many, noise};

#[test]
fn words_that_are_still_arriving_are_no_enum() {
    let side = |word: usize| json!({"side": (["east", "north", "south", "west"][word])});
    check(&many(400, |n| side(n % 4)), r#"{side: "east"/"north"/"south"/"west"}"#);
    check(&many(400, |n| side(n / 100)), "{side: string}");
}

#[test]
fn bursts_are_found_in_runs_and_not_in_a_mix() {
    let burst = |run: usize| {
        let row = |n: usize| {
            let keys = ["a", "b", "c"].into_iter().zip(0..);
            let keys = keys.filter(|&(_, salt)| noise(n / run, salt).is_multiple_of(2));
            keys.map(|(key, _)| (key, json!(n))).collect::<Value>()
        };
        let (plan, _) = Auto::new().plan(&mut Reader::new(lines(&many(1600, row)))).unwrap();
        plan.get(PositionId::ROOT).unwrap().burst
    };
    assert_eq!(burst(1), None);
    assert!(matches!(burst(50), Some(25..=100)), "{:?}", burst(50));
}

#[test]
fn a_record_that_changed_over_time_is_no_union() {
    let row = |is_old: bool| {
        let fields = if is_old { ["id", "at", "a", "b"] } else { ["id", "at", "x", "y"] };
        fields.into_iter().map(|key| (key, json!(1))).collect::<Value>()
    };
    let is_union =
        |rows: Vec<Value>| crate::sketch::of(&crate::learn(Auto::new(), &rows)).contains('|');
    assert!(is_union(many(200, |n| row(n % 2 == 0))));
    assert!(!is_union(many(200, |n| row(n < 100))));
}

#[test]
fn an_input_that_changes_at_its_end_says_so() {
    for sample_size in [1_000_000, 2_000] {
        let still_changing = |is_new: fn(usize) -> bool| {
            let row = |n| if is_new(n) { json!({"id": n, "new": true}) } else { json!({"id": n}) };
            let method = Method::Auto(Auto::new().sample_size(sample_size));
            method.infer(&mut Reader::new(lines(&many(20_000, row)))).unwrap().still_changing
        };
        assert!(still_changing(|n| n >= 19_000).is_some_and(|share| (0.4..=0.6).contains(&share)));
        assert_eq!(still_changing(|n| n % 20 == 0), None);
        assert_eq!(still_changing(|n| n >= 10_000), None);
    }
}

#[test]
fn tables_that_follow_one_another_are_a_union_though_they_share_a_key() {
    let tables = ["id a b c d", "id e f g h i j k l m n o p q"];
    let row = |n: usize| tables[n / 100].split(' ').map(|key| (key, json!(n))).collect::<Value>();
    assert!(crate::sketch::of(&crate::learn(Auto::new(), &many(200, row))).contains('|'));
}
