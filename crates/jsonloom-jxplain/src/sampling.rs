//! [`Jxplain::learn`]: the loop that grows a sample until its schema accepts everything (section 4.2).

use jsonloom_gold::{Plan, Summary};
use jsonloom_json::Node;
use jsonloom_schema::{Draft, Schema, Validator};
use xxhash_rust::xxh3::xxh3_64;

use crate::jxplain::{Jxplain, nodes};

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

impl Jxplain {
    /// Learns from a sample, adds the documents that the schema rejects, and repeats until it
    /// accepts them all (section 4.2).
    pub fn learn<'a>(&self, documents: impl IntoIterator<Item = impl Into<Node<'a>>>) -> Learned {
        let documents = nodes(documents);
        grow(self, &documents, first_sample(documents.len(), self.sample_size), LAST_ROUND)
    }
}

fn grow(
    method: &Jxplain,
    documents: &[Node<'_>],
    mut is_sampled: Vec<bool>,
    last_round: usize,
) -> Learned {
    let mut rounds = 0;
    loop {
        rounds += 1;
        if rounds == last_round {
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

/// Those of the documents at `rest` that `schema` is not known to accept. That is all of them if
/// it is too deep to compile, so the next round needs no validator.
fn failures(schema: &Schema, documents: &[Node<'_>], mut rest: Vec<usize>) -> Vec<usize> {
    if !rest.is_empty()
        && let Ok(validator) = Validator::new(schema.to_document(Draft::default()))
    {
        rest.retain(|&index| !matches!(validator.is_valid(documents[index]), Ok(true)));
    }
    rest
}

#[cfg(test)]
mod tests {
    use jsonloom_json::Document;

    use super::*;

    #[test]
    fn the_last_round_takes_all_documents() {
        let documents = ["1", "2", "null"].map(|text| Document::parse(text).unwrap());
        let nodes = documents.each_ref().map(Document::root);
        let size = |last| grow(&Jxplain::new(), &nodes, vec![true, false, false], last).sample_size;
        assert_eq!((size(2), size(3)), (3, 2));
    }
}
