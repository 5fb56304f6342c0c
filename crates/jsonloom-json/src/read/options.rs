//! [`Options`]: the settings of a reader, which its setters describe.

use std::fmt;
use std::num::NonZero;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::pointer::Pointer;
use crate::scan::{Format, Syntax};

#[derive(Clone, Debug, Default)]
#[expect(clippy::struct_excessive_bools, reason = "they are independent options")]
pub(super) struct Options {
    pub(super) syntax: Syntax,
    pub(super) at: Option<Pointer>,
    /// Whether `at` leads to objects, and not to arrays.
    pub(super) takes_values: bool,
    pub(super) skip_invalid: bool,
    pub(super) skip_prefix: bool,
    pub(super) allow_empty: bool,
    pub(super) encoding: Option<String>,
    pub(super) threads: Option<NonZero<usize>>,
    pub(super) chunk_size: usize,
    pub(super) cancelled: Arc<AtomicBool>,
    pub(super) spooling: bool,
    pub(super) parts_above: Option<u64>,
    pub(super) keeper: Option<Keeper>,
}

/// The keys of a long object that stay in the spine.
pub(crate) type Kept = Arc<foldhash::HashSet<String>>;

/// Says which keys the long object at a path keeps, unless it must stay whole.
#[derive(Clone)]
pub(super) struct Keeper(pub(super) Arc<KeepKeys>);

type KeepKeys = dyn Fn(&Pointer) -> Option<Vec<String>> + Send + Sync;

impl Keeper {
    pub(super) fn kept_at(&self, path: &Pointer) -> Option<Kept> {
        Some(Arc::new(self.0(path)?.into_iter().collect()))
    }
}

impl fmt::Debug for Keeper {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Keeper").finish_non_exhaustive()
    }
}

/// What tells the documents of a text apart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Framing {
    #[default]
    Json,
    /// Each line has at most one, after a prefix.
    Lines,
    Yaml,
}

impl Options {
    pub(super) fn thread_count(&self) -> usize {
        self.threads.or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZero::get)
    }

    /// The framing of the text that has this name.
    pub(super) fn framing(&self, name: &Path) -> Framing {
        match self.syntax.format.or_else(|| Format::of_name(name)) {
            Some(Format::Yaml) => Framing::Yaml,
            _ if self.skip_prefix => Framing::Lines,
            _ => Framing::Json,
        }
    }
}
