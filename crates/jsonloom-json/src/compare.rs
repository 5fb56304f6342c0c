//! Equality and hashing of values as JSON Schema defines them.

use std::hash::{Hash, Hasher};

use foldhash::{HashMap, HashMapExt};
use xxhash_rust::xxh3::xxh3_64_with_seed;

use crate::node::{Array, Node, Object, Value};
use crate::stack::with_stack;

/// Up to this many items, comparing every pair beats building a table.
const FEW: usize = 8;

impl Node<'_> {
    /// A hash that equal values share, the same on every machine and in every run.
    pub fn fingerprint(self) -> u64 {
        let mix = |seed, hash: u64| xxh3_64_with_seed(&hash.to_le_bytes(), seed);
        match self.value() {
            Value::Null => mix(0, 0),
            Value::Boolean(boolean) => mix(1, boolean.into()),
            Value::Number(number) => mix(2, number.fingerprint()),
            Value::String(string) => xxh3_64_with_seed(string.as_bytes(), 3),
            Value::Array(array) => {
                with_stack(|| array.iter().fold(4, |hash, item| mix(hash, item.fingerprint())))
            }
            Value::Object(object) => with_stack(|| {
                let members = object
                    .iter()
                    .map(|(key, value)| xxh3_64_with_seed(key.as_bytes(), value.fingerprint()));
                mix(5, members.fold(0, u64::wrapping_add))
            }),
        }
    }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        match (self.value(), other.value()) {
            (Value::Null, Value::Null) => true,
            (Value::Boolean(a), Value::Boolean(b)) => a == b,
            (Value::Number(a), Value::Number(b)) => a == b,
            (Value::String(a), Value::String(b)) => a == b,
            _ if self.size() != other.size() => false,
            (Value::Array(a), Value::Array(b)) => with_stack(|| a.iter().eq(b)),
            (Value::Object(a), Value::Object(b)) => with_stack(|| same_members(a, b)),
            _ => false,
        }
    }
}

impl Eq for Node<'_> {}

impl Hash for Node<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.fingerprint());
    }
}

fn same_members(a: Object<'_>, b: Object<'_>) -> bool {
    if a.len() != b.len() {
        false
    } else if a.keys().eq(b.keys()) {
        a.iter().eq(b)
    } else {
        let b: HashMap<_, _> = b.iter().collect();
        a.iter().all(|(key, value)| b.get(key) == Some(&value))
    }
}

impl Array<'_> {
    /// The indices of the first element that equals an earlier one: the earlier, then the later.
    ///
    /// It takes time linear in the array's size.
    pub fn first_duplicate(self) -> Option<(usize, usize)> {
        let mut elements = self.iter().enumerate();
        if self.len() <= FEW {
            return elements.skip(1).find_map(|(later, element)| {
                let earlier = self.iter().take(later).position(|other| other == element)?;
                Some((earlier, later))
            });
        }
        let mut seen = HashMap::with_capacity(self.len());
        elements.find_map(|(later, element)| Some((seen.insert(element, later)?, later)))
    }
}
