//! An example of each rule, and of how the risk is spent.
#![cfg(test)]

use jsonloom_judge::{Evidence, Judge, Reason, Rule};

/// Whether a rule about the documents themselves is kept, beside these other places.
fn is_kept_among(peers: &[Evidence], documents: u64, evidence: Evidence) -> bool {
    let mut judge = Judge::new(documents);
    peers.iter().for_each(|peer| judge.study(peer));
    let claim = judge.claim(evidence, 1.0);
    judge.decide(0.05)[claim].is_kept
}

fn is_kept(rule: Rule, documents: u64, counts: &[u64]) -> bool {
    let shares = counts.iter().map(|&count| count as f64 / documents as f64);
    is_kept_among(&[], documents, Evidence::new(rule, documents).things(shares))
}

#[test]
fn keys_tags_and_kinds_close_once_none_is_rare() {
    for rule in [Rule::Keys, Rule::Tags, Rule::Kinds] {
        assert!(is_kept(rule, 40, &[20, 20]), "{rule:?}");
        assert!(!is_kept(rule, 40, &[32, 1, 1, 1, 1, 1, 1, 1, 1]), "{rule:?}");
    }
}

#[test]
fn the_less_that_speaks_for_a_list_of_words_the_more_documents_it_takes() {
    let rules = [Rule::Vocabulary, Rule::Guess];
    let kept = |documents| rules.map(|rule| is_kept(rule, documents, &[documents / 2; 2]));
    assert_eq!([kept(4), kept(20), kept(200)], [[false, false], [true, false], [true, true]]);
    assert!(is_kept(Rule::Vocabulary, 100, &[50, 49, 1]));
    assert!(!is_kept(Rule::Values, 100, &[50, 49, 1]));
}

#[test]
fn a_rule_with_nothing_to_count_takes_a_few_documents() {
    for rule in [Rule::Format, Rule::Pattern, Rule::Bounds, Rule::Apart] {
        assert_eq!(
            [3, 20].map(|documents| is_kept(rule, documents, &[])),
            [false, true],
            "{rule:?}"
        );
    }
}

#[test]
fn a_burst_is_one_observation() {
    let length = Evidence::new(Rule::Apart, 1_000);
    assert!(is_kept_among(&[], 1_000, length.clone()));
    assert!(!is_kept_among(&[], 1_000, length.burst(500)));
}

#[test]
fn what_is_rare_at_other_places_may_yet_come_here() {
    for rule in [Rule::Required, Rule::NotNull, Rule::Whole] {
        let never = Evidence::new(rule, 4).things([0.0]);
        let peers = |share| vec![Evidence::new(rule, 1_000).things([share]); 50];
        assert!(is_kept_among(&peers(0.0), 4, never.clone()), "{rule:?}");
        assert!(!is_kept_among(&peers(0.2), 4, never), "{rule:?}");
    }
}

#[test]
fn one_risk_is_spent_on_what_catches_most() {
    let mut judge = Judge::new(4);
    for share in [0.2, 0.3, 0.4, 0.5, 0.01] {
        judge.claim(Evidence::new(Rule::Length, 4), share);
    }
    let verdicts = judge.decide(0.03);
    let outcomes: Vec<_> = verdicts.iter().map(|it| (it.is_kept, it.reason)).collect();
    let (kept, spent, dropped) =
        ((true, Reason::Estimate), (false, Reason::Spent), (false, Reason::Estimate));
    assert_eq!(outcomes, [spent, spent, kept, kept, dropped]);
    assert!(verdicts.iter().all(|it| it.is_within_reach != it.is_kept));
}
