//! [`Feed`]: the work of one pass as a row of [`Task`]s, input after input.

use std::borrow::Cow;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::report::Omission;
use super::source::{self, Archive, Entry, Opened, Origin, Patterns, Rows, Signals, Text};
use super::split::{Chunk, Splitter};
use super::{Input, Options, Position};
use crate::document::Document;
use crate::error::{Error, ErrorKind};

/// Told the bytes read so far, and their total if it is known.
pub(super) type Progress = dyn FnMut(u64, Option<u64>) + Send;

/// About how many bytes of text one value or key of a ready document stands for.
const BYTES_PER_NODE: usize = 16;

/// A share of the work.
pub(super) struct Task<'r> {
    /// The name of the input, or of the member of an archive.
    pub(super) input: Cow<'r, str>,
    pub(super) content: Content<'r>,
    /// About how many bytes of text it is worth.
    pub(super) weight: usize,
}

pub(super) enum Content<'r> {
    /// The chunk that was given to [`Feed::next`].
    Text,
    /// Ready documents, and the position of the first.
    Documents(&'r [Document], Position),
    /// These rows, and the position of the first.
    Rows(&'r dyn Rows, Range<usize>, Position),
    /// A member that is not read, of the input that has this index.
    Omitted(usize, PathBuf, Omission),
    Failed(ErrorKind),
}

enum Current<'r> {
    Nothing,
    Text(Box<Splitter<'r>>),
    Documents(&'r [Document], Position),
    Rows(&'r dyn Rows, usize, Position),
}

pub(super) struct Feed<'r> {
    pub(super) inputs: &'r [Input],
    options: &'r Options,
    patterns: &'r Patterns,
    /// How many inputs have been opened.
    opened: usize,
    current: Current<'r>,
    name: Cow<'r, str>,
    /// The input, if it is an archive.
    archive: Option<Archive>,
    /// Where the next text starts. The members of an archive count as one input.
    next_text: Position,
    progress: Option<(&'r mut Progress, Option<u64>)>,
    pub(super) signals: Arc<Signals>,
}

impl<'r> Feed<'r> {
    pub(super) fn new(
        inputs: &'r [Input],
        patterns: &'r Patterns,
        options: &'r Options,
        progress: Option<&'r mut Progress>,
    ) -> Result<Self, Error> {
        source::encoding(options)?;
        patterns.error.clone().map_or(Ok(()), Err)?;
        let progress = progress.map(|progress| (progress, inputs.iter().map(Input::size).sum()));
        let (opened, name, archive, next_text, signals) = Default::default();
        let current = Current::Nothing;
        Ok(Self {
            inputs,
            options,
            patterns,
            opened,
            current,
            name,
            archive,
            next_text,
            progress,
            signals,
        })
    }

    /// The next task. If it is text, that is put in `chunk`.
    pub(super) fn next(&mut self, chunk: &mut Chunk) -> Option<Task<'r>> {
        let (content, weight) = loop {
            if self.options.cancelled.load(Ordering::Relaxed) {
                break (Content::Failed(ErrorKind::Cancelled), 0);
            } else if let Some(next) = self.next_of_current(chunk) {
                break next;
            }
            let buffer = match std::mem::replace(&mut self.current, Current::Nothing) {
                Current::Text(splitter) => {
                    self.next_text = splitter.end().plus(1);
                    splitter.into_buffer()
                }
                _ => Vec::new(),
            };
            let opened = match self.archive.as_mut().and_then(Archive::next) {
                Some(Entry::Member(path, stored)) => {
                    self.name = path.display().to_string().into();
                    Text::of_member(&path, stored, self.options)
                        .map(|text| self.split(text, false, buffer))
                }
                Some(Entry::Omitted(path, why)) => {
                    break (Content::Omitted(self.opened - 1, path, why), 0);
                }
                Some(Entry::Failed(kind)) => {
                    self.name = self.inputs[self.opened - 1].name.as_str().into();
                    Err(kind)
                }
                None => self.open(self.inputs.get(self.opened)?, buffer),
            };
            if let Err(kind) = opened {
                break (Content::Failed(kind), 0);
            }
        };
        if let Some((progress, total)) = &mut self.progress {
            progress(self.signals.read.load(Ordering::Relaxed), *total);
        }
        Some(Task { input: self.name.clone(), content, weight })
    }

    fn next_of_current(&mut self, chunk: &mut Chunk) -> Option<(Content<'r>, usize)> {
        match &mut self.current {
            Current::Nothing | Current::Documents([], _) => None,
            Current::Text(splitter) => {
                splitter.next(chunk).then_some((Content::Text, chunk.text.len()))
            }
            Current::Rows(rows, next, position) => {
                let (first, mut weight) = (*next, 0);
                while *next < rows.count() && weight < self.options.chunk_size {
                    weight += rows.row(*next).len() + 1;
                    *next += 1;
                }
                let content = Content::Rows(*rows, first..*next, *position);
                *position = position.plus(weight as u64);
                (weight > 0).then_some((content, weight))
            }
            Current::Documents(documents, position) => {
                let (mut len, mut weight) = (0, 0);
                while len < documents.len() && weight < self.options.chunk_size {
                    weight += documents[len].root().size() * BYTES_PER_NODE;
                    len += 1;
                }
                let content = Content::Documents(&documents[..len], *position);
                (*documents, *position) = (&documents[len..], position.plus(weight as u64));
                Some((content, weight))
            }
        }
    }

    fn open(&mut self, input: &'r Input, buffer: Vec<u8>) -> Result<(), ErrorKind> {
        (self.name, self.archive) = (input.name.as_str().into(), None);
        self.next_text = Position::start_of(self.opened);
        self.opened += 1;
        match &input.origin {
            Origin::Documents(documents) => {
                self.current = Current::Documents(documents, self.next_text)
            }
            Origin::Rows(rows) => self.current = Current::Rows(&**rows, 0, self.next_text),
            origin => match input.open(self.options, self.patterns, &self.signals)? {
                Opened::Text(text) => self.split(text, matches!(origin, Origin::Pipe(_)), buffer),
                Opened::Archive(archive) => self.archive = Some(archive),
            },
        }
        Ok(())
    }

    fn split(&mut self, text: Text, live: bool, buffer: Vec<u8>) {
        let splitter = Splitter::new(self.options, self.next_text, text, live, buffer);
        self.current = Current::Text(Box::new(splitter));
    }
}
