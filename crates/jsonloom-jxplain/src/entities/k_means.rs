//! [`k_means`]: the baseline that the paper compares Bimax-Merge with (section 7.3).

use linfa::DatasetBase;
use linfa::traits::{Fit, Predict};
use linfa_clustering::KMeans;
use ndarray::{Array1, Array2, Axis};

use super::key_sets::{Cluster, KeySets, union};
use crate::step::Table;

/// The most numbers in the matrix of points, which then takes 1 GiB.
const MAX_CELLS: usize = 1 << 27;

/// Why [`k_means`] gives no clusters.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum KMeansError {
    /// `k` is 0.
    #[error("k-means needs at least one cluster")]
    NoClusters,
    /// The points would not fit in 1 GiB.
    #[error("{points} points in {dimensions} dimensions are too many for k-means; use a sample")]
    TooLarge {
        /// The number of sets.
        points: usize,
        /// The number of features, counting those that always come together as one.
        dimensions: usize,
    },
    /// The solver gave up, for this reason.
    #[error("k-means failed: {0}")]
    Failed(String),
}

/// Splits sets of features into at most `k` clusters, by the Euclidean distance between their
/// vectors of zeros and ones.
///
/// It keeps the best of 10 runs from k-means++ starts with a fixed seed. The clusters come in the
/// order of their first members.
///
/// # Errors
/// If `k` is 0, or the input is too large.
pub fn k_means(
    sets: impl IntoIterator<Item = impl AsRef<[u32]>>,
    k: usize,
) -> Result<Vec<Cluster>, KMeansError> {
    if k == 0 {
        return Err(KMeansError::NoClusters);
    }
    let sets = KeySets::new(sets);
    let labels =
        if sets.distinct.len() <= k { (0..sets.distinct.len()).collect() } else { fit(&sets, k)? };
    let mut clusters = Table::<usize, Vec<&[u32]>>::default();
    let mut homes = Vec::new();
    for (label, set) in labels.into_iter().zip(&sets.distinct) {
        let cluster = clusters.entry(label);
        homes.push(cluster.index());
        cluster.or_default().push(set);
    }
    Ok(sets.clusters(&clusters.into_values().map(union).collect::<Vec<_>>(), &homes))
}

/// A label for each distinct set. A set that repeats weighs that much more.
fn fit(sets: &KeySets, k: usize) -> Result<Array1<usize>, KMeansError> {
    // n features that always come together are one dimension of length √n: distances stay the same.
    let mut holders = vec![Vec::new(); sets.keys()];
    for (set, keys) in sets.distinct.iter().enumerate() {
        keys.iter().for_each(|&key| holders[key as usize].push(set));
    }
    let mut columns = Table::default();
    holders.into_iter().for_each(|holders| *columns.entry(holders).or_insert(0.0) += 1.0);

    let (points, dimensions) = (sets.inputs.len(), columns.len());
    if points.saturating_mul(dimensions) > MAX_CELLS {
        return Err(KMeansError::TooLarge { points, dimensions });
    }
    let mut distinct = Array2::zeros((sets.distinct.len(), dimensions));
    for (column, (holders, &features)) in columns.iter().enumerate() {
        holders.iter().for_each(|&set| distinct[(set, column)] = f64::sqrt(features));
    }
    let dataset = DatasetBase::from(distinct.select(Axis(0), &sets.inputs));
    let model = KMeans::params(k).n_runs(10).fit(&dataset);
    Ok(model.map_err(|error| KMeansError::Failed(error.to_string()))?.predict(&distinct))
}
