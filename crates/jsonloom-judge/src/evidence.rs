//! [`Evidence`]: the counts that a verdict rests on.

use crate::Rule;

/// What was seen at one place, as far as it bears on one rule.
#[derive(Clone, Debug)]
pub struct Evidence {
    pub(crate) rule: Rule,
    pub(crate) documents: f64,
    burst: f64,
    pub(crate) shares: Vec<f64>,
}

impl Evidence {
    /// The place is in so many documents, which are independent and all alike.
    pub fn new(rule: Rule, documents: u64) -> Self {
        Self { rule, documents: documents.max(1) as f64, burst: 1.0, shares: Vec::new() }
    }

    /// Sets how many documents in a row are worth one observation.
    #[must_use]
    pub fn burst(self, documents: u32) -> Self {
        Self { burst: f64::from(documents.max(1)), ..self }
    }

    /// Sets the share of those documents, from 0 to 1, that has each thing of the kind that would
    /// break the rule, had it not been seen: each key, tag or word, or the lack of each key.
    #[must_use]
    pub fn things(self, shares: impl IntoIterator<Item = f64>) -> Self {
        let within = |share: f64| if share > 0.0 { share.min(1.0) } else { 0.0 };
        Self { shares: shares.into_iter().map(within).collect(), ..self }
    }

    /// How many independent observations it is.
    pub(crate) fn bursts(&self) -> f64 {
        (self.documents / self.burst).max(1.0)
    }

    /// The chance that a document has one of its things, and that none of so many `bursts` had it.
    ///
    /// At its own number of bursts this is a smooth form of Good and Turing's estimate, the share
    /// of what was seen once. It cannot show things rarer than that, so beyond it falls in step.
    pub(crate) fn missed_by(&self, bursts: f64) -> f64 {
        let seen = bursts.min(self.bursts());
        let missed = self.shares.iter().map(|share| share * (1.0 - share).powf(seen));
        missed.sum::<f64>() * seen / bursts
    }

    /// The share of its things that only some documents have.
    pub(crate) fn variety(&self) -> f64 {
        let varying = self.shares.iter().filter(|&&share| share > 0.0 && share < 1.0);
        varying.count() as f64 / self.shares.len().max(1) as f64
    }
}
