//! [`KeyOrder`]: the order in which keys are printed.

use std::hash::{Hash, Hasher};

use foldhash::HashMap;

/// The keys that are printed first, in this order. Any others follow, sorted.
///
/// It changes no meaning, so all orders are equal to one another.
#[derive(Clone, Debug, Default)]
pub struct KeyOrder(Vec<String>);

impl KeyOrder {
    /// Moves or adds `key` to the front.
    pub fn lead_with(&mut self, key: &str) {
        self.0.retain(|other| other != key);
        self.0.insert(0, key.to_owned());
    }

    /// Puts `items`, which are sorted by `key`, in this order.
    pub fn arrange<T>(&self, items: impl IntoIterator<Item = T>, key: fn(&T) -> &str) -> Vec<T> {
        let ranks: HashMap<_, _> = self.0.iter().map(String::as_str).zip(0..).collect();
        let mut items: Vec<_> = items.into_iter().collect();
        items.sort_by_cached_key(|item| ranks.get(key(item)).copied().unwrap_or(usize::MAX));
        items
    }
}

impl<K: Into<String>> FromIterator<K> for KeyOrder {
    fn from_iter<I: IntoIterator<Item = K>>(keys: I) -> Self {
        Self(keys.into_iter().map(Into::into).collect())
    }
}

impl PartialEq for KeyOrder {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for KeyOrder {}

impl Hash for KeyOrder {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}
