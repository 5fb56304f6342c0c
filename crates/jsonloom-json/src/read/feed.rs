//! [`Feed`]: the work of one pass as a row of [`Task`]s, input after input.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::source::{self, Origin, Signals};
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
    pub(super) input: &'r str,
    pub(super) content: Content<'r>,
    /// About how many bytes of text it is worth.
    pub(super) weight: usize,
}

pub(super) enum Content<'r> {
    /// The chunk that was given to [`Feed::next`].
    Text,
    /// Ready documents, and the position of the first.
    Documents(&'r [Document], Position),
    Failed(ErrorKind),
}

enum Current<'r> {
    Nothing,
    Text(Box<Splitter<'r>>),
    Documents(&'r [Document], Position),
}

pub(super) struct Feed<'r> {
    pub(super) inputs: &'r [Input],
    options: &'r Options,
    /// How many inputs have been opened.
    opened: usize,
    current: Current<'r>,
    progress: Option<(&'r mut Progress, Option<u64>)>,
    pub(super) signals: Arc<Signals>,
}

impl<'r> Feed<'r> {
    pub(super) fn new(
        inputs: &'r [Input],
        options: &'r Options,
        progress: Option<&'r mut Progress>,
    ) -> Result<Self, Error> {
        source::encoding(options)?;
        let progress = progress.map(|progress| (progress, inputs.iter().map(Input::size).sum()));
        let signals = Arc::default();
        Ok(Self { inputs, options, opened: 0, current: Current::Nothing, progress, signals })
    }

    /// The next task. If it is text, that is put in `chunk`.
    pub(super) fn next(&mut self, chunk: &mut Chunk) -> Option<Task<'r>> {
        let (content, weight) = loop {
            if let Some(next) = self.next_of_current(chunk) {
                break next;
            }
            let input = self.inputs.get(self.opened)?;
            let opened = self.open(input);
            self.opened += 1;
            match opened {
                Ok(current) => self.current = current,
                Err(kind) => break (Content::Failed(kind), 0),
            }
        };
        if let Some((progress, total)) = &mut self.progress {
            progress(self.signals.read.load(Ordering::Relaxed), *total);
        }
        Some(Task { input: &self.inputs[self.opened - 1].name, content, weight })
    }

    fn next_of_current(&mut self, chunk: &mut Chunk) -> Option<(Content<'r>, usize)> {
        match &mut self.current {
            Current::Nothing | Current::Documents([], _) => None,
            Current::Text(splitter) => {
                splitter.next(chunk).then_some((Content::Text, chunk.text.len()))
            }
            Current::Documents(documents, position) => {
                let (mut len, mut weight) = (0, 0);
                while len < documents.len() && weight < self.options.chunk_size {
                    weight += documents[len].root().size() * BYTES_PER_NODE;
                    len += 1;
                }
                let content = Content::Documents(&documents[..len], *position);
                (*documents, *position) = (&documents[len..], position.plus(weight));
                Some((content, weight))
            }
        }
    }

    fn open(&mut self, input: &'r Input) -> Result<Current<'r>, ErrorKind> {
        let buffer = match std::mem::replace(&mut self.current, Current::Nothing) {
            Current::Text(splitter) => splitter.into_buffer(),
            _ => Vec::new(),
        };
        if let Origin::Documents(documents) = &input.origin {
            return Ok(Current::Documents(documents, Position { input: self.opened, offset: 0 }));
        }
        let stream = input.open(self.options, &self.signals)?;
        let live = matches!(input.origin, Origin::Pipe(_));
        Ok(Current::Text(Box::new(Splitter::new(self.options, self.opened, stream, live, buffer))))
    }
}
