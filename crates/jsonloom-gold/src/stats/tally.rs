//! [`Tally`]: how often something was seen, and in how many documents.

/// A count of sightings and of the documents that had any.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tally {
    pub(crate) count: u64,
    pub(crate) documents: u64,
    /// While folding, the number of the document that had the last sighting.
    last: u64,
}

impl Tally {
    pub(crate) fn new(count: u64, documents: u64) -> Self {
        Self { count, documents, last: 0 }
    }

    /// Counts a sighting in the document of this number, which counts from 1.
    #[inline]
    pub(crate) fn add(&mut self, document: u64) {
        self.count += 1;
        self.add_document(document);
    }

    /// Counts the document alone, for a sighting that is counted apart.
    #[inline]
    pub(crate) fn add_document(&mut self, document: u64) {
        self.documents += u64::from(self.last != document);
        self.last = document;
    }

    /// Adds the sightings of `other`.
    ///
    /// Siblings that a cap has `pooled` may share documents, and nothing says how many. There
    /// every sighting counts as a document, which gives the same sum whenever the cap was hit.
    pub(crate) fn merge(&mut self, other: Self, pooled: bool) {
        self.count = self.count.saturating_add(other.count);
        self.documents =
            if pooled { self.count } else { self.documents.saturating_add(other.documents) };
    }
}
