//! YAML to tape. `granit-parser` gives the events, `compose` makes values of them, and `merge`
//! settles their keys. Offsets on the tape are those of the YAML text.

#[cfg(feature = "yaml")]
mod compose;
mod markers;
#[cfg(feature = "yaml")]
mod merge;
#[cfg(feature = "yaml")]
mod scalar;

use std::ops::ControlFlow;

use crate::tape::Tape;
#[cfg(feature = "yaml")]
pub(crate) use compose::documents;
pub(crate) use markers::{MARKER, is_boundary};

/// The tags of a document that mean nothing here: how many, and the offset of the first.
#[derive(Clone, Copy, Debug)]
pub(crate) struct UnknownTags {
    pub(crate) count: u64,
    pub(crate) first: usize,
}

/// Takes a document, which is alone on its tape.
pub(crate) type Visit<'v> = dyn FnMut(&Tape<'_>, Option<UnknownTags>) -> ControlFlow<()> + 'v;

#[cfg(not(feature = "yaml"))]
pub(crate) fn documents(
    _: &[u8],
    _: &str,
    range: std::ops::Range<usize>,
    _: crate::scan::Syntax,
    _: &mut Visit<'_>,
) -> Result<(), crate::scan::Fault> {
    Err(crate::scan::Fault { kind: crate::ErrorKind::Unsupported("YAML"), at: range.start })
}
