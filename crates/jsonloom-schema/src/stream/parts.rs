//! Validation of a document whose long arrays come an element at a time, before the rest of it.
//!
//! Which rules apply to such an array may hang on a key that comes later. So each element is put
//! to every rule that might apply and the failures are tallied. The document's spine is then
//! validated as usual, with each tally standing in for the elements.

use foldhash::HashMap;
use jsonloom_json::{Document, Item, Kind, Location, Node, Pointer, Position, Segment};

use crate::program::{ArrayRule, Program, Rule, RuleId, reachable};
use crate::run::{LongArray, LongArrays, Run, Tally};
use crate::{ValidationError, Violation, explain, path};

/// Elements are explained until a rule has this many violations in one array.
const MAX_LISTED: usize = 10_000;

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

/// An element that is the first of its array, or fails some rule.
pub(super) struct Element {
    /// The array's path, if this is its first element.
    opens: Option<Pointer>,
    tallies: Vec<(RuleId, Tally)>,
}

/// One thread's view of the long array that it is working on.
pub(super) struct ElementJudge<'p> {
    program: &'p Program,
    /// The most violations of a document that are shown.
    limit: usize,
    path: Option<Pointer>,
    /// The document and the index of the last element.
    last: (Position, u64),
    /// The rules that may apply to the array, each with the violations that this thread has found.
    rules: Vec<(&'p ArrayRule, usize)>,
}

impl<'p> ElementJudge<'p> {
    pub(super) fn new(program: &'p Program, limit: usize) -> Self {
        Self { program, limit, path: None, last: Default::default(), rules: Vec::new() }
    }

    fn turn_to(&mut self, path: &Pointer) {
        let in_place = |start| reachable(&self.program.rules, start, |_| Vec::new());
        let rules = keys(path).fold(in_place(vec![self.program.root]), |rules, key| {
            in_place(rules.into_iter().flat_map(|rule| member_rules(rule, Some(key))).collect())
        });
        self.rules =
            rules.into_iter().filter_map(|rule| Some((rule.array.as_deref()?, 0))).collect();
        self.path = Some(path.clone());
    }

    pub(super) fn judge(
        &mut self,
        item: &Item<'_>,
        path: &Pointer,
        index: u64,
        document: Position,
    ) -> Result<Option<Element>, ValidationError> {
        if self.path.as_ref() != Some(path) || document != self.last.0 || index <= self.last.1 {
            self.turn_to(path);
        }
        self.last = (document, index);
        let (node, locate) = (item.node(), &|node: Node<'_>| item.locate(node));
        let mut tallies = Vec::new();
        for (rule, found) in &mut self.rules {
            let mut tally = Tally::default();
            if let Some(id) = rule.prefix.get(index as usize).copied().or(rule.rest)
                && !self.program.accepts(id, node, locate)?
            {
                tally.invalid = 1;
                let is_surplus = rule.rest == Some(id) && self.program.rules[id].never;
                if self.limit > 0 && !is_surplus && *found < MAX_LISTED {
                    // A lower limit would change which elements are listed and which are counted.
                    let limit = self.limit.max(MAX_LISTED);
                    tally.violations = self.program.explain(id, node, locate, limit)?;
                    *found += tally.violations.len();
                    let outer: String = keys(path).map(path::step).collect();
                    for violation in &mut tally.violations {
                        violation.instance_path.insert_str(0, &format!("{outer}/{index}"));
                    }
                }
            }
            if let Some((id, _)) = rule.contains {
                tally.unmatched = usize::from(!self.program.accepts(id, node, locate)?);
            }
            tallies.extend((tally.invalid + tally.unmatched > 0).then_some((rule.owner, tally)));
        }
        let opens = (index == 0).then(|| path.clone());
        Ok((index == 0 || !tallies.is_empty()).then_some(Element { opens, tallies }))
    }
}

/// The tallies of the long arrays of the document that is being read, in its order.
#[derive(Default)]
pub(super) struct Pending(Vec<(Pointer, HashMap<RuleId, Tally>)>);

impl Pending {
    pub(super) fn add(&mut self, element: Element) {
        self.0.extend(element.opens.map(|path| (path, HashMap::default())));
        let Some((_, tallies)) = self.0.last_mut() else { return };
        for (rule, one) in element.tallies {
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

/// A copy of a spine, which waits for the last of its elements.
pub(super) struct Spine {
    document: Document,
    /// By node id.
    locations: Vec<Option<Location>>,
    arrays: Vec<jsonloom_json::LongArray>,
}

impl Spine {
    pub(super) fn new(item: &Item<'_>, arrays: &[jsonloom_json::LongArray]) -> Self {
        let root = item.node();
        let mut locations = vec![None; root.size()];
        let mut pending = vec![root];
        while let Some(node) = pending.pop() {
            locations[node.id() - root.id()] = item.locate(node);
            pending.extend(path::children(node));
        }
        Self { document: root.into(), locations, arrays: arrays.to_vec() }
    }

    /// `None` for a valid document, and else its first `limit` violations, or at least one.
    pub(super) fn judge(
        self,
        program: &Program,
        pending: Pending,
        limit: usize,
    ) -> Result<Option<Vec<Violation>>, ValidationError> {
        let (root, locate) = (self.document.root(), &|node: Node<'_>| self.locations[node.id()]);
        // Under a repeated key, the last array is the one that stands.
        let mut tallies: HashMap<_, _> = pending.0.into_iter().collect();
        let arrays: LongArrays = (self.arrays.iter())
            .filter_map(|array| {
                let node = keys(&array.path).try_fold(root, Node::get)?;
                let tallies = tallies.remove(&array.path).unwrap_or_default();
                Some((node.id(), LongArray { len: array.len as usize, tallies }))
            })
            .collect();
        let run = Run::revisiting(&program.rules, root).with_long_arrays(&arrays);
        let paths = |rules| program.schema_paths(rules);
        let violations = explain::violations(run, program.root, root, locate, limit.max(1), paths)?;
        Ok((!violations.is_empty()).then_some(violations))
    }
}
