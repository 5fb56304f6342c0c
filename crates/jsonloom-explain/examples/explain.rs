//! Explains some documents, one of which has a number in quotes.

use jsonloom_explain::Explanation;
use jsonloom_explain::gold::{Plan, Strictness, Summary};
use jsonloom_explain::json::Document;
use serde_json::json;

fn main() {
    let mut values: Vec<_> = (0..300)
        .map(|id| json!({"id": id, "state": if id % 3 == 0 { "on" } else { "off" }}))
        .collect();
    values.push(json!({"id": "300", "state": "on"}));
    let documents: Vec<_> = values.iter().map(Document::from).collect();
    let summary = Summary::of(&Plan::default(), &documents);
    println!("{}", Explanation::new(&summary, Strictness::new()).text());
}
