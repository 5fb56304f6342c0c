//! Compacts the schema in the file that is named, or else a small one of its own.

use std::error::Error;

use jsonloom_compact::Compactor;
use jsonloom_compact::json::Document;
use serde_json::{Map, json};

fn main() -> Result<(), Box<dyn Error>> {
    let schema = match std::env::args_os().nth(1) {
        Some(path) => Document::parse(std::fs::read(path)?)?,
        None => prices_by_product(),
    };
    let compact = Compactor::new().compact_document(&schema)?;
    println!("{compact:#}");
    eprintln!("{} bytes became {}", schema.to_string().len(), compact.to_string().len());
    Ok(())
}

/// What a learner makes of a map: one property for each key that it saw.
fn prices_by_product() -> Document {
    let product = |n: u32| (format!("sku-{n}"), json!({"type": "number", "minimum": n % 17}));
    let products: Map<_, _> = (100..1000).step_by(7).map(product).collect();
    json!({"type": "object", "properties": products, "additionalProperties": false}).into()
}
