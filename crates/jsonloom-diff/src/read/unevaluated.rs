//! `unevaluatedProperties` and `unevaluatedItems`, which depend on the subschemas beside them.

use std::fmt::Write;

use foldhash::HashMap;
use jsonloom_json::{Array, Kind, Node};
use jsonloom_schema::Subschema;

use super::FormulaReader;
use crate::logic::{Formula, Test};

/// The most subschemas beside one keyword that are looked at.
const MAX_BESIDE: usize = 2_000;

/// The subschemas that apply to the same value as a schema, itself first.
struct Beside<'a> {
    /// Each with whether it applies only to some values.
    sites: Vec<(Subschema<'a>, bool)>,
    /// The keywords that join them, spelled out.
    outline: String,
}

impl<'a> FormulaReader<'a> {
    /// The keyword for `kind` as a plain test, if the same keys or indices are always evaluated.
    pub(super) fn unevaluated(&mut self, site: Subschema<'a>, kind: Kind) -> Option<Formula> {
        let (keyword, some, rest): (_, &[_], _) = match kind {
            Kind::Object => (
                "unevaluatedProperties",
                &["properties", "patternProperties"],
                "additionalProperties",
            ),
            _ => ("unevaluatedItems", &["prefixItems", "contains", "additionalItems"], "items"),
        };
        let value = self.one(site, keyword)?;
        let Some(Beside { sites, mut outline }) = beside(site) else {
            return Some(self.graph.unread(keyword));
        };
        let takes_all = |other: Subschema<'a>| {
            other.get(rest).is_some() || (other.id() != site.id() && other.get(keyword).is_some())
        };
        let evaluates = |other| takes_all(other) || some.iter().any(|k| other.get(k).is_some());
        let evaluating = sites.iter().filter(|&&(other, _)| evaluates(other));
        let (always, sometimes): (Vec<_>, Vec<_>) = evaluating.partition(|(_, maybe)| !maybe);
        let always: Vec<Subschema<'a>> = always.into_iter().map(|&(other, _)| other).collect();

        // In an array, `contains` and the old spelling of tuples are left to the general case.
        let is_plain = |other: &Subschema<'a>| {
            other.get("contains").is_none() && other.get("items").and_then(Node::as_array).is_none()
        };
        if sometimes.is_empty() && (kind == Kind::Object || always.iter().all(is_plain)) {
            let prefix = always.iter().map(|other| other.elements("prefixItems").count()).max();
            return Some(if always.iter().copied().any(takes_all) {
                Formula::TRUE
            } else if kind == Kind::Object {
                let keys = self.undeclared(&always);
                self.graph.add(Test::Members, [keys, value])
            } else {
                self.graph.add(Test::Elements(prefix.unwrap_or(0)), [value])
            });
        }

        let mut parts = vec![value];
        for &(other, _) in &sites {
            parts.push(self.schema(other));
            parts.extend(self.one(other, "contains"));
            for name in some.iter().chain([&rest, &keyword]) {
                let mut keys: Vec<_> = other.members(name).map(|(key, _)| key).collect();
                keys.sort_unstable();
                keys.retain(|_| matches!(*name, "properties" | "patternProperties"));
                let length = other.get(name).map(|value| value.as_array().map(Array::len));
                let _ = write!(outline, "{length:?}{keys:?}");
            }
        }
        Some(self.graph.add(Test::Opaque { keyword, kind: Some(kind), detail: outline }, parts))
    }
}

fn beside(top: Subschema<'_>) -> Option<Beside<'_>> {
    let mut beside = Beside { sites: vec![(top, false)], outline: String::new() };
    let mut numbers = HashMap::default();
    for at in 0..MAX_BESIDE {
        let Some(&(site, maybe)) = beside.sites.get(at) else { return Some(beside) };
        let mut links = Vec::new();
        for target in site.references() {
            let target = target.filter(|target| target.standard_uri().is_none())?;
            links.push(("allOf", "", target));
        }
        let mut link = |keyword, key, node| links.push((keyword, key, site.inside(node)));
        for keyword in ["allOf", "anyOf", "oneOf"] {
            site.elements(keyword).for_each(|node| link(keyword, "", node));
        }
        for keyword in ["if", "then", "else"] {
            site.get("if")
                .and(site.get(keyword))
                .into_iter()
                .for_each(|node| link(keyword, "", node));
        }
        for keyword in ["dependencies", "dependentSchemas"] {
            let schemas = site.members(keyword).filter(|(_, node)| node.kind() != Kind::Array);
            schemas.for_each(|(key, node)| link(keyword, key, node));
        }
        for (keyword, key, inner) in links {
            let maybe = maybe || keyword != "allOf";
            let number = *numbers.entry((inner.id(), maybe)).or_insert_with(|| {
                beside.sites.push((inner, maybe));
                beside.sites.len() - 1
            });
            let _ = write!(beside.outline, "{at} {keyword} {key:?} {number};");
        }
    }
    None
}
