//! Compiles a schema, and says what is wrong with a document.

use jsonloom_schema::Validator;
use serde_json::json;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let validator = Validator::new(json!({
        "type": "object",
        "properties": {
            "colour": {"enum": ["red", "green"]},
            "price": {"type": "number", "multipleOf": 0.01}
        },
        "additionalProperties": false
    }))?;

    println!("valid: {}", validator.is_valid(&json!({"colour": "red", "price": 19.99}))?);
    for violation in validator.explain(br#"{"color": "red", "price": "free"}"#)? {
        println!("{violation} ({})", violation.schema_path());
    }
    Ok(())
}
