//! Finds the tagged union in a few shapes, by both methods.

use jsonloom_variants::json::Document;
use jsonloom_variants::{Cfd, Tree};
use serde_json::json;

fn main() {
    let shapes = (0..30).map(|id| match id % 3 {
        0 => json!({"id": id, "shape": "circle", "size": 2.5}),
        1 => json!({"id": id, "shape": "box", "size": [3, 4], "rounded": false}),
        _ => json!({"id": id, "shape": "label", "size": "large", "text": "hello"}),
    });
    let shapes: Vec<_> = shapes.map(Document::from).collect();

    let forest = Tree::new().infer(&shapes);
    forest.trees().iter().for_each(|tree| println!("{tree}"));

    let dependencies = Cfd::new().presence(true).infer(&shapes);
    dependencies.rules().iter().for_each(|rule| println!("{rule}"));
    println!("{:#}", dependencies.schema());
}
