//! [`Scorer`]: the similarity score of section 6.1.1.

use std::cmp::Ordering;

use foldhash::HashMap;
use jsonloom_json::with_stack;

use crate::shape::{Id, Object, Shape, Shapes};

/// How many scores are remembered from one distance to the next.
const MAX_REMEMBERED: usize = 1 << 18;

/// Scores pairs of shapes.
pub(crate) struct Scorer<'s> {
    shapes: &'s Shapes<'s>,
    /// The keys of a cluster share one shape, which without this would be scored once for each.
    remembered: HashMap<(Id, Id), f64>,
}

impl<'s> Scorer<'s> {
    pub(crate) fn new(shapes: &'s Shapes<'s>) -> Self {
        Self { shapes, remembered: HashMap::default() }
    }

    /// D(a, b), from 0 to 1.
    pub(crate) fn distance(&mut self, a: Id, b: Id) -> f64 {
        if self.remembered.len() > MAX_REMEMBERED {
            self.remembered.clear();
        }
        1.0 - self.similarity(a, b)
    }

    /// SS(a, b), from 0 to 1.
    pub(crate) fn similarity(&mut self, a: Id, b: Id) -> f64 {
        if a == b {
            return 1.0;
        }
        let shapes = self.shapes;
        match (&*shapes[a], &*shapes[b]) {
            (Shape::Scalar(x, _), Shape::Scalar(y, _)) => f64::from(x == y),
            (Shape::Array(x), Shape::Array(y)) => match (x.items, y.items) {
                (Some(x), Some(y)) => with_stack(|| self.similarity(x, y)),
                (x, y) => f64::from(x == y),
            },
            (Shape::Object(x), Shape::Object(y)) => {
                let pair = (a.min(b), a.max(b));
                self.remembered.get(&pair).copied().unwrap_or_else(|| {
                    let score = with_stack(|| self.objects(x, y));
                    self.remembered.insert(pair, score);
                    score
                })
            }
            // Equation 6.2.
            (Shape::Union { .. }, _) | (_, Shape::Union { .. }) => jaccard(
                (shapes.branches(&a), shapes.branches(&b)),
                |branch| shapes.sort(branch),
                |x, y| self.similarity(x, y),
            ),
            _ => 0.0,
        }
    }

    /// Equation 6.1.
    fn objects(&mut self, a: &Object, b: &Object) -> f64 {
        let omega = self.shapes.settings.omega;
        jaccard(
            (&a.members, &b.members),
            |member| member.key,
            |x, y| {
                let weight = if x.required == y.required { 1.0 } else { omega };
                weight * self.similarity(x.shape, y.shape)
            },
        )
    }
}

/// The scores of the elements that two sorted sets share, over the size of their union.
fn jaccard<T: Copy, K: Ord>(
    (mut a, mut b): (&[T], &[T]),
    key: impl Fn(T) -> K,
    mut score: impl FnMut(T, T) -> f64,
) -> f64 {
    let (mut sum, mut union) = (0.0, a.len() + b.len());
    while let ([x, after_x @ ..], [y, after_y @ ..]) = (a, b) {
        match key(*x).cmp(&key(*y)) {
            Ordering::Less => a = skip(after_x, |next| key(next) < key(*y)),
            Ordering::Greater => b = skip(after_y, |next| key(next) < key(*x)),
            Ordering::Equal => {
                sum += score(*x, *y);
                union -= 1;
                (a, b) = (after_x, after_y);
            }
        }
    }
    if union == 0 { 1.0 } else { sum / union as f64 }
}

/// Drops the leading elements that are `before`, in time logarithmic in their number, so that a
/// small object is scored quickly against a huge one.
fn skip<T: Copy>(sorted: &[T], before: impl Fn(T) -> bool) -> &[T] {
    let mut end = 0;
    while sorted.get(end).is_some_and(|&element| before(element)) {
        end = 2 * end + 1;
    }
    &sorted[sorted[..end.min(sorted.len())].partition_point(|&element| before(element))..]
}
