//! [`Spine`]: a document without what its long arrays and objects hand over, gathered from its pieces.

use std::ops::Range;

use super::chunk::{Chunk, Role};
use super::walk::{Cut, CutWalk};
use crate::location::{Anchor, Location};
use crate::read::options::Kept;
use crate::read::{LongArray, LongObject, Position};
use crate::scan::awaits_value;

#[derive(Debug)]
pub(super) struct Spine {
    position: Position,
    text: Vec<u8>,
    anchors: Vec<Anchor>,
    arrays: Vec<LongArray>,
    objects: Vec<(LongObject, usize)>,
    /// The long container whose pieces are coming.
    open: Option<Open>,
}

#[derive(Debug)]
enum Open {
    Array(LongArray),
    Object(LongObject, Kept),
}

impl Spine {
    pub(super) fn new(position: Position) -> Self {
        let (text, anchors, arrays, objects) = Default::default();
        Self { position, text, anchors, arrays, objects, open: None }
    }

    pub(super) fn len(&self) -> usize {
        self.text.len()
    }

    /// Takes in the piece that `cut` made, which ends at `end`, and returns its role.
    pub(super) fn add(
        &mut self,
        piece: &Chunk,
        cut: Cut,
        walk: &mut CutWalk<'_>,
        end: Location,
    ) -> Role {
        let own = &piece.text[piece.prefix..];
        let role = match &self.open {
            Some(Open::Array(array)) => Role::Elements(array.path.clone(), self.position),
            Some(Open::Object(object, kept)) => {
                let role = Role::Members(object.clone(), Kept::clone(kept));
                self.keep(own, piece.anchors[0].1, walk.take_kept_members());
                role
            }
            None => {
                self.anchors.push((self.text.len(), piece.anchors[0].1));
                self.text.extend(own);
                Role::Check
            }
        };
        match cut {
            Cut::Opening(_) => {
                let (path, position) = (walk.path(), piece.position.plus(own.len() as u64));
                self.open = Some(match walk.kept_keys() {
                    Some(kept) => Open::Object(LongObject { path, len: 0, position }, kept),
                    None => Open::Array(LongArray { path, len: 0, offset: self.text.len() - 1 }),
                });
            }
            Cut::Closing(_, len) => self.close(len, end),
            _ => {}
        }
        role
    }

    /// Copies some members from a text that starts at `location`.
    fn keep(&mut self, text: &[u8], mut location: Location, members: Vec<Range<usize>>) {
        let mut located = 0;
        for member in members {
            (location, located) = (location.after(&text[located..member.start]), member.start);
            if !awaits_value(&self.text) {
                self.text.push(b',');
            }
            self.anchors.push((self.text.len(), location));
            self.text.extend(&text[member]);
        }
    }

    fn close(&mut self, len: u64, end: Location) {
        match self.open.take() {
            Some(Open::Array(array)) => {
                self.arrays.push(LongArray { len, ..array });
                self.text.push(b']');
            }
            Some(Open::Object(object, _)) => {
                self.objects.push((LongObject { len, ..object }, self.text.len()));
                self.text.push(b'}');
            }
            None => {}
        }
        self.anchors.push((self.text.len(), end));
    }

    pub(super) fn into_chunk(self) -> Chunk {
        let Self { position, text, anchors, arrays, objects, .. } = self;
        Chunk { text, position, anchors, role: Role::Spine(arrays, objects), ..Chunk::default() }
    }
}
