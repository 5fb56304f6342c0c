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
    /// A string is no other word, where only the counts say so.
    Values,
    /// A string is no other word, where even the counts say little: there was one word, or the words
    /// were the elements of a list.
    Guess,
}

/// How a kind of rule is weighed. `docs/methods/constants.md` has what moves when a weight doubles.
///
/// The first five count surprises, so more of any drops rules: recall rises and less is caught.
#[derive(Clone, Copy, Default)]
pub(crate) struct Weights {
    /// The surprises that are expected with no sign of any.
    pub(crate) prior: f64,
    /// A further chance of this over the square of the documents, which a handful cannot outweigh.
    pub(crate) thin: f64,
    /// The surprises to come for each one that the place has had.
    pub(crate) own: f64,
    /// The surprises to come for each one that other places have had on average.
    pub(crate) peers: f64,
    /// How many times more those count where all of the place's own things vary.
    pub(crate) variety: f64,
    /// How much of all broken data such rules catch. More keeps them longer, at others' cost.
    pub(crate) worth: f64,
}

impl Rule {
    pub(crate) fn weights(self) -> Weights {
        let none = Weights::default();
        // These rules are wrong at once if the few documents seen were alike by chance.
        let wary = Weights { thin: 1.0, ..none };
        match self {
            Self::Keys => {
                Weights { prior: 0.02, own: 1.0, peers: 0.125, variety: 1.0, worth: 4.0, ..wary }
            }
            Self::Required => {
                Weights { prior: 0.001, peers: 1.0, variety: 8.0, worth: 2.0, ..none }
            }
            Self::Apart => Weights { prior: 0.2, worth: 2.0, ..none },
            Self::Tags => Weights { prior: 1.0, own: 1.0, worth: 1.2, ..none },
            Self::Kinds => Weights { own: 1.0, peers: 1.0, worth: 0.05, ..none },
            Self::NotNull | Self::Whole => Weights { peers: 1.0, worth: 0.02, ..none },
            Self::Length => Weights { prior: 0.05, worth: 1.0, ..none },
            Self::Format | Self::Bounds => Weights { prior: 0.01, worth: 0.05, ..wary },
            Self::Pattern => Weights { prior: 0.02, worth: 0.05, ..wary },
            // Words have a longer tail than Good and Turing's estimate sees.
            Self::Vocabulary => Weights { prior: 0.01, own: 2.0, worth: 0.1, ..wary },
            Self::Values => Weights { prior: 0.05, own: 4.0, worth: 0.1, ..wary },
            Self::Guess => Weights { prior: 2.0, own: 4.0, worth: 0.1, ..none },
        }
    }
}
