//! Prints the DuckDB table for a schema, and what the table cannot say.

use jsonloom_export::{Exporter, Target, Validator};
use serde_json::json;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let schema = Validator::new(json!({
        "type": "object",
        "properties": {"at": {"type": "string", "format": "date-time"}, "size": {"enum": [1, 2]}},
    }))?;
    let export = Exporter::new(Target::DuckDb).name("orders").export(&schema)?;
    export.notes.iter().for_each(|note| eprintln!("{note}"));
    print!("{}", export.text);
    Ok(())
}
