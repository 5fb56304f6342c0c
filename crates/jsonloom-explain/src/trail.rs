//! [`Trail`]: a path that costs the same at any depth.

use jsonloom_json::{Pointer, Segment};

use crate::words;

/// How many steps below its start a path is kept whole, and so can be given in a hint. Whole paths
/// at every depth would cost the square of it. `--path` starts further down.
pub(crate) const MAX_WHOLE: usize = 64;

/// A path, of which only the ends are kept once it is very long.
#[derive(Clone, Debug, Default)]
pub(crate) struct Trail {
    steps: Vec<Segment>,
    /// How many steps it is below its start.
    depth: usize,
}

impl Trail {
    pub(crate) fn new(start: &Pointer) -> Self {
        Self { steps: start.segments().to_vec(), depth: 0 }
    }

    pub(crate) fn join(&self, step: impl Into<Segment>) -> Self {
        let mut steps = if self.depth < MAX_WHOLE {
            self.steps.clone()
        } else {
            // One step more than is shown, so that it is shown as cut.
            let (start, end) = (words::MAX_STEPS / 2, self.steps.len() - words::MAX_STEPS / 2);
            [&self.steps[..start], &self.steps[end..]].concat()
        };
        steps.push(step.into());
        Self { steps, depth: self.depth + 1 }
    }

    pub(crate) fn whole(&self) -> Option<Pointer> {
        (self.depth <= MAX_WHOLE).then(|| self.steps.iter().cloned().collect())
    }

    pub(crate) fn label(&self) -> String {
        words::path(&self.steps)
    }
}
