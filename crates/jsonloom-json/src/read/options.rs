//! [`Options`]: the settings of a reader, which its setters describe.

use std::num::NonZero;

use crate::pointer::Pointer;
use crate::scan::Syntax;

#[derive(Clone, Debug, Default)]
pub(super) struct Options {
    pub(super) syntax: Syntax,
    pub(super) at: Option<Pointer>,
    pub(super) skip_invalid: bool,
    pub(super) allow_empty: bool,
    pub(super) encoding: Option<String>,
    pub(super) threads: Option<NonZero<usize>>,
    pub(super) chunk_size: usize,
    pub(super) spooling: bool,
    pub(super) parts_above: Option<u64>,
}
