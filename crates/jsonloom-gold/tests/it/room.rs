//! The cap on the unplanned places inside a planned one.

use jsonloom_gold::view::View;
use jsonloom_gold::{Plan, Summary};
use jsonloom_json::Document;

/// One document for each path of a tree with these numbers of keys, level by level.
fn tree(widths: &[usize]) -> Vec<Document> {
    let path = |mut leaf: usize| {
        let text = widths.iter().rev().fold("0".to_owned(), |inner, width| {
            let key = leaf % width;
            leaf /= width;
            format!(r#"{{"k{key}":{inner}}}"#)
        });
        Document::parse(text).unwrap()
    };
    (0..widths.iter().product()).map(path).collect()
}

/// Checks which levels of the tree become maps, however its documents are split.
#[track_caller]
fn check(widths: &[usize], expected: &str) {
    let (plan, documents) = (Plan::default(), tree(widths));
    let whole = Summary::of(&plan, &documents);
    let (early, late) = documents.split_at(documents.len() / 3);
    let dealt = |hand| documents.iter().skip(hand).step_by(3);
    let [a, b, c] = [0, 1, 2].map(|hand| Summary::of(&plan, dealt(hand)));
    assert!(whole == Summary::of(&plan, late).merge(&Summary::of(&plan, early)).unwrap());
    assert!(whole == a.merge(&b).unwrap().merge(&c).unwrap());
    assert!(whole == Summary::parse(whole.to_string()).unwrap());

    let view = View::new(&whole);
    let levels = std::iter::successors(Some(view.root()), |place| place.field("k0"));
    let letters = levels.map(|place| if place.other_fields().is_some() { 'M' } else { 'r' });
    assert_eq!(letters.take(widths.len()).collect::<String>(), expected);
}

#[test]
fn a_wide_record_of_wide_records_becomes_a_map() {
    check(&[1, 400, 260], "rMr");
}

#[test]
fn a_narrow_tree_is_bounded_too() {
    check(&[4; 9], "rrrMMrrrr");
}

#[test]
fn a_few_maps_leave_their_record_alone_even_inside_a_map() {
    let row = |n| format!(r#"{{"k{n}": {{"id": 1, "a": {{"{n}": 1}}, "b": {{"{n}": 1}}}}}}"#);
    let summary =
        crate::fold(&Plan::default(), &(0..1_100).map(row).collect::<Vec<_>>().join("\n"));
    let view = View::new(&summary);
    let fields = view.root().other_fields().unwrap().fields();
    let maps: Vec<_> = fields.map(|(key, _, at)| (key, at.other_fields().is_some())).collect();
    assert_eq!(maps, [("a", true), ("b", true), ("id", false)]);
}
