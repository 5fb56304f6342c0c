//! What a plan foresees of strings and numbers: their pattern, and whether they grow.

use jsonloom_gold::view::format_of;
use jsonloom_gold::{Meaning, ValuePattern};

use crate::shapes::value_pattern;
use crate::tree::{Id, Tree, spread};

/// How many strings are tried before all are, since most positions have no shape.
const FIRST_LOOK: usize = 24;

/// The longest string, in bytes, that has a shape: a digest of 512 bits and a prefix.
const MAX_SHAPED: usize = 160;

/// The fewest values in which growth can be told from chance.
const MIN_GROWING: usize = 8;

/// The pattern of the strings among `values`, unless they are free text or have a format.
pub(crate) fn pattern(tree: &Tree<'_>, values: &[Id], literals: bool) -> Option<ValuePattern> {
    let texts = |most| {
        let mut texts: Vec<_> =
            spread(values, most).filter_map(|id| tree[id].node.as_str()).collect();
        texts.sort_unstable();
        texts.dedup();
        texts
    };
    let first = texts(FIRST_LOOK);
    let lacks_digits =
        first.iter().filter(|text| !text.contains(|c: char| c.is_ascii_digit())).count() > 2;
    if first.is_empty() || lacks_digits || first.iter().any(|text| text.len() > MAX_SHAPED) {
        return None;
    }
    let meaning = Meaning::of_key("", tree.text(tree[values[0]].key));
    if matches!(meaning, Meaning::Text | Meaning::Message)
        || first.iter().all(|text| format_of(text).is_some())
            && texts(usize::MAX).iter().all(|text| format_of(text).is_some())
    {
        return None;
    }
    value_pattern(&texts(usize::MAX), literals)
}

/// Whether the numbers or lengths among `values` keep passing all that came before: most of the
/// last quarter lies beyond everything in the first half.
pub(crate) fn grows(tree: &Tree<'_>, values: &[Id]) -> bool {
    let size = |&id: &Id| {
        let node = tree[id].node;
        let len = || node.as_str().map(str::len).or_else(|| Some(node.as_array()?.len()));
        node.as_number().map(|number| number.to_f64().abs()).or_else(|| Some(len()? as f64))
    };
    let sizes: Vec<_> = values.iter().filter_map(size).collect();
    let (early, late) = (&sizes[..sizes.len() / 2], &sizes[sizes.len() - sizes.len() / 4..]);
    let record = early.iter().copied().fold(0.0, f64::max);
    sizes.len() >= MIN_GROWING
        && 2 * late.iter().filter(|&&size| size > record).count() > late.len()
}
