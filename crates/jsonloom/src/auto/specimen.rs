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

    pub(super) fn is_member(&self) -> bool {
        matches!(self.within, Within::Object(..))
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

/// Documents made of specimens, with the parts put back into arrays and objects.
#[derive(Default)]
pub(super) struct Assembly {
    pub(super) documents: Vec<Document>,
    /// The document that has the members of each long object.
    objects: BTreeMap<(Pointer, Position), usize>,
}

impl Assembly {
    /// Adds the whole documents first. Members join those of their object that it has already.
    pub(super) fn add(&mut self, specimens: Vec<Specimen>) {
        let (mut arrays, mut objects) =
            (BTreeMap::<_, Vec<_>>::new(), BTreeMap::<_, Vec<_>>::new());
        for Specimen { document, within, .. } in specimens {
            match within {
                Within::Nothing => self.documents.push(document),
                Within::Array(path) => arrays.entry(path).or_default().push(document),
                Within::Object(object, key, _) => {
                    objects.entry(object).or_default().push((key, document))
                }
            }
        }
        for (path, elements) in &arrays {
            self.documents.extend(elements.chunks(BATCH).map(|batch| {
                at(path, &|out| {
                    out.array(|out| batch.iter().for_each(|it| out.element().node(it.root())))
                })
            }));
        }
        objects.into_iter().for_each(|(object, members)| self.add_members(object, &members));
    }

    fn add_members(&mut self, object: (Pointer, Position), members: &[(Box<str>, Document)]) {
        let path = object.0.clone();
        let index = *self.objects.entry(object).or_insert(self.documents.len());
        let earlier = self.documents.get(index).and_then(|document| {
            // On the way there, each object has one member.
            let mut way = path.segments().iter();
            way.try_fold(document.root(), |node, _| Some(node.as_object()?.iter().next()?.1))?
                .as_object()
        });
        let all = || {
            earlier.into_iter().flatten().chain(members.iter().map(|(key, it)| (&**key, it.root())))
        };
        let document =
            at(&path, &|out| out.object(|out| all().for_each(|(key, it)| out.key(key).node(it))));
        match self.documents.get_mut(index) {
            Some(earlier) => *earlier = document,
            None => self.documents.push(document),
        }
    }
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
