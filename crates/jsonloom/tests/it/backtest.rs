//! Learning from the start of the input, and testing on the rest.

use jsonloom::{Auto, Backtest, Cure, Decision, Error, Hint, Reader};
use serde_json::{Value, json};

use crate::{lines, many};

fn backtest(documents: &[Value], share: f64, threads: usize) -> Result<Backtest, Error> {
    Auto::new().backtest(&mut Reader::new(lines(documents)).threads(threads), share)
}

#[test]
fn each_cause_has_the_option_that_lifts_it() {
    let row = |n: usize| {
        let side = if n >= 370 { "top" } else { ["left", "right"][n % 2] };
        let order = if n >= 380 { "lost".to_owned() } else { format!("ORD-{}", 37 * n) };
        let paid = if n >= 390 { json!("yes") } else { json!(true) };
        json!({"parts": [{"side": side}], "order": order, "paid": paid})
    };
    let found = backtest(&many(400, row), 0.5, 1).unwrap();
    assert_eq!((found.learned, found.tested, found.accepted), (200, 200, 170));
    let causes: Vec<_> =
        found.causes.into_iter().map(|it| (it.documents, it.path.to_string(), it.cure)).collect();
    let no_enum = Hint::new(Decision::NoEnum, "/parts/*/side".parse().unwrap());
    let expected = [
        (30, "/parts/*/side".to_owned(), Some(Cure::Hint(no_enum))),
        (20, "/order".to_owned(), Some(Cure::NoPatterns)),
        (10, "/paid".to_owned(), None),
    ];
    assert_eq!(causes, expected);
}

#[test]
fn threads_change_nothing() {
    let row = |n: usize| json!({"id": n, format!("k{}", n / 30_000): true, "pad": "x".repeat(50)});
    let run =
        |threads| format!("{:?}", backtest(&many(60_000, row), 0.25, threads).unwrap().causes);
    let alone = run(1);
    assert!(alone.contains("documents: 30000"), "{alone}");
    assert_eq!(run(4), alone);
}

#[test]
fn each_part_has_a_document() {
    let documents = many(5, |n| json!(n));
    let counts = |share| backtest(&documents, share, 1).map(|it| (it.learned, it.tested)).unwrap();
    assert_eq!([0.0, 1.0, f64::NAN].map(counts), [(1, 4), (4, 1), (1, 4)]);
    assert!(matches!(backtest(&documents[..1], 0.5, 1), Err(Error::TooFewDocuments(1))));
}

#[test]
fn what_several_variants_reject_is_one_cause() {
    let row = |n: usize| {
        let mut pet = crate::unions::pet(n);
        if n >= 300 {
            pet["chip"] = json!(n);
        }
        pet
    };
    let causes = backtest(&many(600, row), 0.5, 1).unwrap().causes;
    assert_eq!(causes.iter().map(|cause| cause.documents).collect::<Vec<_>>(), [300]);
}

#[test]
fn a_new_tag_one_object_down_is_no_enum_to_lift() {
    let row = |n: usize| match n % 2 {
        _ if n >= 200 => json!({"kind": {"name": "dot"}, "size": n}),
        0 => json!({"kind": {"name": "disc"}, "size": n}),
        _ => json!({"kind": {"name": "box"}, "size": [n, n]}),
    };
    assert_eq!(backtest(&many(400, row), 0.5, 1).unwrap().causes[0].cure, Some(Cure::Open));
}
