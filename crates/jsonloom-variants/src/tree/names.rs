//! [`leaf_name`]: what the definition of a leaf is called.

use jsonloom_json::Node;

/// The longest that one key or value gets in a name.
const MAX_LEN: usize = 40;

/// A name for the leaf that these keys and values lead to, from the last two of them.
///
/// `"tv-episode"` under `"track"` gives `TrackTvEpisode`. A value that says nothing alone comes
/// with its key, as in `Version2`.
pub(super) fn leaf_name(tags: &[(Vec<&str>, Node<'_>)]) -> String {
    let mut name = String::new();
    for (keys, value) in &tags[tags.len().saturating_sub(2)..] {
        let word = capitalize(&value.as_str().map_or_else(|| value.to_string(), str::to_owned));
        let is_telling = word.len() > 1
            && word.starts_with(char::is_alphabetic)
            && !["True", "False", "Null"].contains(&word.as_str());
        if !is_telling {
            name += &capitalize(keys.last().unwrap_or(&""));
        }
        name += &word;
    }
    if !name.starts_with(char::is_alphabetic) {
        name.insert_str(0, "Variant");
    }
    name
}

/// The ASCII letters and digits of `text`, with each run of them capitalized.
fn capitalize(text: &str) -> String {
    let words = text.split(|c: char| !c.is_ascii_alphanumeric()).flat_map(|word| {
        word.char_indices().map(|(at, c)| if at == 0 { c.to_ascii_uppercase() } else { c })
    });
    words.take(MAX_LEN).collect()
}
