//! [`Sample`]: the documents that a plan is made from.

use std::collections::BTreeMap;
use std::ops::{ControlFlow, Range};

use foldhash::HashSet;
use jsonloom_json::{
    Document, Item, Node, Part, Pointer, Position, Reader, Report, Segment, ValueWriter, with_stack,
};

use crate::{Error, Hint};

/// The bytes of text that count as much as one value, so that long strings cannot fill memory.
const BYTES_PER_VALUE: usize = 64;

/// How many elements of a long array make one document of the sample, at most.
const BATCH: usize = 1_000;

/// A copy of a document, or of one element of a long array.
pub(super) struct Specimen {
    document: Document,
    /// The path of the array that it is an element of.
    array: Option<Pointer>,
    /// What it counts for against a sample's size.
    pub(super) size: usize,
    pub(super) position: Position,
}

impl Specimen {
    pub(super) fn new(item: Item<'_>) -> Self {
        let array =
            if let Part::Element { path, .. } = item.part() { Some(path.clone()) } else { None };
        let size = item.node().size().max(text_len(item.node()) / BYTES_PER_VALUE);
        Self { document: item.node().into(), array, size, position: item.position() }
    }

    fn hash(&self) -> u64 {
        self.document.root().fingerprint()
    }

    /// Its document, unless it is an element.
    pub(super) fn whole(&self) -> Option<Node<'_>> {
        self.array.is_none().then(|| self.document.root())
    }
}

/// The bytes in a value's strings.
fn text_len(value: Node<'_>) -> usize {
    let own = |child: Node<'_>| match child.size() {
        1 => child.as_bytes().map_or(0, <[u8]>::len),
        _ => with_stack(|| text_len(child)),
    };
    match (value.as_object(), value.as_array()) {
        (Some(object), _) => object.entries().map(|(_, member)| own(member)).sum(),
        (_, Some(array)) => array.iter().map(own).sum(),
        _ => own(value),
    }
}

/// The start of the input, and the later documents that a plan did not foresee.
pub(super) struct Sample {
    documents: Vec<Document>,
    /// Those of its elements, and of the documents that are not in `unhashed`. Most samples are
    /// never added to, and need none.
    hashes: HashSet<u64>,
    unhashed: Range<usize>,
    is_everything: bool,
}

impl Sample {
    /// Reads documents until they have `size` values and keys, or come to `end`.
    pub(super) fn first(
        reader: &mut Reader,
        size: usize,
        end: Option<Position>,
    ) -> Result<(Self, Report), Error> {
        let (mut specimens, mut total) = (Vec::new(), 0);
        let keep = |specimen: Specimen| {
            if end.is_some_and(|end| specimen.position >= end) {
                return ControlFlow::Break(());
            }
            total += specimen.size;
            specimens.push(specimen);
            if total < size { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        let report = reader.restoring(|reader| {
            reader.set_parts(Some(Reader::LARGE_DOCUMENT));
            reader.map(|| (), |(), item| Some(Specimen::new(item)), keep)
        })?;
        let is_everything =
            total < size && specimens.iter().all(|specimen| specimen.array.is_none());
        let elements = specimens.iter().filter(|specimen| specimen.array.is_some());
        let unhashed = 0..specimens.len() - elements.clone().count();
        let hashes = elements.map(Specimen::hash).collect();
        let mut sample = Self { documents: Vec::new(), hashes, unhashed, is_everything };
        sample.add(specimens);
        Ok((sample, report))
    }

    /// Adds the specimens that it does not have, and says whether there were any.
    pub(super) fn extend(&mut self, mut specimens: Vec<Specimen>) -> bool {
        if !specimens.is_empty() {
            let unhashed = &self.documents[std::mem::take(&mut self.unhashed)];
            self.hashes.extend(unhashed.iter().map(|document| document.root().fingerprint()));
        }
        specimens.retain(|specimen| !self.hashes.contains(&specimen.hash()));
        self.hashes.extend(specimens.iter().map(Specimen::hash));
        let grew = !specimens.is_empty();
        self.add(specimens);
        grew
    }

    /// Elements are put back into arrays.
    fn add(&mut self, specimens: Vec<Specimen>) {
        let mut arrays = BTreeMap::<Pointer, Vec<Document>>::new();
        for specimen in specimens {
            match specimen.array {
                Some(path) => arrays.entry(path).or_default().push(specimen.document),
                None => self.documents.push(specimen.document),
            }
        }
        for (path, elements) in &arrays {
            let wrap = |batch| Document::build(|out| write_at(out, path.segments(), batch));
            self.documents.extend(elements.chunks(BATCH).map(wrap));
        }
    }

    /// Whether it is the whole input.
    pub(super) fn is_everything(&self) -> bool {
        self.is_everything
    }

    pub(super) fn documents(&self) -> Vec<Node<'_>> {
        self.documents.iter().map(Document::root).collect()
    }

    /// The hints that match nothing in it.
    pub(super) fn unmatched<'h>(&self, hints: &'h [Hint]) -> Vec<&'h Hint> {
        let matches =
            |hint: &Hint| self.documents.iter().any(|document| hint.matches(&[], document.root()));
        hints.iter().filter(|hint| !matches(hint)).collect()
    }

    /// Fails if a hint matches nothing in it.
    pub(super) fn check(&self, hints: &[Hint]) -> Result<(), Error> {
        self.unmatched(hints).first().map_or(Ok(()), |&hint| {
            Err(Error::UnmatchedHint {
                hint: hint.clone(),
                nearest: hint.nearest(&self.documents()),
            })
        })
    }
}

/// Writes an object that has `elements` as an array at `path`.
fn write_at(out: ValueWriter<'_>, path: &[Segment], elements: &[Document]) {
    match path {
        [Segment::Key(key), rest @ ..] => out.object(|out| write_at(out.key(key), rest, elements)),
        _ => {
            out.array(|out| elements.iter().for_each(|element| out.element().node(element.root())))
        }
    }
}
