//! [`compile`]: from schema documents to a [`Program`].
//!
//! Each schema becomes one rule for each dynamic scope that it is reached in, so that a
//! `$dynamicRef` is an ordinary reference by the time a document is validated.

mod dispatch;
mod keywords;
mod link;
mod scope;
mod tags;
mod well_formed;

use std::collections::VecDeque;
use std::sync::{Arc, OnceLock};

use foldhash::HashMap;
use jsonloom_json::Node;
use typed_arena::Arena;

use crate::error::{SchemaError, SchemaErrorKind};
use crate::load::{Registry, SchemaAt, Source, openapi, standard};
use crate::pattern::Pattern;
use crate::program::{Applicator, Program, Rule, RuleId, Targets};
use crate::run::Run;
use crate::warning::Finding;
use crate::{Draft, SchemaWarningKind, ValidatorBuilder, Violation, explain, uri};
use scope::{ScopeId, Scopes};

/// How many rules there may be beyond one for each value in the schema documents.
const MAX_COPIES: usize = 200_000;

/// How many cycles are tolerated. Each costs a pass over the rules.
const MAX_CYCLES: usize = 100;

/// Compiles the schema at `fragment` of `source`.
pub(crate) fn compile(
    source: Source,
    fragment: &str,
    options: &ValidatorBuilder,
) -> Result<Program, SchemaError> {
    let arena = Arena::new();
    let mut compiler = Compiler {
        registry: Registry::new(&arena, options, check),
        assert_formats: options.assert_formats,
        scopes: Scopes::default(),
        rules: Vec::new(),
        tasks: Vec::new(),
        known: HashMap::default(),
        pending: VecDeque::new(),
        patterns: HashMap::default(),
        targets: HashMap::default(),
    };
    let main = compiler.registry.add(source, options.draft.into())?;
    let start = compiler.registry.find(main, fragment)?.ok_or_else(|| {
        let document = compiler.registry.root(main);
        let names: Vec<_> = openapi::named_schemas(document.node).map(|(path, _)| path).collect();
        let kind = SchemaErrorKind::NoSuchPart { fragment: fragment.to_owned(), parts: names };
        compiler.error(document, kind)
    })?;
    let root = compiler.request(start, Scopes::EMPTY);
    let start = (start.node.id(), compiler.registry.resources[start.resource].dialect);
    compiler.drain()?;
    let mut metaschemas = Vec::new();
    while let Some((resource, metaschema)) = compiler.registry.custom_dialects.pop() {
        let rule = compiler.request(compiler.registry.root(metaschema), Scopes::EMPTY);
        metaschemas.push((compiler.registry.root(resource), rule));
        compiler.drain()?;
    }

    let mut tolerated = Vec::new();
    let order = loop {
        match well_formed::order(&compiler.rules) {
            Ok(order) => break order,
            Err(cycle) if options.tolerates_cycles && tolerated.len() < MAX_CYCLES => {
                tolerated.push(compiler.cut(&cycle));
            }
            Err(cycle) => {
                let kind = SchemaErrorKind::Cycle(compiler.paths(&cycle));
                return Err(compiler.error(compiler.tasks[cycle[0]].place, kind));
            }
        }
    };
    let Compiler { mut registry, mut rules, targets, .. } = compiler;
    let entries: Vec<_> = metaschemas.iter().map(|&(_, rule)| rule).chain([root]).collect();
    link::link(&mut rules, &order, &entries);
    dispatch::index(&mut rules, &order, options.tag_dispatch);
    for (place, rule) in metaschemas {
        let run = Run::revisiting(&rules, place.node);
        let violations = explain::violations(run, rule, place.node, &|_| None, usize::MAX, |_| {
            HashMap::default()
        });
        let violations = violations.map_err(|limit| {
            let draft = registry.resources[place.resource].dialect.draft;
            let kind = SchemaErrorKind::Invalid { draft, reason: limit.to_string() };
            registry.source_of(place.resource).error(place.node, kind)
        })?;
        violations.iter().try_for_each(|violation| registry.refuse(place, violation))?;
    }
    tolerated.extend(registry.tolerated.into_values());
    let dialects =
        registry.resources.iter().map(|r| ((r.source, r.root.id()), r.dialect)).collect();
    Ok(Program { rules, root, start, sources: arena.into_vec(), tolerated, dialects, targets })
}

/// The ways in which `schema` breaks the metaschema of `draft`, which is compiled on first use.
#[expect(clippy::expect_used, reason = "the metaschemas are fixed, and a test compiles each")]
fn check(draft: Draft, schema: Node<'_>) -> Vec<Violation> {
    static COMPILED: [OnceLock<Program>; Draft::ALL.len()] = [const { OnceLock::new() }; _];
    let program = COMPILED[draft as usize].get_or_init(|| {
        standard::source(&uri::normal(draft.uri()), draft)
            .and_then(|source| compile(source, "", &ValidatorBuilder::default()).ok())
            .expect("a standard metaschema compiles")
    });
    program.check(schema, &|_| None, usize::MAX).unwrap_or_default()
}

/// A schema to compile, in a dynamic scope.
#[derive(Clone, Copy)]
struct Task<'a> {
    place: SchemaAt<'a>,
    scope: ScopeId,
}

struct Compiler<'a> {
    registry: Registry<'a>,
    assert_formats: bool,
    scopes: Scopes<'a>,
    rules: Vec<Rule>,
    /// What each rule is compiled from.
    tasks: Vec<Task<'a>>,
    /// The rule for a resource, node and scope.
    known: HashMap<(usize, usize, ScopeId), RuleId>,
    pending: VecDeque<RuleId>,
    patterns: HashMap<&'a str, Arc<Pattern>>,
    targets: Targets,
}

impl<'a> Compiler<'a> {
    /// The rule for the schema at `place`, reached from `outer`. It is compiled later.
    fn request(&mut self, place: SchemaAt<'a>, outer: ScopeId) -> RuleId {
        let scope = self.scopes.enter(outer, place.resource, &self.registry);
        *self.known.entry((place.resource, place.node.id(), scope)).or_insert_with(|| {
            self.pending.push_back(self.rules.len());
            self.tasks.push(Task { place, scope });
            self.rules.push(Rule::default());
            self.rules.len() - 1
        })
    }

    /// Compiles every rule that is asked for.
    fn drain(&mut self) -> Result<(), SchemaError> {
        // A document that is missing now may turn up inside one that is read later.
        loop {
            let resources = self.registry.resources.len();
            let (mut waiting, mut missing) = (VecDeque::new(), None);
            while let Some(id) = self.pending.pop_front() {
                self.check_size(id)?;
                match self.rule(id) {
                    Ok(rule) => self.rules[id] = rule,
                    Err(error) if matches!(error.kind(), SchemaErrorKind::MissingDocument(_)) => {
                        waiting.push_back(id);
                        missing.get_or_insert(error);
                    }
                    Err(error) => return Err(error),
                }
            }
            match missing {
                None => return Ok(()),
                Some(error) if self.registry.resources.len() == resources => return Err(error),
                Some(_) => self.pending = waiting,
            }
        }
    }

    fn check_size(&self, id: RuleId) -> Result<(), SchemaError> {
        let Some(excess) = self.rules.len().checked_sub(MAX_COPIES) else { return Ok(()) };
        if excess <= self.registry.sources.iter().map(|s| s.document.root().size()).sum() {
            return Ok(());
        }
        Err(self.error(self.tasks[id].place, SchemaErrorKind::TooManyScopes))
    }

    fn error(&self, place: SchemaAt<'a>, kind: SchemaErrorKind) -> SchemaError {
        self.registry.source_of(place.resource).error(place.node, kind)
    }

    /// Leads the step that closes `cycle` to a rule that ends the run.
    fn cut(&mut self, cycle: &[RuleId]) -> Finding {
        let (first, last, end) = (cycle[0], cycle[cycle.len() - 1], self.rules.len());
        let steps = self.rules[last].applicators.iter_mut().flat_map(Applicator::subschemas_mut);
        for step in steps.filter(|step| **step == first) {
            *step = end;
        }
        let (origin, paths) = (self.rules[first].origin, self.paths(cycle));
        let applicators = vec![Applicator::Cycle(paths.clone())];
        self.rules.push(Rule { origin, applicators, ..Rule::default() });
        Finding { source: origin.source, node: origin.node, kind: SchemaWarningKind::Cycle(paths) }
    }

    /// The way round `cycle`, as messages give it.
    fn paths(&self, cycle: &[RuleId]) -> Vec<String> {
        const SHOWN: usize = 12;
        let first = self.tasks[cycle[0]].place;
        let path = |&id: &RuleId| {
            let place = self.tasks[id].place;
            let source = self.registry.source_of(place.resource);
            let elsewhere = !std::ptr::eq(source, self.registry.source_of(first.resource));
            let name = if elsewhere { source.name() } else { String::new() };
            format!("{name}#{}", crate::path::pointer_to(source.document.root(), place.node.id()))
        };
        let mut paths: Vec<_> = cycle.iter().take(SHOWN).map(path).collect();
        if cycle.len() > SHOWN {
            paths.push(format!("({} more)", cycle.len() - SHOWN));
        }
        paths.push(path(&cycle[0]));
        paths
    }
}
