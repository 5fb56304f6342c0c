//! [`Input`]: something to read documents from.

use std::fmt;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::pipe::Pipe;
use super::rows::Rows;
use crate::document::Document;
use crate::error::ErrorKind;

/// A file, folder, pipe, text or list of documents, with the name that messages call it by.
///
/// Paths and strings convert to [`Input::path`], bytes to [`Input::bytes`], and documents and
/// `serde_json` values, alone or in a list, to [`Input::documents`].
pub struct Input {
    pub(in crate::read) name: String,
    pub(in crate::read) origin: Origin,
}

/// Where an input's documents come from.
#[derive(Clone)]
pub(in crate::read) enum Origin {
    Path(PathBuf),
    Bytes(Arc<[u8]>),
    Pipe(Pipe),
    Documents(Arc<[Document]>),
    Rows(Arc<dyn Rows>),
    /// A path that could not be listed. The error waits for its turn in input order.
    Failed(ErrorKind),
}

impl Input {
    /// A file, a named pipe, or a folder: its JSON files, recursively and sorted by name.
    ///
    /// A pattern that names nothing stands for [its matches](crate::expand).
    pub fn path(path: impl Into<PathBuf>) -> Self {
        let path = path.into();
        Self { name: path.display().to_string(), origin: Origin::Path(path) }
    }

    /// Standard input.
    pub fn stdin() -> Self {
        Self { name: "<stdin>".into(), origin: Origin::Pipe(Pipe::stdin()) }
    }

    /// What a file would hold, in memory.
    pub fn bytes(bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: "<bytes>".into(), origin: Origin::Bytes(bytes.into().into()) }
    }

    /// Any stream. It is treated as a pipe, and read ahead on a thread of its own.
    pub fn stream(stream: impl Read + Send + 'static) -> Self {
        Self { name: "<stream>".into(), origin: Origin::Pipe(Pipe::of_stream(stream)) }
    }

    /// Documents that need no parsing.
    pub fn documents(documents: impl IntoIterator<Item: Into<Document>>) -> Self {
        let documents = documents.into_iter().map(Into::into).collect();
        Self { name: "<documents>".into(), origin: Origin::Documents(documents) }
    }

    /// Texts that are each one document in JSON.
    pub fn rows(rows: impl Rows + 'static) -> Self {
        Self { name: "<rows>".into(), origin: Origin::Rows(Arc::new(rows)) }
    }

    /// Sets the name. The files of a folder keep their own.
    #[must_use]
    pub fn named(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Input").field(&self.name).finish()
    }
}

macro_rules! convert {
    ($($from:ty),+ => $convert:expr) => {$(
        impl From<$from> for Input {
            fn from(value: $from) -> Self {
                $convert(value)
            }
        }
    )+};
}

convert!(&str, &Path, &PathBuf, PathBuf => Self::path);
convert!(&[u8], Vec<u8> => Self::bytes);
convert!(Vec<Document>, Vec<serde_json::Value>, &[serde_json::Value] => Self::documents);
convert!(Document, serde_json::Value, &serde_json::Value => |one| Self::documents([one]));

impl<const N: usize> From<&[u8; N]> for Input {
    fn from(bytes: &[u8; N]) -> Self {
        Self::bytes(bytes)
    }
}
