//! Hands over what is wanted of a document or a piece.

use super::Job;
use crate::error::{Error, ErrorKind};
use crate::node::{Kind, Node, Object};
use crate::pointer::{Pointer, Segment};
use crate::read::select::Selection;
use crate::read::split::Role;
use crate::read::{Item, LongArray, LongObject, Part, Position};
use crate::scan::Fault;

impl Job<'_, '_> {
    #[inline]
    pub(super) fn document(
        &mut self,
        root: Node<'_>,
        position: impl Fn(Node<'_>) -> Position,
    ) -> Result<(), Error> {
        let prefix = self.chunk.prefix;
        match (&self.chunk.role, &self.options.at) {
            (Role::Documents, None) => {
                self.note_list(root);
                self.hand_over(root, position(root), Part::Whole, &[]);
            }
            (Role::Documents, Some(path)) => return self.select(root, path, position),
            (Role::Check, _) => {}
            (&Role::Elements(ref path, document), _) => {
                let array = follow(root, path).and_then(Node::as_array);
                self.note_list(root);
                let first = self.chunk.indices.last().copied().unwrap_or(0);
                for (index, element) in (first..).zip(array.into_iter().flatten()) {
                    if element.offset() >= prefix {
                        let part = Part::Element { path, index, document };
                        self.hand_over(element, position(element), part, &[]);
                    }
                }
            }
            (Role::Members(LongObject { path, position: object, .. }, kept), _) => {
                let members = follow(root, path).and_then(Node::as_object);
                for (key, value) in members.into_iter().flat_map(Object::entries) {
                    let is_kept = || key.as_str().is_some_and(|key| kept.contains(key));
                    if key.offset() >= prefix && !is_kept() {
                        let part = Part::Member { path, key, object: *object };
                        self.hand_over(value, position(key), part, &[]);
                    }
                }
            }
            (Role::Spine(arrays, objects), _) => self.spine(root, arrays, objects),
        }
        Ok(())
    }

    /// Hands over the values in the containers at `path`.
    fn select(
        &mut self,
        root: Node<'_>,
        path: &Pointer,
        position: impl Fn(Node<'_>) -> Position,
    ) -> Result<(), Error> {
        let (kind, other): (_, fn(Kind) -> ErrorKind) = if self.options.takes_values {
            (Kind::Object, ErrorKind::NotAnObject)
        } else {
            (Kind::Array, ErrorKind::NotAnArray)
        };
        let selection = Selection { kind, prefix: self.chunk.prefix, indices: &self.chunk.indices };
        let containers = match selection.containers(root, path.segments()) {
            Ok(containers) => containers,
            Err(node) => return self.reject(Fault { kind: other(node.kind()), at: node.offset() }),
        };
        let unmatched = containers.is_empty() && self.outcome.last_piece.is_none();
        self.outcome.tally.unmatched += u64::from(unmatched);
        self.outcome.matched |= !containers.is_empty();
        for value in containers.into_iter().flat_map(|container| selection.values(container)) {
            self.hand_over(value, position(value), Part::Whole, &[]);
        }
        Ok(())
    }

    /// A repeated key may have replaced a long container with a later value.
    fn spine(&mut self, root: Node<'_>, arrays: &[LongArray], objects: &[(LongObject, usize)]) {
        let stands = |path, inside| follow(root, path).is_some_and(|node| node.offset() <= inside);
        let arrays: Vec<_> =
            arrays.iter().filter(|it| stands(&it.path, it.offset)).cloned().collect();
        let objects = objects.iter().filter(|(object, inside)| stands(&object.path, *inside));
        let objects: Vec<_> = objects.map(|(object, _)| object.clone()).collect();
        self.hand_over(root, self.chunk.position, Part::Spine(&arrays), &objects);
    }

    #[inline]
    fn note_list(&mut self, root: Node<'_>) {
        // A piece may start with a `null` that stands for what came before it.
        if let Some(array) = root.as_array()
            && array.iter().take(2).last().is_some_and(|it| it.kind() == Kind::Object)
        {
            self.outcome.tally.listed_objects += array.len() as u64;
        }
    }

    #[inline]
    fn hand_over(
        &mut self,
        node: Node<'_>,
        position: Position,
        part: Part<'_>,
        objects: &[LongObject],
    ) {
        self.outcome.tally.documents += u64::from(matches!(part, Part::Whole | Part::Spine(_)));
        let item = Item { node, input: self.input, position, locator: self.locator, part, objects };
        (self.visit)(item, self.outcome.tally);
    }
}

/// The value that a path of object keys leads to.
fn follow<'a>(root: Node<'a>, path: &Pointer) -> Option<Node<'a>> {
    path.segments().iter().try_fold(root, |node, segment| match segment {
        Segment::Key(key) => node.get(key),
        Segment::Any => None,
    })
}
