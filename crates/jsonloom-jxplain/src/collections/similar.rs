//! [`similar_types`]: the constraint that a collection's values are alike (section 5.2).

use std::fmt;

use foldhash::HashMap;
use jsonloom_json::{Kind, Node, Pointer, with_stack};

use crate::step::{Step, fields};

/// Two kinds that stand at the same path inside two values.
#[derive(Clone, Debug)]
pub(super) struct Clash<'a> {
    kinds: [Kind; 2],
    /// The path, from its end.
    steps: Vec<Step<'a>>,
}

impl fmt::Display for Clash<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "both {} and {}", self.kinds[0], self.kinds[1])?;
        let path: Pointer = self.steps.iter().rev().copied().collect();
        if path.is_root() { Ok(()) } else { write!(f, " at {path}") }
    }
}

/// Checks that the types of `values` are pairwise similar, in one scan.
pub(super) fn similar_types<'a>(
    mut values: impl Iterator<Item = Node<'a>>,
) -> Result<(), Clash<'a>> {
    let mut maximal = MaximalType { kinds: vec![Kind::Null], fields: HashMap::default() };
    values.try_for_each(|value| maximal.absorb(0, value))
}

/// The union of the types so far, as a tree of numbered parts. Null is similar to anything, so it
/// also stands for a part of which nothing is known.
struct MaximalType<'a> {
    kinds: Vec<Kind>,
    fields: HashMap<(usize, Step<'a>), usize>,
}

impl<'a> MaximalType<'a> {
    fn absorb(&mut self, part: usize, value: Node<'a>) -> Result<(), Clash<'a>> {
        match [self.kinds[part], value.kind()] {
            [_, Kind::Null] => {}
            [Kind::Null, kind] => self.kinds[part] = kind,
            [known, kind] if known == kind => {}
            kinds => return Err(Clash { kinds, steps: Vec::new() }),
        }
        fields(value).try_for_each(|(step, field)| {
            let inner = *self.fields.entry((part, step)).or_insert_with(|| {
                self.kinds.push(Kind::Null);
                self.kinds.len() - 1
            });
            with_stack(|| self.absorb(inner, field)).map_err(|mut clash| {
                clash.steps.push(step);
                clash
            })
        })
    }
}
