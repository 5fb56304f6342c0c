//! [`Instance`]: the forms in which a document can be given to a validator.

use jsonloom_json::{Document, Item, Node};

use crate::error::ValidationError;
use crate::path::Locate;

/// A document to validate: JSON as bytes, a [`serde_json::Value`], a [`Document`], a [`Node`] or a
/// reader's [`Item`].
///
/// The first two are first put on a tape; the others are validated where they lie.
pub trait Instance: sealed::Sealed {}

impl<T: sealed::Sealed> Instance for T {}

type Verdict<T> = Result<T, ValidationError>;

mod sealed {
    use super::{Locate, Node, Verdict};

    pub trait Sealed {
        fn with_node<T>(self, judge: impl FnOnce(Node<'_>, Locate<'_>) -> Verdict<T>)
        -> Verdict<T>;
    }
}

impl sealed::Sealed for Node<'_> {
    #[inline]
    fn with_node<T>(self, judge: impl FnOnce(Node<'_>, Locate<'_>) -> Verdict<T>) -> Verdict<T> {
        judge(self, &|_| None)
    }
}

impl sealed::Sealed for Item<'_> {
    #[inline]
    fn with_node<T>(self, judge: impl FnOnce(Node<'_>, Locate<'_>) -> Verdict<T>) -> Verdict<T> {
        judge(self.node(), &|node| self.locate(node))
    }
}

impl sealed::Sealed for &Document {
    fn with_node<T>(self, judge: impl FnOnce(Node<'_>, Locate<'_>) -> Verdict<T>) -> Verdict<T> {
        let locator = self.locator();
        judge(self.root(), &|node| locator.locate(node))
    }
}

impl sealed::Sealed for &serde_json::Value {
    fn with_node<T>(self, judge: impl FnOnce(Node<'_>, Locate<'_>) -> Verdict<T>) -> Verdict<T> {
        Document::from(self).with_node(judge)
    }
}

impl sealed::Sealed for &[u8] {
    fn with_node<T>(self, judge: impl FnOnce(Node<'_>, Locate<'_>) -> Verdict<T>) -> Verdict<T> {
        Document::parse(self)?.with_node(judge)
    }
}

impl<const N: usize> sealed::Sealed for &[u8; N] {
    fn with_node<T>(self, judge: impl FnOnce(Node<'_>, Locate<'_>) -> Verdict<T>) -> Verdict<T> {
        self.as_slice().with_node(judge)
    }
}
