//! [`call`]: runs a command on another thread, while this one feeds it and minds Ctrl-C.
//!
//! Python's values are taken from their iterator here, since some, such as a database's cursor,
//! work only on the thread that made them.

use std::collections::HashMap;
use std::ffi::OsString;
use std::io::{self, Cursor, Read};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use jsonloom::Input;
use jsonloom_cli::{Call, Outcome};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyIterator};

use crate::arrow::Column;
use crate::errors::{self, raised};
use crate::values::Writer;

/// The bytes that are sent at a time, and how many blocks may be on their way. Those are about
/// what is written while the command plans.
const BLOCK: usize = 256 << 10;
const BLOCKS_AHEAD: usize = 96;
/// How often a wait looks for Ctrl-C.
const PATIENCE: Duration = Duration::from_millis(50);
/// The command gets the stack that a main thread usually has.
const STACK: usize = 8 << 20;

enum Event {
    /// The command has room for another block.
    Room,
    Done(Box<Outcome>),
}

/// The command's end of the documents. An empty block is their end.
struct Blocks {
    coming: Receiver<Vec<u8>>,
    events: Sender<Event>,
    block: Cursor<Vec<u8>>,
}

impl Read for Blocks {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.block.position() == self.block.get_ref().len() as u64 {
            // Documents that break off must not pass for all, or a state would be saved with them.
            self.block = Cursor::new(
                self.coming.recv().map_err(|_| io::Error::other("the documents broke off"))?,
            );
            let _ = self.events.send(Event::Room);
        }
        self.block.read(out)
    }
}

/// The documents on this side: values, or pieces of text.
struct Source<'py> {
    items: std::iter::Enumerate<Bound<'py, PyIterator>>,
    are_values: bool,
    writer: Writer,
}

impl Source<'_> {
    fn next_block(&mut self) -> PyResult<Vec<u8>> {
        self.writer.text.reserve(BLOCK + BLOCK / 4);
        while self.writer.text.len() < BLOCK
            && let Some((index, item)) = self.items.next()
        {
            if self.are_values {
                self.writer.document(&item?, Some(index))?;
                self.writer.text.push(b'\n');
            } else {
                self.writer.text.extend(item?.cast::<PyBytes>()?.as_bytes());
            }
        }
        Ok(std::mem::take(&mut self.writer.text))
    }
}

/// Stops the command if it is still running when the call is over.
struct Cancel(Arc<AtomicBool>);

impl Drop for Cancel {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

type Reply<'py> = (u8, Bound<'py, PyBytes>, Option<String>, Vec<String>, Option<Bound<'py, PyAny>>);

/// Runs `words`, and gives the exit code, the output, any page, the messages and any exception.
///
/// `texts` stand in for files. So do `documents`, whose name says what they are: `<records>` an
/// iterable of values, `<text>` one of bytes, and `<rows>` an Arrow column.
#[pyfunction]
pub(crate) fn call<'py>(
    py: Python<'py>,
    words: Vec<OsString>,
    texts: HashMap<PathBuf, Vec<u8>>,
    documents: Option<(String, Bound<'py, PyAny>)>,
    lenient: bool,
) -> PyResult<Reply<'py>> {
    let ((sender, coming), (events, mut inbox)) = (mpsc::channel(), mpsc::channel());
    let (mut call, mut source) = (Call { texts, ..Call::default() }, None);
    if let Some((name, documents)) = documents {
        let input = if name == "<rows>" {
            Input::rows(Column::of(&documents)?)
        } else {
            let items = documents.try_iter()?.enumerate();
            source = Some(Source {
                items,
                are_values: name == "<records>",
                writer: Writer::new(lenient),
            });
            (0..BLOCKS_AHEAD).for_each(|_| drop(events.send(Event::Room)));
            Input::stream(Blocks { coming, events: events.clone(), block: Cursor::default() })
        };
        call.inputs.insert(name.into(), input);
    }
    let _cancel = Cancel(Arc::clone(&call.cancelled));
    let run = move || drop(events.send(Event::Done(Box::new(call.run(words)))));
    let command = thread::Builder::new().stack_size(STACK).spawn(run)?;
    let outcome = loop {
        py.check_signals()?;
        let (was_over, inbox) = (command.is_finished(), &mut inbox);
        match py.detach(move || inbox.recv_timeout(PATIENCE)) {
            Ok(Event::Done(outcome)) => break outcome,
            Ok(Event::Room) => {
                let Some(block) = source.as_mut().map(Source::next_block).transpose()? else {
                    continue;
                };
                source.take_if(|_| block.is_empty());
                let _ = sender.send(block);
            }
            Err(RecvTimeoutError::Timeout) if !was_over => {}
            Err(_) => return Err(errors::other(py, "the command ended without a result".into())),
        }
    };
    let Outcome { output, page, messages, code, failure } = *outcome;
    let error = failure.map(|failure| raised(py, failure).into_value(py).into_bound(py).into_any());
    Ok((code, PyBytes::new(py, &output), page, messages, error))
}
