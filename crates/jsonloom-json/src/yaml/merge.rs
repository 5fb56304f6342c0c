//! [`settle`]: gives each mapping the members that it merges, and each key once.

use foldhash::HashSet;

use crate::error::ErrorKind;
use crate::scan::Fault;
use crate::stack::with_stack;
use crate::tape::{Repeats, Slot, Tag, Tape};

/// What stands for the key `<<` until then. All other keys are strings.
pub(super) const MERGE: Tag = Tag::Null;

pub(super) fn settle(tape: &mut Tape<'_>, max_depth: usize) -> Result<(), Fault> {
    let slots = Vec::with_capacity(tape.slots.len());
    let mut settler = Settler { raw: tape, out: Tape { slots, ..Tape::default() }, max_depth };
    settler.copy(0, 0)?;
    let Tape { slots, repeats, .. } = settler.out;
    (tape.slots, tape.repeats) = (slots, repeats);
    Ok(())
}

struct Settler<'t> {
    raw: &'t Tape<'t>,
    out: Tape<'static>,
    max_depth: usize,
}

impl<'t> Settler<'t> {
    fn children(&self, index: usize) -> impl Iterator<Item = usize> + use<'t> {
        let slots = &self.raw.slots;
        let end = index + slots[index].span();
        let first = Some(index + 1).filter(|&first| first < end);
        std::iter::successors(first, move |&at| {
            Some(at + slots[at].span()).filter(|&next| next < end)
        })
    }

    fn copy(&mut self, index: usize, depth: usize) -> Result<(), Fault> {
        let (slot, copy) = (self.raw.slots[index], self.out.slots.len());
        self.out.slots.push(slot);
        let children: Vec<_> = match slot.tag {
            // An alias may lead deeper than the text goes.
            Tag::Array | Tag::Object if depth >= self.max_depth => {
                return Err(fault(ErrorKind::TooDeep(self.max_depth), slot));
            }
            Tag::Array => self.children(index).collect(),
            Tag::Object => {
                let mut keys = Vec::new();
                self.members(index, &mut HashSet::default(), &mut keys)?;
                keys.into_iter().flat_map(|key| [key, key + 1]).collect()
            }
            _ => return Ok(()),
        };
        with_stack(|| children.iter().try_for_each(|&child| self.copy(child, depth + 1)))?;
        self.out.close(copy, children.len() / if slot.tag == Tag::Object { 2 } else { 1 });
        Ok(())
    }

    /// Adds the keys of the mapping at `index` that are not `taken`. Its own hide those that it
    /// merges, and an earlier merge hides a later one.
    fn members(
        &mut self,
        index: usize,
        taken: &mut HashSet<&'t [u8]>,
        keys: &mut Vec<usize>,
    ) -> Result<(), Fault> {
        let (raw, is_outermost) = (self.raw, taken.is_empty());
        let (merges, mut own): (Vec<_>, Vec<_>) =
            self.children(index).step_by(2).partition(|&key| raw.slots[key].tag == MERGE);
        own.reverse();
        let written = own.clone();
        own.retain(|&key| taken.insert(raw.bytes(raw.slots[key])));
        if is_outermost && own.len() < written.len() {
            let mut seen = HashSet::default();
            let keys = written.iter().rev().map(|&key| raw.slots[key]);
            keys.filter(|&key| !seen.insert(raw.bytes(key)))
                .for_each(|key| Repeats::note(&mut self.out.repeats, key));
        }
        for value in merges.into_iter().map(|key| key + 1) {
            let is_list = raw.slots[value].tag == Tag::Array;
            for source in if is_list { self.children(value).collect() } else { vec![value] } {
                if raw.slots[source].tag != Tag::Object {
                    let cause = "the merge key << takes a mapping, or a sequence of them";
                    return Err(fault(ErrorKind::Yaml(cause.into()), raw.slots[source]));
                }
                with_stack(|| self.members(source, taken, keys))?;
            }
        }
        keys.extend(own.into_iter().rev());
        Ok(())
    }
}

fn fault(kind: ErrorKind, slot: Slot) -> Fault {
    Fault { kind, at: slot.at as usize }
}
