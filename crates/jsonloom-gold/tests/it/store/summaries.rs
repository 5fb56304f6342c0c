//! Summaries lose nothing in a file, and a file that is not theirs is refused.

use jsonloom_gold::{Fold, FormatErrorKind, Plan, Summary};
use jsonloom_json::Reader;
use proptest::prelude::*;
use proptest::sample::Index;

use super::{body, plan_file, sealed};
use crate::random::{documents, plans, seeded};
use crate::{fold, fold_values};

fn reopened(summary: &Summary) -> Summary {
    Summary::parse(summary.to_string()).unwrap()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn saved_parts_merge_into_the_same_bytes(plan in plans(), documents in documents(), cut: Index) {
        let whole = fold_values(&plan, &documents);
        let (a, b) = documents.split_at(cut.index(documents.len()));
        let (saved, live) = (reopened(&fold_values(&plan, a)), fold_values(&plan, b));
        for merged in [saved.merge(&live)?, live.merge(&saved)?] {
            prop_assert_eq!(&merged, &whole);
            prop_assert_eq!(merged.to_string(), whole.to_string());
            prop_assert_eq!(merged.schema().to_string(), whole.schema().to_string());
        }
    }
}

#[test]
fn each_part_of_a_document_can_be_saved_alone() {
    let text = format!(r#"{{"a": {{"b": [{}{{}}]}}}}"#, r#"{"c": 1},"#.repeat(20));
    let (plan, mut reader) = (Plan::default(), Reader::new(text.as_bytes()).chunk_size(16));
    reader.set_parts(Some(32));
    let alone = |parts: &mut Vec<Summary>, item: jsonloom_json::Item<'_>| {
        let mut fold = Fold::new(&plan);
        fold.add_item(item).unwrap();
        parts.push(fold.finish());
    };
    let parts = reader.fold(Vec::new, alone).unwrap().0.concat();
    assert_eq!(parts.len(), 22);
    parts.iter().for_each(|part| assert_eq!(&reopened(part), part));
}

#[test]
fn counts_that_overflow_stay_readable() {
    let mut summary = fold(&Plan::default(), "{\"a\": [1, \"x\"]}\nnull");
    for _ in 0..70 {
        summary = reopened(&summary.merge(&summary).unwrap());
    }
    assert_eq!(summary.documents(), u64::MAX);
    assert!(summary.schema().to_string().contains(r#""required":["a"]"#));
}

#[test]
fn every_cut_and_every_changed_byte_is_refused() {
    let file = fold(&Plan::default(), r#"{"a": [1, "x"]}"#).to_string().into_bytes();
    for at in 0..file.len() {
        assert_eq!(Summary::parse(&file[..at]).unwrap_err().kind(), FormatErrorKind::Damaged);
        let mut altered = file.clone();
        altered[at] ^= 1;
        assert!(Summary::parse(altered).is_err(), "byte {at}");
    }
    assert!(Summary::parse([&file[..], b"\n", &file[..]].concat()).is_err());
}

#[test]
fn line_endings_do_not_count_as_a_change() {
    let summary = fold(&Plan::default(), r#""a\nb""#);
    assert_eq!(Summary::parse(format!("{summary}\n").replace('\n', "\r\n")), Ok(summary));
}

#[test]
fn other_files_are_told_apart() {
    let kind = |text: &str| Summary::parse(text).unwrap_err().kind();
    let newer = "{\"format\":\"jsonloom-summary\",\"version\":3}\nanything";
    assert_eq!(kind(newer), FormatErrorKind::Newer);
    assert_eq!(kind(&format!("{:#}", Plan::default())), FormatErrorKind::OtherFormat);
    assert_eq!(kind("a,b\n1,2"), FormatErrorKind::OtherFormat);
}

#[test]
fn impossible_content_is_refused_under_a_right_checksum() {
    let union = r##"{"#": {"tag": ["t"], "variants": [{"tags": [1], "position": {"fields": {"r": "#"}}}]}}"##;
    let plan = Plan::parse(plan_file(union)).unwrap();
    let file = fold(&plan, r#"{"t": 1, "r": {"t": 1, "s": ["x"]}}"#).to_string();
    assert!(Summary::parse(sealed(body(&file))).is_ok());
    for (old, new, cause) in [
        (r#"{"documents":1,"plan""#, r#"{"documents":2,"plan""#, "other values than those"),
        ("[1,2,1]", "[1,1,1]", "variants of a union do not add up"),
        ("[1,2,1]", "[1,2,1],[1,2,1]", "listed twice"),
        ("[1,2,1]", "[1,2,1,{}]", "written as an unplanned one"),
        ("[1,2,1]", "[2,2,1]", "no place in the plan"),
        (r#"["r",1,1]"#, r#"["r",3,1]"#, "more members than"),
        (r#"["x",1,1]"#, r#"["x",2,1]"#, "strings of a place do not add up"),
        (r#""minItems":1"#, r#""minItems":2"#, "lengths"),
        (",{}]}", "]}", "a place for each position"),
    ] {
        let error = Summary::parse(sealed(&body(&file).replace(old, new))).expect_err(new);
        assert_eq!(error.kind(), FormatErrorKind::Invalid);
        assert!(error.to_string().contains(cause), "{new}: {error}");
    }
}
