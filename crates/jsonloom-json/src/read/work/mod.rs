//! [`Worker`]: turns one task into items, on the thread that took it.

mod framing;
mod items;

use std::ops::Range;
use std::path::PathBuf;

use super::feed::{Content, Task};
use super::options::Framing;
use super::report::Omission;
use super::split::{Chunk, Role};
use super::{Item, Occurrences, Options, Position, Report, Rows};
use crate::document::Document;
use crate::error::{Clue, Error, ErrorKind};
use crate::location::{Location, Locator};
use crate::scan::{Blanker, Fault, Scanner, scannable, skip_gap};
use crate::tape::Tape;

/// The counts of a [`Report`].
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tally {
    pub(super) documents: u64,
    pub(super) skipped: u64,
    pub(super) unmatched: u64,
    pub(super) listed_objects: u64,
    pub(super) oddities: [u64; ODDITIES],
}

/// What is read as it is, and reported. Each is an index into lists in this order.
#[derive(Clone, Copy)]
enum Oddity {
    RepeatedKey,
    Prefixed,
    PlainLine,
    UnknownTag,
}

const ODDITIES: usize = 4;

impl Report {
    pub(super) fn oddities(&mut self) -> [&mut Option<Occurrences>; ODDITIES] {
        [
            &mut self.repeated_keys,
            &mut self.prefixed_documents,
            &mut self.plain_lines,
            &mut self.unknown_tags,
        ]
    }
}

/// What came of a task, besides its items.
#[derive(Debug, Default)]
pub(super) struct Outcome {
    pub(super) tally: Tally,
    pub(super) skips: Vec<Error>,
    /// Where the first of each oddity is.
    pub(super) oddities: [Option<Occurrences>; ODDITIES],
    pub(super) omitted: Option<(PathBuf, Omission)>,
    /// The index of its input, unless it held only white space.
    pub(super) content_of: Option<usize>,
    /// Whether it had a container at the path that was asked for.
    pub(super) matched: bool,
    /// If it was a piece of a document, whether that was the last.
    pub(super) last_piece: Option<bool>,
    /// The error that ended it.
    pub(super) error: Option<Error>,
}

/// Takes each item, with the task's counts up to and including it.
pub(super) type Visit<'v> = dyn FnMut(Item<'_>, Tally) + 'v;

/// The buffers that one thread reuses from task to task.
pub(super) struct Worker<'o> {
    options: &'o Options,
    scanner: Scanner,
    tape: Tape<'static>,
    pub(super) chunk: Chunk,
}

impl<'o> Worker<'o> {
    pub(super) fn new(options: &'o Options) -> Self {
        let scanner = Scanner::new(options.syntax);
        Self { options, scanner, tape: Tape::default(), chunk: Chunk::default() }
    }

    pub(super) fn run(&mut self, task: Task<'_>, visit: &mut Visit<'_>) -> Outcome {
        let Self { options, scanner, tape: spare, chunk } = self;
        if !matches!(task.content, Content::Text) {
            *chunk = Chunk::default();
        }
        let taken_apart = match &chunk.role {
            Role::Members(object, _) => Some(&object.path),
            _ => options.at.as_ref().filter(|_| options.takes_values),
        };
        scanner.keeps_repeats_at = taken_apart.map(|path| path.segments().len());
        let locator = Locator::new(&chunk.text, &chunk.anchors);
        let outcome = Outcome::default();
        let mut job = Job {
            options,
            input: &task.input,
            chunk,
            text: &chunk.text,
            locator: &locator,
            visit,
            outcome,
        };
        let result = match task.content {
            Content::Text => {
                let has_content = skip_gap(&chunk.text, 0) < chunk.text.len();
                job.outcome.content_of = has_content.then_some(chunk.position.input());
                let mut tape = Tape { text: scannable(&chunk.text), ..std::mem::take(spare) };
                let result = match chunk.framing {
                    Framing::Json => job.text(scanner, &mut tape),
                    Framing::Lines => job.lines(scanner, &mut tape),
                    Framing::Yaml => job.yaml(&tape.text),
                };
                (spare.slots, spare.decoded) = (tape.slots, tape.decoded);
                result
            }
            Content::Documents(documents, position) => job.ready(documents, position),
            Content::Rows(rows, range, position) => job.rows(scanner, rows, range, position),
            Content::Omitted(input, path, why) => {
                // An archive of which patterns leave nothing is as good as empty.
                job.outcome.content_of = Some(input).filter(|_| why != Omission::Excluded);
                job.outcome.omitted = Some((path, why));
                Ok(())
            }
            Content::Failed(kind) => Err(Error::from(kind).named(&task.input)),
        };
        Outcome { error: result.err(), ..job.outcome }
    }
}

/// A task in progress.
struct Job<'j, 'v> {
    options: &'j Options,
    input: &'j str,
    chunk: &'j Chunk,
    /// The chunk's text, or a row.
    text: &'j [u8],
    locator: &'j Locator<'j>,
    visit: &'j mut Visit<'v>,
    outcome: Outcome,
}

impl Job<'_, '_> {
    #[inline]
    fn note_repeats(&mut self, tape: &Tape<'_>) {
        // The pieces of a spine are read again as a whole.
        if let Some(repeats) = tape.repeats
            && !matches!(self.chunk.role, Role::Check)
        {
            self.note(Oddity::RepeatedKey, repeats.count, repeats.first);
        }
    }

    #[cold]
    fn note(&mut self, oddity: Oddity, count: u64, first: usize) {
        self.outcome.tally.oddities[oddity as usize] += count;
        let known = &mut self.outcome.oddities[oddity as usize];
        if known.is_none() {
            let input = self.input.to_owned();
            *known = self.locator.at(first).map(|location| Occurrences { count, input, location });
        }
    }

    fn rows(
        &mut self,
        scanner: &mut Scanner,
        rows: &dyn Rows,
        range: Range<usize>,
        mut position: Position,
    ) -> Result<(), Error> {
        let (mut spare, mut copy) = (Tape::default(), Vec::new());
        for (line, row) in range.map(|index| (index as u64 + 1, rows.row(index))) {
            let text = if self.options.syntax.lenient { blanked(row, &mut copy) } else { row };
            if text.len() > Tape::MAX_TEXT {
                return Err(Error::from(ErrorKind::TooLarge).named(self.input));
            }
            let anchors = [(0, Location { line, column: 1 })];
            let (locator, outcome) =
                (&Locator::on_one_line(text, &anchors), std::mem::take(&mut self.outcome));
            let mut job = Job { text, locator, visit: self.visit, outcome, ..*self };
            let mut tape = Tape { text: scannable(text), ..std::mem::take(&mut spare) };
            let result = job.row(scanner, &mut tape, position);
            (self.outcome, spare.slots, spare.decoded) = (job.outcome, tape.slots, tape.decoded);
            result?;
            position = position.plus(row.len() as u64 + 1);
        }
        Ok(())
    }

    fn ready(&mut self, documents: &[Document], mut position: Position) -> Result<(), Error> {
        for document in documents {
            self.document(document.root(), |node| position.plus(node.id() as u64))?;
            position = position.plus(document.root().size() as u64);
        }
        Ok(())
    }

    /// Skips an invalid document if that is allowed, and fails if not.
    fn reject(&mut self, fault: Fault) -> Result<(), Error> {
        if !self.options.skip_invalid {
            return Err(self.error(fault));
        }
        self.outcome.tally.skipped += 1;
        if self.outcome.skips.len() < Report::MAX_LISTED {
            self.outcome.skips.push(self.error(fault));
        }
        Ok(())
    }

    fn error(&self, fault: Fault) -> Error {
        let text = &self.text[..self.text.len() - self.chunk.suffix];
        let is_json = self.chunk.framing == Framing::Json && self.chunk.prefix == 0;
        Error::from(fault.kind)
            .with_clue(
                is_json
                    .then(|| Clue::of(text, fault.at.min(text.len()), self.chunk.is_first))
                    .flatten(),
            )
            .at(fault.at, self.locator, text, self.chunk.prefix)
            .named(self.input)
    }
}

/// A row with its comments blanked. One that is not closed stays, for the scanner to refuse.
fn blanked<'r>(row: &'r [u8], copy: &'r mut Vec<u8>) -> &'r [u8] {
    let mut blanker = Blanker::default();
    copy.clear();
    blanker.push(row, copy);
    if blanker.finish(copy) { copy } else { row }
}
