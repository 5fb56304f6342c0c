//! The files of every released version still open, and mean what they meant.

use std::path::Path;

use jsonloom_gold::{Plan, Summary};
use jsonloom_schema::Draft;

use crate::{fold, oracle};

/// The plans and summaries of version 1. Between them they have every key but `nonFinite`.
pub(super) const FILES: [&str; 2] = ["evidence", "class"];

pub(super) fn file(name: &str) -> String {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../testdata/formats/v1");
    std::fs::read_to_string(folder.join(name)).unwrap().replace("\r\n", "\n")
}

#[test]
fn version_1_opens_whole() {
    let documents = file("documents.jsonl");
    for name in FILES {
        let [plan_file, summary_file] =
            ["plan", "summary"].map(|end| file(&format!("{name}.{end}")));
        let plan = Plan::parse(&plan_file).unwrap();
        let summary = Summary::parse(&summary_file).unwrap();
        assert_eq!(summary, fold(&plan, &documents));
        let validator = oracle(&summary.schema(), Draft::default());
        assert!(documents.lines().all(|line| validator.is_valid(&line.parse().unwrap())));

        // This holds for as long as version 1 is the one that is written.
        assert_eq!(format!("{plan:#}\n"), plan_file);
        assert_eq!(format!("{summary}\n"), summary_file);
    }
}

#[test]
fn version_1_keeps_its_defaults() {
    let plan = Plan::parse(super::plan_file(r##"{"#": "any"}"##)).unwrap();
    assert!(plan.to_string().contains(r#""caps":{"keys":1000,"tags":100,"values":32}"#));
}
