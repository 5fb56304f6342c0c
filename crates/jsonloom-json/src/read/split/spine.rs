//! [`Spine`]: a document without the elements of its long arrays, gathered from its pieces.

use super::chunk::{Chunk, Role};
use super::walk::{Cut, CutWalk};
use crate::location::{Anchor, Location};
use crate::read::{LongArray, Position};

#[derive(Debug)]
pub(super) struct Spine {
    position: Position,
    text: Vec<u8>,
    anchors: Vec<Anchor>,
    arrays: Vec<LongArray>,
    /// The long array whose elements are coming.
    open: Option<LongArray>,
}

impl Spine {
    pub(super) fn new(position: Position) -> Self {
        Self { position, text: Vec::new(), anchors: Vec::new(), arrays: Vec::new(), open: None }
    }

    pub(super) fn len(&self) -> usize {
        self.text.len()
    }

    /// Takes in the piece that `cut` made, which ends at `end`, and returns its role.
    pub(super) fn add(
        &mut self,
        piece: &Chunk,
        cut: Cut,
        walk: &CutWalk<'_>,
        end: Location,
    ) -> Role {
        let Some(array) = self.open.take() else {
            self.anchors.extend(piece.anchors.iter().map(|&(_, start)| (self.text.len(), start)));
            self.text.extend(&piece.text[piece.prefix..]);
            if let Cut::Opening(_) = cut {
                self.open =
                    Some(LongArray { path: walk.path(), len: 0, offset: self.text.len() - 1 });
            }
            return Role::Check;
        };
        let role = Role::Elements(array.path.clone(), self.position);
        if let Cut::Closing(_, len) = cut {
            self.text.push(b']');
            self.anchors.push((self.text.len(), end));
            self.arrays.push(LongArray { len, ..array });
        } else {
            self.open = Some(array);
        }
        role
    }

    pub(super) fn into_chunk(self) -> Chunk {
        let Self { position, text, anchors, arrays, .. } = self;
        Chunk { text, position, anchors, role: Role::Spine(arrays), ..Chunk::default() }
    }
}
