//! [`grow`]: searches the documents and every array of objects, and writes the trees as a schema
//! (section 6.6) and as a plan.

use std::collections::{BTreeMap, BTreeSet};

use jsonloom_gold::{
    Arrays, Objects, Plan, PlanBuilder, Position, PositionId, Record, Tag, Tagged,
};
use jsonloom_json::{Document, Node, Object, Pointer, Segment, with_stack};
use jsonloom_schema::{DefNames, Keywords, Reference, Schema, Type, is_quotable};

use super::branch::Branch;
use super::names::leaf_name;
use super::nodes::{Keys, Nodes};
use super::search::{best_grouping, pick_threshold};
use super::{DecisionTree, Forest};
use crate::budget::Budget;
use crate::values::{Values, conventional_schema, fields, finish, list};
use crate::{Notice, Similarity};

pub(super) fn grow(similarity: Similarity, budget: Budget, documents: &[Node<'_>]) -> Forest {
    let mut grove = Grove {
        similarity,
        budget,
        path: Pointer::root(),
        plan: Plan::builder(),
        names: DefNames::new("_"),
        defs: BTreeMap::new(),
        trees: Vec::new(),
        notices: Vec::new(),
        told: BTreeSet::new(),
    };
    let (mut schema, root) =
        grove.values(documents).unwrap_or_else(|| (conventional_schema(documents), <_>::default()));
    let Grove { mut plan, defs, trees, notices, budget, .. } = grove;
    plan[PositionId::ROOT] = root;
    if let Some(root) = schema.keywords_mut() {
        root.defs = defs;
    }
    Forest { schema, plan: finish(plan), trees, notices, steps: budget.spent() }
}

/// The schema and the plan of some values.
type Written = (Schema, Position);

/// The keys and values that lead to a group.
type Route<'a> = Vec<(Vec<&'a str>, Node<'a>)>;

struct Grove {
    similarity: Similarity,
    budget: Budget,
    path: Pointer,
    plan: PlanBuilder,
    names: DefNames,
    defs: BTreeMap<String, Schema>,
    trees: Vec<DecisionTree>,
    notices: Vec<Notice>,
    /// The notices so far, as text: the leaves of a tree often give the same one.
    told: BTreeSet<String>,
}

impl Grove {
    /// Writes the values at the current path, unless no tree is at it or below it.
    fn values(&mut self, values: &[Node<'_>]) -> Option<Written> {
        let values = Values::of(values);
        let is_collection = self.path.segments().last().is_none_or(|last| *last == Segment::Any);
        let objects = match is_collection.then(|| self.search(&values.objects)).flatten() {
            Some(tree) => Some(self.branch(&tree, &mut Vec::new())),
            None => self.record(&values.objects, false),
        };
        let items = self.descend(Segment::Any, &values.elements);
        if objects.is_none() && items.is_none() {
            return None;
        }
        let (mut objects, position) = objects.unzip();
        let (mut items, inner) = items.unzip();
        let mut position = position.unwrap_or_default();
        if let Some(inner) = inner {
            position.arrays = Arrays::List(self.plan.add(inner));
        }
        let or_conventional = |own: Option<Schema>, values: &[Node<'_>]| {
            own.or_else(|| (!values.is_empty()).then(|| conventional_schema(values)))
        };
        let schema = values.schema(|own| match own {
            Type::Object => or_conventional(objects.take(), &values.objects),
            Type::Array => Some(list(or_conventional(items.take(), &values.elements))),
            Type::Integer => Some(Type::Number.into()),
            _ => None,
        });
        Some((schema, position))
    }

    fn descend(&mut self, segment: Segment, values: &[Node<'_>]) -> Option<Written> {
        if values.iter().all(|value| value.size() == 1) {
            return None;
        }
        self.path.push(segment);
        let written = with_stack(|| self.values(values));
        self.path.pop();
        written
    }

    /// Writes objects as one record, if it is a leaf of a tree or has one below it.
    fn record(&mut self, objects: &[Node<'_>], is_leaf: bool) -> Option<Written> {
        let fields = fields(objects);
        let below: Vec<_> = fields.iter().map(|(&key, v)| self.descend(key.into(), v)).collect();
        if !is_leaf && below.iter().all(Option::is_none) {
            return None;
        }
        let (mut schema, mut record) = (Keywords::default(), Record::default());
        schema.types = Type::Object.into();
        for ((key, values), written) in fields.into_iter().zip(below) {
            let (own, position) = written.unzip();
            let own = own.unwrap_or_else(|| conventional_schema(&values));
            schema.properties.insert(key.to_owned(), own);
            schema.required.extend((values.len() == objects.len()).then(|| key.to_owned()));
            record.fields.extend(position.map(|inner| (key.to_owned(), self.plan.add(inner))));
        }
        let mut keys = objects.iter().filter_map(|node| node.as_object()).flat_map(Object::keys);
        schema.additional_properties = keys.all(is_quotable).then(|| false.into());
        let mut position = Position::default();
        position.objects = Objects::Record(record);
        Some((schema.into(), position))
    }

    /// The tree of the objects at the current path, if it splits them.
    fn search<'a>(&mut self, objects: &[Node<'a>]) -> Option<Branch<'a>> {
        let is_outermost = self.path.segments().iter().all(|step| *step == Segment::Any);
        if objects.len() < if is_outermost { 1 } else { 2 } {
            return None;
        }
        let fixed = self.similarity.0;
        let keys = if fixed.is_some() { Keys::All } else { Keys::Checked };
        let mut nodes = Nodes::new(objects, keys, Budget::new(self.budget.left() / 2));
        let (threshold, grouping) = match fixed {
            Some(threshold) => (threshold, best_grouping(&mut nodes, threshold)),
            None => pick_threshold(&mut nodes),
        };
        let (tree, steps) = (Branch::of(&grouping, &nodes, objects), nodes.budget.spent());
        self.budget.spend(steps as usize);

        let (path, splits) = (self.path.clone(), !tree.branches.is_empty());
        let is_mixed = tree.similarity < fixed.unwrap_or(1.0);
        if is_mixed && nodes.budget.is_spent() {
            self.tell(Notice::BudgetSpent { path: path.clone() });
        } else if is_outermost && !splits && (is_mixed || fixed.is_none()) {
            self.tell(Notice::NoKey { path: path.clone() });
        }
        if let Some(key) = tree.doubtful_key() {
            self.tell(Notice::DoubtfulKey { path: path.clone(), key });
        }
        if splits || is_outermost {
            let (root, splits_tried) = (tree.report(), nodes.splits.len());
            self.trees.push(DecisionTree { path, threshold, root, splits_tried, steps });
        }
        splits.then_some(tree)
    }

    fn tell(&mut self, notice: Notice) {
        if self.told.insert(notice.to_string()) {
            self.notices.push(notice);
        }
    }

    /// Writes a decision as Figure 6.4 does, and a leaf as a definition (Figure 6.3).
    fn branch<'a>(&mut self, tree: &Branch<'a>, route: &mut Route<'a>) -> Written {
        if tree.branches.is_empty() {
            let name = self.names.claim(&leaf_name(route));
            let written = self.record(&tree.objects, true);
            let (mut schema, position) = written.unwrap_or_else(|| (true.into(), <_>::default()));
            route.iter().for_each(|(keys, value)| pin(&mut schema, keys, *value));
            self.defs.insert(name.clone(), schema);
            return (Reference::Def(name).into(), position);
        }
        let mut union = Tagged::new(tree.keys.iter().copied(), self.plan.add(Position::default()));
        let mut branches = Vec::new();
        for (value, inner) in &tree.branches {
            route.push((tree.keys.clone(), *value));
            let (schema, position) = with_stack(|| self.branch(inner, route));
            route.pop();
            let mut guard = Keywords::default().into();
            pin(&mut guard, &tree.keys, *value);
            branches.push(Schema::build(|branch| branch.all_of = vec![guard, schema]));
            union.variants.extend(Tag::of(*value).map(|tag| (tag, self.plan.add(position))));
        }
        let (mut position, group) = (Position::default(), tree.report());
        position.objects = Objects::Tagged(union);
        position.evidence.push(format!(
            "`{}` splits {} objects of similarity {:.2}, into {} groups of {:.2} on average",
            tree.keys.join("/"),
            group.objects,
            group.similarity,
            group.groups(),
            group.mean_similarity(),
        ));
        (Schema::any_of(branches), position)
    }
}

/// Makes `schema` require `value` under `keys`.
fn pin(schema: &mut Schema, keys: &[&str], value: Node<'_>) {
    let mut at = schema;
    for &key in keys {
        let Some(object) = at.keywords_mut() else { return };
        object.types = Type::Object.into();
        object.required.insert(key.to_owned());
        at = object.properties.entry(key.to_owned()).or_insert_with(|| Keywords::default().into());
    }
    *at = Schema::build(|tag| tag.enumeration = vec![Document::from(value)]);
}
