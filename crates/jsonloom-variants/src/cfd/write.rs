//! [`unions`]: the rules of one path as JSON Schema.

use jsonloom_schema::{Keywords, Schema, Type};

use super::Cfd;
use crate::Rule;
use crate::Unions;

/// Writes `rules`, which are in order, into the schema of a path that has `values` values.
pub(super) fn unions(cfd: &Cfd, rules: &[Rule], values: usize, schema: &mut Keywords) {
    let mut parts: Vec<_> = match cfd.unions {
        // Joining the rules of one value is the paper's union rule.
        Unions::IfThen => {
            rules.chunk_by(|a, b| cfd.heuristics && same_value(a, b)).map(if_then).collect()
        }
        Unions::AnyOf => {
            rules.chunk_by(|a, b| a.tag == b.tag).map(|rules| any_of(rules, values)).collect()
        }
    };
    match parts.pop() {
        Some(only) if parts.is_empty() => *schema = only,
        last => schema.all_of = parts.into_iter().chain(last).map(Schema::from).collect(),
    }
}

fn same_value(a: &Rule, b: &Rule) -> bool {
    a.tag == b.tag && a.value == b.value
}

/// Figure 2, for rules of one value.
fn if_then(rules: &[Rule]) -> Keywords {
    let mut schema = Keywords::default();
    schema.condition = Some(Schema::build(|condition| {
        pin(&rules[0], condition);
        condition.required.insert(rules[0].tag.clone());
    }));
    schema.then = Some(Schema::build(|then| imply(rules, then)));
    schema
}

/// Figure 3b, for rules of one tag, with a last branch for any of the `values` that they leave.
fn any_of(rules: &[Rule], values: usize) -> Keywords {
    let variants = || rules.chunk_by(same_value);
    let mut schema = Keywords::default();
    schema.any_of.extend(variants().map(|rules| {
        Schema::build(|branch| {
            branch.types = Type::Object.into();
            pin(&rules[0], branch);
            imply(rules, branch);
        })
    }));
    if variants().map(|rules| rules[0].support).sum::<usize>() < values {
        let known = variants().map(|rules| rules[0].value.to_document()).collect();
        let known = Schema::build(|tag| tag.enumeration = known);
        let unknown = Schema::build(|tag| tag.not = Some(known));
        schema.any_of.push(Schema::build(|rest| {
            rest.properties.insert(rules[0].tag.clone(), unknown);
        }));
    }
    schema
}

fn pin(rule: &Rule, schema: &mut Keywords) {
    let value = Schema::build(|tag| tag.constant = Some(rule.value.to_document()));
    schema.properties.insert(rule.tag.clone(), value);
}

fn imply(rules: &[Rule], schema: &mut Keywords) {
    for Rule { sibling, sibling_type, .. } in rules {
        if let Some(sibling_type) = sibling_type {
            schema.properties.insert(sibling.clone(), sibling_type.clone());
        } else {
            schema.required.insert(sibling.clone());
        }
    }
}
