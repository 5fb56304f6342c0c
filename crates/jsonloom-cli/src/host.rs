//! [`Call`]: a command that another program runs on a thread of its own, in place of a terminal.
//!
//! The Python package does that, so its keywords are the flags and its results the command's. What
//! the host gives and takes is kept with the thread, and the commands know of it only at their edges.

use std::cell::RefCell;
use std::collections::HashMap;
use std::ffi::OsString;
use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use jsonloom::Input;
use jsonloom::json::{self, Location};
use jsonloom::schema::SchemaError;

use crate::commands::check::Described;
use crate::failure::{describe, of_reading};

/// What the host gives.
#[derive(Debug, Default)]
pub struct Call {
    /// Documents, by the names that stand for them on the command line.
    pub inputs: HashMap<PathBuf, Input>,
    /// Likewise schemas, plans and summaries.
    pub texts: HashMap<PathBuf, Vec<u8>>,
    /// Once this is set, the command reads no further.
    pub cancelled: Arc<AtomicBool>,
}

/// What the host gets.
#[derive(Debug, Default)]
pub struct Outcome {
    /// What would have gone to standard output.
    pub output: Vec<u8>,
    /// The page of `explain`.
    pub page: Option<String>,
    /// What would have gone to standard error, one message at a time.
    pub messages: Vec<String>,
    /// The exit code, unless it failed.
    pub code: u8,
    /// Why it failed.
    pub failure: Option<Failure>,
}

/// An error, taken apart.
#[derive(Debug, Default)]
pub struct Failure {
    /// `usage`, `input`, `schema` or `other`.
    pub kind: &'static str,
    /// What the command would print.
    pub message: String,
    /// The file at fault.
    pub file: Option<String>,
    /// The place in that file.
    pub location: Option<Location>,
    /// The JSON Pointer to a fault in a schema.
    pub path: Option<String>,
}

impl From<anyhow::Error> for Failure {
    fn from(error: anyhow::Error) -> Self {
        let plain = |kind| Self { kind, message: describe(&error), ..Self::default() };
        if let Some(read) = of_reading(&error) {
            Self {
                file: read.input().map(str::to_owned),
                location: read.location(),
                ..plain("input")
            }
        } else if let Some(Described(schema)) = error.downcast_ref() {
            let (file, path) =
                (schema.document().map(str::to_owned), Some(schema.pointer().to_owned()));
            Self { file, location: schema.location(), path, ..plain("schema") }
        } else {
            plain(if error.is::<clap::Error>() { "usage" } else { "other" })
        }
    }
}

impl From<SchemaError> for Failure {
    fn from(error: SchemaError) -> Self {
        anyhow::Error::from(Described(error)).into()
    }
}

impl From<json::Error> for Failure {
    fn from(error: json::Error) -> Self {
        anyhow::Error::from(error).into()
    }
}

thread_local! {
    static HOST: RefCell<Option<(Call, Outcome)>> = const { RefCell::new(None) };
}

impl Call {
    /// Runs a command line, the program's name first. It must be the only one that this thread runs.
    pub fn run(self, words: Vec<OsString>) -> Outcome {
        HOST.set(Some((self, Outcome::default())));
        let result = crate::run(words);
        let outcome = HOST.take().map(|(_, outcome)| outcome).unwrap_or_default();
        match result {
            Ok(code) => Outcome { code, ..outcome },
            Err(error) => Outcome { failure: Some(error.into()), ..outcome },
        }
    }
}

fn with<T>(act: impl FnOnce(&mut Call, &mut Outcome) -> T) -> Option<T> {
    HOST.with_borrow_mut(|host| host.as_mut().map(|(call, outcome)| act(call, outcome)))
}

pub(crate) fn is_calling() -> bool {
    with(|_, _| ()).is_some()
}

pub(crate) fn cancelled() -> Option<Arc<AtomicBool>> {
    with(|call, _| Arc::clone(&call.cancelled))
}

pub(crate) fn text(name: &Path) -> Option<Vec<u8>> {
    with(|call, _| call.texts.get(name).cloned())?
}

pub(crate) fn input(name: &Path) -> Option<Input> {
    let input =
        text(name).map(Input::bytes).or_else(|| with(|call, _| call.inputs.remove(name))?)?;
    Some(input.named(name.to_string_lossy()))
}

/// Gives a message to the host, and says whether there is one.
pub(crate) fn hears(message: &str) -> bool {
    with(|_, outcome| outcome.messages.push(message.trim_end().to_owned())).is_some()
}

pub(crate) fn keep_page(page: &impl Display) {
    with(|_, outcome| outcome.page = Some(page.to_string()));
}

/// Standard output, or what the host takes for it.
pub(crate) fn stdout() -> impl Write {
    struct Output;

    impl Write for Output {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            with(|_, outcome| outcome.output.write(bytes))
                .unwrap_or_else(|| io::stdout().write(bytes))
        }

        fn flush(&mut self) -> io::Result<()> {
            if is_calling() { Ok(()) } else { io::stdout().flush() }
        }
    }

    Output
}
