//! [`DefNames`]: distinct names for the entries of `$defs`.

use foldhash::HashMap;

/// Hands out names for definitions, each once.
///
/// ```
/// let mut names = jsonloom_schema::DefNames::new("_");
/// let claimed = ["a", "a_2", "a", "a_2"].map(|name| names.claim(name));
/// assert_eq!(claimed, ["a", "a_2", "a_3", "a_2_2"]);
/// ```
#[derive(Clone, Debug)]
pub struct DefNames {
    separator: &'static str,
    /// Each name that is taken, and the last number that was tried after it.
    taken: HashMap<String, usize>,
}

impl DefNames {
    /// No name is taken. `separator` goes between a name and its number.
    pub fn new(separator: &'static str) -> Self {
        Self { separator, taken: HashMap::default() }
    }

    /// Whether `name` has been handed out.
    pub fn is_taken(&self, name: &str) -> bool {
        self.taken.contains_key(name)
    }

    /// Takes `wanted` if it is free, and else `wanted` with the first number from 2 on that is.
    pub fn claim(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while self.is_taken(&name) {
            let number = self.taken.entry(wanted.to_owned()).or_insert(1);
            *number += 1;
            name = format!("{wanted}{}{number}", self.separator);
        }
        self.taken.insert(name.clone(), 1);
        name
    }
}
