//! The shape that some strings share, be they a map's keys or a field's values.
//!
//! Both start with a literal [`prefix`]. What follows is a set of characters for `keys`, which must
//! be quick to match, and a row of runs for `values`.

mod keys;
mod values;

pub(crate) use keys::key_pattern;
pub(crate) use values::value_pattern;

/// What all texts start with, up to where a word or number that varies begins.
fn prefix<'k>(texts: &[&'k str]) -> Option<&'k str> {
    let first = *texts.first()?;
    let shared = |text: &&str| first.bytes().zip(text.bytes()).take_while(|(a, b)| a == b).count();
    let common = first.get(..texts.iter().map(shared).min()?).filter(|common| common.is_ascii())?;
    // A number is data even if the sample shows only one, such as the year of a date.
    let stem = common.split(|c: char| c.is_ascii_digit()).next()?;
    let number_follows = |text: &&str| text[stem.len()..].starts_with(|c: char| c.is_ascii_digit());
    Some(if texts.iter().all(number_follows) {
        stem
    } else {
        stem.trim_end_matches(char::is_alphabetic)
    })
}
