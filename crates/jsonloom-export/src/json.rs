//! [`Json`]: a result in the making, which unlike a document can be added to anywhere.

use indexmap::IndexMap;
use jsonloom_json::{Document, Node, ValueWriter, with_stack};

pub(crate) type Members<'v> = IndexMap<String, Json<'v>>;

#[derive(Clone)]
pub(crate) enum Json<'v> {
    Null,
    Boolean(bool),
    Count(usize),
    Text(String),
    /// A value of the schema.
    Node(Node<'v>),
    /// The value of a `default` keyword, as opposed to the schema of a key of that name.
    Default(Node<'v>),
    List(Vec<Self>),
    Map(Members<'v>),
}

pub(crate) fn members<'v, const N: usize>(members: [(&str, Json<'v>); N]) -> Members<'v> {
    members.into_iter().map(|(key, value)| (key.to_owned(), value)).collect()
}

pub(crate) fn object<'v, const N: usize>(pairs: [(&str, Json<'v>); N]) -> Json<'v> {
    Json::Map(members(pairs))
}

impl Json<'_> {
    /// It, indented, and a line break.
    pub(crate) fn to_text(&self) -> String {
        format!("{:#}\n", self.to_document())
    }

    pub(crate) fn to_document(&self) -> Document {
        Document::build(|out| self.write(out))
    }

    fn write(&self, out: ValueWriter<'_>) {
        match self {
            Self::Null => out.null(),
            Self::Boolean(boolean) => out.boolean(*boolean),
            Self::Count(count) => out.integer(*count as u64),
            Self::Text(text) => out.string(text),
            Self::Node(node) | Self::Default(node) => out.node(*node),
            Self::List(list) => out.array(|out| list.iter().for_each(|it| it.write(out.element()))),
            Self::Map(map) => {
                out.object(|out| map.iter().for_each(|(key, it)| it.write(out.key(key))))
            }
        }
    }
}

impl Drop for Json<'_> {
    fn drop(&mut self) {
        match self {
            Self::List(list) => with_stack(|| list.clear()),
            Self::Map(map) => with_stack(|| map.clear()),
            _ => {}
        }
    }
}

impl From<bool> for Json<'_> {
    fn from(boolean: bool) -> Self {
        Self::Boolean(boolean)
    }
}

impl From<&str> for Json<'_> {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl<'v> From<Node<'v>> for Json<'v> {
    fn from(node: Node<'v>) -> Self {
        Self::Node(node)
    }
}

impl<T: Into<Self>> FromIterator<T> for Json<'_> {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        Self::List(elements.into_iter().map(Into::into).collect())
    }
}
