//! [`Column`]: JSON texts in Arrow's memory, which are read where they lie.

use std::panic::RefUnwindSafe;

use arrow_array::cast::AsArray;
use arrow_array::ffi_stream::ArrayStreamReader;
use arrow_array::{Array, ArrayRef};
use jsonloom::json::Rows;
use jsonloom_cli::Failure;
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

use crate::errors::raised;

type Texts = Box<dyn Text>;

/// An array that gives the bytes of each row.
trait Text: Array {
    fn text(&self, index: usize) -> &[u8];
}

macro_rules! texts {
    ($($array:ident)*) => {
        $(impl Text for arrow_array::$array {
            fn text(&self, index: usize) -> &[u8] {
                self.value(index).as_ref()
            }
        })*

        fn texts(array: &ArrayRef) -> Option<Texts> {
            $(if let Some(array) = array.as_any().downcast_ref::<arrow_array::$array>() {
                return Some(Box::new(array.clone()));
            })*
            // A table of one column is that column.
            let [only] = array.as_struct_opt().filter(|it| it.null_count() == 0)?.columns() else { return None };
            texts(only)
        }
    };
}

texts!(StringArray LargeStringArray StringViewArray BinaryArray LargeBinaryArray BinaryViewArray);

#[derive(Default)]
pub(crate) struct Column {
    /// Each with the index of its first row.
    chunks: Vec<(usize, Texts)>,
    count: usize,
}

impl Column {
    /// Takes over the stream of an object that has `__arrow_c_stream__`.
    pub(crate) fn of(object: &Bound<'_, PyAny>) -> PyResult<Self> {
        let refused =
            |message| raised(object.py(), Failure { kind: "usage", message, ..Failure::default() });
        let capsule = object.call_method0("__arrow_c_stream__")?;
        let stream = capsule.cast::<PyCapsule>()?.pointer_checked(Some(c"arrow_array_stream"))?;
        #[expect(
            unsafe_code,
            reason = "Arrow's interface is a C pointer, and spares a Python object for each row"
        )]
        // SAFETY: by Arrow's PyCapsule interface a capsule of this name holds a stream. The capsule
        // is alive, and the stream is moved out of it, so that it is released only once.
        let arrays = unsafe { ArrayStreamReader::from_raw(stream.as_ptr().cast()) };
        let mut column = Self::default();
        for array in arrays.map_err(|error| refused(error.to_string()))? {
            let array = array.map_err(|error| refused(error.to_string()))?;
            let wrong = || {
                refused(format!(
                    "expected one column of strings or bytes, found {}",
                    array.data_type()
                ))
            };
            column.chunks.push((column.count, texts(&array).ok_or_else(wrong)?));
            column.count += array.len();
        }
        Ok(column)
    }
}

// Arrow's arrays do not change.
impl RefUnwindSafe for Column {}

impl Rows for Column {
    fn count(&self) -> usize {
        self.count
    }

    fn row(&self, index: usize) -> &[u8] {
        let (first, texts) =
            &self.chunks[self.chunks.partition_point(|(first, _)| *first <= index) - 1];
        if texts.is_null(index - first) { &[] } else { texts.text(index - first) }
    }
}
