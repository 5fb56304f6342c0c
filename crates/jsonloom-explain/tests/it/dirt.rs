//! Each rule for dirt: what it finds, and what it leaves alone.

use jsonloom_explain::gold::Plan;

use crate::{explain, repeat, tagged};

/// Checks the findings, each followed by the line and column of its examples.
#[track_caller]
fn check_under(plan: &Plan, lines: &[(usize, &str)], expected: &[&str]) {
    let text = explain(plan, &repeat(lines));
    let found = text.lines().skip_while(|line| !line.starts_with("Likely dirt")).skip(1);
    let found: Vec<_> = found
        .map(|line| match line.strip_prefix("    ") {
            Some(example) => example.split_once(':').unwrap().1,
            None => line.trim(),
        })
        .collect();
    assert_eq!(found, expected, "{text}");
}

#[track_caller]
fn check(lines: &[(usize, &str)], expected: &[&str]) {
    check_under(&Plan::default(), lines, expected);
}

#[test]
fn an_exception_is_at_most_one_case_in_a_hundred() {
    let found = ["/n: a string in 1 of 100 values, usually a number", r#"100:6  "7""#];
    check(&[(99, r#"{"n":7}"#), (1, r#"{"n":"7"}"#)], &found);
    check(&[(98, r#"{"n":7}"#), (1, r#"{"n":"7"}"#)], &[]);
}

#[test]
fn the_first_three_exceptions_are_located() {
    let found = "/*: null in 5 of 505 values, usually a boolean";
    check(&[(5, "[null]"), (500, "[true]")], &[found, "1:2  null", "2:2  null", "3:2  null"]);
}

#[test]
fn a_rare_kind_is_no_dirt_among_nulls_or_several_kinds() {
    check(&[(200, "null"), (1, "7")], &[]);
    check(&[(200, "[]"), (200, "true"), (1, "7")], &[]);
    let found = ["(document): a number in 1 of 401 values, usually a boolean", "401:1  7"];
    check(&[(200, "null"), (200, "true"), (1, "7")], &found);
}

#[test]
fn a_fraction_among_integers() {
    let found = ["(document): a fraction in 1 of 201 numbers, usually an integer", "201:1  7.5"];
    check(&[(200, "7"), (1, "7.5")], &found);
}

#[test]
fn keys_that_go_missing_together_are_one_finding() {
    let found = [r#"(document): keys "b", "c" each missing in 1 of 201 objects"#, "1:1"];
    check(&[(1, r#"{"a":1}"#), (200, r#"{"a":1,"b":1,"c":1}"#)], &found);
}

#[test]
fn a_rare_key_is_dirt_if_misspelt_or_very_rare_in_a_rigid_record() {
    let (usual, optional) = (r#"{"id":1}"#, r#"{"id":1,"colour":1}"#);
    let found = [r#"(document): key "color" in 1 of 201 objects, close to "colour""#, "201:17  2"];
    check(&[(100, usual), (100, optional), (1, r#"{"id":1,"color":2}"#)], &found);

    let stray = r#"{"id":1,"debug":2}"#;
    let found = [r#"(document): key "debug" in 1 of 1,000 objects"#, "1000:17  2"];
    check(&[(999, usual), (1, stray)], &found);
    check(&[(998, usual), (1, stray)], &[]);
    check(&[(999, usual), (100, optional), (1, stray)], &[]);
}

#[test]
fn a_rare_value_is_dirt_only_if_it_is_close_to_a_common_one() {
    for slip in [r#""Level 1""#, r#""level_1""#, r#""levle 1""#] {
        let found = format!(r#"(document): value {slip} in 1 of 201 strings, close to "level 1""#);
        check(&[(200, r#""level 1""#), (1, slip)], &[&found, &format!("201:1  {slip}")]);
    }
    check(&[(200, r#""level 1""#), (1, r#""level 2""#), (1, r#""ground""#)], &[]);
    check(&[(200, r#""GET""#), (1, r#""SET""#)], &[]);
}

#[test]
fn a_string_that_misses_the_format_of_the_others() {
    let found =
        ["(document): another format in 1 of 201 strings, usually date", r#"201:1  "02/03/2026""#];
    check(&[(200, r#""2026-03-02""#), (1, r#""02/03/2026""#)], &found);
}

#[test]
fn a_tag_that_is_missing_misspelt_or_of_another_kind() {
    let lines = [(200, r#"{"t":"order"}"#), (1, r#"{"t":"ordre"}"#), (1, r#"{"t":3}"#), (1, "{}")];
    let found = [
        r#"(document): no tag at "t" in 1 of 203 objects"#,
        "203:1",
        r#"(document): a number as the tag "t" in 1 of 203 objects"#,
        "202:6  3",
        r#"(document): tag "ordre" in 1 of 203 objects, close to "order""#,
        r#"201:6  "ordre""#,
    ];
    check_under(&tagged(), &lines, &found);
}

#[test]
fn a_key_of_all_variants_is_missed_once_for_the_union() {
    let (a, b) = (r#"{"t":"a","n":1}"#, r#"{"t":"b","n":1}"#);
    let lines = [(1, r#"{"t":"a"}"#), (1, r#"{"t":"b"}"#), (300, a), (5, b)];
    let found = [r#"(document): key "n" missing in 2 of 307 objects"#, "1:1", "2:1"];
    check_under(&tagged(), &lines, &found);
    check_under(&tagged(), &[(300, a), (2, r#"{"t":"b"}"#)], &[]);
}

#[test]
fn a_rule_of_one_variant_has_its_own_exceptions() {
    let lines = [(200, r#"{"t":"a"}"#), (200, r#"{"t":"b","n":1}"#), (1, r#"{"t":"b"}"#)];
    let found = [r#"(document): key "n" missing in 1 of 201 objects (t = "b")"#, "401:1"];
    check_under(&tagged(), &lines, &found);
    check(&lines, &[]);
}
