//! Explanations of summaries under plans that the tests write themselves.
#![cfg(test)]

mod dirt;
mod text;

use jsonloom_explain::Explanation;
use jsonloom_explain::gold::{Objects, Plan, Position, PositionId, Strictness, Summary, Tagged};
use jsonloom_explain::json::Reader;

/// The summary of `lines`, and a reader to read them again.
fn summarize(plan: &Plan, lines: &str) -> (Summary, Reader) {
    let mut reader = Reader::new(lines.as_bytes().to_vec());
    (Summary::of(plan, &reader.documents().unwrap().0), reader)
}

fn explain(plan: &Plan, lines: &str) -> String {
    let (summary, mut reader) = summarize(plan, lines);
    let mut explanation = Explanation::new(&summary, Strictness::new());
    explanation.locate_dirt(&mut reader).unwrap();
    explanation.text().to_string()
}

/// The plan in which the documents are a union on the key `t`.
fn tagged() -> Plan {
    let mut plan = Plan::builder();
    let untagged = plan.add(Position::default());
    plan[PositionId::ROOT].objects = Objects::Tagged(Tagged::new(["t"], untagged));
    plan.build().unwrap()
}

/// Each line as many times as it says.
fn repeat(lines: &[(usize, &str)]) -> String {
    lines.iter().flat_map(|&(times, line)| [line, "\n"].repeat(times)).collect()
}
