//! Finds the two entities in a log, the map in one and the tuple in the other, and says why.

use jsonloom_jxplain::json::Document;
use jsonloom_jxplain::{ActiveDomain, Jxplain, schema_entropy};
use serde_json::json;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let log = [
        Document::parse(br#"{"ts": 1, "geo": [52.5, 13.4]}"#)?,
        Document::parse(br#"{"ts": 2, "geo": [48.9, 2.4]}"#)?,
        Document::from(json!({"ts": 3, "basket": {"apple": 2, "pear": 1}})),
        Document::from(json!({"ts": 4, "basket": {"fig": 6, "lime": 3}})),
    ];
    let learned = Jxplain::new().learn(&log);
    for (_, position) in learned.plan().positions() {
        position.evidence.iter().for_each(|line| println!("{line}"));
    }
    println!("schema entropy: {:.2}", schema_entropy(learned.schema(), &ActiveDomain::of(&log))?);
    println!("{:#}", learned.schema());
    Ok(())
}
