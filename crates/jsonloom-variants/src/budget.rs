//! [`Budget`]: a count of steps that bounds both time and memory.

use jsonloom_json::Node;

/// The steps that a search has taken, and how many it may take.
///
/// A step is about one comparison. Whatever is kept in memory costs about a step for each byte.
#[derive(Debug)]
pub(crate) struct Budget {
    limit: u64,
    spent: u64,
}

impl Budget {
    pub(crate) fn new(limit: u64) -> Self {
        Self { limit, spent: 0 }
    }

    /// A budget of `limit`, or else one that grows with the documents.
    pub(crate) fn for_documents(limit: Option<u64>, documents: &[Node<'_>]) -> Self {
        const BASE: u64 = 200_000_000;
        const PER_VALUE: u64 = 100;
        let size: u64 = documents.iter().map(|document| document.size() as u64).sum();
        Self::new(limit.unwrap_or(BASE + PER_VALUE * size))
    }

    pub(crate) fn spend(&mut self, steps: usize) {
        self.spent = self.spent.saturating_add(steps as u64);
    }

    pub(crate) fn spent(&self) -> u64 {
        self.spent
    }

    pub(crate) fn left(&self) -> u64 {
        self.limit.saturating_sub(self.spent)
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.left() == 0
    }
}
