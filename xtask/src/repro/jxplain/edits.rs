//! Section 7.5: how many edits make a schema from 1% accept all held-out records.

use std::collections::HashSet;

use anyhow::Result;
use jsonloom::json::Node;
use jsonloom::schema::{Blame, Validator};
use jsonloom::{Draft, Reader, Schema};
use rayon::prelude::*;

use super::claims::FEW_RECORDS;
use super::trials::{Learner, Split, mean, pick};
use crate::repro::data::{self, Dataset};
use crate::repro::report::{Case, Cell, Claim, Report, Table};

/// What a schema needs, and why its records were rejected.
#[derive(Debug, Default, PartialEq)]
struct Repair {
    edits: usize,
    rejected: usize,
    /// Of those, the ones with a key that the schema lacks or requires.
    for_keys: usize,
}

impl Repair {
    /// Each record is fitted to its closest entity. An edit admits a key with any value, makes a key
    /// optional, admits a kind of value with any content, or lifts a bound on a length.
    fn of(schema: &Schema, records: &[Node<'_>]) -> Result<Self> {
        let validator = Validator::new(schema.to_document(Draft::default()))?;
        let (mut edits, mut repair) = (HashSet::new(), Self::default());
        for &record in records {
            let (violations, mut for_keys) = (validator.explain(record)?, false);
            for violation in &violations {
                let (keyword, node) = (violation.schema_path(), |id| record.descendant(id));
                let (is_key, what) = match violation.blame() {
                    Blame::Key { key, .. } => (true, node(key).map(|key| key.to_string())),
                    _ if keyword.ends_with("/required") => {
                        (true, Some(violation.message().to_owned()))
                    }
                    Blame::Value(id) => (false, node(id).map(|value| value.kind().to_string())),
                    _ => (false, None),
                };
                for_keys |= is_key;
                edits.insert((keyword.to_owned(), what));
            }
            repair.rejected += usize::from(!violations.is_empty());
            repair.for_keys += usize::from(for_keys);
        }
        Ok(Self { edits: edits.len(), ..repair })
    }
}

fn repairs(dataset: &Dataset, learner: Learner, trials: u64) -> Result<Vec<Repair>> {
    let nodes = dataset.nodes();
    let trial = |trial| {
        let split = Split::new(nodes.len(), 1, trial);
        let schema =
            learner.learn(&mut Reader::new(data::lines(&pick(&nodes, &split.training))))?;
        Repair::of(&schema, &pick(&nodes, &split.testing))
    };
    (0..trials).into_par_iter().map(trial).collect()
}

pub(super) fn study(datasets: &[&Dataset], trials: u64, report: &mut Report) -> Result<()> {
    let caption = "An upper bound on the edits after which a schema from 1% accepts the \
        held-out tenth. The paper does not give its greedy algorithm. Ours fits each record \
        to its closest entity, and an edit admits a key, makes one optional, admits a kind of \
        value or lifts a length.";
    let headings = ["dataset", "K-reduce", "Bimax-Merge"];
    let mut table = Table::new("edits", "Section 7.5: edits", caption, headings);
    let [mut keys, mut simple, mut complex, mut maps, mut shared] = [const { Vec::new() }; 5];
    for &dataset in datasets {
        let all = [
            repairs(dataset, Learner::KReduce, trials)?,
            repairs(dataset, Learner::Merge, trials)?,
        ];
        let edits =
            all.each_ref().map(|all| all.iter().map(|it| it.edits as f64).collect::<Vec<_>>());
        table.row(&dataset.name, dataset.origin, edits.iter().map(|it| Cell::mean(it, 1)));

        let percents = all.iter().filter_map(|trials| {
            let sum = |count: fn(&Repair) -> usize| trials.iter().map(count).sum::<usize>();
            (100 * sum(|it| it.for_keys)).checked_div(sum(|it| it.rejected))
        });
        keys.extend(
            percents.min().map(|least| Case::new(dataset, least >= 75, format!("{least}%"))),
        );
        let [k, merge] = edits.each_ref().map(|it| mean(it));
        let case = |holds| Case::new(dataset, holds, format!("{k:.0} and {merge:.0}"));
        let is_complex = ["Twitter", "GitHub", "Wikidata"].contains(&dataset.name.as_str());
        complex.extend(is_complex.then(|| case(k.min(merge) >= 100.0)));
        match dataset.name.as_str() {
            "Synapse" | "Pharma" => maps.push(case(merge < k)),
            "Twitter" => shared.push(case(k < merge)),
            name if name.starts_with("Yelp-") && name != "Yelp-Merged" => {
                simple.push(case(k.max(merge) < 100.0))
            }
            _ => {}
        }
    }
    report.tables.push(table);
    report.claims.extend([
        Claim::new(
            "Records are rejected overwhelmingly for their keys (7.5): three quarters \
            or more from 1%, by each learner",
            keys,
        )
        .or_because(
            "The others have a kind of value that so few records did not show, or another \
            length, since short lists are tuples here and not in the authors' code.",
        ),
        Claim::new(
            "Simple datasets need tens of edits (7.5): Yelp's tables under 100, by \
            K-reduce and by Bimax-Merge",
            simple,
        )
        .or_unjudged(FEW_RECORDS),
        Claim::new("Complex ones need hundreds or more (7.5)", complex).or_unjudged(FEW_RECORDS),
        Claim::new("Where there are maps, K-reduce needs more edits than Bimax-Merge (7.5)", maps),
        Claim::new("Where entities share rare keys, it needs fewer (7.5)", shared),
    ]);
    Ok(())
}

#[test]
fn an_edit_counts_once_however_many_records_need_it() {
    let schema = Learner::KReduce.learn(&mut Reader::new(br#"{"a": 1, "b": 1}"#)).unwrap();
    let text = br#"{"a": 1, "b": 2} {"a": 1, "c": 1} {"a": 2, "c": []} {"a": "x", "b": 1} {"a": "y", "b": 1}"#;
    let records = Reader::new(text).documents().unwrap().0;
    let repair = Repair::of(&schema, &records.iter().map(Into::into).collect::<Vec<_>>()).unwrap();
    assert_eq!(repair, Repair { edits: 3, rejected: 4, for_keys: 2 });
}
