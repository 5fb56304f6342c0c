//! [`Constants`]: a set of JSON values, as `enum`, `const` and the tags of a union give them.

use std::sync::OnceLock;

use foldhash::{HashMap, HashSet};
use jsonloom_json::{Document, Node};

use super::{Kinds, Table};
use crate::spelling::Speller;

/// Distinct values, in the order that they were given in.
#[derive(Debug)]
pub(crate) struct Constants {
    values: Vec<Document>,
    pub(crate) kinds: Kinds,
    strings: Table<usize>,
    /// The positions of the other values, by fingerprint.
    others: HashMap<u64, Vec<usize>>,
    /// Over the strings, once a message needs it.
    speller: OnceLock<Box<Speller>>,
}

impl Constants {
    /// Up to this many values, comparing with each beats hashing.
    const FEW: usize = 4;

    #[inline]
    pub(crate) fn position(&self, value: Node<'_>) -> Option<usize> {
        match value.as_bytes() {
            Some(string) => self.strings.get(string).copied(),
            None => self.position_of_other(value),
        }
    }

    fn position_of_other(&self, value: Node<'_>) -> Option<usize> {
        if !self.kinds.contains(value.kind()) {
            None
        } else if self.values.len() <= Self::FEW {
            self.iter().position(|known| known == value)
        } else {
            let alike = self.others.get(&value.fingerprint())?;
            alike.iter().copied().find(|&position| self.values[position].root() == value)
        }
    }

    pub(crate) fn speller(&self) -> &Speller {
        self.speller.get_or_init(|| Box::new(Speller::new(self.iter().filter_map(Node::as_str))))
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = Node<'_>> + Clone {
        self.values.iter().map(Document::root)
    }
}

impl<'a> FromIterator<Node<'a>> for Constants {
    fn from_iter<I: IntoIterator<Item = Node<'a>>>(values: I) -> Self {
        let mut seen = HashSet::default();
        let values: Vec<_> = values.into_iter().filter(|&value| seen.insert(value)).collect();
        let mut others = HashMap::<_, Vec<_>>::default();
        for (position, value) in values.iter().enumerate().filter(|(_, v)| v.as_str().is_none()) {
            others.entry(value.fingerprint()).or_default().push(position);
        }
        Self {
            kinds: values.iter().map(|value| value.kind()).collect(),
            strings: values.iter().zip(0..).filter_map(|(v, at)| Some((v.as_str()?, at))).collect(),
            others,
            speller: OnceLock::new(),
            values: values.into_iter().map(Document::from).collect(),
        }
    }
}
