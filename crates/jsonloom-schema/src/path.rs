//! [`Walk`]: the JSON Pointer of a node, found from its id when an error needs it.

use std::fmt::Write;

use jsonloom_json::{Elements, Members, Node, Value};

/// The pointer from `root` to its descendant of this id.
pub(crate) fn pointer_to(root: Node<'_>, id: usize) -> String {
    Walk::new(root).advance_to(id).to_owned()
}

/// Whether the node of this id is `outer` or lies inside it.
pub(crate) fn contains(outer: Node<'_>, id: usize) -> bool {
    (outer.id()..outer.id() + outer.size()).contains(&id)
}

/// A walk through a document that only moves forward, so that all its stops cost one pass.
pub(crate) struct Walk<'a> {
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

impl<'a> Walk<'a> {
    pub(crate) fn new(root: Node<'a>) -> Self {
        let mut walk = Self { pointer: String::new(), stack: Vec::new() };
        walk.enter(root);
        walk
    }

    /// The pointer to the value of this id, which is no less than the last one's.
    pub(crate) fn advance_to(&mut self, id: usize) -> &str {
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
                        self.pointer.push('/');
                        self.pointer.push_str(&key.replace('~', "~0").replace('/', "~1"));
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
