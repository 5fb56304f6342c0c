//! [`Rule`]: the kinds of rule, and what is believed of each before any data.

/// A kind of rule. Each says that something which was never seen at a place will not come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Rule {
    /// A record has no other keys.
    Keys,
    /// A record lacks none of the keys that it always had.
    Required,
    /// Keys that never stood together never will.
    Apart,
    /// A union has no other tags.
    Tags,
    /// A value is of no other kind.
    Kinds,
    /// A value is never null.
    NotNull,
    /// A number is whole.
    Whole,
    /// An array has no other length.
    Length,
    /// A string has no other format.
    Format,
    /// A string has no other pattern.
    Pattern,
    /// A value stays within round bounds.
    Bounds,
    /// A string is no other word, where its key says that it is from a vocabulary.
    Vocabulary,
    /// A string is no other word, where nothing but the counts says so.
    Values,
    /// g
    Guess,
}

const PRIOR_KEYS: f64 = 0.01;
const OWN_KEYS: f64 = 1.0;
const PEERS_KEYS: f64 = 0.25;
const VARIETY_KEYS: f64 = 1.0;
const WORTH_KEYS: f64 = 1.0;
const PRIOR_REQUIRED: f64 = 0.001;
const PEERS_REQUIRED: f64 = 1.0;
const VARIETY_REQUIRED: f64 = 4.0;
const WORTH_REQUIRED: f64 = 2.0;
const PRIOR_APART: f64 = 0.2;
const WORTH_APART: f64 = 2.0;
const PRIOR_TAGS: f64 = 1.0;
const OWN_TAGS: f64 = 1.0;
const WORTH_TAGS: f64 = 0.3;
const OWN_KINDS: f64 = 1.0;
const PEERS_KINDS: f64 = 1.0;
const WORTH_KINDS: f64 = 1.0;
const PEERS_NOTNULL: f64 = 1.0;
const WORTH_NOTNULL: f64 = 0.3;
const PRIOR_LENGTH: f64 = 0.05;
const WORTH_LENGTH: f64 = 1.0;
const PRIOR_FORMAT: f64 = 0.01;
const WORTH_FORMAT: f64 = 0.05;
const PRIOR_PATTERN: f64 = 0.02;
const WORTH_PATTERN: f64 = 0.05;
const PRIOR_VOCABULARY: f64 = 0.02;
const OWN_VOCABULARY: f64 = 1.0;
const WORTH_VOCABULARY: f64 = 0.1;
const PRIOR_GUESS: f64 = 2.0;
const PRIOR_VALUES: f64 = 0.2;
const OWN_VALUES: f64 = 2.0;
const WORTH_VALUES: f64 = 0.05;
impl Rule { pub(crate) fn weights(self) -> [f64; 5] { match self {
Self::Keys => [PRIOR_KEYS, OWN_KEYS, PEERS_KEYS, VARIETY_KEYS, WORTH_KEYS],
Self::Required => [PRIOR_REQUIRED, 0.0, PEERS_REQUIRED, VARIETY_REQUIRED, WORTH_REQUIRED],
Self::Apart => [PRIOR_APART, 0.0, 0.0, 0.0, WORTH_APART],
Self::Tags => [PRIOR_TAGS, OWN_TAGS, 0.0, 0.0, WORTH_TAGS],
Self::Kinds => [0.0, OWN_KINDS, PEERS_KINDS, 0.0, WORTH_KINDS],
Self::NotNull | Self::Whole => [0.0, 0.0, PEERS_NOTNULL, 0.0, WORTH_NOTNULL],
Self::Length => [PRIOR_LENGTH, 0.0, 0.0, 0.0, WORTH_LENGTH],
Self::Format | Self::Bounds => [PRIOR_FORMAT, 0.0, 0.0, 0.0, WORTH_FORMAT],
Self::Pattern => [PRIOR_PATTERN, 0.0, 0.0, 0.0, WORTH_PATTERN],
Self::Vocabulary => [PRIOR_VOCABULARY, OWN_VOCABULARY, 0.0, 0.0, WORTH_VOCABULARY],
Self::Guess => [PRIOR_GUESS, OWN_VALUES, 0.0, 0.0, WORTH_VALUES],
Self::Values => [PRIOR_VALUES, OWN_VALUES, 0.0, 0.0, WORTH_VALUES],
}}}
