//! Prints the DuckDB table for the schema in a file: `cargo run --example table schema.json`.

use jsonloom_export::{Exporter, Target, Validator};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args().nth(1).ok_or("name a schema")?;
    let export = Exporter::new(Target::DuckDb).export(&Validator::builder().open(path)?)?;
    export.notes.iter().for_each(|note| eprintln!("{note}"));
    print!("{}", export.text);
    Ok(())
}
