//! Plans are printed as people would write them, and refused with a place and a cause.

use jsonloom_gold::{Arrays, FormatErrorKind, Plan, Position, PositionId, Summary};
use proptest::prelude::*;

use super::plan_file;
use crate::fold;
use crate::random::{plans, seeded};

fn parse(positions: &str) -> Plan {
    Plan::parse(plan_file(positions)).unwrap()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_printed_plan_reads_back_and_prints_the_same(plan in plans()) {
        let text = format!("{plan:#}");
        let read = Plan::parse(&text)?;
        prop_assert_eq!(format!("{read:#}"), text);
        prop_assert_eq!(read, plan);
    }
}

#[test]
fn only_decisions_tell_plans_apart() {
    let plain = parse(r##"{"#": {"fields": {"a": "string", "b": "string"}}}"##);
    let reworded = parse(
        r##"{"#x": "string", "#unused": "any",
             "#": {"evidence": ["why"], "fields": {"b": "#x", "a": {"kinds": "string"}}}}"##,
    );
    let pooled = parse(r##"{"#": {"fields": {"a": "#x", "b": "#x"}}, "#x": "string"}"##);
    assert_eq!(plain, reworded);
    assert_ne!(plain, pooled);
    assert!(reworded.to_string().contains(r#""evidence":["why"]"#));

    let [a, b, c] = [plain, reworded, pooled].map(|plan| fold(&plan, r#"{"a": "x"}"#));
    assert_eq!(a.merge(&b).unwrap(), b.merge(&a).unwrap());
    assert!(a.merge(&c).is_err());
}

#[test]
fn a_mistake_is_refused_with_its_place() {
    let cases = [
        r##"{"#": {"feilds": {}}}"##,
        r##"{"#": {"elements": "#/usr"}, "#/user": "any"}"##,
        r##"{"#": "null|strng"}"##,
        r##"{"#": {"fields": {"name": "any"}, "optional": ["nmae"]}}"##,
        r##"{"#": {"tag": ["t"], "values": "any"}}"##,
        r##"{"#": {"variants": []}}"##,
        r##"{"#": {"tag": ["t"], "variants": [{"tags": [1, 1.0], "position": "any"}]}}"##,
        r##"{"#": {"tag": ["t"], "variants": [{"tags": [0.5], "position": "any"}]}}"##,
        r##"{"#": {"entities": [{"paths": ["a"], "position": "any"}]}}"##,
        r##"{"#": {"objects": "#a"}, "#a": {"objects": "#a"}}"##,
        r##"{"#": {"objects": "#a", "elements": "#a"}, "#a": "any"}"##,
        r##"{"#": {"tag": ["t"], "untagged": "#"}}"##,
        r##"{"#": "#"}"##,
        r##"{"#": "any", "user": "any"}"##,
        r##"{"#": {"keyPattern": {"characters": "é"}}}"##,
        "{}",
    ];
    let refusal = |positions| Plan::parse(plan_file(positions)).unwrap_err();
    assert!(cases.iter().all(|case| refusal(case).kind() == FormatErrorKind::Invalid));
    insta::assert_snapshot!(cases.map(|case| format!("{case}\n  {}", refusal(case))).join("\n"));
}

#[test]
fn other_files_are_told_apart() {
    let kind = |text: &str| Plan::parse(text).unwrap_err().kind();
    let newer = r#"{"format": "jsonloom-plan", "version": 3, "unheard of": 1}"#;
    assert_eq!(kind(newer), FormatErrorKind::Newer);
    assert_eq!(kind(r#"{"type": "object"}"#), FormatErrorKind::OtherFormat);
    assert_eq!(kind(&fold(&Plan::default(), "1").to_string()), FormatErrorKind::OtherFormat);
    assert_eq!(kind(&newer[..30]), FormatErrorKind::Invalid);
}

#[test]
fn a_thousand_levels_are_saved_on_a_small_stack() {
    let save = || {
        let mut plan = Plan::builder();
        (0..1_000).fold(PositionId::ROOT, |outer, _| {
            let inner = plan.add(Position::default());
            plan[outer].arrays = Arrays::List(inner);
            inner
        });
        let plan = plan.build().unwrap();
        let text = format!("{plan:#}");
        // This parser stops at 128 levels.
        serde_json::from_str::<serde_json::Value>(&text).unwrap();
        assert_eq!(Plan::parse(text).unwrap(), plan);
        let nested = r#"{"elements":"#.repeat(1_000) + r#""any""# + &"}".repeat(1_000);
        assert_eq!(parse(&format!(r##"{{"#": {nested}}}"##)), plan);

        for document in [
            "[".repeat(1_000) + &"]".repeat(1_000),
            r#"{"a":"#.repeat(1_000) + "1" + &"}".repeat(1_000),
        ] {
            let summary = fold(&plan, &document);
            assert_eq!(Summary::parse(summary.to_string()).unwrap(), summary);
        }
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(save).unwrap().join().unwrap();
}
