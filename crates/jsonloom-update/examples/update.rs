//! Widens a schema for a document with a new key, and keeps its description.

use jsonloom_update::{Reader, Updater};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let schema = r#"{
  "description": "A port to listen on",
  "properties": {
    "port": { "type": "integer" }
  },
  "additionalProperties": false
}"#;
    let update =
        Updater::new().update(schema, &mut Reader::new(br#"{"port": 80, "tls": true}"#))?;
    update.changes.iter().for_each(|change| println!("{change}"));
    println!("{}", update.text);
    Ok(())
}
