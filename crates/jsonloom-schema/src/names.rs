//! [`DefNames`]: distinct names for the entries of `$defs`.

use foldhash::HashMap;

/// The longest name, in characters, before any number that sets it apart.
const MAX_NAME: usize = 60;

/// `words` as a name that code generators take as it is. It is empty if there are no words.
///
/// ```
/// use jsonloom_schema::type_name;
///
/// assert_eq!(["pull_request", "HTTP 2", "sælger"].map(type_name), ["PullRequest", "Http2", "Saelger"]);
/// ```
pub fn type_name(words: &str) -> String {
    let words: String = words.chars().take(4 * MAX_NAME).collect();
    let (words, mut name) = (deunicode::deunicode(&words), String::new());
    for word in words.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()) {
        let (first, rest) = word.split_at(1);
        name.push_str(&first.to_ascii_uppercase());
        let shouts = !rest.contains(|c: char| c.is_ascii_lowercase());
        name.push_str(&if shouts { rest.to_ascii_lowercase() } else { rest.to_owned() });
    }
    name.truncate(MAX_NAME);
    name
}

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
