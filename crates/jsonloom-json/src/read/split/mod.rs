//! [`Splitter`]: cuts one stream into [`Chunk`]s that can be scanned apart.
//!
//! Only one thread can do this at a time, so it looks at as little as it can. Most streams are cut
//! at the last line that must start a document. Only where there is none is the structure walked.

mod chunk;
mod frame;
mod spine;
mod structure;
mod walk;
mod window;

use super::options::Framing;
use super::sequence;
use super::source::{Stream, Text};
use super::{Options, Position};
use crate::error::ErrorKind;
use crate::scan::starts_line_document;
use crate::tape::Tape;
use crate::yaml;
use chunk::last_unblank;
pub(super) use chunk::{Chunk, Role};
use spine::Spine;
use walk::{Cut, CutWalk};
use window::Window;

pub(super) struct Splitter<'o> {
    options: &'o Options,
    origin: Position,
    stream: Stream,
    framing: Framing,
    /// Whether the next read may wait for a writer, so that all that has come should go out first.
    live: bool,
    end: Option<Result<(), ErrorKind>>,
    window: Window,
    walk: CutWalk<'o>,
    /// The next chunk's prefix and indices.
    reopening: (Vec<u8>, Vec<u64>),
    spine: Option<Spine>,
    /// The next chunk's [`Chunk::follows`].
    follows: u8,
    /// No line before this offset is known to start a document.
    searched: u64,
    /// The size at which an uncut window is next scanned.
    scan_at: usize,
    finished: bool,
}

impl<'o> Splitter<'o> {
    /// An uncut window is scanned at this size and at each sixteenfold of it, so that text which
    /// is not JSON is refused before much of it is held.
    const FIRST_CHECK: usize = 2 << 20;

    pub(super) fn new(
        options: &'o Options,
        origin: Position,
        Text { stream, framing }: Text,
        live: bool,
        buffer: Vec<u8>,
    ) -> Self {
        Self {
            options,
            origin,
            stream,
            framing,
            live,
            end: None,
            window: Window::new(buffer),
            walk: CutWalk::new(options, 0),
            reopening: Default::default(),
            spine: None,
            follows: 0,
            searched: 0,
            scan_at: 0,
            finished: false,
        }
    }

    /// The position after all that has been read.
    pub(super) fn end(&self) -> Position {
        self.origin.plus(self.window.end())
    }

    pub(super) fn into_buffer(self) -> Vec<u8> {
        self.window.into_buffer()
    }

    /// Puts the next chunk in `chunk`, whose buffer it reuses. It returns false after the last.
    pub(super) fn next(&mut self, chunk: &mut Chunk) -> bool {
        if self.finished {
            return false;
        }
        if let Some(spine) = self.spine.take_if(|_| !self.walk.in_pieces) {
            *chunk = spine.into_chunk();
            return true;
        }
        self.window.prefer(&mut chunk.text);
        loop {
            let len = self.window.bytes().len();
            let short =
                len < self.options.chunk_size && !self.walk.in_pieces && self.stays_whole(len);
            let cut =
                if short && (self.end.is_some() || !self.live) { None } else { self.find_cut() };
            match cut {
                Some(Cut::Hopeless) => break,
                Some(cut) => {
                    self.cut(cut, chunk);
                    return true;
                }
                None if self.end.is_some() => break,
                None => self.read(),
            }
        }
        self.take(self.window.end(), chunk);
        chunk.end = self.end.take().or(Some(Ok(())));
        self.finished = true;
        true
    }

    fn read(&mut self) {
        let (len, size) = (self.window.bytes().len(), self.options.chunk_size);
        let held = len + self.reopening.0.len() + self.spine.as_ref().map_or(0, Spine::len);
        // The margin is for the brackets that close a piece.
        let room = Tape::MAX_TEXT.saturating_sub(held).saturating_sub(self.walk.closers().count());
        let most = if len < size / 2 { size - len } else { size }.min(room);
        self.end = match self.window.fill(&mut self.stream, most) {
            _ if most == 0 => Some(Err(ErrorKind::TooLarge)),
            Ok(0) => Some(Ok(())),
            Ok(_) => None,
            Err(error) => Some(Err(error.into())),
        };
    }

    /// Whether a text of this length is too short to hold a document that must come in parts.
    fn stays_whole(&self, len: usize) -> bool {
        self.options.skip_invalid
            || self.options.parts_above.is_none_or(|above| len as u64 <= above)
    }

    fn find_cut(&mut self) -> Option<Cut> {
        if self.framing == Framing::Json {
            return self.find_json_cut();
        }
        let len = if self.framing == Framing::Yaml {
            self.last_line(yaml::MARKER, yaml::is_boundary)
        } else {
            self.last_line(1, |text, at| {
                text[at - 1] == b'\n' || text.get(at).is_some_and(|&it| it != b'\n')
            })
        };
        // No text has a zero, and no more of what is none need be held.
        let text = self.window.bytes();
        if len.is_none()
            && self.framing == Framing::Yaml
            && text.len() >= Self::FIRST_CHECK
            && text.ends_with(&[0])
        {
            return Some(Cut::Hopeless);
        }
        len.map(|len| Cut::Between(self.window.start + len as u64))
    }

    fn find_json_cut(&mut self) -> Option<Cut> {
        let starts_document = |text: &[u8], at| {
            // JSON5 lets a string go on after a backslash.
            starts_line_document(text, at)
                && !matches!(text[..at].trim_ascii_end(), [] | [.., b'\\'])
        };
        if !self.walk.in_pieces
            && let Some(len) =
                self.last_line(1, starts_document).filter(|&len| self.stays_whole(len))
        {
            return Some(Cut::Between(self.window.start + len as u64));
        }
        let text = self.window.bytes();
        if self.options.skip_invalid {
            // Structure says nothing about invalid text: only the scanner knows where it resumes.
            if text.len() < self.scan_at {
                return None;
            }
            self.scan_at = if text.len() < 16 << 10 { 0 } else { text.len().saturating_mul(2) };
            let len = sequence::settled_len(text, self.options);
            return (len > 0).then_some(Cut::Between(self.window.start + len as u64));
        }
        let cut = self.walk.next_cut(&self.window);
        if cut.is_none() && text.len() >= self.scan_at.max(Self::FIRST_CHECK) {
            self.scan_at = text.len().saturating_mul(16);
            if sequence::is_hopeless(&[&self.reopening.0, text].concat(), self.options) {
                return Some(Cut::Hopeless);
            }
        }
        cut
    }

    /// The length of the window up to its last line that passes a test, which looks at most
    /// `reach` bytes into the line.
    fn last_line(&mut self, reach: usize, passes: impl Fn(&[u8], usize) -> bool) -> Option<usize> {
        let text = self.window.bytes();
        let from = self.searched.saturating_sub(self.window.start + reach as u64) as usize;
        self.searched = self.window.end();
        let starts = memchr::memrchr2_iter(b'\n', b'\r', &text[from..]);
        starts.map(|at| from + at + 1).find(|&at| passes(text, at))
    }

    fn cut(&mut self, cut: Cut, chunk: &mut Chunk) {
        let (Cut::Between(at) | Cut::Inside(at) | Cut::Opening(at) | Cut::Closing(at, _)) = cut
        else {
            return;
        };
        self.take(at, chunk);
        let between = matches!(cut, Cut::Between(_));
        if !between && self.options.at.is_none() {
            let spine = self.spine.get_or_insert_with(|| Spine::new(chunk.position));
            chunk.role = spine.add(chunk, cut, &mut self.walk, self.window.location);
        }
        if between || !self.walk.is_open() {
            self.walk = CutWalk::new(self.options, at);
        } else {
            let len = chunk.text.len();
            chunk.text.extend(self.walk.closers());
            chunk.suffix = chunk.text.len() - len;
            self.reopening = self.walk.reopen(cut);
        }
    }

    /// Makes a chunk of the window's bytes before `at`.
    fn take(&mut self, at: u64, chunk: &mut Chunk) {
        let (prefix, indices) = std::mem::take(&mut self.reopening);
        *chunk = Chunk {
            text: std::mem::take(&mut chunk.text),
            prefix: prefix.len(),
            indices,
            position: self.origin.plus(self.window.start),
            framing: self.framing,
            is_first: self.window.start == 0,
            anchors: vec![(prefix.len(), self.window.location)],
            follows: self.follows,
            ..Chunk::default()
        };
        self.window.take(at, &prefix, &mut chunk.text);
        self.follows = last_unblank(&chunk.text).unwrap_or(self.follows);
        self.scan_at = 0;
    }
}
