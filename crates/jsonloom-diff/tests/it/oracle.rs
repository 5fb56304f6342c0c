//! The diff's answers on random schemas, against the verdicts of the `jsonschema` crate.

use fastrand::Rng;
use jsonloom_diff::Answer;
use serde_json::Value;

use crate::generate::Generator;
use crate::{DIRECTIONS, answers, diff};

const PAIRS: u64 = 1_000;

fn oracle(schema: &Value) -> jsonschema::Validator {
    jsonschema::options().should_validate_formats(true).build(schema).unwrap()
}

#[test]
fn no_document_disagrees_with_an_answer() {
    let [one_way, accepted, examples, undecided] =
        put_to_oracle(PAIRS, |generator| generator.schema(3));
    assert!(one_way > 400 && accepted > 50_000 && examples > 600, "the test has lost its teeth");
    assert!(undecided < 100);
}

#[test]
fn no_document_disagrees_with_an_answer_about_many_branches() {
    let [one_way, accepted, examples, undecided] = put_to_oracle(300, Generator::wide_schema);
    assert!(one_way > 40 && accepted > 3_000 && examples > 100, "the test has lost its teeth");
    assert!(undecided < 40);
}

/// Checks the answers for schemas and edits of them. It counts the pairs that moved one way only,
/// the documents that those were tried on, the examples, and the answers that are undecided.
fn put_to_oracle(pairs: u64, make: fn(&mut Generator) -> Value) -> [usize; 4] {
    let mut generator = Generator(Rng::with_seed(0));
    let pool: Vec<_> = (0..600).map(|_| generator.document(3)).collect();
    let (mut one_way, mut accepted, mut examples, mut undecided) = (0, 0, 0, 0);
    for seed in 0..pairs {
        let mut generator = Generator(Rng::with_seed(seed));
        let old = make(&mut generator);
        let mut new = old.clone();
        for _ in 0..=seed % 3 {
            generator.edit(&mut new);
        }
        let (diff, context) = (diff(&old, &new), format!("seed {seed}: {old} to {new}"));
        let [old, new] = [&old, &new].map(oracle);
        let shown = DIRECTIONS.map(|direction| diff.example(direction).map(ToString::to_string));
        let shown =
            shown.map(|text| text.map(|text| serde_json::from_str::<Value>(&text).unwrap()));
        let is_different = answers(&diff).contains(&Answer::Yes);
        for (direction, [own, other]) in DIRECTIONS.into_iter().zip([[&old, &new], [&new, &old]]) {
            let strongest = diff.changes().iter().map(|change| change.answer(direction)).max();
            assert_eq!(strongest.unwrap_or_default(), diff.answer(direction), "{context}");
            match diff.answer(direction) {
                Answer::No => {
                    one_way += usize::from(is_different);
                    for document in pool.iter().filter(|document| own.is_valid(document)) {
                        assert!(other.is_valid(document), "{context}: {direction:?} by {document}");
                        accepted += usize::from(is_different);
                    }
                }
                Answer::Yes => {
                    let example = shown[direction as usize].as_ref().expect(&context);
                    assert!(
                        own.is_valid(example) && !other.is_valid(example),
                        "{context}: {example}"
                    );
                    examples += 1;
                }
                Answer::Undecided => undecided += 1,
            }
        }
    }
    println!(
        "{one_way} pairs compatible and different, with {accepted} accepted documents; {examples} examples; {undecided} undecided"
    );
    [one_way, accepted, examples, undecided]
}

#[test]
fn a_respelled_schema_is_never_called_narrower_or_wider() {
    let (mut respelled, mut undecided) = (0, 0);
    for seed in 0..PAIRS {
        let mut generator = Generator(Rng::with_seed(seed));
        let old = generator.schema(3);
        let mut new = old.clone();
        generator.respell(&mut new);
        // Beside `unevaluated*`, it counts how a schema is written.
        if new == old || old.to_string().contains("unevaluated") {
            continue;
        }
        let diff = diff(&old, &new);
        assert!(!answers(&diff).contains(&Answer::Yes), "seed {seed}: {old} to {new}");
        respelled += 1;
        undecided += usize::from(!diff.changes().is_empty());
    }
    println!("{respelled} respelled, {undecided} undecided");
    assert!(respelled > 500 && undecided < 5);
}
