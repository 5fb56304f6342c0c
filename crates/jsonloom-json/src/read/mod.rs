//! [`Reader`]: the documents of many inputs, streamed to all cores.
//!
//! A pass has four steps. `source` opens an input as UTF-8 bytes, and `split` cuts those into
//! chunks; one thread at a time does both, in `feed`. `work` scans a chunk on the thread that took
//! it, and `pass` puts what comes of the chunks back in order.

mod feed;
mod item;
mod options;
mod pass;
mod prefix;
mod report;
mod select;
mod sequence;
mod source;
mod split;
mod work;

use std::fmt;
use std::num::NonZero;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::document::Document;
use crate::error::{Error, ErrorKind};
use crate::pointer::Pointer;
use crate::scan::{Format, Syntax};
use feed::{Feed, Progress};
pub use item::{Item, LongArray, LongObject, Part, Position};
use options::{Keeper, Options};
pub use report::{Occurrences, Report};
use source::Sources;
pub use source::{Input, Rows, expand};

/// Reads documents from its inputs, in as many passes as are asked of it.
///
/// An input holds one document or several, as JSON or YAML, in UTF-8 or UTF-16. It may be
/// compressed, or be a tar or zip of such files. A pass that fails gives the first error in input
/// order, on any number of threads.
///
/// ```
/// use jsonloom_json::Reader;
///
/// let (counts, report) = Reader::new(b"[1, 2]\n[3]\n").each().fold(|| 0, |count, _| *count += 1)?;
/// assert_eq!((counts.iter().sum::<u64>(), report.documents), (3, 3));
/// # Ok::<(), jsonloom_json::Error>(())
/// ```
pub struct Reader {
    sources: Sources,
    options: Options,
    progress: Option<Box<Progress>>,
}

impl Reader {
    /// A size for [`Self::set_parts`] that keeps memory small and leaves most documents whole.
    pub const LARGE_DOCUMENT: u64 = 16 << 20;

    /// A reader of one input. For several, collect them into a reader.
    pub fn new(input: impl Into<Input>) -> Self {
        Self::from_iter([input])
    }

    /// Takes the elements of each top-level array as the documents.
    #[must_use]
    pub fn each(self) -> Self {
        self.at(Pointer::root())
    }

    /// Takes the elements of the arrays at `path` as the documents.
    ///
    /// A document that has nothing or `null` there counts as [unmatched](Report::unmatched).
    #[must_use]
    pub fn at(mut self, path: Pointer) -> Self {
        (self.options.at, self.options.takes_values) = (Some(path), false);
        self
    }

    /// Takes the values of the objects at `path` as the documents, as for an export keyed by id.
    ///
    /// In JSON, each value of a repeated key is one. In all else it is as [`Self::at`].
    ///
    /// ```
    /// use jsonloom_json::{Pointer, Reader};
    ///
    /// let (users, _) = Reader::new(br#"{"u1": 1, "u2": 2}"#).values_at(Pointer::root()).documents()?;
    /// assert_eq!(users[1].to_string(), "2");
    /// # Ok::<(), jsonloom_json::Error>(())
    /// ```
    #[must_use]
    pub fn values_at(mut self, path: Pointer) -> Self {
        (self.options.at, self.options.takes_values) = (Some(path), true);
        self
    }

    /// Accepts what [`Syntax::lenient`] does.
    #[must_use]
    pub fn lenient(mut self, lenient: bool) -> Self {
        self.options.syntax.lenient = lenient;
        self
    }

    /// Reads every input in this format, whatever [its name](Format::of_name).
    #[must_use]
    pub fn format(mut self, format: Format) -> Self {
        self.options.syntax.format = Some(format);
        self
    }

    /// Takes the object or array that ends each line as its document, as in `[INFO] {"a": 1}`.
    ///
    /// Lines that have none count as [plain](Report::plain_lines). YAML is read as ever.
    #[must_use]
    pub fn skip_prefix(mut self, skip_prefix: bool) -> Self {
        self.options.skip_prefix = skip_prefix;
        self
    }

    /// Takes the files that match this glob or another from folders and archives, in place of those
    /// with a JSON extension. Call it before the first pass, which fails if the glob is none.
    ///
    /// A glob without a slash matches names at any depth. One that matches an archive, or ends as
    /// one does, is not applied to its members.
    #[must_use]
    pub fn include(mut self, glob: &str) -> Self {
        self.sources.add_pattern(glob, true);
        self
    }

    /// Takes no file or folder that matches this glob, which is read as in [`Self::include`].
    #[must_use]
    pub fn exclude(mut self, glob: &str) -> Self {
        self.sources.add_pattern(glob, false);
        self
    }

    /// Sets how deep documents may nest, in place of [`Syntax::MAX_DEPTH`].
    #[must_use]
    pub fn max_depth(mut self, max_depth: usize) -> Self {
        self.options.syntax.max_depth = max_depth;
        self
    }

    /// Goes on after invalid text, and notes it in the [`Report`].
    ///
    /// Nothing of an invalid document is handed over, so each is then held in memory whole.
    #[must_use]
    pub fn skip_invalid(mut self, skip_invalid: bool) -> Self {
        self.options.skip_invalid = skip_invalid;
        self
    }

    /// Makes a pass that finds no document a success.
    #[must_use]
    pub fn allow_empty(mut self, allow_empty: bool) -> Self {
        self.options.allow_empty = allow_empty;
        self
    }

    /// Sets the encoding of inputs that have no byte-order mark, by a name such as `windows-1252`.
    /// An unknown name fails the pass.
    #[must_use]
    pub fn encoding(mut self, name: impl Into<String>) -> Self {
        self.options.encoding = Some(name.into());
        self
    }

    /// Sets the most threads that work at once. The default, 0, is one for each core.
    #[must_use]
    pub fn threads(mut self, threads: usize) -> Self {
        self.options.threads = NonZero::new(threads);
        self
    }

    /// Sets about how many bytes a thread takes at a time. It changes no result.
    #[must_use]
    pub fn chunk_size(mut self, bytes: usize) -> Self {
        self.options.chunk_size = bytes.clamp(1, 1 << 30);
        self
    }

    /// Calls `progress` now and then with the bytes that the current pass has read, and their
    /// total if it is known. Both count bytes as they are stored.
    #[must_use]
    pub fn progress(mut self, progress: impl FnMut(u64, Option<u64>) + Send + 'static) -> Self {
        self.progress = Some(Box::new(progress));
        self
    }

    /// Makes passes fail with [`ErrorKind::Cancelled`] soon after `flag` is set. One that waits for
    /// a pipe does so when more comes.
    #[must_use]
    pub fn cancel_on(mut self, flag: Arc<AtomicBool>) -> Self {
        self.options.cancelled = flag;
        self
    }

    /// Does not take this file from a folder, by whatever name it is there. A program that writes
    /// into the folder that it reads can so keep from reading its own output. Call it before the
    /// first pass.
    #[must_use]
    pub fn leave_out(mut self, file: impl Into<PathBuf>) -> Self {
        self.sources.leave_out(file.into());
        self
    }

    /// The most threads that work at once.
    pub fn thread_count(&self) -> usize {
        self.options.thread_count()
    }

    /// The name of the input that is this file, by any name or link, if it is read.
    pub fn input_at(&self, file: &Path) -> Option<&str> {
        self.sources.listing().find(file).map(|input| input.name.as_str())
    }

    /// Lends the reader to `passes`, and then undoes what they have [set](Self::set_parts).
    pub fn restoring<T>(&mut self, passes: impl FnOnce(&mut Self) -> T) -> T {
        let options = self.options.clone();
        let result = passes(self);
        self.options = options;
        result
    }

    /// Sets whether the next passes keep what they read from pipes, in memory and then in a
    /// temporary file. It starts off.
    ///
    /// Every pass replays what was kept and goes on with the live pipe. Once a pass has read
    /// bytes without keeping them, the next fails with [`ErrorKind::SpentPipe`].
    pub fn set_spooling(&mut self, spooling: bool) {
        self.options.spooling = spooling;
    }

    /// Sets whether the next passes hand over documents of more than `above` bytes in [`Part`]s.
    ///
    /// An array is taken apart if only object keys lead to it, it ends more than `above` bytes
    /// into its document, and it is longer than a sixteenth of that. Documents stay whole under
    /// [`each`](Self::each), [`at`](Self::at) and [`skip_invalid`](Self::skip_invalid).
    pub fn set_parts(&mut self, above: Option<u64>) {
        (self.options.parts_above, self.options.keeper) = (above, None);
    }

    /// As [`Self::set_parts`], and long objects are taken apart too, into [`Part::Member`]s.
    ///
    /// `keep` is given such an object's path. It names the keys whose members stay in the spine, or
    /// returns `None` to leave the object there whole. An object is long as an array is, if
    /// besides those keys it has a member for each 16 KiB of `above`, with nothing long inside
    /// them. From there on each member is held whole, and none is dropped for a repeated key.
    pub fn set_parts_with_members(
        &mut self,
        above: u64,
        keep: impl Fn(&Pointer) -> Option<Vec<String>> + Send + Sync + 'static,
    ) {
        self.options.parts_above = Some(above);
        self.options.keeper = Some(Keeper(Arc::new(keep)));
    }

    /// Folds every item into one of several accumulators, one for each thread, and returns them.
    /// There is at least one, and each sees its items in input order.
    ///
    /// # Errors
    /// If an input cannot be read or is not JSON, or there is no document.
    pub fn fold<A: Send>(
        &mut self,
        init: impl Fn() -> A + Sync,
        step: impl Fn(&mut A, Item<'_>) + Sync,
    ) -> Result<(Vec<A>, Report), Error> {
        let work = |accumulator: &mut A, item: Item<'_>| {
            step(accumulator, item);
            None
        };
        self.pass(&init, &work, &mut ControlFlow::Continue)
    }

    /// Runs `work` on every item, with a state for each thread, and gives what it returns to
    /// `sink` in input order.
    ///
    /// If the sink breaks, the pass ends as if the input ended after that item. `work` may have
    /// seen a bounded number of later ones.
    ///
    /// # Errors
    /// As [`Self::fold`]. The sink has then had the outputs from before the error.
    pub fn map<S: Send, T: Send>(
        &mut self,
        init: impl Fn() -> S + Sync,
        work: impl Fn(&mut S, Item<'_>) -> Option<T> + Sync,
        mut sink: impl FnMut(T) -> ControlFlow<()> + Send,
    ) -> Result<Report, Error> {
        Ok(self.pass(&init, &work, &mut sink)?.1)
    }

    /// Collects all documents, whole and in order.
    ///
    /// # Errors
    /// As [`Self::fold`].
    pub fn documents(&mut self) -> Result<(Vec<Document>, Report), Error> {
        let parts_above = self.options.parts_above.take();
        let mut documents = Vec::new();
        let keep = |document| {
            documents.push(document);
            ControlFlow::Continue(())
        };
        let report = self.map(|| (), |(), item| Some(item.node().into()), keep);
        self.options.parts_above = parts_above;
        Ok((documents, report?))
    }

    /// Reads the only input as one document, which keeps its text for [`Document::locator`].
    /// Of the settings, only the format, encoding, leniency and depth apply.
    ///
    /// # Errors
    /// If there is not exactly one file or other input, or it holds anything but one value.
    pub fn document(&mut self) -> Result<Document, Error> {
        match &self.sources.listing().inputs[..] {
            [source] => source.document(&self.options).map_err(|error| error.named(&source.name)),
            _ => Err(self.sources.named(ErrorKind::Expected("exactly one file").into())),
        }
    }

    fn pass<S: Send, T: Send>(
        &mut self,
        init: &(impl Fn() -> S + Sync),
        work: &(impl Fn(&mut S, Item<'_>) -> Option<T> + Sync),
        sink: &mut (impl FnMut(T) -> ControlFlow<()> + Send),
    ) -> Result<(Vec<S>, Report), Error> {
        let listing = self.sources.listing();
        let feed = Feed::new(
            &listing.inputs,
            &self.sources.patterns,
            &self.options,
            self.progress.as_deref_mut(),
        )?;
        let (states, report, matched) =
            pass::run(feed, listing.report.clone(), &self.options, init, work, sink)?;
        if report.documents > 0 || report.stopped || self.options.allow_empty {
            return Ok((states, report));
        }
        Err(match (report.skips.first(), &self.options.at) {
            (Some(first), _) => ErrorKind::AllSkipped(report.skipped, first.clone()).into(),
            (None, Some(path)) if report.unmatched > 0 && !matched => {
                let kind = if self.options.takes_values {
                    ErrorKind::NoObjectAt
                } else {
                    ErrorKind::NothingAt
                };
                self.sources.named(kind(path.clone()).into())
            }
            (None, _) => self.sources.named(ErrorKind::NoDocuments.into()).with_clue(report.clue()),
        })
    }
}

impl Document {
    /// Reads an input that holds exactly one value, unpacked and decoded as a [`Reader`] does it.
    ///
    /// # Errors
    /// If the input cannot be read or is not that.
    pub fn read(input: impl Into<Input>, syntax: Syntax) -> Result<Self, Error> {
        let mut reader = Reader::new(input);
        reader.options.syntax = syntax;
        reader.document()
    }
}

impl<I: Into<Input>> FromIterator<I> for Reader {
    fn from_iter<T: IntoIterator<Item = I>>(inputs: T) -> Self {
        let options = Options { chunk_size: 256 << 10, ..Options::default() };
        let sources = Sources::new(inputs.into_iter().map(Into::into).collect());
        Self { sources, options, progress: None }
    }
}

impl fmt::Debug for Reader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").field("options", &self.options).finish_non_exhaustive()
    }
}
