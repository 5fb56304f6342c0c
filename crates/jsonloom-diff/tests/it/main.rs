//! The diff, through its public interface.
#![cfg(test)]

mod changes;
mod generate;
mod limits;
mod oracle;
mod references;
mod same;
mod shared;

use jsonloom_diff::{Answer, Diff, Direction, Version};
use serde_json::{Value, json};

const DIRECTIONS: [Direction; 2] = [Direction::Narrower, Direction::Wider];

#[track_caller]
fn diff(old: &Value, new: &Value) -> Diff {
    Diff::new(&Version::new(old).unwrap(), &Version::new(new).unwrap())
}

fn answers(diff: &Diff) -> [Answer; 2] {
    DIRECTIONS.map(|direction| diff.answer(direction))
}

/// Each change on a line that starts with `<` if narrower and `>` if wider, or `?` for undecided.
fn lines(diff: &Diff) -> Vec<String> {
    let line = |change: &jsonloom_diff::Change| {
        let sign = |direction, yes| match change.answer(direction) {
            Answer::Yes => yes,
            Answer::Undecided => '?',
            Answer::No => '-',
        };
        let also = change.also().iter().map(|place| format!(" + {place}")).collect::<Vec<_>>();
        let signs = [sign(Direction::Narrower, '<'), sign(Direction::Wider, '>')];
        format!("{} {change}{}", String::from_iter(signs), also.concat())
    };
    diff.changes().iter().map(line).collect()
}

/// Checks the changes, and that the way back has the opposite answers.
#[track_caller]
#[expect(clippy::needless_pass_by_value)]
fn check(old: Value, new: Value, expected: &[&str]) {
    let forth = diff(&old, &new);
    assert_eq!(lines(&forth), expected, "{old} to {new}");
    let [narrower, wider] = answers(&forth);
    assert_eq!(answers(&diff(&new, &old)), [wider, narrower], "{new} to {old}");
}

/// A closed object with these fields, all required.
#[expect(clippy::needless_pass_by_value)]
fn record(fields: Value) -> Value {
    let keys: Vec<_> = fields.as_object().unwrap().keys().collect();
    json!({"type": "object", "properties": fields, "required": keys, "additionalProperties": false})
}

/// A record whose `kind` is `tag`, with a `size` of some type.
fn variant(tag: &str, size: &str) -> Value {
    record(json!({"kind": {"const": tag}, "size": {"type": size}}))
}

/// The branch for any `kind` but `tags`.
fn catch_all(tags: &[&str]) -> Value {
    let kind = json!({"type": "string", "not": {"enum": tags}});
    json!({"type": "object", "properties": {"kind": kind}, "required": ["kind"]})
}
