//! Conditional dependencies.

use jsonloom_gold::{Objects, PositionId, Summary};
use jsonloom_json::Document;
use jsonloom_schema::Draft;
use jsonloom_variants::{Amount, Cfd, Notice, Unions};
use serde_json::{Value, json};

use crate::{documents, fragment, lines, numbered, oracle};

const POINT: &str = r#"{"type":"array","items":{"type":"integer"}}"#;

fn geometries() -> [Value; 4] {
    [
        json!({"type": "Point", "coordinates": [30, 10]}),
        json!({"type": "Point", "coordinates": [40, 15]}),
        json!({"type": "LineString", "coordinates": [[55, 5], [10, 30], [10, 10]]}),
        json!({"type": "LineString", "coordinates": [[30, 10], [10, 30], [40, 40]]}),
    ]
}

#[test]
fn example_7() {
    let figure_1 = json!({"type": "GeometryCollection", "geometries": geometries()});
    let found = Cfd::new().infer(&documents(&[figure_1]));
    let line = format!(r#"{{"type":"array","items":{POINT}}}"#);
    assert_eq!(
        lines(found.rules()),
        [
            format!(r#"at /geometries/*: [type = "LineString"] → [coordinates is {line}]"#),
            format!(r#"at /geometries/*: [type = "Point"] → [coordinates is {POINT}]"#),
        ]
    );
    let composite = json!({"allOf": [fragment(found.base()), fragment(found.unions())]});
    assert_eq!(fragment(found.schema()), composite);
    assert_eq!(
        fragment(found.unions())["properties"]["geometries"]["items"]["allOf"][1],
        json!({
            "if": {"properties": {"type": {"const": "Point"}}, "required": ["type"]},
            "then": {"properties": {"coordinates": POINT.parse::<Value>().unwrap()}},
        })
    );
}

#[test]
fn figure_3b_refuses_unknown_tags_and_figure_2_does_not() {
    for (unions, is_open) in [(Unions::IfThen, true), (Unions::AnyOf, false)] {
        let found = Cfd::new().unions(unions).infer(&documents(&geometries()));
        let oracle = oracle(found.schema(), Draft::default());
        assert!(!oracle.is_valid(&json!({"type": "LineString", "coordinates": [1, 2]})));
        assert_eq!(oracle.is_valid(&json!({"type": "Other", "coordinates": [1, 2]})), is_open);
    }
    let found = Cfd::new().unions(Unions::AnyOf).infer(&documents(&geometries()));
    let properties =
        json!({"type": {"const": "Point"}, "coordinates": POINT.parse::<Value>().unwrap()});
    assert_eq!(
        fragment(found.unions())["anyOf"][1],
        json!({"type": "object", "properties": properties})
    );
}

#[test]
fn figure_5_keeps_the_deepest_type_that_holds() {
    let target = json!({"name": "%StartSunburn", "type": "minecraft:fixed"});
    let score = json!({"target": target, "score": "Daytime", "type": "minecraft:score"});
    let figure_5 = documents(&[
        json!([{"condition": "minecraft:time_check", "period": 24000, "value": {"min": 0.0}}]),
        json!([
            {"condition": "minecraft:weather_check", "raining": false, "thundering": false},
            {"condition": "minecraft:time_check", "period": 24000, "value": {"min": score}},
        ]),
    ]);
    assert_eq!(Cfd::new().infer(&figure_5).notices(), [Notice::NoRule]);

    let rules = lines(Cfd::new().heuristics(false).presence(true).infer(&figure_5).rules());
    for (condition, implied) in [
        ("time", r#"value is {"type":"object"}"#),
        ("time", "period is present"),
        ("time", "value is present"),
        ("weather", "raining is present"),
        ("weather", "thundering is present"),
    ] {
        let rule = format!(r#"at /*: [condition = "minecraft:{condition}_check"] → [{implied}]"#);
        assert!(rules.contains(&rule), "{rule} is not in {rules:#?}");
    }
}

#[test]
fn types_stop_at_depth_6() {
    let rules = |depth| {
        let nest = |leaf| (1..depth).fold(leaf, |inner, _| json!([inner]));
        let leaves = [json!(1), json!("one")];
        let input = numbered(4, |i| json!({"tag": i % 2, "v": nest(leaves[i % 2].clone())}));
        Cfd::new().infer(&input).rules().len()
    };
    assert_eq!((rules(6), rules(7)), (2, 0));
}

#[test]
fn support_is_a_share_or_a_count_and_never_one_object() {
    let input = numbered(10, |i| match i {
        0 => json!({"tag": "a", "v": null}),
        1..4 => json!({"tag": "b", "v": []}),
        _ => json!({"tag": "c", "v": {}}),
    });
    for (support, rules) in [("0", 2), ("3", 2), ("4", 1), ("0.34", 2), ("36%", 1), ("1.0", 0)] {
        let found = Cfd::new().min_support(support.parse().unwrap()).infer(&input);
        assert_eq!(found.rules().len(), rules, "at {support}");
    }
    for text in ["", "-1", "1.5", "101%", "NaN", "many"] {
        assert!(text.parse::<Amount>().is_err(), "{text}");
    }
}

#[test]
fn the_union_rule_joins_the_siblings_of_a_value() {
    let input = numbered(4, |i| {
        let v = if i < 2 { json!([]) } else { json!({}) };
        json!({"tag": i / 2, "v": v, "w": v})
    });
    let parts = |cfd: Cfd| fragment(cfd.infer(&input).unions())["allOf"].as_array().unwrap().len();
    assert_eq!((parts(Cfd::new()), parts(Cfd::new().heuristics(false))), (2, 4));
}

#[test]
fn presence_leaves_optional_and_universal_siblings_alone() {
    let input = numbered(6, |i| match i {
        0 => json!({"tag": "a", "id": i, "own": i, "maybe": i}),
        1..3 => json!({"tag": "a", "id": i, "own": i}),
        _ => json!({"tag": "b", "id": i}),
    });
    let found = Cfd::new().presence(true).infer(&input);
    assert_eq!(lines(found.rules()), [r#"at the root: [tag = "a"] → [own is present]"#]);
    assert!(!oracle(found.schema(), Draft::default()).is_valid(&json!({"tag": "a", "id": 9})));
}

#[test]
fn near_rules_locate_their_outliers_and_stay_out_of_the_schema() {
    let input = numbered(20, |i| {
        let point = match i {
            3 => json!({"type": "Point", "at": "here"}),
            7 => json!({"type": "Point"}),
            _ => json!({"type": "Point", "at": [i, i]}),
        };
        json!({"a/b": [{"type": "Line", "at": [[i, i]]}, point]})
    });
    assert_eq!(Cfd::new().max_outliers(Amount::count(1)).infer(&input).notices(), []);
    let found = Cfd::new().max_outliers(Amount::share(0.1).unwrap()).infer(&input);
    let [Notice::NearRule(near)] = found.notices() else { panic!("{:?}", found.notices()) };
    assert_eq!(
        near.to_string(),
        format!(r#"at /a~1b/*: [type = "Point"] → [at is {POINT}] holds but for 2 of 20 objects"#)
    );
    let places: Vec<_> =
        near.outliers.iter().map(|o| (o.document, o.pointer.to_string())).collect();
    assert_eq!(places, [(3, "/a~1b/1/at".to_owned()), (7, "/a~1b/1".to_owned())]);
    assert_eq!(found.schema(), Cfd::new().infer(&input).schema());
}

#[test]
fn one_odd_value_is_no_near_rule_of_a_tag() {
    let input =
        numbered(20, |i| json!({"tag": i % 2, "v": if i == 0 { json!([]) } else { json!({}) }}));
    let found = Cfd::new().max_outliers(Amount::count(2)).infer(&input);
    assert_eq!(found.notices(), []);
}

#[test]
fn the_plan_and_the_proposal_name_the_tag() {
    let input = documents(&geometries());
    let found = Cfd::new().infer(&input);
    let root = found.plan().get(PositionId::ROOT).unwrap();
    assert!(matches!(&root.objects, Objects::Tagged(union) if union.path == ["type"]));
    assert_eq!(
        root.evidence,
        ["`type` decides `coordinates` in 4 of 4 objects, by 2 of its values"]
    );
    let folded = oracle(&Summary::of(found.plan(), &input).schema(), Draft::default());
    assert!(!folded.is_valid(&json!({"type": "LineString", "coordinates": [1, 2]})));
    let proposals = Cfd::new().propose(&input);
    assert_eq!(proposals.iter().map(|p| (&*p.key, p.score)).collect::<Vec<_>>(), [("type", 1.0)]);
}

#[test]
fn a_spent_budget_is_told_once_and_keeps_the_rules_so_far() {
    let wide: Document = Value::Object((0..50).map(|i| (i.to_string(), json!(i))).collect()).into();
    let cfd = Cfd::new().heuristics(false);
    assert_eq!(cfd.infer([&wide]).rules().len(), 50 * 49);
    let found = cfd.budget(500_000).infer([&wide]);
    assert!((1..500).contains(&found.rules().len()));
    assert!(matches!(found.notices(), [Notice::BudgetSpent { .. }]));
}
