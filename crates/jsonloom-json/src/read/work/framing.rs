//! Finds the documents in a task's text, by what tells them apart.

use std::cell::Cell;
use std::ops::{ControlFlow, Range};

use super::{Job, Oddity};
use crate::error::{Error, ErrorKind};
use crate::node::Node;
use crate::read::Position;
use crate::read::prefix::find_document;
use crate::read::sequence::{next_document, resume};
use crate::scan::{Fault, Scanner, diagnose, skip_gap, trim_space_end};
use crate::tape::Tape;
use crate::yaml;

impl<'j> Job<'j, '_> {
    pub(super) fn text(&mut self, scanner: &mut Scanner, tape: &mut Tape<'_>) -> Result<(), Error> {
        let chunk = self.chunk;
        let text = &chunk.text[..];
        if self.options.at.is_some() && (chunk.prefix > 0 || chunk.suffix > 0) {
            self.outcome.last_piece = Some(chunk.suffix == 0);
        }
        let position = |node: Node<'_>| chunk.position.plus((node.offset() - chunk.prefix) as u64);
        let mut start = skip_gap(text, 0);
        while start < text.len() {
            let end = match next_document(scanner, tape, start, self.options.skip_invalid) {
                Ok(end) => {
                    self.note_repeats(tape);
                    if chunk.has_prefix_at(start) {
                        self.note(Oddity::Prefixed, 1, start);
                    }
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
                    if fault.kind == ErrorKind::CutOff && chunk.is_broken() {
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
        self.end()
    }

    /// Fails if the stream did, after this chunk.
    fn end(&self) -> Result<(), Error> {
        match self.chunk.end.clone() {
            Some(Err(kind)) => {
                Err(self.error(Fault { kind, at: self.chunk.text.len() }).with_clue(None))
            }
            _ => Ok(()),
        }
    }

    /// The stretches of the chunk that start with a line which passes a test. If the stream broke
    /// off, the last is not all there, and is left out.
    fn stretches(
        &self,
        starts_one: fn(&[u8], usize) -> bool,
    ) -> impl Iterator<Item = Range<usize>> + use<'j> {
        let (text, mut start) = (&self.chunk.text[..], 0);
        let lines = memchr::memchr2_iter(b'\n', b'\r', text).map(|at| at + 1);
        let last = (!self.chunk.is_broken()).then_some(text.len());
        let ends = lines.filter(move |&at| starts_one(text, at)).chain(last);
        ends.map(move |end| std::mem::replace(&mut start, end)..end)
    }

    pub(super) fn lines(
        &mut self,
        scanner: &mut Scanner,
        whole: &mut Tape<'_>,
    ) -> Result<(), Error> {
        let (chunk, mut tape) = (self.chunk, Tape::default());
        for line in self.stretches(|_, _| true) {
            let text = &chunk.text[..line.end];
            let start = skip_gap(text, line.start);
            if start == line.end {
                continue;
            }
            tape.text = whole.text[..trim_space_end(text).len()].into();
            match find_document(scanner, &mut tape, start) {
                Ok(true) => {
                    self.note_repeats(&tape);
                    self.document(Node::new(&tape, 0), |node| {
                        chunk.position.plus(node.offset() as u64)
                    })?;
                }
                Ok(false) => self.note(Oddity::PlainLine, 1, start),
                Err(fault) => self.reject(diagnose(fault, text))?,
            }
        }
        self.end()
    }

    pub(super) fn yaml(&mut self, whole: &str) -> Result<(), Error> {
        let chunk = self.chunk;
        for stream in self.stretches(yaml::is_boundary) {
            let (mut result, latest) = (Ok(()), Cell::new(stream.start));
            // What an alias stands for is written earlier, but must not be ordered so.
            let position = |node: Node<'_>| {
                latest.set(latest.get().max(node.offset()));
                chunk.position.plus(latest.get() as u64).ranked(node.id())
            };
            let parsed = yaml::documents(
                &chunk.text,
                whole,
                stream,
                self.options.syntax,
                &mut |tape, tags| {
                    self.note_repeats(tape);
                    tags.into_iter()
                        .for_each(|tags| self.note(Oddity::UnknownTag, tags.count, tags.first));
                    result = self.document(Node::new(tape, 0), position);
                    if result.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
                },
            );
            result?;
            parsed.or_else(|fault| self.reject(fault))?;
        }
        self.end()
    }

    /// Hands over the document of one row, which is all of its text.
    pub(super) fn row(
        &mut self,
        scanner: &mut Scanner,
        tape: &mut Tape<'_>,
        position: Position,
    ) -> Result<(), Error> {
        let (text, start) = (self.text, skip_gap(self.text, 0));
        if start == text.len() {
            return Ok(());
        }
        match scanner.value(tape, start).map(|end| skip_gap(text, end)) {
            Ok(end) if end == text.len() => {
                self.note_repeats(tape);
                self.document(Node::new(tape, 0), |node| position.plus(node.offset() as u64))
            }
            Ok(at) => self.reject(Fault { kind: ErrorKind::Expected("the end of the row"), at }),
            Err(fault) => self.reject(diagnose(fault, text)),
        }
    }
}
