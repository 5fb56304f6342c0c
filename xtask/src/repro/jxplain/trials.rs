//! [`Trials`]: every learner on every size of sample, scored on held-out records.

use std::collections::{BTreeSet, HashMap};

use anyhow::{Result, ensure};
use fastrand::Rng;
use jsonloom::gold::LReduce;
use jsonloom::json::Node;
use jsonloom::jxplain::{ActiveDomain, Clustering, schema_entropy};
use jsonloom::schema::Validator;
use jsonloom::{Draft, Method, Reader, Schema};
use rayon::prelude::*;

use crate::repro::data::{self, Dataset};
use crate::repro::timing;

/// The percentages of a dataset that are learned from.
pub(super) const SHARES: [u8; 4] = [1, 10, 50, 90];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Learner {
    KReduce,
    Merge,
    Naive,
    LReduce,
    Default,
}

impl Learner {
    pub(super) const ALL: [Self; 5] =
        [Self::KReduce, Self::Merge, Self::Naive, Self::LReduce, Self::Default];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::KReduce => "K-reduce",
            Self::Merge => "Bimax-Merge",
            Self::Naive => "Bimax-Naive",
            Self::LReduce => "L-reduce",
            Self::Default => "default",
        }
    }

    pub(super) fn learn(self, reader: &mut Reader) -> Result<Schema> {
        let method = match self {
            Self::KReduce => Method::KReduce,
            Self::LReduce => Method::LReduce,
            Self::Default => Method::default(),
            Self::Merge | Self::Naive => {
                let clustering =
                    if self == Self::Naive { Clustering::Naive } else { Clustering::Merge };
                return Ok(super::uncapped()?
                    .clustering(clustering)
                    .schema(&reader.documents()?.0));
            }
        };
        Ok(method.infer(reader)?.schema)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Measure {
    Recall,
    Entropy,
    Time,
}

/// The indices of one trial's records: a share to learn from, and another tenth to test on.
pub(super) struct Split {
    pub(super) training: Vec<usize>,
    pub(super) testing: Vec<usize>,
}

impl Split {
    pub(super) fn new(records: usize, share: u8, trial: u64) -> Self {
        // Keys and not `shuffle`, whose draws depend on the width of `usize`.
        let mut rng = Rng::with_seed(trial);
        let mut training: Vec<_> = (0..records).collect();
        training.sort_by_cached_key(|_| rng.u64(..));
        let testing = training.split_off(records - records.div_ceil(10));
        training.truncate((records * usize::from(share)).div_ceil(100));
        Self { training, testing }
    }
}

pub(super) fn pick<T: Copy>(all: &[T], indices: &[usize]) -> Vec<T> {
    indices.iter().map(|&index| all[index]).collect()
}

pub(super) struct Trials<'d> {
    pub(super) dataset: &'d Dataset,
    /// A number for each record, the same for records of the same type.
    types: Vec<usize>,
    figures: HashMap<(u8, Learner, Measure), Vec<f64>>,
}

impl<'d> Trials<'d> {
    pub(super) fn run(dataset: &'d Dataset, trials: u64) -> Result<Self> {
        ensure!(dataset.records.len() > 1, "{} has too few records to hold any out", dataset.name);
        eprintln!("trials on {} ({})", dataset.name, dataset.origin);
        let nodes = dataset.nodes();
        let mut all = Self { dataset, types: types(&nodes), figures: HashMap::new() };
        for trial in 0..trials {
            for share in SHARES {
                all.trial(&nodes, share, &Split::new(nodes.len(), share, trial))?;
            }
        }
        Ok(all)
    }

    fn trial(&mut self, nodes: &[Node<'_>], share: u8, split: &Split) -> Result<()> {
        let (training, testing) = (pick(nodes, &split.training), pick(nodes, &split.testing));
        let text = data::lines(&training);
        // The learners are timed one by one, and only then scored on all cores.
        let mut schemas = Vec::new();
        for learner in Learner::ALL {
            let mut reader = Reader::new(text.clone()).threads(1);
            let (schema, time) = timing::once(|| learner.learn(&mut reader))?;
            self.figures.entry((share, learner, Measure::Time)).or_default().push(time);
            schemas.push((learner, Some(schema).filter(|_| learner != Learner::LReduce)));
        }
        let domain = ActiveDomain::of(training);
        let scores = schemas.into_par_iter().map(|(learner, schema)| match schema {
            Some(schema) => Ok((learner, score(&schema, &testing, &domain)?)),
            None => Ok((learner, self.score_types(split))),
        });
        for (learner, (recall, entropy)) in scores.collect::<Result<Vec<_>>>()? {
            self.figures.entry((share, learner, Measure::Recall)).or_default().push(recall);
            self.figures.entry((share, learner, Measure::Entropy)).or_default().push(entropy);
        }
        Ok(())
    }

    /// The distinct types among some records.
    pub(super) fn types(&self, indices: &[usize]) -> BTreeSet<usize> {
        pick(&self.types, indices).into_iter().collect()
    }

    /// What [`score`] gives for L-reduce, whose schema can be larger than the data.
    fn score_types(&self, split: &Split) -> (f64, f64) {
        let seen = self.types(&split.training);
        let accepted = split.testing.iter().filter(|&&index| seen.contains(&self.types[index]));
        (accepted.count() as f64 / split.testing.len() as f64, (seen.len() as f64).log2())
    }

    /// The figure of each trial.
    pub(super) fn all(&self, share: u8, learner: Learner, measure: Measure) -> &[f64] {
        &self.figures[&(share, learner, measure)]
    }

    pub(super) fn mean(&self, share: u8, learner: Learner, measure: Measure) -> f64 {
        mean(self.all(share, learner, measure))
    }
}

pub(super) fn mean(figures: &[f64]) -> f64 {
    figures.iter().sum::<f64>() / figures.len() as f64
}

/// A schema's recall and entropy.
fn score(schema: &Schema, testing: &[Node<'_>], domain: &ActiveDomain) -> Result<(f64, f64)> {
    let validator = Validator::new(schema.to_document(Draft::default()))?;
    let recall = data::accepted(&validator, testing)? as f64 / testing.len() as f64;
    Ok((recall, schema_entropy(schema, domain)?))
}

/// Numbers the records by the schema that L-reduce gives each alone.
fn types(records: &[Node<'_>]) -> Vec<usize> {
    let exact = records.par_iter().map(|&record| {
        let mut learner = LReduce::new();
        learner.add(record);
        learner.schema().to_string()
    });
    let mut numbers = HashMap::new();
    let exact = exact.collect::<Vec<_>>().into_iter().enumerate();
    exact.map(|(index, schema)| *numbers.entry(schema).or_insert(index)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::repro::data::Origin;

    #[test]
    fn no_record_is_both_learned_from_and_tested_on() {
        let Split { training, testing } = Split::new(205, 90, 3);
        assert_eq!((training.len(), testing.len()), (184, 21));
        assert!(testing.iter().all(|index| !training.contains(index)));
        assert_eq!(Split::new(205, 1, 3).training, training[..3]);
        assert_ne!(Split::new(205, 90, 4).testing, testing);
    }

    #[test]
    fn counting_types_scores_l_reduce_as_its_schema_does() {
        let records = (0..200).map(|n| serde_json::json!({"a": vec![n; n % 30]}).into()).collect();
        let (name, origin) = (String::new(), Origin::Synthetic);
        let dataset = Dataset { name, folder: "", origin, records, labels: Vec::new() };
        let (nodes, split) = (dataset.nodes(), Split::new(200, 10, 0));
        let training = pick(&nodes, &split.training);
        let schema = Learner::LReduce.learn(&mut Reader::new(data::lines(&training))).unwrap();

        let slow =
            score(&schema, &pick(&nodes, &split.testing), &ActiveDomain::of(training)).unwrap();
        let fast = Trials::run(&dataset, 0).unwrap().score_types(&split);
        assert!(0.0 < fast.0 && fast.0 < 1.0);
        assert_eq!(format!("{fast:.6?}"), format!("{slow:.6?}"));
    }
}
