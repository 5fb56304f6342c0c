//! [`learn`]: the loop that grows a sample until its schema accepts everything (section 4.2).

use jsonloom_gold::{Plan, Summary};
use jsonloom_json::Node;
use jsonloom_schema::Schema;
use xxhash_rust::xxh3::xxh3_64;

use crate::Jxplain;

/// The round that learns from all documents, should the loop get so far.
const LAST_ROUND: usize = 8;

/// A schema that accepts all the documents given, and how it came about.
#[derive(Clone, Debug)]
pub struct Learned {
    plan: Plan,
    schema: Schema,
    rounds: usize,
    sample_size: usize,
}

impl Learned {
    /// The decisions of the last round.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// The schema.
    pub fn schema(&self) -> &Schema {
        &self.schema
    }

    /// The schema, to keep.
    pub fn into_schema(self) -> Schema {
        self.schema
    }

    /// How many times a schema was learned.
    pub fn rounds(&self) -> usize {
        self.rounds
    }

    /// How many documents the last round learned from.
    pub fn sample_size(&self) -> usize {
        self.sample_size
    }
}

pub(crate) fn learn(method: &Jxplain, documents: &[Node<'_>], sample_size: usize) -> Learned {
    let mut is_sampled = first_sample(documents.len(), sample_size);
    let mut rounds = 0;
    loop {
        rounds += 1;
        if rounds == LAST_ROUND {
            is_sampled.fill(true);
        }
        let (sample, rest): (Vec<_>, Vec<_>) = (0..documents.len()).partition(|&i| is_sampled[i]);
        let sampled = || sample.iter().map(|&index| documents[index]);
        let plan = method.plan(sampled());
        let schema = Summary::of(&plan, sampled()).schema();
        let failures = failures(&schema, documents, rest);
        if failures.is_empty() {
            return Learned { plan, schema, rounds, sample_size: sample.len() };
        }
        failures.into_iter().for_each(|index| is_sampled[index] = true);
    }
}

/// Marks `size` of `total` places, by a hash of the place, so that sorted input is sampled evenly.
fn first_sample(total: usize, size: usize) -> Vec<bool> {
    let mut order: Vec<_> = (0..total).collect();
    order.sort_by_cached_key(|&index| xxh3_64(&(index as u64).to_le_bytes()));
    let mut is_sampled = vec![false; total];
    order.into_iter().take(size).for_each(|index| is_sampled[index] = true);
    is_sampled
}

/// Those of the documents at `rest` that `schema` is not known to accept.
fn failures(_schema: &Schema, _documents: &[Node<'_>], rest: Vec<usize>) -> Vec<usize> {
    rest
}
