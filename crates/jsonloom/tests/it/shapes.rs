//! Records, maps, tuples, and shared and recursive definitions.

use serde_json::{Value, json};

use crate::{check, many, noise};

fn word(seed: usize, salt: usize) -> String {
    (0..6).map(|at| char::from(b'a' + (noise(seed, 7 * salt + at) % 26) as u8)).collect()
}

#[test]
fn keys_that_are_ids_make_a_map_with_a_pattern() {
    let stock =
        |n| (0..3).map(|k| (format!("P{}", noise(n, k) % 900), json!(k))).collect::<Value>();
    check(&many(8, stock), "{^P[0-9]+$: integer}");
}

#[test]
fn words_that_keep_changing_make_a_map() {
    let counts = |n| (0..4).map(|k| (word(n, k), json!(k))).collect::<Value>();
    check(&many(12, counts), "{*: integer}");
}

#[test]
fn one_document_shows_a_map_by_its_values() {
    let halls: Value = (0..6).map(|n| (word(n, 0), json!({"seats": n, "open": true}))).collect();
    check(&[halls], "{*: {open: boolean, seats: integer}}");
}

#[test]
fn fixed_keys_stand_beside_a_map() {
    let rates = |n: usize| {
        let days = (0..5).map(|k| (format!("20{:02}-01-{:02}", n, k + 1), json!(1.5)));
        days.chain([("base".to_owned(), json!(word(n, 0)))]).collect::<Value>()
    };
    check(&many(10, rates), "{base: string, ^[0-9-]+$: number}");
}

#[test]
fn a_low_number_of_a_series_is_no_fixed_key() {
    let users: Value = (0..200).map(|n| (format!("u{}", n * 50), json!(n))).collect();
    check(&[users], "{^u[0-9]+$: integer}");
}

#[test]
fn a_wide_record_with_stable_keys_stays_one() {
    let row = |n| (100..400).map(|k| (format!("m{k}"), json!(n))).collect::<Value>();
    let fields: Vec<_> = (100..400).map(|k| format!("m{k}: integer")).collect();
    check(&many(5, row), &format!("{{{}}}", fields.join(", ")));
}

#[test]
fn an_odd_key_makes_no_map() {
    check(
        &many(6, |n| json!({"name": word(n, 0), "x9-q": word(n, 1)})),
        "{name: string, x9-q: string}",
    );
}

#[test]
fn rows_with_a_type_for_each_place_are_tuples() {
    check(&many(5, |n| json!([[word(n, 0), 0.5, true]])), "[[string, number, boolean] ..]");
}

#[test]
fn pairs_of_numbers_are_tuples_once_there_are_enough() {
    check(&many(3, |n| json!([n, 0.5])), "[number ..]");
    check(&many(20, |n| json!([n, 0.5])), "[number; 2]");
}

#[test]
fn pages_of_equal_length_are_lists() {
    check(&many(200, |n| json!(vec![json!({"id": n}); 5])), "[{id: integer} ..]");
}

#[test]
fn arrays_that_are_always_empty_stay_open() {
    check(&many(9, |_| json!({"notes": []})), "{notes: [ ..]}");
}

#[test]
fn one_or_many_keeps_the_inner_shape() {
    let part = |n: usize| {
        if n.is_multiple_of(2) { json!({"n": n, "m": 1}) } else { json!([{"n": n, "m": 1}]) }
    };
    check(&many(20, part), "Item | [Item ..]; Item = {m: integer, n: integer}");
}

#[test]
fn the_same_entity_is_defined_once_under_its_commonest_key() {
    let person = |n| json!({"id": n, "login": word(n, 0), "bot": false});
    let ticket = |n: usize| json!({"user": person(n), "assignee": n.is_multiple_of(3).then(|| person(n + 1))});
    check(
        &many(30, ticket),
        "{assignee: User | null, user: User}; User = {bot: boolean, id: integer, login: string}",
    );
}

#[test]
fn a_tree_refers_to_itself() {
    fn tree(depth: usize) -> Value {
        json!({"size": depth, "children": (0..depth).map(tree).collect::<Value>()})
    }
    check(&many(5, tree), "Node; Node = {children: [Node ..], size: integer}");
}

#[test]
fn lists_nest_to_any_depth() {
    check(
        &many(9, |n| if n % 2 == 0 { json!([n, [n, [n]]]) } else { json!([[], n]) }),
        "[Item ..]; Item = [Item ..] or integer",
    );
}

#[test]
fn levels_that_only_look_alike_stay_apart() {
    let region =
        |n| json!({"id": n, "open": true, "parts": [{"id": n, "open": true, "parts": [1.5]}]});
    let inner = "{id: integer, open: boolean, parts: [number ..]}";
    check(&many(30, region), &format!("{{id: integer, open: boolean, parts: [{inner} ..]}}"));
    let owned = |n| json!({"a": n, "b": n, "c": n, "owner": {"a": n, "b": n, "c": n}});
    let fields = "a: integer, b: integer, c: integer";
    check(&many(30, owned), &format!("{{{fields}, owner: {{{fields}}}}}"));
}
