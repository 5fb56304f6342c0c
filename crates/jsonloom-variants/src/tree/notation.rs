//! [`Notation`]: objects in path notation (section 5.1.3).
//!
//! A path leads through objects to a value that is no object, or is an empty one. It does not go
//! into arrays (section 5.1.4).

use foldhash::HashMap;
use jsonloom_json::{Node, with_stack};

use crate::values::{Table, members};

/// Names a path.
pub(super) type PathId = usize;

/// Some objects, as rows.
pub(super) struct Notation<'a> {
    /// For each path, the path before its last key, and that key.
    paths: Table<(Option<PathId>, &'a str), ()>,
    /// The distinct sets of paths, each ascending.
    shapes: Table<Vec<PathId>, ()>,
    /// For each row, its shape and the index of its first cell.
    rows: Vec<(usize, usize)>,
    /// The values of each row, in the order of its shape.
    cells: Vec<Node<'a>>,
    /// Scratch space for [`Self::count`], all zero between calls: one for shapes, one for paths.
    tallies: (Vec<usize>, Vec<usize>),
}

impl<'a> Notation<'a> {
    pub(super) fn of(objects: &[Node<'a>]) -> Self {
        let mut notation = Self {
            paths: Table::default(),
            shapes: Table::default(),
            rows: Vec::with_capacity(objects.len()),
            cells: Vec::new(),
            tallies: Default::default(),
        };
        let (mut leaves, mut shape) = (Vec::new(), Vec::new());
        for &object in objects {
            notation.flatten(None, object, &mut leaves);
            leaves.sort_unstable_by_key(|&(path, _)| path);
            shape.clear();
            shape.extend(leaves.iter().map(|&(path, _)| path));
            let known = notation.shapes.get_index_of(&shape);
            let id = known.unwrap_or_else(|| notation.shapes.insert_full(shape.clone(), ()).0);
            notation.rows.push((id, notation.cells.len()));
            notation.cells.extend(leaves.drain(..).map(|(_, value)| value));
        }
        notation.tallies = (vec![0; notation.shapes.len()], vec![0; notation.paths.len()]);
        notation
    }

    fn flatten(&mut self, at: Option<PathId>, object: Node<'a>, out: &mut Vec<(PathId, Node<'a>)>) {
        for (key, value) in members(object) {
            let path = self.paths.insert_full((at, key), ()).0;
            if value.as_object().is_some_and(|inner| !inner.is_empty()) {
                with_stack(|| self.flatten(Some(path), value, out));
            } else {
                out.push((path, value));
            }
        }
    }

    /// The keys of a path, from the object down.
    pub(super) fn keys(&self, path: PathId) -> Vec<&'a str> {
        let step = |path| self.paths.keys()[path];
        let steps = std::iter::successors(Some(step(path)), |(before, _)| before.map(step));
        let mut keys: Vec<_> = steps.map(|(_, key)| key).collect();
        keys.reverse();
        keys
    }

    /// Whether a path is a single key.
    pub(super) fn is_direct(&self, path: PathId) -> bool {
        self.paths.keys()[path].0.is_none()
    }

    /// The value at `path` in `row`.
    pub(super) fn value(&self, row: usize, path: PathId) -> Option<Node<'a>> {
        let (shape, first) = self.rows[row];
        Some(self.cells[first + self.shapes.keys()[shape].binary_search(&path).ok()?])
    }

    /// The split operation (section 3.5): for each of `rows`, the number of its value at `path`,
    /// and how many values there are. It is `None` if a value is not `fit` or they pass `limit`.
    pub(super) fn partition(
        &self,
        rows: &[usize],
        path: PathId,
        fit: fn(Node<'_>) -> bool,
        limit: usize,
    ) -> Option<(Vec<usize>, usize)> {
        let mut numbers = HashMap::default();
        let number = |&row: &usize| {
            let (value, fresh) = (self.value(row, path)?, numbers.len());
            if value.size() > 1 {
                return None;
            }
            let number = *numbers.entry(value).or_insert(fresh);
            (number < fresh || fresh < limit && fit(value)).then_some(number)
        };
        let labels = rows.iter().map(number).collect::<Option<_>>()?;
        Some((labels, numbers.len()))
    }

    /// Each path of the union of `rows`, with how many have it; and the work that this took.
    pub(super) fn count(&mut self, rows: &[usize]) -> (Vec<(PathId, usize)>, usize) {
        let (of_shape, of_path) = &mut self.tallies;
        rows.iter().for_each(|&row| of_shape[self.rows[row].0] += 1);
        let (mut counts, mut work) = (Vec::new(), rows.len());
        for &row in rows {
            let shape = self.rows[row].0;
            let times = std::mem::take(&mut of_shape[shape]);
            if times > 0 {
                let paths = &self.shapes.keys()[shape];
                work += paths.len();
                for &path in paths {
                    if of_path[path] == 0 {
                        counts.push((path, 0));
                    }
                    of_path[path] += times;
                }
            }
        }
        counts.iter_mut().for_each(|(path, count)| *count = std::mem::take(&mut of_path[*path]));
        (counts, work)
    }
}

/// Equation 5.6: the paths that all of `rows` objects have, over those that any has.
pub(super) fn similarity(counts: &[(PathId, usize)], rows: usize) -> f64 {
    let common = counts.iter().filter(|&&(_, count)| count == rows).count();
    if counts.is_empty() { 1.0 } else { common as f64 / counts.len() as f64 }
}
