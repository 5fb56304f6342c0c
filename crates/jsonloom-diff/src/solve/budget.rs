//! [`Budget`]: the steps and the memory that a stage of the comparison may take.
//!
//! Memory is counted from the lengths of what is stored, never asked of the allocator, so the same
//! schemas run out at the same point.

use jsonloom_json::with_stack;

use super::Solver;

const FUEL: usize = 40_000_000;
const ROOM: usize = 128 << 20;

/// The bytes of an entry in a hash table, with the table's slack, but not what the entry points to.
pub(crate) const ENTRY: usize = 128;

/// The bytes of stack from one level of the search to the next.
const FRAME: usize = 2_048;

#[derive(Default)]
pub(super) struct Budget {
    /// The steps that are left. There are none once the memory is used up.
    pub(super) fuel: usize,
    /// The most bytes in the graph, in `kept` and in `held` together.
    pub(super) ceiling: usize,
    /// The bytes of what is remembered from one question to the next.
    pub(super) kept: usize,
    /// The bytes of what is dropped at the end of some [`Solver::holding`].
    pub(super) held: usize,
}

impl Solver {
    /// Starts a stage, which has a full budget whatever the earlier ones used.
    pub(crate) fn refuel(&mut self) {
        self.budget.fuel = FUEL;
        self.budget.ceiling = self.memory() + ROOM;
    }

    pub(super) fn memory(&self) -> usize {
        self.graph.bytes() + self.budget.kept + self.budget.held
    }

    /// Pays for some steps, and says whether there was fuel for them and memory is left.
    pub(crate) fn spend(&mut self, steps: usize) -> bool {
        let has_room = self.memory() <= self.budget.ceiling;
        self.budget.fuel = if has_room { self.budget.fuel.saturating_sub(steps) } else { 0 };
        self.budget.fuel > 0
    }

    /// Counts memory that stays in use.
    pub(crate) fn keep(&mut self, bytes: usize) {
        self.budget.kept += bytes;
    }

    /// Counts memory that is in use until the innermost [`Self::holding`] ends.
    pub(crate) fn hold(&mut self, bytes: usize) {
        self.budget.held += bytes;
    }

    /// Does `work` one level deeper, with `bytes` more in use meanwhile.
    pub(crate) fn holding<T>(&mut self, bytes: usize, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.budget.held;
        self.hold(FRAME + bytes);
        let result = with_stack(|| work(self));
        self.budget.held = before;
        result
    }

    /// Ends the count of all that is held outside any [`Self::holding`].
    pub(crate) fn release(&mut self) {
        self.budget.held = 0;
    }
}
