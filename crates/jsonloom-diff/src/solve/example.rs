//! [`Example`]: a value that was found, which shares its parts with the others that have them.

use std::rc::Rc;

use jsonloom_json::{Document, ValueWriter, with_stack};

use crate::logic::{Key, Scalar};

/// The bytes of text that count as one value.
const TEXT_PER_VALUE: usize = 100;

#[derive(Debug)]
pub(crate) enum Shape {
    Scalar(Scalar),
    Array,
    /// The key of each part.
    Object(Vec<Key>),
}

#[derive(Debug)]
pub(crate) struct Example {
    pub(crate) shape: Shape,
    parts: Vec<Rc<Example>>,
    /// Its values and keys when written out, of which a long one counts as several.
    pub(super) size: usize,
}

impl Example {
    pub(super) fn new(shape: Shape, parts: Vec<Rc<Self>>) -> Self {
        let own = match &shape {
            Shape::Scalar(value) => value.bytes() / TEXT_PER_VALUE,
            Shape::Array => 0,
            Shape::Object(keys) => keys.iter().map(|key| 1 + key.len() / TEXT_PER_VALUE).sum(),
        };
        let size = 1 + own + parts.iter().map(|part| part.size).sum::<usize>();
        Self { shape, parts, size }
    }

    /// The memory that it takes beside that of its parts.
    pub(super) fn bytes(&self) -> usize {
        let text = if let Shape::Scalar(value) = &self.shape { value.bytes() } else { 0 };
        128 + 24 * self.parts.len() + text
    }

    pub(crate) fn to_document(&self) -> Document {
        Document::build(|out| self.write(out))
    }

    fn write(&self, out: ValueWriter<'_>) {
        let parts = self.parts.iter();
        with_stack(|| match &self.shape {
            Shape::Scalar(value) => out.node(value.to_document().root()),
            Shape::Array => out.array(|out| parts.for_each(|part| part.write(out.element()))),
            Shape::Object(keys) => {
                out.object(|out| parts.zip(keys).for_each(|(part, key)| part.write(out.key(key))));
            }
        });
    }
}

impl Drop for Example {
    fn drop(&mut self) {
        with_stack(|| self.parts.clear());
    }
}
