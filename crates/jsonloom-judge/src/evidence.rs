//! [`Evidence`]: the counts that a verdict rests on.

/// How often something was seen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub(crate) times: u64,
    pub(crate) documents: u64,
}

impl Tally {
    /// So many times, in so many documents.
    pub fn new(times: u64, documents: u64) -> Self {
        Self { times, documents }
    }
}

/// What was seen at one place in the documents.
#[derive(Clone, Copy, Debug)]
pub struct Evidence<'e> {
    pub(crate) place: Tally,
    pub(crate) cases: u64,
    pub(crate) things: &'e [Tally],
}

impl<'e> Evidence<'e> {
    /// Of the values at a `place`, the rule is about so many `cases`, such as its objects. They
    /// showed these distinct `things`, such as keys.
    pub fn new(place: Tally, cases: u64, things: &'e [Tally]) -> Self {
        Self { place, cases, things }
    }
}
