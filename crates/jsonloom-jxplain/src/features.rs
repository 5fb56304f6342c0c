//! [`FeatureVectors`]: each value as the set of paths inside it (section 6.4).

use jsonloom_json::{Node, Pointer};

use crate::collections::{PathId, Paths, ROOT};
use crate::step::{Table, fields};

/// The most steps in a feature. Without a limit, a value would be read once for each of its
/// ancestors. Deeper differences tell entities apart at a deeper position.
const MAX_STEPS: usize = 32;

/// The paths inside `value`, which is at `path`, but not those inside a collection.
pub(crate) fn feature_vector<'a>(paths: &Paths<'a>, path: PathId, value: Node<'a>) -> Vec<PathId> {
    let mut vector = Vec::new();
    gather(paths, path, value, MAX_STEPS, &mut vector);
    vector
}

fn gather<'a>(
    paths: &Paths<'a>,
    path: PathId,
    value: Node<'a>,
    steps: usize,
    vector: &mut Vec<PathId>,
) {
    if steps > 0 && paths.verdict(path, value.kind()).is_some_and(|it| !it.is_collection()) {
        for (step, field) in fields(value) {
            let child = paths.child(path, step);
            vector.push(child);
            gather(paths, child, field, steps - 1, vector);
        }
    }
}

/// Documents as sets of numbered paths, for [`EntityDiscovery`](crate::EntityDiscovery) or
/// [`k_means`](crate::k_means). Paths inside collections are left out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FeatureVectors {
    paths: Vec<Pointer>,
    vectors: Vec<Vec<u32>>,
}

impl FeatureVectors {
    pub(crate) fn of<'a>(paths: &Paths<'a>, documents: &[Node<'a>]) -> Self {
        let mut numbers = Table::default();
        let mut vectors = Vec::with_capacity(documents.len());
        for &document in documents {
            let mut vector = feature_vector(paths, ROOT, document);
            for feature in &mut vector {
                *feature = numbers.insert_full(*feature, ()).0 as u32;
            }
            vector.sort_unstable();
            vectors.push(vector);
        }
        Self { paths: numbers.keys().map(|&path| paths.pointer(ROOT, path)).collect(), vectors }
    }

    /// The path that each feature stands for: feature 0 first.
    pub fn paths(&self) -> &[Pointer] {
        &self.paths
    }

    /// The features of each document, ascending.
    pub fn vectors(&self) -> &[Vec<u32>] {
        &self.vectors
    }
}
