//! [`PointerWalk`]: the JSON Pointer of a node, found from its id when an error needs it.

use std::collections::BTreeSet;
use std::fmt::Write;

use foldhash::HashMap;
use jsonloom_json::{Elements, Location, Members, Node, Object, Value};

/// Gives the line and column of a node, if its document came as text.
pub(crate) type Locate<'a> = &'a dyn Fn(Node<'_>) -> Option<Location>;

/// One step of a JSON Pointer.
pub(crate) fn step(key: &str) -> String {
    format!("/{}", key.replace('~', "~0").replace('/', "~1"))
}

/// The elements of an array, or the keys and values of an object.
pub(crate) fn children(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let members = node.as_object().into_iter().flat_map(Object::entries);
    node.as_array().into_iter().flatten().chain(members.flat_map(<[_; 2]>::from))
}

/// The pointer from `root` to its descendant of this id.
pub(crate) fn pointer_to(root: Node<'_>, id: usize) -> String {
    PointerWalk::new(root).advance_to(id).to_owned()
}

/// Whether the node of this id is `outer` or lies inside it.
pub(crate) fn contains(outer: Node<'_>, id: usize) -> bool {
    outer.descendant(id).is_some()
}

/// A walk through a document that only moves forward, so that all its stops cost one pass.
pub(crate) struct PointerWalk<'a> {
    pointer: String,
    stack: Vec<Level<'a>>,
}

struct Level<'a> {
    node: Node<'a>,
    /// The length of the node's pointer.
    length: usize,
    children: Children<'a>,
}

enum Children<'a> {
    None,
    Elements(std::iter::Enumerate<Elements<'a>>),
    Members(Members<'a>),
}

impl<'a> PointerWalk<'a> {
    /// The pointer from `root` to the value of each of these ids.
    pub(crate) fn pointers(
        root: Node<'a>,
        ids: impl Iterator<Item = usize>,
    ) -> HashMap<usize, String> {
        let mut walk = Self::new(root);
        let in_order: BTreeSet<_> = ids.collect();
        in_order.into_iter().map(|id| (id, walk.advance_to(id).to_owned())).collect()
    }

    fn new(root: Node<'a>) -> Self {
        let mut walk = Self { pointer: String::new(), stack: Vec::new() };
        walk.enter(root);
        walk
    }

    /// The pointer to the value of this id, which is no less than the last one's.
    fn advance_to(&mut self, id: usize) -> &str {
        while self.stack.pop_if(|level| !contains(level.node, id)).is_some() {}
        while let Some(level) = self.stack.last_mut() {
            self.pointer.truncate(level.length);
            let child = match &mut level.children {
                _ if level.node.id() == id => None,
                Children::None => None,
                Children::Elements(elements) => {
                    elements.find(|&(_, child)| contains(child, id)).map(|(index, child)| {
                        let _ = write!(self.pointer, "/{index}");
                        child
                    })
                }
                Children::Members(members) => {
                    members.find(|&(_, child)| contains(child, id)).map(|(key, child)| {
                        self.pointer.push_str(&step(key));
                        child
                    })
                }
            };
            let Some(child) = child else { break };
            self.enter(child);
        }
        &self.pointer
    }

    fn enter(&mut self, node: Node<'a>) {
        let children = match node.value() {
            Value::Array(array) => Children::Elements(array.iter().enumerate()),
            Value::Object(object) => Children::Members(object.iter()),
            _ => Children::None,
        };
        self.stack.push(Level { node, length: self.pointer.len(), children });
    }
}
