//! [`Selection`]: the arrays at a path, in a document or a piece of one.

use crate::node::{Array, Kind, Node, Value};
use crate::pointer::Segment;
use crate::stack::with_stack;

/// What a piece's prefix hides. For a whole document it is the default.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Selection<'c> {
    pub(super) prefix: usize,
    pub(super) indices: &'c [u64],
}

impl Selection<'_> {
    /// The arrays at `path`, in order. The error is a value there that is no array.
    pub(super) fn arrays<'a>(
        self,
        root: Node<'a>,
        path: &[Segment],
    ) -> Result<Vec<Array<'a>>, Node<'a>> {
        let mut arrays = Vec::new();
        self.search(root, path, 0, &mut arrays)?;
        Ok(arrays)
    }

    /// The elements of an array that are the input's own.
    pub(super) fn elements(self, array: Array<'_>) -> impl Iterator<Item = Node<'_>> {
        array.iter().skip_while(move |element| element.offset() < self.prefix)
    }

    fn search<'a>(
        self,
        node: Node<'a>,
        path: &[Segment],
        depth: usize,
        found: &mut Vec<Array<'a>>,
    ) -> Result<(), Node<'a>> {
        let mut descend = |child| with_stack(|| self.search(child, path, depth + 1, found));
        match (path.get(depth), node.value()) {
            (None, Value::Array(array)) => {
                found.push(array);
                Ok(())
            }
            (None, _) if depth == 0 || node.kind() != Kind::Null => Err(node),
            (Some(Segment::Any), Value::Array(array)) => array.iter().try_for_each(descend),
            (Some(Segment::Any), Value::Object(object)) => {
                object.iter().try_for_each(|(_, child)| descend(child))
            }
            (Some(Segment::Key(key)), Value::Object(object)) => {
                object.get(key).map_or(Ok(()), descend)
            }
            (Some(Segment::Key(key)), Value::Array(array)) => {
                let first = if node.offset() < self.prefix { self.indices[depth] } else { 0 };
                let index = key.parse::<u64>().ok().filter(|index| index.to_string() == *key);
                let index = index.and_then(|index| usize::try_from(index.checked_sub(first)?).ok());
                index.and_then(|index| array.iter().nth(index)).map_or(Ok(()), descend)
            }
            _ => Ok(()),
        }
    }
}
