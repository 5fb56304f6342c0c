//! [`Sample`]: the documents that a plan is made from.

use std::ops::{ControlFlow, Range};

use foldhash::HashSet;
use jsonloom_gold::Plan;
use jsonloom_json::{Document, Node, Position, Reader, Report};

use super::specimen::{Assembly, Specimen};
use crate::{Error, Hint};

/// The start of the input, and the later documents that a plan did not foresee.
pub(super) struct Sample {
    assembly: Assembly,
    /// Those of its parts of documents, and of the documents that are not in `unhashed`. Most
    /// samples are never added to, and need none.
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
            Plan::default().set_parts_of(reader, Reader::LARGE_DOCUMENT);
            reader.map(|| (), |(), item| Some(Specimen::new(item)), keep)
        })?;
        let parts = specimens.iter().filter(|specimen| specimen.whole().is_none());
        let unhashed = 0..specimens.len() - parts.clone().count();
        let is_everything = total < size && unhashed.len() == specimens.len();
        let hashes = parts.map(Specimen::hash).collect();
        let mut sample = Self { assembly: Assembly::default(), hashes, unhashed, is_everything };
        sample.assembly.add(specimens);
        Ok((sample, report))
    }

    /// Adds the specimens that it does not have, and says whether there were any.
    pub(super) fn extend(&mut self, mut specimens: Vec<Specimen>) -> bool {
        if !specimens.is_empty() {
            let unhashed = &self.assembly.documents[std::mem::take(&mut self.unhashed)];
            self.hashes.extend(unhashed.iter().map(|document| document.root().fingerprint()));
        }
        specimens.retain(|specimen| !self.hashes.contains(&specimen.hash()));
        self.hashes.extend(specimens.iter().map(Specimen::hash));
        let grew = !specimens.is_empty();
        self.assembly.add(specimens);
        grew
    }

    /// Whether it is the whole input.
    pub(super) fn is_everything(&self) -> bool {
        self.is_everything
    }

    pub(super) fn documents(&self) -> Vec<Node<'_>> {
        self.assembly.documents.iter().map(Document::root).collect()
    }

    /// The hints that match nothing in it.
    pub(super) fn unmatched<'h>(&self, hints: &'h [Hint]) -> Vec<&'h Hint> {
        let matches = |hint: &Hint| {
            self.assembly.documents.iter().any(|document| hint.matches(&[], document.root()))
        };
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
