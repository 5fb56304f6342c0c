//! [`CutWalk`]: follows the structure of the text to find where it may be cut.
//!
//! Between documents a cut needs nothing more. A cut inside a document makes a *piece*: closing
//! brackets are added to the text before it, and the text after it gets a prefix that opens the
//! same containers. Each piece is then JSON by itself, and is valid just if its share of the
//! document is.

use super::structure::Structure;
use super::window::Window;
use crate::document::Document;
use crate::pointer::{Pointer, Segment};
use crate::read::Options;
use crate::scan::{Syntax, awaits_value, trim_space_end};

/// A place to cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cut {
    /// Between documents.
    Between(u64),
    /// Before a comma, or at the end of a document that is in pieces.
    Inside(u64),
    /// After the bracket that opens a long array.
    Opening(u64),
    /// After the bracket that closes a long array, which had this many elements.
    Closing(u64, u64),
    /// Nowhere: the text cannot be valid, as when it nests too deep.
    Hopeless,
}

/// An open array or object that the walk looks into.
#[derive(Debug)]
struct Frame {
    is_object: bool,
    start: u64,
    /// How many commas it has had.
    index: u64,
    /// Where the current member starts, and its key as written.
    member: u64,
    key: Vec<u8>,
    /// Whether the path whose elements are wanted leads here or through here.
    on_path: bool,
}

impl Frame {
    fn segment(&self) -> Segment {
        if !self.is_object {
            return Segment::Key(self.index.to_string());
        }
        // A key that does not parse fails the piece that holds it.
        let member = [b"{", &self.key[..], b":0}"].concat();
        let object = Document::parse_filtered(&member, Syntax::new().lenient(true)).ok();
        object
            .as_ref()
            .and_then(|it| it.root().as_object()?.keys().next())
            .unwrap_or_default()
            .into()
    }
}

#[derive(Debug)]
pub(super) struct CutWalk<'o> {
    options: &'o Options,
    structure: Structure,
    frames: Vec<Frame>,
    /// Whether the next mark closes a value that has no frame.
    passing: bool,
    /// The last place between documents.
    between: u64,
    /// Whether the current document has been cut, and whether a long array is open in it.
    pub(super) in_pieces: bool,
    in_long_array: bool,
}

impl<'o> CutWalk<'o> {
    /// Starts between documents.
    pub(super) fn new(options: &'o Options, offset: u64) -> Self {
        Self {
            options,
            structure: Structure::at(offset, options.syntax.lenient),
            frames: Vec::new(),
            passing: false,
            between: offset,
            in_pieces: false,
            in_long_array: false,
        }
    }

    /// Walks on to the next cut, which the caller must make, or to the end of the window.
    pub(super) fn next_cut(&mut self, window: &Window) -> Option<Cut> {
        while let Some((at, byte)) = self.structure.next(window) {
            let cut = match byte {
                b'[' | b'{' => self.open(at, byte == b'{'),
                b']' | b'}' => self.close(at, window),
                b',' => self.comma(at, window),
                b':' => {
                    self.colon(at, window);
                    None
                }
                // A CRLF must not be parted.
                b'\r' if matches!(window.from(at + 1), [] | [b'\n', ..]) => None,
                _ if self.frames.is_empty() => self.note_between(at + 1, window),
                _ => None,
            };
            match cut {
                None => {}
                Some(Cut::Between(_) | Cut::Hopeless) => return cut,
                // A piece shares its chunk with no other document.
                Some(_) if !self.in_pieces && self.frames[0].start > window.start => {
                    let start = self.frames[0].start;
                    // A number or word that runs into a bracket is an error, which a cut would hide.
                    let is_bare = |byte: &u8| byte.is_ascii_graphic() && !b"]}\"'".contains(byte);
                    let runs_on = window.before(start).last().is_some_and(is_bare);
                    return Some(if runs_on { Cut::Hopeless } else { Cut::Between(start) });
                }
                Some(_) => {
                    self.in_pieces = true;
                    return cut;
                }
            }
        }
        (!self.in_pieces && self.between > window.start).then_some(Cut::Between(self.between))
    }

    fn note_between(&mut self, at: u64, window: &Window) -> Option<Cut> {
        self.between = at;
        self.is_full(at, window).then_some(Cut::Between(at))
    }

    fn is_full(&self, at: u64, window: &Window) -> bool {
        at - window.start >= self.options.chunk_size as u64
    }

    fn open(&mut self, at: u64, is_object: bool) -> Option<Cut> {
        let parent = self.frames.last();
        let (look_inside, on_path) = match (&self.options.at, parent) {
            (Some(_), None) => (true, true),
            (Some(path), Some(parent)) => match path.segments().get(self.frames.len() - 1) {
                _ if !parent.on_path => (true, false),
                Some(wanted) => (true, *wanted == Segment::Any || *wanted == parent.segment()),
                None => (parent.is_object, false),
            },
            (None, _) => {
                (self.options.parts_above.is_some() && parent.is_none_or(|p| p.is_object), false)
            }
        };
        if look_inside {
            let key = Vec::new();
            self.frames.push(Frame {
                is_object,
                start: at,
                index: 0,
                member: at + 1,
                key,
                on_path,
            });
        } else {
            self.structure.pass_over();
            self.passing = true;
        }
        (self.frames.len() > self.options.syntax.max_depth).then_some(Cut::Hopeless)
    }

    fn close(&mut self, at: u64, window: &Window) -> Option<Cut> {
        if !std::mem::take(&mut self.passing) {
            if let Some(cut) = self.begin_long_array(at) {
                return Some(cut);
            }
            let frame = self.frames.pop()?;
            if std::mem::take(&mut self.in_long_array) {
                let last = trim_space_end(window.before(at)).last();
                let len = frame.index + u64::from(!matches!(last, None | Some(b',')));
                return Some(Cut::Closing(at + 1, len));
            }
        }
        match (self.frames.is_empty(), self.in_pieces) {
            (true, true) => Some(Cut::Inside(at + 1)),
            (true, false) => self.note_between(at + 1, window),
            (false, _) => None,
        }
    }

    fn comma(&mut self, at: u64, window: &Window) -> Option<Cut> {
        if let Some(cut) = self.begin_long_array(at) {
            return Some(cut);
        }
        let frame = self.frames.last_mut()?;
        frame.index += 1;
        frame.member = at + 1;
        let may_cut = (self.options.at.is_some() || self.in_long_array) && self.is_full(at, window);
        // A comma that follows no value is an error, which a cut here would hide.
        let follows_value = |text| !awaits_value(text) && !trim_space_end(text).is_empty();
        (may_cut && follows_value(window.before(at))).then_some(Cut::Inside(at))
    }

    fn colon(&mut self, at: u64, window: &Window) {
        if let Some(frame) = self.frames.last_mut()
            && frame.is_object
            && frame.member >= window.start
        {
            frame.key.clear();
            frame
                .key
                .extend(window.from(frame.member)[..(at - frame.member) as usize].trim_ascii());
            frame.member = at;
        }
    }

    /// If the innermost array has become long by `at`, goes back to its start to take it apart.
    fn begin_long_array(&mut self, at: u64) -> Option<Cut> {
        let above = self.options.parts_above.filter(|_| self.options.at.is_none())?;
        let document = self.frames.first()?.start;
        let array = self.frames.last_mut().filter(|frame| !frame.is_object)?;
        if self.in_long_array || at - document < above || at - array.start < above / 16 {
            return None;
        }
        array.index = 0;
        self.in_long_array = true;
        self.structure = Structure::at(array.start + 1, self.options.syntax.lenient);
        Some(Cut::Opening(array.start + 1))
    }

    /// Whether a document is open at the last cut.
    pub(super) fn is_open(&self) -> bool {
        !self.frames.is_empty()
    }

    /// The keys that lead to the innermost open container.
    pub(super) fn path(&self) -> Pointer {
        self.frames.iter().take(self.frames.len().saturating_sub(1)).map(Frame::segment).collect()
    }

    /// The brackets that close all that is open.
    pub(super) fn closers(&self) -> impl Iterator<Item = u8> {
        self.frames.iter().rev().map(|frame| if frame.is_object { b'}' } else { b']' })
    }

    /// The text that opens it all again, and the index of the first child of each container there.
    /// A `null` stands in for the value before the cut.
    pub(super) fn reopen(&self, cut: Cut) -> (Vec<u8>, Vec<u64>) {
        let mut prefix = Vec::new();
        for frame in &self.frames {
            if frame.is_object {
                prefix.extend([b"{", &frame.key[..], b":"].concat());
            } else {
                prefix.push(b'[');
            }
        }
        let mut indices: Vec<_> = self.frames.iter().map(|frame| frame.index).collect();
        if let Some(innermost) = indices.last_mut()
            && !matches!(cut, Cut::Opening(_))
        {
            prefix.extend(b"null");
            // The comma after the cut has been counted.
            *innermost = innermost.saturating_sub(1);
        }
        (prefix, indices)
    }
}
