//! [`Shapes::join`]: the smallest schema of the class that holds several others (section 6.1.3).

use std::collections::BTreeMap;
use std::rc::Rc;

use jsonloom_json::with_stack;

use crate::shape::{Array, Id, Member, Object, Shape, Shapes, Sort};

impl Shapes<'_> {
    /// Gives the properties of each cluster the join of their shapes.
    pub(crate) fn cluster_and_join(&mut self, properties: &mut [Id]) {
        for cluster in self.clusters(properties) {
            let joined = self.join(cluster.iter().map(|&index| properties[index]).collect());
            for index in cluster {
                properties[index] = joined;
            }
        }
    }

    /// The join of one or more shapes.
    pub(crate) fn join(&mut self, mut shapes: Vec<Id>) -> Id {
        shapes.sort_unstable();
        shapes.dedup();
        if let [only] = shapes[..] {
            return only;
        }
        if let Some(&known) = self.joins.get(&shapes) {
            return known;
        }
        let mut by_sort = BTreeMap::<Sort, Vec<Id>>::new();
        for &branch in shapes.iter().flat_map(|id| self.branches(id)) {
            by_sort.entry(self.sort(branch)).or_default().push(branch);
        }
        let branches = by_sort.values().map(|same| with_stack(|| self.join_sort(same))).collect();
        let joined = self.union(branches, shapes.iter().any(|&id| self.is_listed(id)));
        self.joins.insert(shapes, joined);
        joined
    }

    /// The join of one or more shapes of the same sort.
    fn join_sort(&mut self, same: &[Id]) -> Id {
        if same.iter().all(|&id| id == same[0]) {
            return same[0];
        }
        let shapes: Vec<_> = same.iter().map(|&id| Rc::clone(&self[id])).collect();
        let (mut scalars, mut arrays, mut objects) = (Vec::new(), Vec::new(), Vec::new());
        for shape in &shapes {
            match &**shape {
                Shape::Scalar(name, minimum) => scalars.push((*name, minimum)),
                Shape::Array(array) => arrays.push(*array),
                Shape::Object(object) => objects.push(object),
                // Each of these is the only one of its sort.
                Shape::Union { .. } | Shape::Foreign(_) => {}
            }
        }
        // No bound at all sorts before any bound.
        let joined = match scalars.into_iter().min() {
            Some((name, minimum)) => Shape::Scalar(name, minimum.clone()),
            None if objects.is_empty() => Shape::Array(self.join_arrays(&arrays)),
            None => Shape::Object(self.join_objects(&objects)),
        };
        self.add(joined)
    }

    fn join_arrays(&mut self, arrays: &[Array]) -> Array {
        let items: Vec<_> = arrays.iter().filter_map(|array| array.items).collect();
        Array {
            open: items.is_empty() && arrays.iter().any(|array| array.open),
            items: (!items.is_empty()).then(|| self.join(items)),
            min_items: arrays.iter().map(|array| array.min_items).min().flatten(),
            unique_items: arrays.iter().all(|array| array.unique_items),
        }
    }

    fn join_objects(&mut self, objects: &[&Object]) -> Object {
        let mut all: Vec<_> = objects.iter().flat_map(|object| &object.members).collect();
        all.sort_by_key(|member| member.key);
        let by_key: Vec<_> = all.chunk_by(|a, b| a.key == b.key).collect();
        let join = |same: &&[&Member]| self.join(same.iter().map(|member| member.shape).collect());
        let mut shapes: Vec<_> = by_key.iter().map(join).collect();
        // Keys from different objects may be similar too (Figure 6.7).
        self.cluster_and_join(&mut shapes);
        let members = by_key.into_iter().zip(shapes).map(|(same, shape)| {
            let required = same.len() == objects.len() && same.iter().all(|member| member.required);
            Member { key: same[0].key, shape, required }
        });
        Object { members: members.collect(), open: objects.iter().any(|object| object.open) }
    }
}
