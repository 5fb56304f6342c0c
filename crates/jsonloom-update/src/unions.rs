//! What the branches of a union say about their tags, and whether they can overlap.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};
use jsonloom::json::{Kind, Node};
use jsonloom::schema::{Subschema, Type};

use crate::atlas::{Atlas, SiteId};

/// How many keys may lead to a tag.
const MAX_DEPTH: usize = 2;

/// How many unions inside one another are looked through.
const MAX_NESTING: usize = 3;

/// The keys that lead to a tag. There are none if the branches are constants.
pub(crate) type TagPath<'v> = Vec<&'v str>;

/// What a branch says of the value at one path.
#[derive(Default)]
struct Pin<'v> {
    /// The values that it may have, and the subschema that lists them.
    among: Option<(Vec<Node<'v>>, SiteId)>,
    not: Vec<Node<'v>>,
    is_required: bool,
}

/// What holds for all values that a branch accepts.
struct Branch<'v> {
    site: Subschema<'v>,
    kinds: Vec<Kind>,
    pins: BTreeMap<TagPath<'v>, Pin<'v>>,
    /// The keys of a closed record, if it is one.
    only: Option<HashSet<&'v str>>,
}

/// `site`, and the subschemas that a value must also meet.
fn conjuncts(site: Subschema<'_>) -> Vec<Subschema<'_>> {
    let (mut all, mut seen, mut next) = (vec![site], HashSet::from_iter([site.id()]), 0);
    while let Some(&at) = all.get(next) {
        let inner = at.elements("allOf").map(|node| at.inside(node));
        all.extend(at.references().flatten().chain(inner).filter(|it| seen.insert(it.id())));
        next += 1;
    }
    all
}

pub(crate) fn constants(site: Subschema<'_>) -> Option<Vec<Node<'_>>> {
    site.get("const")
        .map(|only| vec![only])
        .or(site.get("enum").map(|_| site.elements("enum").collect()))
}

/// Whether `site` accepts nothing, in the words of any draft.
pub(crate) fn is_false(site: Subschema<'_>) -> bool {
    let is_true = |node: Node<'_>| node.as_bool() != Some(false) && node.size() == 1;
    site.node().as_bool() == Some(false) || site.get("not").is_some_and(is_true)
}

/// The kinds that `site` admits by its `type`.
pub(crate) fn admits(site: Subschema<'_>, kind: Kind) -> bool {
    let Some(types) = site.get("type") else { return true };
    let names = site.elements("type").chain([types]).filter_map(Node::as_str);
    names.filter_map(Type::from_name).any(|it| it.kind() == kind)
}

impl<'v> Branch<'v> {
    fn new(site: Subschema<'v>, host: Subschema<'v>) -> Self {
        let parts = conjuncts(site);
        let kinds = Kind::ALL
            .into_iter()
            .filter(|&kind| parts.iter().chain([&host]).all(|&it| admits(it, kind)));
        let is_closed = |it: &&Subschema<'_>| {
            it.get("additionalProperties").and_then(Node::as_bool) == Some(false)
                && it.get("patternProperties").is_none()
        };
        let only = parts
            .iter()
            .find(is_closed)
            .map(|it| it.members("properties").map(|it| it.0).collect());
        let mut branch = Self { site, kinds: kinds.collect(), pins: BTreeMap::new(), only };
        branch.read(site, &[], true);
        for key in host.elements("required").filter_map(Node::as_str) {
            branch.pins.entry(vec![key]).or_default().is_required = true;
        }
        branch
    }

    /// Notes what `site` says of the value at `path`, which is there if it `is_required`.
    fn read(&mut self, site: Subschema<'v>, path: &[&'v str], is_required: bool) {
        let parts = conjuncts(site);
        let required = parts.iter().flat_map(|it| it.elements("required")).filter_map(Node::as_str);
        // Below the top, a key is only sure to be there if its holder is sure to be an object.
        let is_object = path.is_empty()
            || parts.iter().any(|it| it.get("type").and_then(Node::as_str) == Some("object"));
        let required: HashSet<_> = required.filter(|_| is_required && is_object).collect();
        for &part in &parts {
            let pin = self.pins.entry(path.to_vec()).or_default();
            pin.is_required |= is_required;
            let among = if is_false(part) { Some(Vec::new()) } else { constants(part) };
            pin.among = pin.among.take().or(among.map(|values| (values, part.id())));
            let not = part.get("not").filter(|not| not.as_object().is_some_and(|it| it.len() == 1));
            pin.not.extend(not.and_then(|not| constants(part.inside(not))).unwrap_or_default());
            for (key, node) in part.members("properties").filter(|_| path.len() < MAX_DEPTH) {
                self.read(part.inside(node), &[path, &[key]].concat(), required.contains(key));
            }
        }
    }

    /// Whether this has something that `other` forbids.
    fn excludes(&self, other: &Self) -> bool {
        let shared: Vec<_> = self.kinds.iter().filter(|kind| other.kinds.contains(kind)).collect();
        let mut pins = self.pins.iter().filter(|(_, pin)| pin.is_required);
        shared.is_empty()
            || pins.any(|(path, own)| {
                let lacks = |key| other.only.as_ref().is_some_and(|only| !only.contains(key));
                let clashes = other.pins.get(path).is_some_and(|pin| {
                    let forbids = |value: &Node<'_>| {
                        pin.not.contains(value)
                            || pin.among.as_ref().is_some_and(|it| !it.0.contains(value))
                    };
                    pin.among.as_ref().is_some_and(|it| it.0.is_empty())
                        || own.among.as_ref().is_some_and(|(values, _)| values.iter().all(forbids))
                });
                (path.is_empty() || shared == [&Kind::Object])
                    && (clashes || path.first().is_some_and(lacks))
            })
    }
}

fn branches<'v>(host: Subschema<'v>, keyword: &str) -> Vec<Branch<'v>> {
    host.elements(keyword).map(|node| Branch::new(host.inside(node), host)).collect()
}

/// The branches of a branch that is a union itself, to some depth, or else the branch alone.
fn leaves(branch: Branch<'_>, depth: usize) -> Vec<Branch<'_>> {
    let parts = conjuncts(branch.site).into_iter().filter(|_| depth > 0);
    let mut unions = parts.flat_map(|it| ["oneOf", "anyOf"].map(|keyword| branches(it, keyword)));
    match unions.find(|inner| !inner.is_empty()) {
        Some(inner) => inner.into_iter().flat_map(|inner| leaves(inner, depth - 1)).collect(),
        None => vec![branch],
    }
}

/// Each branch of a union, with its leaves.
fn groups<'v>(host: Subschema<'v>, keyword: &str) -> Vec<(Branch<'v>, Vec<Branch<'v>>)> {
    let again = branches(host, keyword).into_iter().map(|branch| leaves(branch, MAX_NESTING));
    branches(host, keyword).into_iter().zip(again).collect()
}

/// Whether it is plain from types and tags that no value meets two branches of the `oneOf` of `host`.
pub(crate) fn is_disjoint(host: Subschema<'_>) -> bool {
    let groups = groups(host, "oneOf");
    let apart = |a: &Branch<'_>, b: &Branch<'_>| a.excludes(b) || b.excludes(a);
    groups.iter().enumerate().all(|(at, (a, own))| {
        groups[..at].iter().all(|(b, others)| {
            apart(a, b) || own.iter().all(|a| others.iter().all(|b| apart(a, b)))
        })
    })
}

/// The one key whose value the `if` of `site` asks for, if that is what it does.
pub(crate) fn condition_key(site: Subschema<'_>) -> Option<&str> {
    let condition = Branch::new(site.inside(site.get("if")?), site);
    let mut paths = condition.pins.into_iter().filter(|it| it.1.among.is_some()).map(|it| it.0);
    match (paths.next()?.as_slice(), paths.next()) {
        (&[key], None) => Some(key),
        _ => None,
    }
}

/// A union whose branches are told apart by the value at a path.
pub(crate) struct Tagged<'v> {
    pub(crate) host: Subschema<'v>,
    pub(crate) keyword: &'static str,
    pub(crate) path: TagPath<'v>,
    pub(crate) known: HashSet<Node<'v>>,
}

/// The tagged unions of a schema.
#[derive(Default)]
pub(crate) struct Unions<'v> {
    all: Vec<Tagged<'v>>,
    /// The subschemas that reject an unknown tag, each with its union and how far below it applies.
    guards: HashMap<SiteId, (usize, usize)>,
    hosts: HashMap<(SiteId, &'static str), usize>,
}

impl<'v> Unions<'v> {
    pub(crate) fn new(atlas: &Atlas<'v>) -> Self {
        let mut hosts: Vec<_> = atlas.sites().filter(|site| site.id().0 == 0).collect();
        hosts.sort_by_key(|site| site.id());
        let mut unions = Self::default();
        for (host, keyword) in hosts.into_iter().flat_map(|it| [(it, "oneOf"), (it, "anyOf")]) {
            unions.add(host, keyword);
        }
        unions
    }

    fn add(&mut self, host: Subschema<'v>, keyword: &'static str) {
        let groups = groups(host, keyword);
        // A branch's own tags count, and else those of the unions in it.
        let has_tag = |branch: &Branch<'_>| branch.pins.values().any(|pin| pin.among.is_some());
        let branches: Vec<_> = (groups.iter())
            .map(
                |(whole, leaves)| if has_tag(whole) { std::slice::from_ref(whole) } else { leaves },
            )
            .collect();
        // The tag is the nearest of the paths at which most branches list values, none of them twice.
        let mut paths = BTreeMap::<_, (usize, Vec<Node<'v>>)>::new();
        for leaves in &branches {
            let mut own = BTreeMap::<_, HashSet<_>>::new();
            for (path, pin) in leaves.iter().flat_map(|leaf| &leaf.pins) {
                own.entry(path)
                    .or_default()
                    .extend(pin.among.iter().flat_map(|it| it.0.iter().copied()));
            }
            for (path, values) in own.into_iter().filter(|it| !it.1.is_empty()) {
                let (count, all) = paths.entry(path).or_default();
                *count += 1;
                all.extend(values);
            }
        }
        let sets = paths.into_iter().filter_map(|(path, (count, values))| {
            let known: HashSet<_> = values.iter().copied().collect();
            let least = if path.is_empty() { branches.len() } else { 2 };
            (count >= least && known.len() == values.len()).then_some((count, path, known))
        });
        let Some((_, path, known)) = sets.min_by_key(|it| (usize::MAX - it.0, it.1.len())) else {
            return;
        };
        for branch in branches.into_iter().flatten() {
            match branch.pins.get(path).and_then(|pin| pin.among.as_ref()) {
                Some(&(_, guard)) => drop(self.guards.insert(guard, (self.all.len(), path.len()))),
                // A closed record that has no tag.
                None => self
                    .guards
                    .extend(branch.site.in_place().iter().map(|it| (it.id(), (self.all.len(), 0)))),
            }
        }
        self.hosts.insert((host.id(), keyword), self.all.len());
        self.all.push(Tagged { host, keyword, path: path.clone(), known });
    }

    pub(crate) fn at(&self, host: Subschema<'v>, keyword: &'static str) -> Option<&Tagged<'v>> {
        self.hosts.get(&(host.id(), keyword)).map(|&index| &self.all[index])
    }

    /// The union whose tag `site` checks, and how many keys below the union's value it applies.
    pub(crate) fn guarded_by(&self, site: Subschema<'v>) -> Option<(&Tagged<'v>, usize)> {
        self.guards.get(&site.id()).map(|&(index, depth)| (&self.all[index], depth))
    }
}

impl Tagged<'_> {
    /// The tag of `value`, if it has one that no branch lists.
    pub(crate) fn new_tag<'d>(&self, value: Node<'d>) -> Option<Node<'d>> {
        let tag = self.path.iter().try_fold(value, |at, key| at.get(key))?;
        let known: &HashSet<Node<'_>> = &self.known;
        (!matches!(tag.kind(), Kind::Array | Kind::Object) && !known.contains(&tag)).then_some(tag)
    }
}
