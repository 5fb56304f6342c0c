//! [`Specimen`]: what a sample keeps of an item.

use std::collections::BTreeMap;

use jsonloom_json::{
    Document, Item, Node, Part, Pointer, Position, Segment, ValueWriter, with_stack,
};

/// The bytes of text that count as much as one value, so that long strings cannot fill memory.
const BYTES_PER_VALUE: usize = 64;

/// How many elements of a long array make one document of the sample, at most.
const BATCH: usize = 1_000;

/// A copy of a document, or of one value in a long array or object.
pub(super) struct Specimen {
    document: Document,
    within: Within,
    /// What it counts for against a sample's size.
    pub(super) size: usize,
    pub(super) position: Position,
}

enum Within {
    Nothing,
    Array(Pointer),
    /// The object's path and position, the key and the key's hash.
    Object((Pointer, Position), Box<str>, u64),
}

impl Specimen {
    pub(super) fn new(item: Item<'_>) -> Self {
        let mut size = item.node().size().max(text_len(item.node()) / BYTES_PER_VALUE);
        let within = match item.part() {
            Part::Element { path, .. } => Within::Array(path.clone()),
            Part::Member { path, key, object, .. } => {
                size += 1 + text_len(key) / BYTES_PER_VALUE;
                let name = key.as_str().unwrap_or_default().into();
                Within::Object((path.clone(), object), name, key_hash(item))
            }
            _ => Within::Nothing,
        };
        Self { document: item.node().into(), within, size, position: item.position() }
    }

    pub(super) fn hash(&self) -> u64 {
        let key = if let Within::Object(.., hash) = self.within { hash } else { 0 };
        self.document.root().fingerprint() ^ key
    }

    /// The [hash](Self::hash) that a specimen of `item` would have.
    pub(super) fn hash_of(item: Item<'_>) -> u64 {
        item.node().fingerprint() ^ key_hash(item)
    }

    /// Its document, unless it is a part of one.
    pub(super) fn whole(&self) -> Option<Node<'_>> {
        matches!(self.within, Within::Nothing).then(|| self.document.root())
    }
}

fn key_hash(item: Item<'_>) -> u64 {
    // It is turned so that it does not cancel a value that repeats the key.
    if let Part::Member { key, .. } = item.part() { key.fingerprint().rotate_left(1) } else { 0 }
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

/// The whole documents, and then documents that have the parts put back into arrays and objects.
pub(super) fn assemble(specimens: Vec<Specimen>) -> Vec<Document> {
    let mut documents = Vec::new();
    let (mut arrays, mut objects) = (BTreeMap::<_, Vec<_>>::new(), BTreeMap::<_, Vec<_>>::new());
    for Specimen { document, within, .. } in specimens {
        match within {
            Within::Nothing => documents.push(document),
            Within::Array(path) => arrays.entry(path).or_default().push(document),
            Within::Object(object, key, _) => {
                objects.entry(object).or_default().push((key, document))
            }
        }
    }
    for (path, elements) in &arrays {
        documents.extend(elements.chunks(BATCH).map(|batch| {
            at(path, &|out| {
                out.array(|out| batch.iter().for_each(|it| out.element().node(it.root())))
            })
        }));
    }
    for ((path, _), members) in &objects {
        documents.push(at(path, &|out| {
            out.object(|out| {
                members.iter().for_each(|(key, value)| out.key(key).node(value.root()))
            })
        }));
    }
    documents
}

/// A document that has what `write` writes at `path`.
fn at(path: &Pointer, write: &dyn Fn(ValueWriter<'_>)) -> Document {
    fn inside(out: ValueWriter<'_>, path: &[Segment], write: &dyn Fn(ValueWriter<'_>)) {
        match path {
            [Segment::Key(key), rest @ ..] => out.object(|out| inside(out.key(key), rest, write)),
            _ => write(out),
        }
    }
    Document::build(|out| inside(out, path.segments(), write))
}
