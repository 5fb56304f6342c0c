//! [`Selection`]: the arrays or objects at a path, in a document or a piece of one.

use crate::node::{Kind, Node, Object, Value};
use crate::pointer::Segment;
use crate::stack::with_stack;

#[derive(Clone, Copy, Debug)]
pub(super) struct Selection<'c> {
    /// The kind of container that is wanted.
    pub(super) kind: Kind,
    /// What a piece's prefix hides.
    pub(super) prefix: usize,
    pub(super) indices: &'c [u64],
}

impl Selection<'_> {
    /// The containers at `path`, in order. The error is a value there of another kind.
    pub(super) fn containers<'a>(
        self,
        root: Node<'a>,
        path: &[Segment],
    ) -> Result<Vec<Node<'a>>, Node<'a>> {
        let mut containers = Vec::new();
        self.search(root, path, 0, &mut containers)?;
        Ok(containers)
    }

    /// The values in a container that are the input's own.
    pub(super) fn values(self, container: Node<'_>) -> impl Iterator<Item = Node<'_>> {
        let members = container.as_object().into_iter().flat_map(Object::entries);
        let values = container.as_array().into_iter().flatten().chain(members.map(|it| it.1));
        values.skip_while(move |value| value.offset() < self.prefix)
    }

    fn search<'a>(
        self,
        node: Node<'a>,
        path: &[Segment],
        depth: usize,
        found: &mut Vec<Node<'a>>,
    ) -> Result<(), Node<'a>> {
        let mut descend = |child| with_stack(|| self.search(child, path, depth + 1, found));
        match (path.get(depth), node.value()) {
            (None, _) if node.kind() == self.kind => {
                found.push(node);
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
