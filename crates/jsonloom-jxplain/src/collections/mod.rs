//! [`Paths`]: the first pass, which finds the paths that hold collections (Algorithm 5).

mod entropy;
mod similar;

use std::fmt;

use foldhash::HashMap;
use jsonloom_json::{Kind, Node, Pointer};

use crate::step::{COMPLEX, Step, by_step, nested, of_kind};
pub use entropy::key_space_entropy;
use similar::{Clash, similar_types};

/// Names one of the [`Paths`], and is the feature that stands for it.
pub(crate) type PathId = u32;

/// The path of the documents themselves.
pub(crate) const ROOT: PathId = 0;

/// What makes a path one of collections.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Criteria {
    pub(crate) entropy_threshold: f64,
    pub(crate) arrays_as_lists: bool,
}

/// Every path in some documents. All the values of a collection are at one path.
pub(crate) struct Paths<'a> {
    /// For each path after the root, its parent and its last step.
    origins: Vec<(PathId, Step<'a>)>,
    children: HashMap<(PathId, Step<'a>), PathId>,
    verdicts: HashMap<(PathId, Kind), Verdict<'a>>,
}

/// Whether the objects, or the arrays, at a path are collections. It prints as its evidence.
pub(crate) struct Verdict<'a> {
    kind: Kind,
    count: usize,
    entropy: f64,
    criteria: Criteria,
    clash: Option<Clash<'a>>,
}

/// What collection detection says of the objects, or the arrays, at one path.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Designation {
    /// The path, with `*` for the values of a collection.
    pub path: Pointer,
    /// [`Kind::Object`] or [`Kind::Array`].
    pub kind: Kind,
    /// Their key-space entropy.
    pub entropy: f64,
    /// Whether the values inside them have similar types.
    pub is_similar: bool,
    /// Whether they are collections (maps or lists) rather than tuples.
    pub is_collection: bool,
}

impl<'a> Paths<'a> {
    /// Judges every path. Types are compared only where the verdict hangs on it.
    pub(crate) fn detect(documents: &[Node<'a>], criteria: Criteria) -> Self {
        Self::walk(documents, criteria, criteria.entropy_threshold)
    }

    /// Judges every path, and gives both criteria for each, in the order of the paths.
    pub(crate) fn designations(documents: &[Node<'a>], criteria: Criteria) -> Vec<Designation> {
        let paths = Self::walk(documents, criteria, f64::NEG_INFINITY);
        let designate = |(&(path, kind), verdict): (_, &Verdict<'_>)| Designation {
            path: paths.pointer(ROOT, path),
            kind,
            entropy: verdict.entropy,
            is_similar: verdict.clash.is_none(),
            is_collection: verdict.is_collection(),
        };
        // An index and a key may be spelled alike, so ids settle the order first.
        let mut verdicts: Vec<_> = paths.verdicts.iter().collect();
        verdicts.sort_unstable_by_key(|&(key, _)| key);
        let mut designations: Vec<_> = verdicts.into_iter().map(designate).collect();
        designations.sort_by(|a, b| a.path.cmp(&b.path));
        designations
    }

    /// Goes from the top down, since a verdict decides which values share a path below it.
    fn walk(documents: &[Node<'a>], criteria: Criteria, compare_above: f64) -> Self {
        let mut paths = Self {
            origins: Vec::new(),
            children: HashMap::default(),
            verdicts: HashMap::default(),
        };
        let mut pending = vec![(ROOT, documents.to_vec())];
        while let Some((path, values)) = pending.pop() {
            for kind in COMPLEX {
                let Some(bag) = of_kind(&values, kind) else { continue };
                let entropy = entropy::of_bag(&bag);
                let similarity = (entropy > compare_above).then(|| similar_types(nested(&bag)));
                let clash = similarity.and_then(Result::err);
                let verdict = Verdict { kind, count: bag.len(), entropy, criteria, clash };
                if verdict.is_collection() {
                    pending.push((paths.add(path, Step::Any(kind)), nested(&bag).collect()));
                } else {
                    let bags = by_step(&bag).into_iter();
                    pending.extend(bags.map(|(step, bag)| (paths.add(path, step), bag)));
                }
                paths.verdicts.insert((path, kind), verdict);
            }
        }
        paths
    }

    fn add(&mut self, parent: PathId, step: Step<'a>) -> PathId {
        self.origins.push((parent, step));
        let path = self.origins.len() as PathId;
        self.children.insert((parent, step), path);
        path
    }

    /// The path one step further, which the documents must have.
    pub(crate) fn child(&self, parent: PathId, step: Step<'a>) -> PathId {
        self.children[&(parent, step)]
    }

    /// The verdict on the values of this kind, if `path` has any and they hold others.
    pub(crate) fn verdict(&self, path: PathId, kind: Kind) -> Option<&Verdict<'a>> {
        COMPLEX.contains(&kind).then(|| self.verdicts.get(&(path, kind))).flatten()
    }

    /// The way from `ancestor` down to `path`.
    pub(crate) fn pointer(&self, ancestor: PathId, mut path: PathId) -> Pointer {
        let mut steps = Vec::new();
        while path != ancestor {
            let (parent, step) = self.origins[path as usize - 1];
            steps.push(step);
            path = parent;
        }
        steps.into_iter().rev().collect()
    }
}

impl Verdict<'_> {
    pub(crate) fn is_collection(&self) -> bool {
        self.is_set() || self.entropy > self.criteria.entropy_threshold && self.clash.is_none()
    }

    fn is_set(&self) -> bool {
        self.kind == Kind::Array && self.criteria.arrays_as_lists
    }
}

impl fmt::Display for Verdict<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_set() {
            return f.write_str("list: all arrays are read as lists");
        }
        let Self { kind, count, entropy, criteria, clash } = self;
        let threshold = &criteria.entropy_threshold;
        let reading = match (kind, self.is_collection()) {
            (Kind::Object, true) => "map",
            (Kind::Object, false) => "record",
            (_, true) => "list",
            (_, false) => "tuple",
        };
        let plural = if *count == 1 { "" } else { "s" };
        write!(f, "{reading}: key-space entropy {entropy:.3} over {count} {kind}{plural} is ")?;
        match clash {
            _ if entropy <= threshold => write!(f, "at most {threshold}"),
            Some(clash) => write!(f, "above {threshold}, but the values have {clash}"),
            None => write!(f, "above {threshold}, and the values have similar types"),
        }
    }
}
