//! [`Names`]: which positions a plan's file names, and by what path.

use std::collections::{BTreeMap, VecDeque};

use foldhash::HashMap;
use jsonloom_json::Segment;

use super::ROOT;
use crate::{Arrays, Entity, Objects, Plan, Position, PositionId, Tag, Tagged};

/// How many positions lie inside one another before one is named, so that any JSON tool can read
/// the file.
const MAX_NESTING: usize = 24;

/// How many bytes from the end of a long path make its name.
const MAX_PATH: usize = 120;

/// The names of the positions that are not written in place.
pub(super) struct Names(HashMap<PositionId, String>);

impl Names {
    /// Names the root and each position that is used twice, by the shortest path to it.
    pub(super) fn new(plan: &Plan) -> Self {
        let mut uses = vec![0_usize; plan.len()];
        uses[0] = 2;
        let mut paths = Vec::new();
        let mut pending = VecDeque::from([(PositionId::ROOT, String::new(), false, 0)]);
        while let Some((id, path, is_shared, depth)) = pending.pop_front() {
            for (step, to) in plan.get(id).map(steps).unwrap_or_default() {
                if uses[to.0] == 0 {
                    let inner = shortened(format!("{path}{step}"));
                    pending.push_back((to, inner, step.is_empty(), depth + 1));
                }
                uses[to.0] += 1;
            }
            paths.push((id, path, is_shared, depth));
        }

        let (mut names, mut taken) = (HashMap::default(), HashMap::<String, usize>::default());
        for (id, path, is_shared, depth) in paths {
            if uses[id.0] > 1 || is_shared || depth % MAX_NESTING == 0 {
                let base = format!("{ROOT}{path}{}", if is_shared { "{}" } else { "" });
                let mut name = base.clone();
                while taken.contains_key(&name) {
                    let number = taken.entry(base.clone()).or_default();
                    *number += 1;
                    name = format!("{base} ({number})");
                }
                taken.insert(name.clone(), 1);
                names.insert(id, name);
            }
        }
        Self(names)
    }

    pub(super) fn get(&self, id: PositionId) -> Option<&str> {
        self.0.get(&id).map(String::as_str)
    }

    /// All of them by name, which puts the root first.
    pub(super) fn sorted(&self) -> BTreeMap<&str, PositionId> {
        self.0.iter().map(|(&id, name)| (name.as_str(), id)).collect()
    }
}

/// The variants of a union with their tags, in the order of their first tags.
pub(super) fn variants(union: &Tagged) -> indexmap::IndexMap<PositionId, Vec<&Tag>> {
    let mut variants = indexmap::IndexMap::<_, Vec<_>>::new();
    union.variants.iter().for_each(|(tag, &to)| variants.entry(to).or_default().push(tag));
    variants
}

/// Each use of another position, with what it adds to the path. Sharing adds nothing.
fn steps(position: &Position) -> Vec<(String, PositionId)> {
    let field = |(key, &to): (&String, _)| (format!("/{}", Segment::from(key.as_str())), to);
    let any = |to| ("/*".to_owned(), to);
    let entity = |(index, entity): (usize, &Entity)| (format!("[{index}]"), entity.position);
    let mut steps: Vec<_> = match &position.objects {
        Objects::Record(record) => {
            record.fields.iter().map(field).chain(record.rest.map(any)).collect()
        }
        Objects::Tagged(union) => {
            let key = union.path.join("/");
            let variants = variants(union).into_iter().map(|(to, tags)| match tags[0] {
                Tag::String(text) => (format!("[{key}={text}]"), to),
                tag => (format!("[{key}={tag}]"), to),
            });
            let untagged = (format!("[no {key}]"), union.untagged);
            union.common.iter().map(field).chain(variants).chain([untagged]).collect()
        }
        Objects::Entities(entities) => entities.iter().enumerate().map(entity).collect(),
        Objects::Shared(target) => vec![(String::new(), *target)],
    };
    match &position.arrays {
        Arrays::Unplanned => {}
        Arrays::List(items) => steps.push(any(*items)),
        Arrays::Tuple(tuple) => {
            steps.extend(tuple.rest.map(any));
            steps.extend((0..).zip(&tuple.items).map(|(index, &to)| (format!("/{index}"), to)));
        }
        Arrays::Entities(entities) => steps.extend(entities.iter().enumerate().map(entity)),
    }
    steps
}

fn shortened(path: String) -> String {
    match path.len().checked_sub(MAX_PATH) {
        Some(excess @ 1..) => format!("...{}", &path[path.ceil_char_boundary(excess)..]),
        _ => path,
    }
}
