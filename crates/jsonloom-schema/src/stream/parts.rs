//! Validation of a document whose long arrays and objects come in parts, before the rest of it.
//!
//! Which rules apply to such a container may hang on a key that comes later. So each part is put
//! to every rule that might apply and the failures are tallied. The document's spine is then
//! validated as usual, with each tally standing in for the parts.

use foldhash::HashMap;
use jsonloom_json::{
    Document, Item, Kind, Location, LongArray, LongObject, Node, Pointer, Position, Segment,
};

use crate::program::{Program, Rule, RuleId, reachable};
use crate::run::{Long, Longs, Run, Tally};
use crate::{ValidationError, Violation, explain, path};

/// Parts are explained until a rule has this many violations in one container.
pub(super) const MAX_LISTED: usize = 10_000;

/// The subschemas of `rule` that may apply to the member `key`, or to any member.
fn member_rules(rule: &Rule, key: Option<&str>) -> Vec<RuleId> {
    let mut found = Vec::from_iter(rule.unevaluated_properties);
    if let Some(object) = &rule.object {
        let declared = object.keys.iter().filter(|&(name, _)| key.is_none_or(|key| key == name));
        found.extend(declared.filter_map(|(_, property)| property.rule));
        found.extend(object.patterns.iter().map(|&(_, id)| id).chain(object.additional));
    }
    found
}

/// Whether tallies are enough for every array that keys alone lead to.
pub(super) fn can_take_apart(program: &Program) -> bool {
    let compares_whole = |rule: &Rule| {
        let containers = [Kind::Array, Kind::Object];
        rule.constants.iter().any(|(_, c)| containers.iter().any(|&kind| c.kinds.contains(kind)))
            || rule.array.as_ref().is_some_and(|array| array.unique)
            || rule.unevaluated_items.is_some()
    };
    let rules = reachable(&program.rules, vec![program.root], |rule| member_rules(rule, None));
    // An element is also put to rules that turn out not to apply, and must not fail in those.
    !rules.into_iter().any(compares_whole)
        && !program.reachable().into_iter().any(Rule::closes_cycle)
}

fn keys(path: &Pointer) -> impl Iterator<Item = &str> {
    path.segments().iter().filter_map(|segment| match segment {
        Segment::Key(key) => Some(key.as_str()),
        _ => None,
    })
}

/// The rules that may apply to the value at `path`.
pub(super) fn rules_at<'p>(program: &'p Program, path: &Pointer) -> Vec<&'p Rule> {
    let in_place = |start| reachable(&program.rules, start, |_| Vec::new());
    keys(path).fold(in_place(vec![program.root]), |rules, key| {
        in_place(rules.into_iter().flat_map(|rule| member_rules(rule, Some(key))).collect())
    })
}

/// Puts `path`, and then `more`, before the path of each violation.
pub(super) fn place_under(violations: &mut [Violation], path: &Pointer, more: &str) {
    let outer = keys(path).map(path::step).collect::<String>() + more;
    violations.iter_mut().for_each(|violation| violation.instance_path.insert_str(0, &outer));
}

/// A part that fails some rule, or is the first of its array.
pub(super) struct Judged {
    pub(super) of: Container,
    pub(super) tallies: Vec<(RuleId, Tally)>,
}

pub(super) enum Container {
    /// The array at this path, of which no element came before.
    NewArray(Pointer),
    SameArray,
    Object(Position),
}

type Tallies = HashMap<RuleId, Tally>;

/// The tallies of the document that is being read.
#[derive(Default)]
pub(super) struct Pending {
    arrays: Vec<(Pointer, Tallies)>,
    objects: HashMap<Position, Tallies>,
}

impl Pending {
    pub(super) fn add(&mut self, part: Judged) {
        let tallies = match part.of {
            Container::NewArray(path) => &mut self.arrays.push_mut((path, Tallies::default())).1,
            Container::SameArray if let Some((_, tallies)) = self.arrays.last_mut() => tallies,
            Container::SameArray => return,
            Container::Object(position) => self.objects.entry(position).or_default(),
        };
        for (rule, one) in part.tallies {
            let tally = tallies.entry(rule).or_default();
            tally.invalid += one.invalid;
            tally.unmatched += one.unmatched;
            if tally.violations.len() < MAX_LISTED && !one.violations.is_empty() {
                tally.listed += 1;
                tally.violations.extend(one.violations);
            }
        }
    }
}

/// A copy of a spine, which waits for the last of its parts.
pub(super) struct Spine {
    document: Document,
    /// By node id.
    locations: Vec<Option<Location>>,
    arrays: Vec<LongArray>,
    objects: Vec<LongObject>,
}

impl Spine {
    pub(super) fn new(item: &Item<'_>, arrays: &[LongArray]) -> Self {
        let root = item.node();
        let mut locations = vec![None; root.size()];
        let mut pending = vec![root];
        while let Some(node) = pending.pop() {
            locations[node.id() - root.id()] = item.locate(node);
            pending.extend(path::children(node));
        }
        let (arrays, objects) = (arrays.to_vec(), item.long_objects().to_vec());
        Self { document: root.into(), locations, arrays, objects }
    }

    /// `None` for a valid document, and else its first `limit` violations, or at least one.
    pub(super) fn judge(
        self,
        program: &Program,
        mut pending: Pending,
        limit: usize,
    ) -> Result<Option<Vec<Violation>>, ValidationError> {
        let (root, locate) = (self.document.root(), &|node: Node<'_>| self.locations[node.id()]);
        // A member that came apart is reported at its object, ahead of those that the spine has.
        let tallies = pending.objects.values().flat_map(HashMap::values);
        let ahead: usize = tallies.map(|tally| tally.violations.len()).sum();
        // Under a repeated key, the last array is the one that stands.
        let mut arrays: HashMap<_, _> = pending.arrays.into_iter().collect();
        let arrays = self.arrays.iter().map(|it| (&it.path, it.len, arrays.remove(&it.path)));
        let objects =
            self.objects.iter().map(|it| (&it.path, it.len, pending.objects.remove(&it.position)));
        let longs: Longs = (arrays.chain(objects))
            .filter_map(|(path, len, tallies)| {
                let long = Long { len: len as usize, tallies: tallies.unwrap_or_default() };
                Some((keys(path).try_fold(root, Node::get)?.id(), long))
            })
            .collect();
        let run = Run::revisiting(&program.rules, root).with_longs(&longs);
        let (paths, limit) =
            (|rules| program.schema_paths(rules), limit.max(1).saturating_add(ahead));
        let mut violations = explain::violations(run, program.root, root, locate, limit, paths)?;
        violations.sort_by_key(Violation::location);
        Ok((!violations.is_empty()).then_some(violations))
    }
}
