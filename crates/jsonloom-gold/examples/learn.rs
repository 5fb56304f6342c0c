//! Learns a schema from two batches of documents, apart, and merges what was learned.

use jsonloom_gold::json::Document;
use jsonloom_gold::{Class, NumberClass, Plan, Summary};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let plan = Plan::for_class(Class::new().numbers(NumberClass::Range));
    let from_bytes = Document::parse(br#"{"probe": "north", "celsius": 4.5}"#)?;
    let from_serde = Document::from(serde_json::json!({"probe": "south", "celsius": -2}));
    let summary = Summary::of(&plan, [&from_bytes]).merge(&Summary::of(&plan, [&from_serde]))?;
    println!("{:#}", summary.schema());
    Ok(())
}
