//! A format is inferred only where an independent validator agrees.

use jsonloom_gold::{Plan, Strictness};
use jsonloom_schema::{Draft, Schema};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use serde_json::json;

use crate::random::seeded;
use crate::{fold_values, oracle};

const EXAMPLES: &[(&str, &str)] = &[
    ("2032-02-29T23:59:59.250+05:30", "date-time"),
    ("2031-04-09", "date"),
    ("08:15:00Z", "time"),
    ("123e4567-e89b-12d3-a456-426614174000", "uuid"),
    ("first.last+tag@mail.example.org", "email"),
    ("https://example.org/a-long/plain_path?x=1&y=2", "uri"),
    ("git+ssh://me:pw@example.org:22/a%20b?q=@#top", "uri"),
    ("192.0.2.10", "ipv4"),
    ("2001:db8::192.0.2.1", "ipv6"),
];

fn learn(texts: &[&str]) -> Schema {
    let values: Vec<_> = texts.iter().map(|text| json!(text)).collect();
    fold_values(&Plan::default(), &values).settle(Strictness::new().enums(false))
}

fn format(texts: &[&str]) -> Option<String> {
    learn(texts).into_keywords().format
}

#[test]
fn a_format_needs_every_value() {
    for &(text, name) in EXAMPLES {
        assert_eq!(format(&[text, text]).as_deref(), Some(name));
        assert_eq!(format(&[text, "no"]), None);
    }
}

#[test]
fn near_misses_have_no_format() {
    for text in [
        "2031-02-29",
        "2031-04-09T08:15:00",
        "a:b",
        "https://example.org/{id}",
        "01.2.3.4",
        "me@host",
    ] {
        assert_eq!(format(&[text]), None, "{text}");
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn damaged_values_stay_sound(
        (text, _) in select(EXAMPLES),
        edits in prop::collection::vec((any::<Index>(), 0..2_usize, "[ -~é\n]?|[0-9:./%@#-]"), 1..3),
    ) {
        let mut characters: Vec<_> = text.chars().collect();
        for (at, removed, inserted) in edits {
            let at = at.index(characters.len());
            characters.splice(at..at + removed, inserted.chars());
        }
        let text = String::from_iter(characters);
        let schema = learn(&[&text]);
        prop_assert!(oracle(&schema, Draft::default()).is_valid(&json!(text)), "{text:?} against {schema}");
    }
}
