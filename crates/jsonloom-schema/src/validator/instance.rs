//! [`Instance`]: the forms in which a document can be given to a validator.

use jsonloom_json::{Document, Node};

use crate::error::ValidationError;

/// A document to validate: a [`Node`], a [`Document`], a [`serde_json::Value`] or JSON as bytes.
///
/// The first two are validated where they lie; the others are first put on a tape.
pub trait Instance: sealed::Sealed {}

impl<T: sealed::Sealed> Instance for T {}

type Verdict<T> = Result<T, ValidationError>;

mod sealed {
    use super::{Node, Verdict};

    pub trait Sealed {
        fn with_node<T>(self, judge: impl FnOnce(Node<'_>) -> Verdict<T>) -> Verdict<T>;
    }
}

impl sealed::Sealed for Node<'_> {
    #[inline]
    fn with_node<T>(self, judge: impl FnOnce(Node<'_>) -> Verdict<T>) -> Verdict<T> {
        judge(self)
    }
}

impl sealed::Sealed for &Document {
    fn with_node<T>(self, judge: impl FnOnce(Node<'_>) -> Verdict<T>) -> Verdict<T> {
        judge(self.root())
    }
}

impl sealed::Sealed for &serde_json::Value {
    fn with_node<T>(self, judge: impl FnOnce(Node<'_>) -> Verdict<T>) -> Verdict<T> {
        judge(Document::from(self).root())
    }
}

impl sealed::Sealed for &[u8] {
    fn with_node<T>(self, judge: impl FnOnce(Node<'_>) -> Verdict<T>) -> Verdict<T> {
        judge(Document::parse(self)?.root())
    }
}

impl<const N: usize> sealed::Sealed for &[u8; N] {
    fn with_node<T>(self, judge: impl FnOnce(Node<'_>) -> Verdict<T>) -> Verdict<T> {
        self.as_slice().with_node(judge)
    }
}
