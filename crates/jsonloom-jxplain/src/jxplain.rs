//! [`Jxplain`]: the method's parameters, and the ways to run it.

use jsonloom_gold::{Plan, Summary};
use jsonloom_json::Node;
use jsonloom_schema::Schema;

use crate::collections::{Criteria, Paths};
use crate::{Clustering, Designation, EntityDiscovery, FeatureVectors, ParameterError, planner};

/// The JXPLAIN method, over documents in memory.
///
/// ```
/// use jsonloom_jxplain::{Clustering, Jxplain};
///
/// let cautious = Jxplain::new().entropy_threshold(2.5)?.clustering(Clustering::Naive);
/// assert!(cautious.entropy_threshold(-1.0).is_err());
/// # Ok::<(), jsonloom_jxplain::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Jxplain {
    criteria: Criteria,
    discovery: EntityDiscovery,
    pub(crate) sample_size: usize,
}

impl Jxplain {
    /// The paper's settings, an entropy threshold of 1 and Bimax-Merge, with a first sample of
    /// 1,000 documents.
    pub fn new() -> Self {
        let criteria = Criteria { entropy_threshold: 1.0, arrays_as_lists: false };
        Self { criteria, discovery: EntityDiscovery::new(), sample_size: 1_000 }
    }

    /// Sets the key-space entropy above which objects and arrays may be collections. At infinity
    /// none are.
    ///
    /// # Errors
    /// If it is negative or not a number.
    pub fn entropy_threshold(self, entropy_threshold: f64) -> Result<Self, ParameterError> {
        if entropy_threshold.is_nan() || entropy_threshold < 0.0 {
            return Err(ParameterError::EntropyThreshold(entropy_threshold));
        }
        Ok(Self { criteria: Criteria { entropy_threshold, ..self.criteria }, ..self })
    }

    /// Sets whether every array is a list, whatever its entropy, as in the authors' own code.
    ///
    /// By the paper's test a short list is a tuple, and each of its lengths can make an entity.
    #[must_use]
    pub fn arrays_as_lists(self, arrays_as_lists: bool) -> Self {
        Self { criteria: Criteria { arrays_as_lists, ..self.criteria }, ..self }
    }

    /// Sets how tuples are split into entities.
    #[must_use]
    pub fn clustering(self, clustering: Clustering) -> Self {
        Self { discovery: self.discovery.clustering(clustering), ..self }
    }

    /// Sets [`EntityDiscovery::max_entities`] for each position.
    ///
    /// # Errors
    /// If it is 0.
    pub fn max_entities(self, max_entities: usize) -> Result<Self, ParameterError> {
        Ok(Self { discovery: self.discovery.max_entities(max_entities)?, ..self })
    }

    /// Sets how many documents [`Self::learn`] starts from.
    ///
    /// # Errors
    /// If it is 0.
    pub fn sample_size(self, sample_size: usize) -> Result<Self, ParameterError> {
        if sample_size == 0 {
            return Err(ParameterError::SampleSize);
        }
        Ok(Self { sample_size, ..self })
    }

    /// The schema from a single run over all of `documents`, as in the paper's experiments.
    pub fn schema<'a>(&self, documents: impl IntoIterator<Item = impl Into<Node<'a>>>) -> Schema {
        let documents = nodes(documents);
        Summary::of(&self.plan(documents.iter().copied()), documents).schema()
    }

    /// The decisions on all of `documents`, each with its evidence. Folding them under it gives
    /// [`Self::schema`].
    pub fn plan<'a>(&self, documents: impl IntoIterator<Item = impl Into<Node<'a>>>) -> Plan {
        let documents = nodes(documents);
        let paths = Paths::detect(&documents, self.criteria);
        planner::plan(&paths, self.discovery, &documents)
    }

    /// What collection detection says of each path that has objects or arrays (Figure 4), sorted
    /// by path.
    pub fn designations<'a>(
        &self,
        documents: impl IntoIterator<Item = impl Into<Node<'a>>>,
    ) -> Vec<Designation> {
        Paths::designations(&nodes(documents), self.criteria)
    }

    /// The sets of paths by which the documents themselves are split into entities.
    pub fn feature_vectors<'a>(
        &self,
        documents: impl IntoIterator<Item = impl Into<Node<'a>>>,
    ) -> FeatureVectors {
        let documents = nodes(documents);
        FeatureVectors::of(&Paths::detect(&documents, self.criteria), &documents)
    }
}

impl Default for Jxplain {
    fn default() -> Self {
        Self::new()
    }
}

pub(crate) fn nodes<'a>(documents: impl IntoIterator<Item = impl Into<Node<'a>>>) -> Vec<Node<'a>> {
    documents.into_iter().map(Into::into).collect()
}
