//! [`CutWalk`]: follows the structure of the text to find where it may be cut.
//!
//! Between documents a cut needs nothing more. A cut inside a document makes a *piece*: closing
//! brackets are added to the text before it, and the text after it gets a prefix that opens the
//! same containers. Each piece is then JSON by itself, and is valid just if its share of the
//! document is.

use std::ops::Range;

use super::frame::{Fate, Frame};
use super::structure::Structure;
use super::window::Window;
use crate::pointer::{Pointer, Segment};
use crate::read::Options;
use crate::read::options::Kept;
use crate::scan::{awaits_value, trim_space_end};

/// A long object has a member for each this many bytes of the size of a large document.
const BYTES_PER_MEMBER: u64 = 16 << 10;

/// A place to cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cut {
    /// Between documents.
    Between(u64),
    /// Before a comma, or at the end of a document that is in pieces.
    Inside(u64),
    /// Where a long container starts to be taken apart: after its bracket, or before a comma.
    Opening(u64),
    /// After the bracket that closes a long container, which handed over this many values.
    Closing(u64, u64),
    /// Nowhere: the text cannot be valid, as when it nests too deep.
    Hopeless,
}

/// The members of the long object that is being taken apart, which is the innermost frame.
#[derive(Debug, Default)]
struct Members {
    /// How many have been passed that it does not keep.
    apart: u64,
    /// Where the current member starts, if it is kept.
    keeping: Option<u64>,
    /// The kept members since the last cut, by their offsets from it.
    kept: Vec<Range<usize>>,
}

impl Members {
    fn end_one(&mut self, at: u64, window: &Window) {
        let offset = |at| (at - window.start) as usize;
        self.kept.extend(self.keeping.take().map(|start| offset(start)..offset(at)));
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
    /// Whether the current document has been cut, and whether a long container is open in it.
    pub(super) in_pieces: bool,
    in_long: bool,
    members: Members,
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
            in_long: false,
            members: Members::default(),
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
                None => (parent.is_object != self.options.takes_values, false),
            },
            (None, _) => {
                let keys_lead_here = parent.is_none_or(|parent| parent.is_object && !self.in_long);
                (self.options.parts_above.is_some() && keys_lead_here, false)
            }
        };
        if look_inside {
            self.frames.push(Frame::new(is_object, at, on_path));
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
            if std::mem::take(&mut self.in_long) {
                self.members.end_one(at, window);
                let last = trim_space_end(window.before(at)).last();
                let elements = frame.index + u64::from(!matches!(last, None | Some(b',')));
                let members = std::mem::take(&mut self.members.apart);
                return Some(Cut::Closing(
                    at + 1,
                    if frame.is_object { members } else { elements },
                ));
            }
        }
        match (self.frames.is_empty(), self.in_pieces) {
            (true, true) => Some(Cut::Inside(at + 1)),
            (true, false) => self.note_between(at + 1, window),
            (false, _) => None,
        }
    }

    fn comma(&mut self, at: u64, window: &Window) -> Option<Cut> {
        let frame = self.frames.last_mut()?;
        if frame.uncut.0 < window.start {
            frame.uncut = (at, frame.index);
        }
        if let Some(cut) = self.begin_long_array(at).or_else(|| self.begin_long_object(at)) {
            return Some(cut);
        }
        self.members.end_one(at, window);
        let frame = self.frames.last_mut()?;
        frame.index += 1;
        frame.member = at + 1;
        let may_cut = (self.options.at.is_some() || self.in_long) && self.is_full(at, window);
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
            match &frame.fate {
                Fate::Apart(kept)
                    if self.in_long && !kept.is_empty() && kept.contains(&*frame.name()) =>
                {
                    self.members.keeping = Some(frame.member);
                }
                _ => self.members.apart += u64::from(self.in_long),
            }
            frame.member = at;
        }
    }

    /// The size of a large document, if by `at` the innermost container is of a length to take apart.
    fn threshold_passed(&self, at: u64) -> Option<u64> {
        let above = self.options.parts_above.filter(|_| self.options.at.is_none())?;
        let (document, uncut) = (self.frames.first()?.start, self.frames.last()?.uncut.0);
        (!self.in_long && at - document >= above && at + 1 - uncut >= above / 16).then_some(above)
    }

    fn begin_long_array(&mut self, at: u64) -> Option<Cut> {
        self.threshold_passed(at)
            .filter(|_| self.frames.last().is_some_and(|frame| !frame.is_object))?;
        self.go_back()
    }

    fn begin_long_object(&mut self, at: u64) -> Option<Cut> {
        let (keeper, least) =
            (self.options.keeper.as_ref()?, self.threshold_passed(at)? / BYTES_PER_MEMBER);
        let object = self.frames.last()?;
        let spare = (object.index - object.uncut.1).checked_sub(least.max(1))?;
        if let Fate::Unasked = object.fate {
            let fate = keeper.kept_at(&self.path()).map_or(Fate::Whole, Fate::Apart);
            self.frames.last_mut()?.fate = fate;
        }
        self.kept_keys().filter(|kept| spare >= kept.len() as u64)?;
        self.go_back()
    }

    /// Goes back to take the innermost container apart.
    fn go_back(&mut self) -> Option<Cut> {
        let frame = self.frames.last_mut()?;
        (frame.member, frame.index) = frame.uncut;
        frame.key = b"\"\"".into();
        self.in_long = true;
        self.structure = Structure::at(frame.member, self.options.syntax.lenient);
        Some(Cut::Opening(frame.member))
    }

    /// The keys that the innermost container keeps, if it is an object that may be taken apart.
    pub(super) fn kept_keys(&self) -> Option<Kept> {
        match &self.frames.last()?.fate {
            Fate::Apart(kept) => Some(Kept::clone(kept)),
            Fate::Unasked | Fate::Whole => None,
        }
    }

    /// Where the kept members are in the piece that was just cut.
    pub(super) fn take_kept_members(&mut self) -> Vec<Range<usize>> {
        std::mem::take(&mut self.members.kept)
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
        match self.frames.last().zip(indices.last_mut()) {
            Some((frame, _)) if cut == Cut::Opening(frame.start + 1) => {
                prefix
                    .truncate(prefix.len() - if frame.is_object { frame.key.len() + 1 } else { 0 });
            }
            Some((_, index)) => {
                prefix.extend(b"null");
                // The comma after the cut has been counted.
                *index = index.saturating_sub(1);
            }
            None => {}
        }
        (prefix, indices)
    }
}
