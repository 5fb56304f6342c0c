//! [`Rows`]: texts in memory that are each one document.

use std::panic::RefUnwindSafe;

/// A column of JSON texts, such as one of a table, which a [`Reader`](crate::Reader) scans where
/// they lie. A row's number, from 1, stands for its line in messages.
pub trait Rows: Send + Sync + RefUnwindSafe {
    /// How many rows there are.
    fn count(&self) -> usize;

    /// The UTF-8 text of a row. One that is blank holds no document, and any other exactly one.
    fn row(&self, index: usize) -> &[u8];
}

impl<T: AsRef<[u8]> + Send + Sync + RefUnwindSafe> Rows for Vec<T> {
    fn count(&self) -> usize {
        self.len()
    }

    fn row(&self, index: usize) -> &[u8] {
        self[index].as_ref()
    }
}
