//! [`Note`]: a difference that changes no verdict, but may matter to a reader.

use std::collections::{BTreeSet, VecDeque};
use std::fmt;

use foldhash::HashSet;
use jsonloom_json::{Escaped, Pointer, Segment};
use jsonloom_schema::Subschema;

use crate::change::Place;
use crate::outline::{MAX_OUTLINES, Outline};
use crate::solve::format;

/// Deeper paths are not looked at, since each note holds its whole path.
const MAX_DEPTH: usize = 64;

/// A change of a `format` that is not understood, such as `int64` to `int32`.
#[derive(Clone, Debug)]
pub struct Note {
    place: Place,
    message: String,
}

impl Note {
    /// Where it is, by the shortest path, and in no particular variant.
    pub fn place(&self) -> &Place {
        &self.place
    }

    /// What changed, for people.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.place, self.message)
    }
}

pub(crate) fn find(roots: [Subschema<'_>; 2]) -> Vec<Note> {
    let (mut notes, mut seen) = (Vec::new(), HashSet::default());
    let first = (Pointer::root(), roots.map(|root| Outline::new([root])));
    let mut pending = VecDeque::from([first]);
    while let Some((path, [old, new])) = pending.pop_front() {
        let is_beyond = seen.len() >= MAX_OUTLINES || path.segments().len() > MAX_DEPTH;
        if is_beyond
            || old.sites().is_empty()
            || new.sites().is_empty()
            || !seen.insert([old.id(), new.id()])
        {
            continue;
        }
        let [was, is] = [old.formats(), new.formats()];
        if was.symmetric_difference(&is).any(|name| format::known(name).is_none()) {
            let message = format!(
                "format changed from {} to {}, which cannot be judged",
                words(&was),
                words(&is)
            );
            notes.push(Note { place: Place { path: path.clone(), variant: Vec::new() }, message });
        }
        let mut fields = new.fields();
        for (key, old) in old.fields() {
            pending.extend(fields.remove(key).map(|new| (path.join(key), [old, new])));
        }
        for inner in [Outline::elements, Outline::others] {
            pending.push_back((path.join(Segment::Any), [inner(&old), inner(&new)]));
        }
    }
    notes.sort_by(|a, b| a.place.cmp(&b.place));
    notes
}

fn words(formats: &BTreeSet<&str>) -> String {
    let names: Vec<_> = formats.iter().map(|name| Escaped(name).to_string()).collect();
    if names.is_empty() { "none".to_owned() } else { names.join(" or ") }
}
