//! [`plan`]: the second pass, which splits tuples into entities at every level (Algorithm 4).

use jsonloom_gold::{
    Arrays, Class, Entity, Objects, Plan, PlanBuilder, Position, PositionId, Record, Tuple,
};
use jsonloom_json::{Kind, Node};

use crate::collections::{PathId, Paths, ROOT};
use crate::features::feature_vector;
use crate::step::{COMPLEX, Step, by_step, nested, of_kind};
use crate::{EntityDiscovery, Partition};

/// The plan for `documents`, whose `paths` these are.
pub(crate) fn plan<'a>(
    paths: &Paths<'a>,
    discovery: EntityDiscovery,
    documents: &[Node<'a>],
) -> Plan {
    let pending = vec![(PositionId::ROOT, ROOT, documents.to_vec())];
    let mut planner = Planner { paths, discovery, plan: Plan::builder(), pending };
    while let Some((position, path, values)) = planner.pending.pop() {
        for kind in COMPLEX {
            if let Some(bag) = of_kind(&values, kind) {
                planner.decide(Site { position, path, kind }, &bag);
            }
        }
    }
    planner.plan.class(Class::structural());
    #[expect(clippy::expect_used, reason = "a tree of positions with no empty union is a plan")]
    planner.plan.build().expect("each position is named once")
}

struct Planner<'p, 'a> {
    paths: &'p Paths<'a>,
    discovery: EntityDiscovery,
    plan: PlanBuilder,
    /// The positions that are still to decide, each with its path and its values.
    pending: Vec<(PositionId, PathId, Vec<Node<'a>>)>,
}

/// The objects, or the arrays, at a position. A path has a position in each entity above it.
#[derive(Clone, Copy)]
struct Site {
    position: PositionId,
    path: PathId,
    kind: Kind,
}

impl<'a> Planner<'_, 'a> {
    fn decide(&mut self, site: Site, bag: &[Node<'a>]) {
        let Some(verdict) = self.paths.verdict(site.path, site.kind) else { return };
        self.plan[site.position].evidence.push(verdict.to_string());
        if verdict.is_collection() {
            return self.collection(site, bag);
        }
        let vectors = bag.iter().map(|&value| feature_vector(self.paths, site.path, value));
        match (bag.len() > 1).then(|| self.discovery.partition(vectors)) {
            Some(partition) if partition.naive_entities() > 1 || partition.is_capped() => {
                self.plan[site.position].evidence.push(evidence(&partition));
                self.entities(site, bag, &partition);
            }
            _ => self.tuple(site, bag),
        }
    }

    fn collection(&mut self, site: Site, bag: &[Node<'a>]) {
        let values = self.child(site, Step::Any(site.kind), nested(bag).collect());
        if site.kind == Kind::Object {
            let mut map = Record::default();
            map.rest = Some(values);
            self.plan[site.position].objects = Objects::Record(map);
        } else {
            self.plan[site.position].arrays = Arrays::List(values);
        }
    }

    fn tuple(&mut self, site: Site, bag: &[Node<'a>]) {
        let (mut record, mut tuple) = (Record::default(), Tuple::default());
        for (step, values) in by_step(bag) {
            let field = self.child(site, step, values);
            if let Step::Key(key) = step {
                record.fields.insert(key.to_owned(), field);
            } else {
                tuple.items.push(field);
            }
        }
        if site.kind == Kind::Object {
            self.plan[site.position].objects = Objects::Record(record);
        } else {
            self.plan[site.position].arrays = Arrays::Tuple(tuple);
        }
    }

    fn entities(&mut self, site: Site, bag: &[Node<'a>], partition: &Partition) {
        if partition.entities().len() == 1 {
            return self.tuple(site, bag);
        }
        let mut entities = Vec::new();
        for cluster in partition.entities() {
            let members: Vec<_> = cluster.members().iter().map(|&index| bag[index]).collect();
            let position = self.plan.add(Position::default());
            let share = format!("entity: {} of {} {}s", members.len(), bag.len(), site.kind);
            self.plan[position].evidence.push(share);
            self.tuple(Site { position, ..site }, &members);
            let paths = cluster.features().iter().map(|&path| self.paths.pointer(site.path, path));
            entities.push(Entity::new(paths, position));
        }
        if site.kind == Kind::Object {
            self.plan[site.position].objects = Objects::Entities(entities);
        } else {
            self.plan[site.position].arrays = Arrays::Entities(entities);
        }
    }

    /// Adds the position of the `values` one step inside `site`, to be decided later.
    fn child(&mut self, site: Site, step: Step<'a>, values: Vec<Node<'a>>) -> PositionId {
        let position = self.plan.add(Position::default());
        self.pending.push((position, self.paths.child(site.path, step), values));
        position
    }
}

fn evidence(partition: &Partition) -> String {
    let (sets, naive) = (partition.distinct_sets(), partition.naive_entities());
    let cap = if partition.is_capped() { " (the cap: the last holds all the rest)" } else { "" };
    let found = format!("entities: Bimax-Naive finds {naive}{cap} among {sets} sets of paths");
    match partition.entities().len() {
        merged if merged < naive => format!("{found}, and GreedyMerge leaves {merged}"),
        _ => found,
    }
}
