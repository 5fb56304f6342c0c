//! Keys that exclude each other, such as `url` and `values`, in a record that is no union.

use crate::tree::{Groups, Id, Key, Tree};

/// A key is compared if this share of the objects have it, and as many lack it.
const MIN_PRESENCE: f32 = 0.05;

/// How often chance would have brought two keys together. Less finds more pairs, and more false ones.
const MIN_EXPECTED: f32 = 2.0;

/// The most pairs for one record, since each is a line to read.
const MAX_PAIRS: usize = 8;

/// How many optional keys are compared, the commonest first.
const MAX_KEYS: usize = 16;

/// The pairs of keys that no object has both of, though chance would have brought them together.
pub(crate) fn find(tree: &Tree<'_>, objects: &[Id], fields: &Groups<Key>) -> Vec<[Key; 2]> {
    let presence = |values: &Vec<Id>| values.len() as f32 / objects.len() as f32;
    let is_optional = |values| (MIN_PRESENCE..=1.0 - MIN_PRESENCE).contains(&presence(values));
    let mut keys: Vec<_> = fields.iter().filter(|(_, values)| is_optional(values)).collect();
    keys.sort_by_key(|(_, values)| usize::MAX - values.len());
    keys.truncate(MAX_KEYS);
    if keys.len() < 2 {
        return Vec::new();
    }
    // For each key, a bit for each that it was seen with.
    let mut company = vec![0_u32; keys.len()];
    for &object in objects {
        let index = |child: Id| keys.iter().position(|&(&key, _)| key == tree[child].key);
        let present =
            tree.children(object).filter_map(index).fold(0, |all, index| all | 1 << index);
        for (_, seen) in company.iter_mut().enumerate().filter(|(at, _)| present & 1 << at != 0) {
            *seen |= present;
        }
    }
    let (weight, mut pairs) = (tree.weight(objects), Vec::new());
    for (later, &(&b, with_b)) in keys.iter().enumerate() {
        for (earlier, &(&a, with_a)) in keys[..later].iter().enumerate() {
            let expected = weight * presence(with_a) * presence(with_b);
            if company[later] & 1 << earlier == 0 && expected >= MIN_EXPECTED {
                pairs.push((expected, [a, b]));
            }
        }
    }
    pairs.sort_by(|a, b| b.0.total_cmp(&a.0));
    pairs.into_iter().take(MAX_PAIRS).map(|(_, pair)| pair).collect()
}
