//! How a plan steers the fold.

use jsonloom_gold::{
    Arrays, Caps, Class, Entity, Fold, KeyPattern, Objects, Plan, PlanBuilder, PlanError, Position,
    PositionId, Record, Tagged,
};
use jsonloom_json::{Document, Kind};

use crate::fold;

const ROOT: PositionId = PositionId::ROOT;

fn structural() -> PlanBuilder {
    Plan::for_class(Class::structural()).to_builder()
}

fn printed(plan: PlanBuilder, lines: &str) -> String {
    format!("{:#?}", fold(&plan.build().unwrap(), lines).schema())
}

fn record(fields: &[(&str, PositionId)]) -> Record {
    let mut record = Record::default();
    record.fields = fields.iter().map(|&(key, id)| (key.to_owned(), id)).collect();
    record
}

#[test]
fn an_unplanned_tag_opens_a_variant_until_the_cap() {
    let mut plan = structural();
    let mut union = Tagged::new(["kind"], plan.add(Position::default()));
    union.variants.insert("disc".into(), plan.add(Position::default()));
    plan[ROOT].objects = Objects::Tagged(union);
    let lines = "{\"kind\":\"disc\",\"r\":1}\n{\"kind\":\"box\",\"w\":1}\n{\"kind\":\"dot\"}";
    let all = printed(plan.clone(), lines);
    plan.caps(Caps::new().tags(Some(1)));
    insta::assert_snapshot!(format!("{all}\n{}", printed(plan, lines)));
}

#[test]
fn too_many_keys_make_a_map() {
    let mut plan = structural();
    plan.caps(Caps::new().keys(Some(2)));
    let expected =
        "{\n  \"type\": \"object\",\n  \"additionalProperties\": { \"type\": \"number\" }\n}";
    assert_eq!(printed(plan, "{\"a\":1,\"b\":2}\n{\"c\":3}"), expected);
}

#[test]
fn a_key_pattern_is_printed_only_if_it_is_right() {
    let mut plan = structural();
    let mut map = record(&[("P0", plan.add(Position::default()))]);
    map.rest = Some(plan.add(Position::default()));
    map.key_pattern = Some(KeyPattern::new("P", '0'..='9'));
    plan[ROOT].objects = Objects::Record(map);
    let has_pattern = |lines| printed(plan.clone(), lines).contains("^P[0-9]+$");
    assert!(has_pattern(r#"{"P31":1}"#));
    assert!(!has_pattern(r#"{"P31":1,"Q5":1}"#), "a key does not match");
    assert!(!has_pattern(r#"{"P31":1,"P0":"text"}"#), "it would capture a field");
}

#[test]
fn a_position_inside_itself_is_recursion() {
    let mut plan = structural();
    let kids = plan.add(Position::default());
    plan[kids].arrays = Arrays::List(ROOT);
    plan[ROOT].objects = Objects::Record(record(&[("kids", kids)]));
    insta::assert_snapshot!(printed(plan, r#"{"kids":[{"kids":[],"leaf":true}]}"#));
}

#[test]
fn a_value_goes_to_the_first_entity_that_fits_best() {
    let mut plan = structural();
    let entities = [&["/id"][..], &["/id", "/sku"]].map(|paths| {
        Entity::new(paths.iter().map(|path| path.parse().unwrap()), plan.add(Position::default()))
    });
    plan[ROOT].objects = Objects::Entities(entities.into());
    insta::assert_snapshot!(printed(plan, "{\"id\":1,\"new\":1}\n{\"sku\":1}\n{\"id\":1}"));
}

#[test]
fn foresight_depends_on_the_plan_alone() {
    let mut plan = Plan::builder();
    let id = plan.add(Position::default());
    plan[id].kinds = [Kind::Number].into();
    let mut root = record(&[("id", id)]);
    root.always = ["id".to_owned()].into();
    plan[ROOT].objects = Objects::Record(root);
    let mut fold = Fold::new(&plan.build().unwrap());
    let lines = [r#"{"id":1}"#, r#"{"id":"1"}"#, "{}", r#"{"id":1,"x":1}"#, r#"{"id":1,"x":1}"#];
    let foreseen = lines.map(|line| fold.add(Document::parse(line).unwrap().root()));
    assert_eq!(foreseen, [true, false, false, false, false]);
}

#[test]
fn plans_that_cannot_be_followed_are_refused() {
    let refusal = |change: fn(&mut PlanBuilder, PositionId)| {
        let mut plan = Plan::builder();
        let other = plan.add(Position::default());
        change(&mut plan, other);
        plan.build().unwrap_err()
    };
    let cycle = refusal(|plan, other| plan[other].objects = Objects::Shared(other));
    assert!(matches!(cycle, PlanError::Cycle(_)));
    let reused =
        refusal(|plan, other| plan[other].objects = Objects::Tagged(Tagged::new(["t"], ROOT)));
    assert_eq!(reused, PlanError::VariantReused(ROOT));
    let shared = refusal(|plan, other| plan[other].objects = Objects::Shared(ROOT));
    assert_eq!(shared, PlanError::SharedReused(ROOT));
    let empty = refusal(|plan, _| plan[ROOT].objects = Objects::Entities(Vec::new()));
    assert_eq!(empty, PlanError::EmptyUnion(ROOT));
}
