//! Learns a schema from JSON Lines, and from `serde_json` values with a hint.

use jsonloom::{Auto, Decision, Hint, Method, Reader};
use serde_json::json;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let lines = br#"{"id": 1, "at": "2031-04-09T08:15:00Z"}
                    {"id": 2, "at": "2031-04-09T09:30:00Z", "note": "late"}"#;
    println!("{:#}", jsonloom::infer(lines)?);

    let values = vec![json!({"stock": {"bolts": 40, "nuts": 12}})];
    let method = Method::Auto(Auto::new().hint(Hint::new(Decision::Map, "/stock".parse()?)));
    println!("{:#}", method.infer(&mut Reader::new(values))?.schema);
    Ok(())
}
