//! [`EntityDiscovery`]: finds the entities among sets of features (section 6).

mod bimax;
mod greedy_merge;
#[cfg(feature = "k-means")]
mod k_means;
mod key_sets;

use crate::ParameterError;
use bimax::{Naive, bimax_naive};
use greedy_merge::greedy_merge;
#[cfg(feature = "k-means")]
pub use k_means::{KMeansError, k_means};
pub use key_sets::Cluster;
use key_sets::{KeySets, Maximal};

/// How key sets are clustered into entities.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Clustering {
    /// Bimax-Merge: Bimax-Naive, then GreedyMerge, which allows for optional fields.
    #[default]
    Merge,
    /// Bimax-Naive: an entity is a key set that was seen, with its subsets.
    Naive,
}

/// Finds the entities among sets of features, such as numbered keys or paths.
///
/// Its time follows the size of the distinct sets times the number of naive entities.
///
/// ```
/// let sets = [vec![0, 1, 2], vec![0, 3], vec![0, 1]];
/// let partition = jsonloom_jxplain::EntityDiscovery::new().partition(&sets);
/// let members: Vec<_> = partition.entities().iter().map(|entity| entity.members()).collect();
/// assert_eq!(members, [&[0, 2][..], &[1]]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EntityDiscovery {
    clustering: Clustering,
    max_entities: usize,
}

impl EntityDiscovery {
    /// Bimax-Merge, over at most 1,000 naive entities.
    pub fn new() -> Self {
        Self { clustering: Clustering::default(), max_entities: 1_000 }
    }

    /// Sets the algorithm.
    #[must_use]
    pub fn clustering(self, clustering: Clustering) -> Self {
        Self { clustering, ..self }
    }

    /// Sets how many entities Bimax-Naive may find. The last takes all the sets that are left.
    ///
    /// # Errors
    /// If it is 0.
    pub fn max_entities(self, max_entities: usize) -> Result<Self, ParameterError> {
        if max_entities == 0 {
            return Err(ParameterError::MaxEntities);
        }
        Ok(Self { max_entities, ..self })
    }

    /// Splits `sets` into entities. A set may repeat, and its features may come in any order.
    pub fn partition(&self, sets: impl IntoIterator<Item = impl AsRef<[u32]>>) -> Partition {
        let sets = KeySets::new(sets);
        let Naive { mut entities, is_capped } = bimax_naive(&sets, self.max_entities);
        let naive_entities = entities.len();
        if self.clustering == Clustering::Merge {
            entities = greedy_merge(entities, sets.keys());
        }
        Partition {
            entities: sets.clusters(&entities, &homes(&sets, &entities)),
            distinct_sets: sets.distinct.len(),
            naive_entities,
            is_capped,
        }
    }
}

impl Default for EntityDiscovery {
    fn default() -> Self {
        Self::new()
    }
}

/// For each distinct set, the first of `entities` that contains it.
fn homes(sets: &KeySets, entities: &[Vec<u32>]) -> Vec<usize> {
    let mut homes = vec![0; sets.distinct.len()];
    let mut homeless: Vec<_> = sets.iter().enumerate().collect();
    let mut maximal = Maximal::new(sets);
    for (entity, keys) in entities.iter().enumerate() {
        maximal.set(keys);
        let settled = homeless.extract_if(.., |&mut (_, set)| maximal.contains(set));
        settled.for_each(|(set, _)| homes[set] = entity);
    }
    homes
}

/// Sets of features, split into entities.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Partition {
    entities: Vec<Cluster>,
    distinct_sets: usize,
    naive_entities: usize,
    is_capped: bool,
}

impl Partition {
    /// The entities, none of them empty.
    ///
    /// Each set is a member of the first that has all its features, which is also where a
    /// [`Plan`](jsonloom_gold::Plan) with these entities in this order sends it.
    pub fn entities(&self) -> &[Cluster] {
        &self.entities
    }

    /// How many of the sets were distinct.
    pub fn distinct_sets(&self) -> usize {
        self.distinct_sets
    }

    /// How many entities there were before any merging.
    pub fn naive_entities(&self) -> usize {
        self.naive_entities
    }

    /// Whether [`EntityDiscovery::max_entities`] cut Bimax-Naive short.
    pub fn is_capped(&self) -> bool {
        self.is_capped
    }
}
