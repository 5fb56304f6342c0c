//! [`RuleWalk`]: visits every path, and gathers the rules of the objects there.

use jsonloom_json::{Kind, Node, Pointer, Segment, with_stack};
use jsonloom_schema::{Keywords, Schema};

use super::discover::{Cluster, Dependency, discover, rank};
use super::plan::{Best, Tags};
use super::relation::Relation;
use super::types::describe;
use super::{Cfd, write};
use crate::budget::Budget;
use crate::{NearRule, Notice, Outlier, Rule};

/// What it costs to keep one step of a pointer.
const SEGMENT_STEPS: usize = 50;

pub(super) struct RuleWalk<'c, 'a> {
    cfd: &'c Cfd,
    path: Pointer,
    /// The last step to each container on the way to the current path.
    trail: Vec<Step<'a>>,
    pub(super) budget: Budget,
    pub(super) is_cut_short: bool,
    pub(super) rules: Vec<Rule>,
    pub(super) notices: Vec<Notice>,
}

/// How a value is reached: as a document, or from the container at an index of the trail.
#[derive(Clone, Copy)]
enum Step<'a> {
    Document(usize),
    Member(usize, &'a str),
    Element(usize, usize),
}

impl<'c, 'a> RuleWalk<'c, 'a> {
    pub(super) fn new(cfd: &'c Cfd, budget: Budget) -> Self {
        let (path, trail) = (Pointer::root(), Vec::new());
        Self {
            cfd,
            path,
            trail,
            budget,
            is_cut_short: false,
            rules: Vec::new(),
            notices: Vec::new(),
        }
    }

    /// The rules as a schema and the best tag of each path, if there are rules.
    pub(super) fn documents(&mut self, documents: &[Node<'a>]) -> Option<(Schema, Tags<'a>)> {
        let mut values = documents.iter().enumerate().map(|(at, &node)| (Step::Document(at), node));
        self.values(&mut values)
    }

    fn values(
        &mut self,
        values: &mut dyn Iterator<Item = (Step<'a>, Node<'a>)>,
    ) -> Option<(Schema, Tags<'a>)> {
        let mark = self.trail.len();
        let (mut objects, mut origins, mut arrays, mut count) = (vec![], vec![], vec![], 0);
        for (step, node) in values {
            count += 1;
            if node.kind() == Kind::Object {
                objects.push(node);
                origins.push(self.trail.len());
            } else if let Some(array) = node.as_array() {
                arrays.push((self.trail.len(), array));
            } else {
                continue;
            }
            self.trail.push(step);
        }
        if self.trail.len() == mark {
            return None;
        }

        let relation = Relation::encode(&objects);
        let (mut schema, mut tags) = (Keywords::default(), Tags::default());
        let first = self.rules.len();
        tags.best = self.relation(&relation, &origins);
        write::unions(self.cfd, &self.rules[first..], count, &mut schema);
        for column in &relation.columns {
            let steps = column.rows.iter().map(|&row| Step::Member(origins[row], column.key));
            let mut cells = steps.zip(column.cells.iter().copied());
            if let Some((inner, below)) = self.descend(column.key.into(), &mut cells) {
                schema.properties.insert(column.key.to_owned(), inner);
                tags.fields.insert(column.key, below);
            }
        }
        let mut elements = arrays.into_iter().flat_map(|(origin, array)| {
            array.iter().enumerate().map(move |(at, node)| (Step::Element(origin, at), node))
        });
        if let Some((inner, below)) = self.descend(Segment::Any, &mut elements) {
            schema.items = Some(inner);
            tags.items = Some(Box::new(below));
        }
        self.trail.truncate(mark);
        (self.rules.len() > first).then(|| (schema.into(), tags))
    }

    fn descend(
        &mut self,
        segment: Segment,
        values: &mut dyn Iterator<Item = (Step<'a>, Node<'a>)>,
    ) -> Option<(Schema, Tags<'a>)> {
        self.path.push(segment);
        let found = with_stack(|| self.values(values));
        self.path.pop();
        found
    }

    /// Adds the rules of the current path, and picks the tag to plan on.
    fn relation(&mut self, relation: &Relation<'a>, origins: &[usize]) -> Option<Best> {
        if self.is_cut_short || relation.rows == 0 {
            return None;
        }
        // Half is kept back to describe what is discovered.
        let mut search = Budget::new(self.budget.left() / 2);
        let mut clusters = discover(self.cfd, relation, &mut search);
        self.budget.spend(search.spent() as usize);
        for cluster in &mut clusters {
            for dependency in std::mem::take(&mut cluster.dependencies) {
                if !self.budget.is_spent() {
                    self.add(cluster, &dependency, origins);
                    cluster.dependencies.push(dependency);
                }
            }
        }
        if search.is_spent() || self.budget.is_spent() {
            self.is_cut_short = true;
            self.notices.push(Notice::BudgetSpent { path: self.path.clone() });
        }
        let best = rank(&clusters, relation.rows).into_iter().next()?;
        let ruled = clusters.iter().filter(|c| c.tag == best.key && c.siblings().next().is_some());
        Some(Best { values: ruled.map(|c| c.value.clone()).collect(), tag: best })
    }

    /// Adds a dependency as a rule, or as a notice if it has outliers.
    fn add(&mut self, cluster: &Cluster<'_, 'a>, found: &Dependency<'_, 'a>, origins: &[usize]) {
        let Dependency { sibling, depth, outliers } = found;
        let sibling_type = depth.map(|depth| {
            let fitting = cluster.rows.iter().filter(|row| outliers.binary_search(row).is_err());
            let cells = fitting.filter_map(|&row| sibling.cell(row));
            let values: Vec<_> = cells.map(|cell| sibling.cells[cell]).collect();
            describe(&values, depth, &mut self.budget)
        });
        self.budget.spend((self.path.segments().len() + 1) * (outliers.len() + 1) * SEGMENT_STEPS);
        let rule = Rule {
            path: self.path.clone(),
            tag: cluster.tag.to_owned(),
            value: cluster.value.clone(),
            sibling: sibling.key.to_owned(),
            sibling_type,
            support: cluster.rows.len(),
            objects: origins.len(),
        };
        if outliers.is_empty() {
            self.rules.push(rule);
        } else {
            let locate = |&row| self.locate(origins[row], sibling.cell(row).map(|_| sibling.key));
            let outliers = outliers.iter().map(locate).collect();
            self.notices.push(Notice::NearRule(Box::new(NearRule { rule, outliers })));
        }
    }

    /// Where the container at `origin` of the trail is, or its member `key`.
    fn locate(&self, mut origin: usize, key: Option<&str>) -> Outlier {
        let mut segments: Vec<Segment> = key.into_iter().map(Into::into).collect();
        loop {
            let (parent, segment) = match self.trail[origin] {
                Step::Member(parent, key) => (parent, key.into()),
                Step::Element(parent, index) => (parent, index.into()),
                Step::Document(document) => {
                    return Outlier { document, pointer: segments.into_iter().rev().collect() };
                }
            };
            segments.push(segment);
            origin = parent;
        }
    }
}
