//! An example of each rule.
#![cfg(test)]

use jsonloom_judge::{Census, Evidence, Judge, Reason, Tally, Verdict};

/// The verdict of a `rule` on a place that is once in `cases` of 1,000 documents.
fn ask(rule: fn(&Judge, Evidence<'_>) -> Verdict, cases: u64, things: &[u64]) -> (bool, Reason) {
    let things: Vec<_> = things.iter().map(|&times| Tally::new(times, times)).collect();
    let evidence = Evidence::new(Tally::new(cases, cases), cases, &things);
    let mut census = Census::new(1_000);
    census.add(evidence);
    let verdict = rule(&Judge::new(census, 0.05), evidence);
    (verdict.is_kept, verdict.reason)
}

#[test]
fn keys_and_tags_close_once_none_is_rare() {
    for rule in [Judge::no_other_keys, Judge::no_other_tags] {
        assert_eq!(ask(rule, 40, &[20, 20]), (true, Reason::Estimate));
        assert_eq!(ask(rule, 40, &[36, 1, 1, 1, 1]), (false, Reason::Estimate));
    }
}

#[test]
fn a_key_in_every_document_is_required() {
    assert_eq!(ask(Judge::no_missing_keys, 1_000, &[1_000]), (true, Reason::Everywhere));
}

#[test]
fn values_need_more_evidence_than_tags() {
    assert_eq!(ask(Judge::no_other_values, 20, &[10, 10]), (false, Reason::Estimate));
    assert_eq!(ask(Judge::no_other_values, 200, &[100, 100]), (true, Reason::Estimate));
}

#[test]
fn a_format_takes_five_documents() {
    assert_eq!(ask(Judge::no_other_format, 4, &[]), (false, Reason::TooFew));
    assert_eq!(ask(Judge::no_other_format, 5, &[]), (true, Reason::Unbroken));
}

#[test]
fn a_few_nulls_or_rare_kinds_settle_no_type() {
    assert_eq!(ask(Judge::no_other_kinds, 3, &[]), (false, Reason::Vacuous));
    assert_eq!(ask(Judge::no_other_kinds, 4, &[2, 1, 1]), (false, Reason::Estimate));
    assert_eq!(ask(Judge::no_other_kinds, 2, &[1, 1]), (true, Reason::Unbroken));
}
