//! [`Frame`]: an open array or object that the walk looks into.

use std::borrow::Cow;

use crate::document::Document;
use crate::pointer::Segment;
use crate::read::options::Kept;
use crate::scan::Syntax;

#[derive(Debug)]
pub(super) struct Frame {
    pub(super) is_object: bool,
    pub(super) start: u64,
    /// How many commas it has had.
    pub(super) index: u64,
    /// Where the current member starts, and its key as written.
    pub(super) member: u64,
    pub(super) key: Vec<u8>,
    /// Whether the path whose values are wanted leads here or through here.
    pub(super) on_path: bool,
    /// The first place between its children that has not been handed on, and `index` there.
    pub(super) uncut: (u64, u64),
    pub(super) fate: Fate,
}

/// What becomes of an object if it is long.
#[derive(Debug)]
pub(super) enum Fate {
    Unasked,
    Whole,
    Apart(Kept),
}

impl Frame {
    pub(super) fn new(is_object: bool, start: u64, on_path: bool) -> Self {
        let (member, key, fate) = (start + 1, Vec::new(), Fate::Unasked);
        Self { is_object, start, index: 0, member, key, on_path, uncut: (member, 0), fate }
    }

    /// The step to its current child.
    pub(super) fn segment(&self) -> Segment {
        Segment::Key(if self.is_object { self.name().into() } else { self.index.to_string() })
    }

    /// The key of its current member. One that does not parse fails the piece that holds it.
    pub(super) fn name(&self) -> Cow<'_, str> {
        if let [b'"', plain @ .., b'"'] = &self.key[..]
            && !plain.contains(&b'\\')
        {
            return String::from_utf8_lossy(plain);
        }
        let member = [b"{", &self.key[..], b":0}"].concat();
        let object = Document::parse_filtered(&member, Syntax::new().lenient(true)).ok();
        let key = object.as_ref().and_then(|it| it.root().as_object()?.keys().next());
        key.unwrap_or_default().to_owned().into()
    }
}
