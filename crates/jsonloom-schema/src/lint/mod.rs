//! [`warnings`]: looks over the schemas that a program was compiled from.

mod keywords;

use foldhash::HashMap;
use jsonloom_json::Node;

use crate::load::openapi;
use crate::path;
use crate::program::{Applicator, Limits, Program, Rule};
use crate::warning::{Finding, SchemaWarning, SchemaWarningKind};

/// In the order of the documents and of their text, and then repeated keys.
pub(crate) fn warnings(program: &Program) -> Vec<SchemaWarning> {
    let mut findings = program.tolerated.clone();
    if !program.reachable().into_iter().any(asserts) {
        let root = program.sources[0].node(program.start.0);
        findings.push(Finding { source: 0, node: root.id(), kind: emptiness(root) });
    }
    findings.extend(idle_keywords(program));
    findings.sort_by_key(|finding| (finding.source, finding.node));

    let mut warnings = Vec::<SchemaWarning>::new();
    for Finding { source, node, kind } in findings {
        if let Some(first) = warnings.iter_mut().find(|first| first.kind.is_like(&kind)) {
            first.count += 1;
        } else {
            let source = &program.sources[source];
            let position = source.position(source.node(node));
            let parts = openapi::named_schemas(source.document.root()).map(|(path, _)| path);
            let parts =
                if kind == SchemaWarningKind::OpenApi { parts.collect() } else { Vec::new() };
            warnings.push(SchemaWarning { kind, position, count: 1, parts });
        }
    }
    for source in &program.sources {
        for (kind, found) in [
            (SchemaWarningKind::RepeatedKey, source.document.repeated_keys()),
            (SchemaWarningKind::UnknownTag, source.document.unknown_tags()),
        ] {
            let Some((count, first)) = found else { continue };
            let mut position = source.position(source.document.root());
            position.location = Some(first);
            warnings.push(SchemaWarning {
                kind,
                position,
                count: count as usize,
                parts: Vec::new(),
            });
        }
    }
    warnings
}

/// Whether `rule` has a keyword that can reject a value even if its subschemas accept everything.
fn asserts(rule: &Rule) -> bool {
    rule.never
        || !rule.types.is_empty()
        || !rule.constants.is_empty()
        || rule.number.is_some()
        || rule.string.is_some()
        || rule.array.as_ref().is_some_and(|array| {
            array.length != Limits::NONE || array.unique || array.contains.is_some()
        })
        || rule.object.as_ref().is_some_and(|object| {
            object.size != Limits::NONE || object.required > 0 || !object.dependencies.is_empty()
        })
        || rule.applicators.iter().any(|applicator| {
            matches!(applicator, Applicator::Not(_) | Applicator::OneOf(_) | Applicator::Cycle(_))
        })
}

/// What a document that asserts nothing seems to be.
fn emptiness(root: Node<'_>) -> SchemaWarningKind {
    let has = |keys: [&str; 2]| keys.iter().any(|key| root.get(key).is_some());
    if openapi::dialect(root).is_some() {
        SchemaWarningKind::OpenApi
    } else if has(["$defs", "definitions"]) {
        SchemaWarningKind::OnlyDefinitions
    } else {
        SchemaWarningKind::AssertsNothing
    }
}

/// The keywords without effect, in every schema that was compiled.
fn idle_keywords(program: &Program) -> Vec<Finding> {
    let origins = program.rules.iter().map(|rule| rule.origin);
    let dialects: HashMap<_, _> = origins.map(|at| ((at.source, at.node), at.dialect)).collect();
    let mut findings = Vec::new();
    for (source, entry) in program.sources.iter().enumerate().filter(|(_, s)| !s.standard) {
        let mut pending = vec![entry.document.root()];
        while let Some(schema) = pending.pop() {
            pending.extend(path::children(schema));
            let Some(&dialect) = dialects.get(&(source, schema.id())) else { continue };
            for (key, value) in schema.as_object().into_iter().flatten() {
                // Under any name, what references lead into is in use.
                let is_compiled = |node: Node<'_>| dialects.contains_key(&(source, node.id()));
                let kind = keywords::judge(key, value, schema, dialect)
                    .filter(|_| !path::children(value).any(is_compiled));
                findings.extend(kind.map(|kind| Finding { source, node: value.id(), kind }));
            }
        }
    }
    findings
}
