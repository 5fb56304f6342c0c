//! Plans for a few shapes, and prints the plan's file.

use jsonloom_plan::Planner;
use jsonloom_plan::json::Document;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let shape = |size: u32| match size % 2 {
        0 => serde_json::json!({"kind": "disc", "radius": size}),
        _ => serde_json::json!({"kind": "box", "width": size, "height": 1}),
    };
    let documents: Vec<_> = (0..20).map(|size| Document::from(shape(size))).collect();
    println!("{:#}", Planner::new().plan(&documents)?);
    Ok(())
}
