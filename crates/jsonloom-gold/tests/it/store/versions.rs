//! The files of every released version still open, and mean what they meant.

use std::path::Path;

use jsonloom_gold::{Plan, Strictness, Summary};
use jsonloom_schema::Draft;

use crate::{fold, oracle};

/// The plans and summaries of each version. Between them they have every key but `nonFinite`.
pub(super) const FILES: [&str; 3] = ["v1/evidence", "v1/class", "v2/order"];

pub(super) fn file(name: &str) -> String {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../testdata/formats");
    std::fs::read_to_string(folder.join(name)).unwrap().replace("\r\n", "\n")
}

#[test]
fn every_version_opens_whole_and_takes_more_data() {
    for name in FILES {
        let documents = file(&format!("{}/documents.jsonl", &name[..2]));
        let [plan_file, summary_file] =
            ["plan", "summary"].map(|end| file(&format!("{name}.{end}")));
        let plan = Plan::parse(&plan_file).unwrap();
        let summary = Summary::parse(&summary_file).unwrap();
        assert_eq!(summary, fold(&plan, &documents));
        let validator = oracle(&summary.schema(), Draft::default());
        assert!(documents.lines().all(|line| validator.is_valid(&line.parse().unwrap())));

        // Version 2 only adds keys.
        let current = |text: &str| text.replace("\"version\": 1", "\"version\": 2");
        assert_eq!(format!("{plan:#}\n"), current(&plan_file));
        let counts = |text: &str| text.trim_end().split_once("\"places\":").unwrap().1.to_owned();
        assert_eq!(counts(&summary.to_string()), counts(&summary_file));

        let more = summary.merge(&fold(&plan, &documents)).unwrap();
        assert_eq!(more, fold(&plan, &documents.repeat(2)));
    }
}

#[test]
fn what_version_1_did_not_count_is_unknown() {
    let summary = Summary::parse(file("v1/evidence.summary")).unwrap();
    let schema = summary.settle(Strictness::new().bounds(true).risk(1.0)).to_string();
    assert!(!schema.contains("maxLength") && !schema.contains("maximum"), "{schema}");
}

#[test]
fn version_1_keeps_its_defaults() {
    let plan = Plan::parse(super::plan_file(r##"{"#": "any"}"##)).unwrap();
    assert!(plan.to_string().contains(r#""caps":{"keys":1000,"tags":100,"values":32}"#));
}
