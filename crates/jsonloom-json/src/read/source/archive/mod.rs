//! [`Archive`]: the members of a tar or a zip, one after another.
//!
//! The readers of both formats lend out each member, so a thread of its own walks the archive and
//! sends the members' bytes on. That also lets unpacking overlap with all that follows.

#[cfg(feature = "archives")]
mod walk;

use std::io::{self, Cursor, Read};
use std::path::PathBuf;
use std::sync::mpsc::Receiver;
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::JoinHandle;

use super::stream::Stream;
use crate::error::ErrorKind;
use crate::read::report::Omission;

/// What the walk finds. A member's path starts with the archive's name.
#[cfg_attr(not(feature = "archives"), expect(dead_code, reason = "nothing walks"))]
enum Event {
    Member(PathBuf),
    /// The next bytes of the member. None are its end.
    Bytes(Vec<u8>),
    Omitted(PathBuf, Omission),
    Failed(ErrorKind),
}

/// The next thing in an archive.
pub(in crate::read) enum Entry {
    Member(PathBuf, Stream),
    Omitted(PathBuf, Omission),
    Failed(ErrorKind),
}

/// The events, until the archive is dropped.
#[derive(Clone)]
struct Events(Arc<Mutex<Option<Receiver<Event>>>>);

impl Events {
    fn with<T>(&self, use_them: impl FnOnce(&mut Option<Receiver<Event>>) -> T) -> T {
        use_them(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }

    fn next(&self) -> Option<Event> {
        self.with(|events| events.as_ref()?.recv().ok())
    }
}

pub(in crate::read) struct Archive {
    events: Events,
    walk: Option<JoinHandle<()>>,
}

impl Iterator for Archive {
    type Item = Entry;

    fn next(&mut self) -> Option<Entry> {
        loop {
            return Some(match self.events.next() {
                Some(Event::Member(path)) => {
                    let member =
                        Member { events: Some(self.events.clone()), block: Cursor::default() };
                    Entry::Member(path, Box::new(member))
                }
                Some(Event::Bytes(_)) => continue,
                Some(Event::Omitted(path, why)) => Entry::Omitted(path, why),
                Some(Event::Failed(kind)) => Entry::Failed(kind),
                None => {
                    self.walk.take()?.join().err()?;
                    Entry::Failed(broken_off())
                }
            });
        }
    }
}

impl Drop for Archive {
    /// The walk must be over before the next pass takes up the same pipe.
    fn drop(&mut self) {
        self.events.with(Option::take);
        let _ = self.walk.take().map(JoinHandle::join);
    }
}

fn broken_off() -> ErrorKind {
    ErrorKind::Io(io::ErrorKind::Other, "the archive cannot be read to its end".into())
}

struct Member {
    /// `None` after its end.
    events: Option<Events>,
    block: Cursor<Vec<u8>>,
}

impl Read for Member {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.block.position() == self.block.get_ref().len() as u64
            && let Some(events) = self.events.take()
        {
            match events.next() {
                Some(Event::Bytes(bytes)) => {
                    self.events = Some(events).filter(|_| !bytes.is_empty());
                    self.block = Cursor::new(bytes);
                }
                Some(Event::Failed(kind)) => return Err(io::Error::other(kind)),
                _ => return Err(io::Error::other(broken_off())),
            }
        }
        self.block.read(out)
    }
}
