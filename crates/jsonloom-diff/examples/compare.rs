//! Lists the changes between two schemas, and shows a document that the new one no longer takes.

use jsonloom_diff::{Diff, Direction, Version};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let old = Version::parse(r#"{"properties": {"state": {"enum": ["open", "closed"]}}}"#)?;
    let new = Version::parse(
        r#"{"properties": {"state": {"enum": ["open", "merged"]}}, "required": ["state"]}"#,
    )?;
    let diff = Diff::new(&old, &new);
    for change in diff.changes() {
        println!("{change}");
    }
    if let Some(document) = diff.example(Direction::Narrower) {
        println!("no longer valid: {document}");
    }
    Ok(())
}
