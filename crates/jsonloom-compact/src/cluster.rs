//! [`Shapes::clusters`]: DBSCAN over the properties of one object (section 6.1.2).

use std::cmp::Reverse;
use std::collections::BTreeMap;

use linfa::traits::Transformer;
use linfa_clustering::Dbscan;
use linfa_nn::LinearSearch;
use linfa_nn::distance::Distance;
use ndarray::{Array2, ArrayView, Axis, Dimension};

use crate::shape::{Id, Shapes};
use crate::similarity::Scorer;

/// Makes "at most ε" hold of a distance such as 1 - 0.7, under a test that is strict.
const ROUNDING: f64 = 1e-9;

/// How many core points a schema past the cap is compared with.
const MAX_REPRESENTATIVES: usize = 64;

/// The properties that have one outline, and so are at distance 0 from each other.
struct Site {
    outline: Id,
    properties: Vec<usize>,
    /// How many points stand for them: more than `min_points` would change nothing.
    weight: usize,
}

impl Shapes<'_> {
    /// The clusters among `properties`, as indices. Noise is in none.
    pub(crate) fn clusters(&self, properties: &[Id]) -> Vec<Vec<usize>> {
        let min_points = self.settings.min_points;
        if properties.len() < min_points {
            return Vec::new();
        }
        let (sample, rest) = self.sample(self.sites(properties));
        let mut scorer = Scorer::new(self);
        let distances = distance_matrix(&sample, &mut scorer);
        let radius = self.settings.epsilon + ROUNDING;
        let labels = dbscan(&sample, &distances, radius, min_points);
        let cores = if rest.is_empty() {
            Vec::new()
        } else {
            representatives(&sample, &labels, |site| {
                let near = sample.iter().zip(distances.row(site)).filter(|(_, d)| **d < radius);
                near.map(|(site, _)| site.weight).sum::<usize>() >= min_points
            })
        };

        let mut clusters = BTreeMap::<usize, Vec<usize>>::new();
        let mut alone = Vec::new();
        let late = rest.into_iter().map(|site| {
            let near = cores.iter().find(|(core, _)| scorer.distance(site.outline, *core) < radius);
            (site, near.map(|&(_, label)| label))
        });
        for (site, label) in sample.into_iter().zip(labels).chain(late) {
            match label {
                Some(label) => clusters.entry(label).or_default().extend(site.properties),
                None => alone.push(site.properties),
            }
        }
        // A cluster that lost its border points to another may be too small to get a pattern.
        clusters.into_values().chain(alone).filter(|keys| keys.len() >= min_points).collect()
    }

    fn sites(&self, properties: &[Id]) -> Vec<Site> {
        let mut by_outline = BTreeMap::<Id, Vec<usize>>::new();
        for (index, &shape) in properties.iter().enumerate() {
            if !self.is_pinned(shape) {
                by_outline.entry(self.outline(shape)).or_default().push(index);
            }
        }
        let site = |(outline, properties): (Id, Vec<usize>)| Site {
            outline,
            weight: properties.len().min(self.settings.min_points),
            properties,
        };
        by_outline.into_iter().map(site).collect()
    }

    /// Splits off the sites that fit `max_points`: the heaviest, and among equals an even spread.
    fn sample(&self, mut sites: Vec<Site>) -> (Vec<Site>, Vec<Site>) {
        sites.sort_by_key(|site| (Reverse(site.weight), site.properties[0].reverse_bits()));
        let mut points = 0;
        let fits = sites.iter().take_while(|site| {
            points += site.weight;
            points <= self.settings.max_points
        });
        let rest = sites.split_off(fits.count());
        (sites, rest)
    }
}

fn distance_matrix(sites: &[Site], scorer: &mut Scorer<'_>) -> Array2<f64> {
    let mut distances = Array2::zeros((sites.len(), sites.len()));
    for (i, a) in sites.iter().enumerate() {
        for (j, b) in sites[..i].iter().enumerate() {
            let distance = scorer.distance(a.outline, b.outline);
            distances[(i, j)] = distance;
            distances[(j, i)] = distance;
        }
    }
    distances
}

/// The cluster of each site.
fn dbscan(
    sites: &[Site],
    distances: &Array2<f64>,
    radius: f64,
    min_points: usize,
) -> Vec<Option<usize>> {
    let copies = sites.iter().enumerate().flat_map(|(row, site)| vec![row as f64; site.weight]);
    let points = copies.collect::<ndarray::Array1<_>>().insert_axis(Axis(1));
    let dbscan = Dbscan::params_with(min_points, Lookup(distances), LinearSearch).tolerance(radius);
    let mut labels = vec![None; sites.len()];
    // It refuses only parameters that the setters have refused already.
    for (&row, label) in points.iter().zip(dbscan.transform(&points).into_iter().flatten()) {
        labels[row_of(row)] = label;
    }
    labels
}

/// The outline and cluster of a few core sites, taken from each cluster in turn.
fn representatives(
    sites: &[Site],
    labels: &[Option<usize>],
    is_core: impl Fn(usize) -> bool,
) -> Vec<(Id, usize)> {
    let mut turns = vec![0; sites.len()];
    let mut cores = Vec::new();
    for (index, (site, label)) in sites.iter().zip(labels).enumerate() {
        if let Some(label) = label.filter(|_| is_core(index)) {
            turns[label] += 1;
            cores.push((turns[label], label, site.outline));
        }
    }
    cores.sort_unstable();
    cores.into_iter().take(MAX_REPRESENTATIVES).map(|(_, label, core)| (core, label)).collect()
}

/// A distance between points whose one coordinate is a row of the matrix.
#[derive(Clone)]
struct Lookup<'m>(&'m Array2<f64>);

impl Distance<f64> for Lookup<'_> {
    fn distance<D: Dimension>(&self, a: ArrayView<'_, f64, D>, b: ArrayView<'_, f64, D>) -> f64 {
        a.first().zip(b.first()).map_or(1.0, |(&a, &b)| self.0[(row_of(a), row_of(b))])
    }
}

#[expect(clippy::cast_sign_loss, reason = "a coordinate is an index")]
fn row_of(coordinate: f64) -> usize {
    coordinate as usize
}
