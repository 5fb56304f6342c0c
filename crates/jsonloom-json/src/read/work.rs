//! [`Worker`]: turns one task into items, on the thread that took it.

use super::feed::{Content, Task};
use super::select::Selection;
use super::sequence::{next_document, resume};
use super::split::{Chunk, Role};
use super::{Item, LongArray, Occurrences, Options, Part, Position, Report};
use crate::document::Document;
use crate::error::{Error, ErrorKind};
use crate::location::Locator;
use crate::node::Node;
use crate::pointer::{Pointer, Segment};
use crate::scan::{Fault, Scanner, diagnose, scannable, skip_gap, trim_space_end};
use crate::tape::Tape;

/// The counts of a [`Report`].
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tally {
    pub(super) documents: u64,
    pub(super) skipped: u64,
    pub(super) unmatched: u64,
    pub(super) repeated_keys: u64,
    pub(super) prefixed: u64,
}

/// What came of a task, besides its items.
#[derive(Debug, Default)]
pub(super) struct Outcome {
    pub(super) tally: Tally,
    pub(super) skips: Vec<Error>,
    /// Where its first repeated key is, and its first prefixed document.
    pub(super) repeated_key: Option<Occurrences>,
    pub(super) prefixed: Option<Occurrences>,
    /// The index of its input, unless it held only white space.
    pub(super) content_of: Option<usize>,
    /// Whether it had an array at the path that was asked for.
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
        let locator = Locator::new(&chunk.text, &chunk.anchors);
        let outcome = Outcome::default();
        let mut job = Job { options, input: task.input, chunk, locator: &locator, visit, outcome };
        let result = match task.content {
            Content::Text => {
                let mut tape = Tape { text: scannable(&chunk.text), ..std::mem::take(spare) };
                let result = job.text(scanner, &mut tape);
                (spare.slots, spare.decoded) = (tape.slots, tape.decoded);
                result
            }
            Content::Documents(documents, position) => job.ready(documents, position),
            Content::Failed(kind) => Err(Error::from(kind).named(task.input)),
        };
        Outcome { error: result.err(), ..job.outcome }
    }
}

/// A task in progress.
struct Job<'j, 'v> {
    options: &'j Options,
    input: &'j str,
    chunk: &'j Chunk,
    locator: &'j Locator<'j>,
    visit: &'j mut Visit<'v>,
    outcome: Outcome,
}

impl Job<'_, '_> {
    fn text(&mut self, scanner: &mut Scanner, tape: &mut Tape<'_>) -> Result<(), Error> {
        let chunk = self.chunk;
        let text = &chunk.text[..];
        if self.options.at.is_some() && (chunk.prefix > 0 || chunk.suffix > 0) {
            self.outcome.last_piece = Some(chunk.suffix == 0);
        }
        let broken = chunk.end.clone().and_then(Result::err);
        let position = |node: Node<'_>| chunk.position.plus(node.offset() - chunk.prefix);
        let mut start = skip_gap(text, 0);
        self.outcome.content_of = (start < text.len()).then_some(chunk.position.input);
        while start < text.len() {
            let end = match next_document(scanner, tape, start, self.options.skip_invalid) {
                Ok(end) => {
                    self.note_oddities(start, tape);
                    self.document(Node::new(tape, 0), position)?;
                    end
                }
                Err(fault) => {
                    let next = self.options.skip_invalid.then(|| resume(text, start, &fault));
                    let mut fault = match next {
                        // The scanner ran on into the next document, which is not to blame.
                        Some(next) if next <= fault.at && next < text.len() => Fault {
                            kind: ErrorKind::Unclosed,
                            at: trim_space_end(&text[..next]).len(),
                        },
                        _ => diagnose(fault, text),
                    };
                    if fault.kind == ErrorKind::CutOff && broken.is_some() {
                        break;
                    } else if fault.kind == ErrorKind::CutOff && chunk.end.is_none() {
                        fault.kind = ErrorKind::Unclosed;
                    }
                    self.reject(fault)?;
                    next.unwrap_or(text.len())
                }
            };
            start = skip_gap(text, end);
        }
        broken.map_or(Ok(()), |kind| Err(self.error(Fault { kind, at: text.len() })))
    }

    /// Counts what is valid but seldom meant in the document at `start`, which is on `tape`.
    #[inline]
    fn note_oddities(&mut self, start: usize, tape: &Tape<'_>) {
        let (chunk, input, locator) = (self.chunk, self.input, self.locator);
        let at = |offset| {
            Some(Occurrences { count: 1, input: input.to_owned(), location: locator.at(offset)? })
        };
        let Outcome { tally, repeated_key, prefixed, .. } = &mut self.outcome;
        // The pieces of a spine are read again as a whole.
        if let Some(repeats) = tape.repeats
            && !matches!(chunk.role, Role::Check)
        {
            tally.repeated_keys += repeats.count;
            *repeated_key = repeated_key.take().or_else(|| at(repeats.first));
        }
        if chunk.has_prefix_at(start) {
            tally.prefixed += 1;
            *prefixed = prefixed.take().or_else(|| at(start));
        }
    }

    fn ready(&mut self, documents: &[Document], mut position: Position) -> Result<(), Error> {
        for document in documents {
            self.document(document.root(), |node| position.plus(node.id()))?;
            position = position.plus(document.root().size());
        }
        Ok(())
    }

    /// Hands over what is wanted of a document or a piece.
    #[inline]
    fn document(
        &mut self,
        root: Node<'_>,
        position: impl Fn(Node<'_>) -> Position,
    ) -> Result<(), Error> {
        let selection = Selection { prefix: self.chunk.prefix, indices: &self.chunk.indices };
        match (&self.chunk.role, &self.options.at) {
            (Role::Documents, None) => self.hand_over(root, position(root), Part::Whole),
            (Role::Documents, Some(path)) => match selection.arrays(root, path.segments()) {
                Ok(arrays) => {
                    let unmatched = arrays.is_empty() && self.outcome.last_piece.is_none();
                    self.outcome.tally.unmatched += u64::from(unmatched);
                    self.outcome.matched |= !arrays.is_empty();
                    for element in arrays.into_iter().flat_map(|array| selection.elements(array)) {
                        self.hand_over(element, position(element), Part::Whole);
                    }
                }
                Err(node) => {
                    self.reject(Fault {
                        kind: ErrorKind::NotAnArray(node.kind()),
                        at: node.offset(),
                    })?;
                }
            },
            (Role::Check, _) => {}
            (&Role::Elements(ref path, document), _) => {
                let array = follow(root, path).and_then(Node::as_array);
                let first = selection.indices.last().copied().unwrap_or(0);
                for (index, element) in (first..).zip(array.into_iter().flatten()) {
                    if element.offset() >= selection.prefix {
                        self.hand_over(
                            element,
                            position(element),
                            Part::Element { path, index, document },
                        );
                    }
                }
            }
            (Role::Spine(arrays), _) => {
                // A repeated key may have replaced a long array.
                let stands = |array: &&LongArray| {
                    follow(root, &array.path).is_some_and(|node| node.offset() == array.offset)
                };
                let arrays: Vec<_> = arrays.iter().filter(stands).cloned().collect();
                self.hand_over(root, self.chunk.position, Part::Spine(&arrays));
            }
        }
        Ok(())
    }

    #[inline]
    fn hand_over(&mut self, node: Node<'_>, position: Position, part: Part<'_>) {
        self.outcome.tally.documents += u64::from(!matches!(part, Part::Element { .. }));
        let item = Item { node, input: self.input, position, locator: self.locator, part };
        (self.visit)(item, self.outcome.tally);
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
        let text = &self.chunk.text[..self.chunk.text.len() - self.chunk.suffix];
        Error::from(fault.kind)
            .at(fault.at, self.locator, text, self.chunk.prefix)
            .named(self.input)
    }
}

/// The value that a path of object keys leads to.
fn follow<'a>(root: Node<'a>, path: &Pointer) -> Option<Node<'a>> {
    path.segments().iter().try_fold(root, |node, segment| match segment {
        Segment::Key(key) => node.get(key),
        Segment::Any => None,
    })
}
