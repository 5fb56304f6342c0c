//! [`key_space_entropy`]: how much the keys of some objects vary (sections 5.1 and 5.4).

use jsonloom_json::Node;

use crate::step::{Step, Table, fields};

/// The key-space entropy of `total` objects, given for each key how many of them have it.
///
/// For arrays, give for each length how many have it. The logarithms are natural. A count of zero,
/// or of `total` or more, adds nothing.
///
/// ```
/// // Two objects, with two keys in common and one each of their own.
/// let entropy = jsonloom_jxplain::key_space_entropy([2, 2, 1, 1], 2);
/// assert_eq!(format!("{entropy:.3}"), "0.693");
/// ```
pub fn key_space_entropy(counts: impl IntoIterator<Item = usize>, total: usize) -> f64 {
    let varying = counts.into_iter().filter(|count| (1..total).contains(count));
    varying.map(|count| count as f64 / total as f64).fold(0.0, |sum, p| sum - p * p.ln())
}

/// The key-space entropy of a bag of objects, or of arrays.
pub(super) fn of_bag(bag: &[Node<'_>]) -> f64 {
    let mut counts = Table::default();
    let mut count = |step| *counts.entry(step).or_insert(0) += 1;
    for &value in bag {
        match value.as_array() {
            Some(array) => count(Step::Index(array.len())),
            None => fields(value).for_each(|(key, _)| count(key)),
        }
    }
    key_space_entropy(counts.into_values(), bag.len())
}
