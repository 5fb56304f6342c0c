//! [`Router`]: finds the entity that a value belongs to.

use foldhash::HashMap;
use jsonloom_json::{Node, Segment, Value, with_stack};

use super::{Entity, PositionId};

/// The paths of a union's entities, as one trie.
#[derive(Debug)]
pub(crate) struct Router {
    steps: Vec<Step>,
    positions: Vec<PositionId>,
}

#[derive(Debug, Default)]
struct Step {
    /// The entities that list the path to here.
    entities: Vec<usize>,
    next: HashMap<String, usize>,
}

impl Router {
    pub(crate) fn new(entities: &[Entity]) -> Self {
        let mut steps = vec![Step::default()];
        for (index, entity) in entities.iter().enumerate() {
            for path in &entity.paths {
                let mut at = 0;
                for segment in path.segments() {
                    let key = if let Segment::Key(key) = segment { key } else { "*" };
                    let fresh = steps.len();
                    at = *steps[at].next.entry(key.to_owned()).or_insert(fresh);
                    if at == fresh {
                        steps.push(Step::default());
                    }
                }
                steps[at].entities.push(index);
            }
        }
        // A path that all entities list tells none apart.
        for step in steps.iter_mut().filter(|step| step.entities.len() == entities.len()) {
            step.entities.clear();
        }
        Self { steps, positions: entities.iter().map(|entity| entity.position).collect() }
    }

    /// Whether it looks no deeper than a value's own keys.
    #[inline]
    pub(crate) fn is_flat(&self) -> bool {
        self.steps.len() == 1 + self.steps[0].next.len()
    }

    /// The first entity that lists most of the paths in `value`. `hits` is scratch space.
    pub(crate) fn route(&self, value: Node<'_>, hits: &mut Vec<u32>) -> PositionId {
        hits.clear();
        hits.resize(self.positions.len(), 0);
        self.count(0, value, hits);
        let best = (0..hits.len()).rev().max_by_key(|&entity| hits[entity]);
        self.positions[best.unwrap_or(0)]
    }

    fn count(&self, at: usize, value: Node<'_>, hits: &mut [u32]) {
        let next = &self.steps[at].next;
        let mut enter = |key: &str, child| {
            let Some(&at) = next.get(key) else { return };
            self.steps[at].entities.iter().for_each(|&entity| hits[entity] += 1);
            if !self.steps[at].next.is_empty() {
                with_stack(|| self.count(at, child, hits));
            }
        };
        match value.value() {
            Value::Object(object) => object.iter().for_each(|(key, child)| enter(key, child)),
            Value::Array(array) => {
                let elements = array.iter().enumerate().take(next.len());
                elements.for_each(|(index, child)| enter(&index.to_string(), child));
            }
            _ => {}
        }
    }
}
