//! [`share`]: moves repeated subschemas to `$defs`, as section 7.1 of the thesis proposes.

use jsonloom_json::with_stack;
use jsonloom_schema::{DefNames, Draft, Reference, Schema};

use crate::definitions::taken_names;
use crate::place::{PlaceLimits, places};
use crate::shape::{Frame, Id, Interner};

/// The length of `{"$ref":"#/definitions/"}`.
const REFERENCE_BYTES: usize = 25;
const MAX_NAME_BYTES: usize = 40;

/// A subschema, and whether it must stay where it is. Children have lower ids than their parents.
type Parts = Interner<(Frame, bool)>;

/// A schema of the same meaning, in which what is worth it is defined once and referred to.
pub(crate) fn share(schema: Schema) -> Schema {
    let Some(taken) = taken_names(&schema) else { return schema };
    let mut parts = Parts::new();
    let mut places = places(&schema).into_iter();
    let root = split(schema, &mut places, &mut parts);
    let names = choose(&parts, root, taken);
    let mut shared = assemble(&parts, &names, root);
    if let Some(keywords) = shared.keywords_mut() {
        let define =
            |(id, name): (Id, &Option<String>)| Some((name.clone()?, assemble(&parts, &names, id)));
        keywords.defs.extend(names.iter().enumerate().filter_map(define));
    }
    shared
}

fn split(schema: Schema, places: &mut impl Iterator<Item = PlaceLimits>, parts: &mut Parts) -> Id {
    let place = places.next().unwrap_or_default();
    let frame = Frame::new(schema, |child| with_stack(|| split(child, places, parts)));
    parts.intern((frame, place.pinned || place.embedded))
}

/// The name of each part that becomes a definition. Outer parts choose first.
fn choose(parts: &Parts, root: Id, mut taken: DefNames) -> Vec<Option<String>> {
    let mut sizes = Vec::<usize>::new();
    for id in 0..=root {
        let frame = &parts[id].0;
        let inner: usize = frame.children.iter().map(|&child| sizes[child]).sum();
        let shell = frame.shell.to_fragment(Draft::default()).to_string().len();
        sizes.push(shell + inner - "true".len() * frame.children.len());
    }
    let mut uses = vec![0; root + 1];
    let mut hints = vec![None; root + 1];
    let mut names = vec![None; root + 1];
    uses[root] = 1;
    for id in (0..=root).rev() {
        let (frame, fixed) = &*parts[id];
        let hint: String = hints[id].take().unwrap_or_else(|| "root".to_owned());
        let reference = REFERENCE_BYTES + hint.len();
        if !fixed && (uses[id] - 1) * sizes[id] > (uses[id] + 1) * reference {
            names[id] = Some(taken.claim(&hint));
            uses[id] = 1;
        }
        for (&child, child_hint) in frame.children.iter().zip(child_hints(frame, &hint)) {
            uses[child] += uses[id];
            hints[child].get_or_insert_with(|| identifier(&child_hint));
        }
    }
    names
}

/// What to call each child of a part called `parent`: its key, or else what it is to the parent.
fn child_hints<'f>(frame: &'f Frame, parent: &'f str) -> impl Iterator<Item = String> + 'f {
    frame.shell.keywords().into_iter().flat_map(move |keywords| {
        let values = keywords.pattern_properties.len()
            + usize::from(keywords.additional_properties.is_some());
        std::iter::repeat_n(format!("{parent}_item"), frame.properties().start)
            .chain(keywords.properties.keys().cloned())
            .chain(std::iter::repeat_n(format!("{parent}_value"), values))
            .chain(std::iter::repeat_with(move || parent.to_owned()))
    })
}

/// A short name that needs no escaping in a reference.
fn identifier(key: &str) -> String {
    let plain = |c: char| if c.is_ascii_alphanumeric() || c == '-' { c } else { '_' };
    if key.is_empty() {
        "_".to_owned()
    } else {
        key.chars().take(MAX_NAME_BYTES).map(plain).collect()
    }
}

fn assemble(parts: &Parts, names: &[Option<String>], id: Id) -> Schema {
    parts[id].0.fill(|_, child| match &names[child] {
        Some(name) => Reference::Def(name.clone()).into(),
        None => with_stack(|| assemble(parts, names, child)),
    })
}
